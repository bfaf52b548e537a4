//! What each family is called on a page, and which fields it asks for.

use abstract_factory::accounts::{Family, Fields};
use maud::{Markup, html};

/// What a user sets out to do. Its name is the second part of the path.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Login,
    Register,
    Recover,
    Link,
}

impl Flow {
    pub(super) fn named(name: &str) -> Option<Self> {
        [Self::Login, Self::Register, Self::Recover, Self::Link]
            .into_iter()
            .find(|flow| flow.name() == name)
    }

    pub(super) fn path(self, family: &Family) -> String {
        format!("/{family}/{}", self.name())
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Login => "Sign in",
            Self::Register => "Create an account",
            Self::Recover => "Recover your account",
            Self::Link => "Add a way to sign in",
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Login => "login",
            Self::Register => "register",
            Self::Recover => "recover",
            Self::Link => "link",
        }
    }
}

pub(super) fn label(family: &Family) -> &str {
    match family.as_str() {
        "password" => "Password",
        "sms" => "SMS code",
        "wechat" => "WeChat",
        "qq" => "QQ",
        "weibo" => "Weibo",
        other => other,
    }
}

/// The field that says who the user is, for a family that asks here and not on a page of its own.
pub(super) fn who(family: &Family) -> Option<(&'static str, &'static str)> {
    match family.as_str() {
        "password" => Some(("contact", "Email or phone")),
        "sms" => Some(("phone", "Mobile number")),
        _ => None,
    }
}

/// The fields that begin a flow, filled in again after a refusal.
pub(super) fn first(family: &Family, flow: Flow, sent: &Fields) -> Markup {
    html! {
        @if let Some((name, label)) = who(family) {
            label { (label)
                input name=(name) value=[sent.get(name)] required maxlength="254" autocapitalize="none"
                    type=(if name == "phone" { "tel" } else { "text" })
                    autocomplete=(if name == "phone" { "tel" } else { "username" });
            }
        }
        @if *family == Family::PASSWORD && flow == Flow::Login {
            (current_password("password", "Password"))
            button .primary { "Sign in" }
        } @else {
            button .primary { "Send a code" }
        }
    }
}

/// The fields that complete a flow once a code is on its way.
pub(super) fn second(family: &Family, flow: Flow, sent: &Fields) -> Markup {
    html! {
        (recipient(family, sent))
        label { "Six-digit code"
            input name="code" value=[sent.get("code")] required autofocus
                inputmode="numeric" autocomplete="one-time-code";
        }
        @if *family == Family::PASSWORD { (new_password()) }
        button .primary { (flow.title()) }
    }
}

/// Carries whom the code went to on to the next post.
pub(super) fn recipient(family: &Family, sent: &Fields) -> Markup {
    html! { @if let Some((name, _)) = who(family) { input type="hidden" name=(name) value=[sent.get(name)]; } }
}

pub(super) fn current_password(name: &str, label: &str) -> Markup {
    html! { label { (label) input name=(name) type="password" required autocomplete="current-password"; } }
}

pub(super) fn new_password() -> Markup {
    html! {
        label { "New password"
            input name="password" type="password" required autocomplete="new-password";
            small { "At least 15 characters. A few unrelated words work well." }
        }
    }
}
