//! Handlers give a [`Card`] or a [`Refusal`], and this puts the document around it.

use axum::{
    Extension,
    http::header::CONTENT_LENGTH,
    response::{Html, IntoResponse, Response},
};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Builder, refusal::Refusal};
use crate::accounts::Language;

/// One page, for a [layout](Builder::layout) of your own to wrap.
#[derive(Debug)]
pub struct Page<'a> {
    title: &'static str,
    content: &'a str,
    language: Language,
    stylesheet: &'a str,
}

impl Page<'_> {
    /// The title. It is one of a fixed few, and needs no escaping.
    pub fn title(&self) -> &str {
        self.title
    }

    /// The HTML of the heading, the messages and the forms. Users' text in it is already escaped.
    pub fn content(&self) -> &str {
        self.content
    }

    /// The language that it is written in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The path of the built-in style sheet, which expects the content inside a `main` element.
    pub fn stylesheet(&self) -> &str {
        self.stylesheet
    }
}

/// What a page says. The templates escape every value that is not itself [`Markup`].
#[derive(Clone)]
pub(super) struct Card {
    pub(super) title: &'static str,
    pub(super) body: Markup,
}

impl IntoResponse for Card {
    fn into_response(self) -> Response {
        Extension(self).into_response()
    }
}

pub(super) fn apply(app: &Builder, language: Language, mut response: Response) -> Response {
    let refusal = response.extensions_mut().remove::<Refusal>();
    let Card { title, body } = match (response.extensions_mut().remove(), &refusal) {
        (Some(card), _) => card,
        (None, None) => return response,
        (None, Some(_)) => Card {
            title: language.pick("That did not work", "操作未成功"),
            body: html! { a .button href=(app.site.home()) { (language.pick("Back to the start", "返回首页")) } },
        },
    };
    let content = html! {
        h1 { (title) }
        @if let Some(refusal) = refusal { p .alert role="alert" { (refusal.sentence(language)) } }
        (body)
        @if app.outbox.is_some() {
            footer {
                (language.pick("Sandbox: nothing leaves this machine. ", "沙盒：任何内容都不会离开本机。"))
                a href=(app.site.path("/outbox")) { (language.pick("Outbox", "发件箱")) }
            }
        }
    };
    let stylesheet = &app.site.path("/style.css");
    let page = Page { title, content: &content.0, language, stylesheet };
    let document = app.layout.as_deref().unwrap_or(&standard)(&page);
    let (mut head, _) = response.into_parts();
    // axum has already noted that the body, as it was, is empty.
    head.headers.remove(CONTENT_LENGTH);
    (head, Html(document)).into_response()
}

fn standard(page: &Page<'_>) -> String {
    let document = html! {
        (DOCTYPE)
        html lang=(page.language.tag()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (page.title) }
                link rel="stylesheet" href=(page.stylesheet);
            }
            body { main { (PreEscaped(page.content)) } }
        }
    };
    document.into_string()
}
