use std::{borrow::Cow, fmt};

use serde::Serialize;

use super::language::Language;

/// The name of a way to sign in. It is stored with each identity, so it must never change.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Family(Cow<'static, str>);

impl Family {
    /// `password`
    pub const PASSWORD: Self = Self::new("password");
    /// `sms`
    pub const SMS: Self = Self::new("sms");
    /// `wechat`
    pub const WECHAT: Self = Self::new("wechat");
    /// `qq`
    pub const QQ: Self = Self::new("qq");
    /// `weibo`
    pub const WEIBO: Self = Self::new("weibo");

    /// Names a family of your own.
    pub const fn new(name: &'static str) -> Self {
        Self(Cow::Borrowed(name))
    }

    pub(crate) fn stored(name: String) -> Self {
        Self(Cow::Owned(name))
    }

    /// The name.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// What users call it, in the middle of a sentence.
    pub fn label(&self, language: Language) -> &str {
        match self.as_str() {
            "password" => language.pick("password", "密码"),
            "sms" => language.pick("SMS code", "短信验证码"),
            "wechat" => language.pick("WeChat", "微信"),
            "qq" => "QQ",
            "weibo" => language.pick("Weibo", "微博"),
            other => other,
        }
    }

    /// The families whose subjects are addresses and numbers.
    pub(crate) const BY_CONTACT: [Self; 2] = [Self::PASSWORD, Self::SMS];
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
