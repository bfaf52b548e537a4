//! The page on which a user says yes or no, and what the browser does next.

use std::time::Duration;

use axum::{
    http::Method,
    response::{IntoResponse, Redirect, Response},
};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use url::Url;

use super::{
    qq, wechat, weibo,
    wire::{self, Pairs},
    world::{Asking, Consent, Kind, Mishap, Person, Service, World},
};
use crate::accounts::{Error, Fault, ServiceError, model::secret::random};

/// Reads a request for consent. `None` if `path` is no consent page.
fn asking(world: &World, path: &str, query: &Pairs) -> Option<Result<Asking, &'static str>> {
    Some(match Service::of(path) {
        (Service::WeChat, "connect/qrconnect") => wechat::ask_by_qr(world, query),
        (Service::WeChat, "connect/oauth2/authorize") => wechat::ask_in_app(world, query),
        (Service::Qq, "oauth2.0/authorize") => qq::ask(world, query),
        (Service::Weibo, "oauth2/authorize") => weibo::ask(world, query),
        _ => return None,
    })
}

/// Opens `page` without a browser.
pub(super) fn visit(world: &World, page: &Url) -> Result<Asking, Error> {
    let refusal = ServiceError::new("the sandbox", Fault::Setup, "would show an error page");
    // Only here can the fragment be checked: a browser keeps it to itself.
    if page.path().ends_with("connect/oauth2/authorize")
        && page.fragment() != Some("wechat_redirect")
    {
        return Err(refusal.into());
    }
    let query = Pairs::parse(page.query().unwrap_or_default().as_bytes());
    let asked = asking(world, page.path(), &query).unwrap_or(Err("404"));
    asked.map_err(|code| refusal.with_code(code).into())
}

impl Asking {
    pub(super) fn approve(self, world: &mut World, person: &Person) -> Url {
        world.nicknames.insert(person.number, person.nickname.clone());
        let consent = Consent { asked: self, person: person.clone() };
        let code = world.issue(Kind::Code, &consent, consent.asked.code_life);
        let Self { mut callback, state, .. } = consent.asked;
        callback
            .query_pairs_mut()
            .append_pair("code", &code)
            .extend_pairs(state.map(|s| ("state", s)));
        callback
    }

    pub(super) fn deny(mut self) -> Option<Url> {
        self.callback.query_pairs_mut().extend_pairs(weibo::DENIAL);
        (self.service == Service::Weibo).then_some(self.callback)
    }
}

/// Answers a browser. `None` if the request is not for a page.
pub(super) fn serve(
    world: &mut World,
    method: &Method,
    path: &str,
    sent: &Pairs,
) -> Option<Response> {
    if let (&Method::POST, Some(ticket)) = (method, path.strip_prefix("/consent/")) {
        return Some(match world.open_pages.get(ticket).cloned() {
            Some(asked) => decide(world, asked, sent),
            None => page(404, "Unknown page", html! { p { "Start the sign-in again." } }),
        });
    }
    Some(match asking(world, path, sent)? {
        Ok(asked) => {
            let ticket = hex::encode(random::<16>());
            let response = ask(&asked, &format!("/consent/{ticket}"));
            world.open_pages.insert(ticket, asked);
            response
        }
        Err(code) => {
            page(400, "Request refused", html! { p { "The provider's error is " (code) "." } })
        }
    })
}

fn ask(asked: &Asking, action: &str) -> Response {
    let (name, nickname) = match asked.service {
        Service::WeChat => ("WeChat", "小明😀"),
        Service::Qq => ("QQ", "小红"),
        _ => ("Weibo", "小刚"),
    };
    let body = html! {
        p { b { (asked.callback.authority()) } " asks to know who you are." }
        form method="post" action=(action) {
            label { "Person" input name="person" type="number" min="0" value="1" required; }
            label { "Nickname" input name="nickname" value=(nickname); }
            label { "Afterwards, " (name) " will"
                select name="then" {
                    option value="work" selected { "work" }
                    option value="slow" { "take three seconds" }
                    option value="hang" { "time out" }
                    option value="down" { "be down" }
                    option value="nonsense" { "send nonsense" }
                }
            }
            button #approve { "Approve" }
        }
        form method="post" action=(action) {
            input type="hidden" name="deny" value="yes";
            button #deny .plain { "Deny" }
        }
    };
    page(200, &format!("Sign in with {name}"), body)
}

fn decide(world: &mut World, asked: Asking, form: &Pairs) -> Response {
    if !form.get("deny").is_empty() {
        let closed = html! { p { "Like the real provider, this page does not send you back." } };
        return asked.deny().map_or_else(|| page(200, "Denied", closed), redirect);
    }
    let Ok(number) =
        Some(form.get("person")).filter(|text| !text.is_empty()).map_or(Ok(1), str::parse)
    else {
        return page(400, "Unknown person", html! { p { "A person is a number, such as 1." } });
    };
    let mishap = match form.get("then") {
        "slow" => Some(Mishap::Delay(Duration::from_secs(3))),
        "hang" => Some(Mishap::Delay(Duration::from_mins(1))),
        "down" => Some(Mishap::Down),
        "nonsense" => Some(Mishap::Reply(b"<html>\xff".to_vec())),
        _ => None,
    };
    world.mishaps.entry(asked.service).or_default().extend(mishap);
    redirect(asked.approve(world, &Person::new(number, form.get("nickname"))))
}

fn redirect(to: Url) -> Response {
    Redirect::to(to.as_str()).into_response()
}

fn page(status: u16, title: &str, body: Markup) -> Response {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " (sandbox)" }
                style { (PreEscaped(include_str!("consent.css"))) }
            }
            body { main { small { "Sandbox: no real provider is involved" } h1 { (title) } (body) } }
        }
    };
    wire::answer(status, "text/html; charset=utf-8", page.into_string())
}
