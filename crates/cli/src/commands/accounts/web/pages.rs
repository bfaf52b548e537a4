use abstract_factory::accounts::{Account, Contact, Factory, Family, Url, message::Letter};
use maud::{Markup, html};

use super::{
    forms::{self, Flow, label},
    layout::Page,
    visit::Visit,
};

/// What `/?done=NAME` says. Only these fixed texts can be shown that way.
const DONE: [(&str, &str); 7] = [
    ("recovered", "Your account is recovered, and every device is signed out. Sign in again."),
    ("linked", "That way to sign in is added."),
    ("unlinked", "That way to sign in is removed."),
    ("saved", "Your profile is saved."),
    ("refreshed", "Your profile is up to date."),
    ("changed", "Your password is changed, and your other devices are signed out."),
    ("signed-out", "You are signed out."),
];

fn page(visit: &Visit, title: &str, body: Markup) -> Page {
    let done = DONE.iter().find(|(name, _)| visit.fields.get("done") == Some(name));
    let notice = html! { @if let Some((_, text)) = done { p .done role="status" { (text) } } };
    Page::new(title, body).notice(notice).in_sandbox(visit.app.outbox.is_some())
}

pub(super) fn sign_in(visit: &Visit) -> Page {
    let offered = visit.app.families.iter().map(Factory::family);
    let (password, others): (Vec<_>, Vec<_>) =
        offered.partition(|family| *family == Family::PASSWORD);
    let body = html! {
        @for family in &password { (first_form(visit, family, Flow::Login)) }
        @match (password.is_empty(), others.is_empty()) {
            (false, false) => p .or { "or continue with" },
            (true, true) => p { "No way to sign in is configured on this server." },
            _ => {},
        }
        nav .families {
            @for family in &others {
                a .button href=(visit.href(&Flow::Login.path(family))) { (dot(family)) (label(family)) }
            }
        }
    };
    page(visit, "Sign in", body)
}

pub(super) fn begin(visit: &Visit, family: &Family, flow: Flow) -> Page {
    if (family, flow) == (&Family::PASSWORD, Flow::Login) {
        return sign_in(visit);
    }
    page(visit, flow.title(), html! { (first_form(visit, family, flow)) (back(visit)) })
}

pub(super) fn enter_code(visit: &Visit, family: &Family, flow: Flow) -> Page {
    let (path, sent) = (flow.path(family), &visit.fields);
    let to = forms::who(family).and_then(|(name, _)| sent.get(name)).unwrap_or_default();
    let contact = to.parse::<Contact>().ok();
    let letters = visit.app.outbox.iter().flat_map(|outbox| outbox.letters());
    let latest = { letters }.find(|letter| Some(letter.to()) == contact.as_ref());
    let body = html! {
        p { "A code is on its way to " b { (to) } "." }
        @if let Some(latest) = &latest { (letter(latest)) }
        (visit.form(&format!("{path}/complete"), forms::second(family, flow, sent)))
        (visit.form(&path, html! {
            (forms::recipient(family, sent))
            button name="again" value="1" { "Send another code" }
        }))
        (back(visit))
    };
    page(visit, flow.title(), body)
}

pub(super) fn elsewhere(visit: &Visit, family: &Family, url: &Url) -> Page {
    let body = html! {
        p { (label(family)) " keeps that account, so it is recovered there." }
        a .button.primary href=(url) rel="noreferrer" { "Go to " (url.authority()) }
        (back(visit))
    };
    page(visit, Flow::Recover.title(), body)
}

pub(super) fn account(visit: &Visit, account: &Account) -> Page {
    let nickname = account.info().nickname().map(|nickname| nickname.as_str());
    let mut families: Vec<_> = visit.app.families.iter().map(Factory::family).collect();
    // One that is no longer offered is still shown, since the account still has it.
    for link in account.links() {
        if !families.contains(link.family()) {
            families.push(link.family().clone());
        }
    }
    let body = html! {
        p .who { bdi #nickname { (nickname.unwrap_or("No nickname yet")) } small { (account.id()) } }
        (visit.form("/profile", html! {
            .row {
                input name="nickname" value=[nickname] aria-label="Nickname" placeholder="Nickname";
                button { "Save" }
            }
        }))
        h2 { "Ways to sign in" }
        ul .links { @for family in &families { li { (way_in(visit, account, family)) } } }
        @if account.links().iter().any(|link| *link.family() == Family::PASSWORD) {
            details {
                summary { "Change password" }
                (visit.form("/change-password", html! {
                    (forms::current_password("current", "Current password"))
                    (forms::new_password())
                    button .primary { "Change password" }
                }))
            }
        }
        (visit.form("/logout", html! { button { "Sign out" } }))
    };
    page(visit, "Your account", body)
}

pub(super) fn outbox(visit: &Visit, letters: &[Letter]) -> Page {
    let body = html! {
        @if letters.is_empty() { p { "Nothing has been sent yet." } }
        @for one in letters { (letter(one)) }
        (back(visit))
    };
    page(visit, "Outbox", body)
}

fn way_in(visit: &Visit, account: &Account, family: &Family) -> Markup {
    let link = account.links().iter().find(|link| link.family() == family);
    let post =
        |action, text| visit.form(&format!("/{family}/{action}"), html! { button { (text) } });
    let asks_here = forms::who(family).is_some();
    html! {
        (dot(family))
        span .name {
            (label(family))
            @if let Some(link) = link { small { @if asks_here { (link.subject()) } @else { "linked" } } }
        }
        @match link {
            _ if visit.app.families.get(family.as_str()).is_err() => small { "not offered" },
            Some(_) => { @if !asks_here { (post("refresh", "Refresh")) } (post("unlink", "Unlink")) },
            None if asks_here => a .button href=(Flow::Link.path(family)) { "Link" },
            None => (post("link", "Link")),
        }
    }
}

fn first_form(visit: &Visit, family: &Family, flow: Flow) -> Markup {
    html! {
        (visit.form(&flow.path(family), forms::first(family, flow, &visit.fields)))
        @if flow == Flow::Login {
            p .aside {
                @for other in [Flow::Register, Flow::Recover] {
                    a href=(visit.href(&other.path(family))) { (other.title()) }
                }
            }
        }
    }
}

fn letter(letter: &Letter) -> Markup {
    html! { p .letter { small { "Sandbox outbox, to " (letter.to()) } (letter.text()) } }
}

fn dot(family: &Family) -> Markup {
    html! { span class={ "dot " (family) } {} }
}

fn back(visit: &Visit) -> Markup {
    html! { p .aside { a href=(visit.href("/")) { "Back" } } }
}
