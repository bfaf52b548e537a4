//! The flows, and the fields that each family asks for in them.

use maud::{Markup, html};

use super::visit::Visit;
use crate::accounts::{Family, password::PasswordFactory};

/// What a user sets out to do. Its name is the second part of the path.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Login,
    Register,
    Recover,
    Link,
    Join,
}

impl Flow {
    pub(super) fn named(name: &str) -> Option<Self> {
        [Self::Login, Self::Register, Self::Recover, Self::Link, Self::Join]
            .into_iter()
            .find(|flow| flow.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Login => "login",
            Self::Register => "register",
            Self::Recover => "recover",
            Self::Link => "link",
            Self::Join => "join",
        }
    }

    pub(super) fn route(self, family: &Family) -> String {
        format!("/{family}/{}", self.name())
    }

    pub(super) fn title(self, visit: &Visit) -> &'static str {
        match self {
            Self::Login => visit.say("Sign in", "登录"),
            Self::Register => visit.say("Create an account", "注册账号"),
            Self::Recover => visit.say("Recover your account", "找回账号"),
            Self::Link => visit.say("Add a way to sign in", "添加登录方式"),
            Self::Join => visit.say("Join another account", "合并另一个账号"),
        }
    }

    /// Whether it works on the account that is signed in.
    pub(super) fn changes_an_account(self) -> bool {
        matches!(self, Self::Link | Self::Join)
    }

    pub(super) fn sends_a_code(self, family: &Family) -> bool {
        *family == Family::SMS
            || (*family == Family::PASSWORD && !matches!(self, Self::Login | Self::Join))
    }
}

/// The field that says who the user is, for a family that asks here and not on a page of its own.
pub(super) fn who(family: &Family) -> Option<&'static str> {
    match family.as_str() {
        "password" => Some("contact"),
        "sms" => Some("phone"),
        _ => None,
    }
}

/// The fields that begin a flow, filled in again after a refusal.
pub(super) fn first(visit: &Visit, family: &Family, flow: Flow) -> Markup {
    let (label, kind, autocomplete) = match *family == Family::SMS {
        true => (visit.say("Mobile number", "手机号"), "tel", "tel"),
        false => (visit.say("Email or phone", "邮箱或手机号"), "text", "username"),
    };
    html! {
        @if let Some(name) = who(family) {
            label { (label)
                input name=(name) value=[visit.fields.get(name)] required maxlength="254"
                    autocapitalize="none" type=(kind) autocomplete=(autocomplete);
            }
        }
        @if flow.sends_a_code(family) {
            button .primary { (visit.say("Send a code", "发送验证码")) }
        } @else {
            (current_password("password", visit.say("Password", "密码")))
            button .primary { (flow.title(visit)) }
        }
    }
}

/// The fields that complete a flow once a code is on its way.
pub(super) fn second(visit: &Visit, family: &Family, flow: Flow) -> Markup {
    html! {
        (recipient(visit, family))
        label { (visit.say("Six-digit code", "六位验证码"))
            input name="code" value=[visit.fields.get("code")] required autofocus
                inputmode="numeric" autocomplete="one-time-code";
        }
        @if *family == Family::PASSWORD { (new_password(visit)) }
        button .primary { (flow.title(visit)) }
    }
}

/// Carries whom the code went to on to the next post.
pub(super) fn recipient(visit: &Visit, family: &Family) -> Markup {
    html! { @if let Some(name) = who(family) { input type="hidden" name=(name) value=[visit.fields.get(name)]; } }
}

pub(super) fn current_password(name: &str, label: &str) -> Markup {
    html! { label { (label) input name=(name) type="password" required autocomplete="current-password"; } }
}

pub(super) fn new_password(visit: &Visit) -> Markup {
    let least = visit.app.passwords.as_ref().map_or(0, PasswordFactory::least_length);
    let advice = visit.language.pick(
        format!("At least {least} characters. A few unrelated words work well."),
        format!("至少 {least} 个字符，几个不相关的词就很好。"),
    );
    html! {
        label { (visit.say("New password", "新密码"))
            input name="password" type="password" required autocomplete="new-password";
            small { (advice) }
        }
    }
}
