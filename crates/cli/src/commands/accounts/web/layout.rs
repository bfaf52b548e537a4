use axum::response::{Html, IntoResponse, Response};
use maud::{DOCTYPE, Markup, html};

/// A card with a heading. The templates escape every value that is not itself [`Markup`].
pub(super) struct Page {
    title: String,
    notice: Markup,
    body: Markup,
    in_sandbox: bool,
}

impl Page {
    pub(super) fn new(title: impl Into<String>, body: Markup) -> Self {
        Self { title: title.into(), notice: Markup::default(), body, in_sandbox: false }
    }

    pub(super) fn notice(self, notice: Markup) -> Self {
        Self { notice, ..self }
    }

    pub(super) fn in_sandbox(self, in_sandbox: bool) -> Self {
        Self { in_sandbox, ..self }
    }
}

impl IntoResponse for Page {
    fn into_response(self) -> Response {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.title) }
                    link rel="stylesheet" href="/style.css";
                }
                body {
                    main { h1 { (self.title) } (self.notice) (self.body) }
                    @if self.in_sandbox {
                        footer { "Sandbox: nothing leaves this machine. " a href="/outbox" { "Outbox" } }
                    }
                }
            }
        };
        Html(page.into_string()).into_response()
    }
}
