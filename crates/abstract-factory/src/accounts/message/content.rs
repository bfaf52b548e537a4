use std::time::Duration;

use crate::accounts::{Account, Code, Contact, Family, Language, wording::in_words};

/// Something to tell a user.
#[derive(Clone, Debug)]
pub struct Message {
    to: Contact,
    content: Content,
    language: Language,
}

/// What a [`Message`] says. Match on it to word it yourself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// A one-time code.
    Code {
        /// The code.
        code: Code,
        /// What it is for.
        purpose: Purpose,
        /// How long it lasts.
        life: Duration,
    },
    /// The password was changed.
    PasswordChanged,
    /// The account was recovered. These families still sign in to it, and an intruder may have
    /// linked one of them.
    Recovered(Vec<Family>),
}

/// What a code is for. It works for nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Signing in.
    Login,
    /// Registering or linking.
    Registration,
    /// Recovering an account.
    Recovery,
}

impl Purpose {
    fn verb(self, language: Language) -> &'static str {
        let chinese = match self {
            Self::Login => "登录",
            Self::Registration => "注册",
            Self::Recovery => "找回账号",
        };
        language.pick(self.key(), chinese)
    }

    /// Stored codes are bound to this text, so it must never change.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Login => "sign in",
            Self::Registration => "register",
            Self::Recovery => "recover your account",
        }
    }
}

impl Content {
    pub(crate) fn recovered(account: &Account) -> Self {
        let mut families: Vec<_> =
            account.links().iter().map(|link| link.family().clone()).collect();
        families.sort_by(|a, b| a.as_str().cmp(b.as_str()));
        families.dedup();
        Self::Recovered(families)
    }
}

impl Message {
    /// Addresses `content`.
    pub fn new(to: Contact, content: Content) -> Self {
        Self { to, content, language: Language::default() }
    }

    /// Words it in `language` instead of English.
    pub fn in_language(mut self, language: Language) -> Self {
        self.language = language;
        self
    }

    /// The language that its recipient reads.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The recipient.
    pub fn to(&self) -> &Contact {
        &self.to
    }

    /// What it says.
    pub fn content(&self) -> &Content {
        &self.content
    }

    /// A subject line. It never holds the code.
    pub fn subject(&self) -> String {
        let language = self.language;
        match &self.content {
            Content::Code { purpose, .. } => {
                let verb = purpose.verb(language);
                language.pick(format!("Your code to {verb}"), format!("您的{verb}验证码"))
            }
            Content::PasswordChanged => {
                language.pick("Your password was changed", "您的密码已修改").into()
            }
            Content::Recovered(_) => {
                language.pick("Your account was recovered", "您的账号已找回").into()
            }
        }
    }

    /// The whole text, with the code if there is one.
    pub fn text(&self) -> String {
        let language = self.language;
        match &self.content {
            Content::Code { code, purpose, life } => {
                let (code, verb, life) =
                    (code.expose(), purpose.verb(language), in_words(*life, language));
                language.pick(
                    format!(
                        "{code} is your code to {verb}.\n\
                         It works once, within {life}. If you did not ask for it, ignore it."
                    ),
                    format!("{code} 是您的{verb}验证码。\n{life}内有效，只能使用一次。如非本人操作，请忽略。"),
                )
            }
            Content::PasswordChanged => String::from(language.pick(
                "Your password was changed, and your other devices were signed out.\n\
                 If this was not you, recover your account now.",
                "您的密码已修改，其他设备均已退出登录。\n如非本人操作，请立即找回账号。",
            )),
            Content::Recovered(families) => {
                let labels: Vec<_> = families.iter().map(|family| family.label(language)).collect();
                let ways = labels.join(language.pick(", ", "、"));
                language.pick(
                    format!(
                        "Your account was recovered, and every device was signed out.\n\
                         These ways still sign in to it: {ways}.\nUnlink any that you did not add."
                    ),
                    format!(
                        "您的账号已找回，所有设备均已退出登录。\n\
                         以下方式仍可登录：{ways}。\n如有不是您绑定的，请解绑。"
                    ),
                )
            }
        }
    }

    pub(super) fn code(&self) -> Option<&Code> {
        match &self.content {
            Content::Code { code, .. } => Some(code),
            _ => None,
        }
    }
}
