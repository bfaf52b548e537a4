//! What a new password must be: long and uncommon. There are no rules about kinds of character.

use passwords::analyzer::is_common_password;

use super::credentials::Password;
use crate::accounts::{error::Weakness, model::contact::Contact};

/// The least length of a new password, in Unicode code points, as NIST SP 800-63B-4 sets it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MinLength {
    /// 15, for a password that is all a user needs to sign in.
    #[default]
    OnlyFactor,
    /// 8, for an app that also asks for a second factor.
    WithSecondFactor,
}

impl MinLength {
    pub(super) fn characters(self) -> usize {
        match self {
            Self::OnlyFactor => 15,
            Self::WithSecondFactor => 8,
        }
    }
}

pub(super) fn check(password: &Password, of: &Contact, min: MinLength) -> Result<(), Weakness> {
    let least = min.characters();
    let text = password.expose();
    if text.chars().count() < least {
        return Err(Weakness::Short(least));
    }
    if text.parse::<Contact>().is_ok_and(|contact| contact == *of) {
        return Err(Weakness::OwnName);
    }
    // Few listed passwords are long enough, so people pad them out by repeating them.
    let lower = text.trim().to_lowercase();
    let unit = repeated_unit(&lower);
    let is_listed = [text, &lower, unit].into_iter().any(is_common_password);
    if is_listed || unit.chars().count() <= 4 || is_a_walk(&lower) {
        return Err(Weakness::Common);
    }
    Ok(())
}

/// The shortest start of `text` that makes the whole when repeated, the last time perhaps in part.
fn repeated_unit(text: &str) -> &str {
    let mut ends = text.char_indices().skip(1).map(|(at, _)| at);
    // One or two letters that happen to end the text as they began it are not a repeat.
    let end = ends.find(|&at| text.len() - at > 2 && text.starts_with(&text[at..]));
    &text[..end.unwrap_or(text.len())]
}

/// The orders in which a lazy hand finds its keys. Each is also followed backwards.
const WALKS: [&str; 10] = [
    "abcdefghijklmnopqrstuvwxyza",
    "01234567890qwertyuiopasdfghjklzxcvbnm",
    "`1234567890-=qwertyuiop[]\\asdfghjkl;'zxcvbnm,./",
    "~!@#$%^&*()_+qwertyuiop{}|asdfghjkl:\"zxcvbnm<>?",
    "1qaz2wsx3edc4rfv5tgb6yhn7ujm8ik,9ol.0p;/",
    "!qaz@wsx#edc$rfv%tgb^yhn&ujm*ik<(ol>)p:?",
    "qazwsxedcrfvtgbyhnujmikolp",
    "azertyuiopqsdfghjklmwxcvbn",
    "qwertzuiopasdfghjklyxcvbnm",
    "一二三四五六七八九十",
];

/// Whether `text` is a few runs along the alphabet or the keyboard, or two that take turns.
fn is_a_walk(text: &str) -> bool {
    let keys: Vec<_> = text.chars().filter(|c| !c.is_whitespace()).collect();
    let follows = |a: char, b: char| {
        let is_on = |walk: &&str| {
            walk.chars().zip(walk.chars().skip(1)).any(|pair| pair == (a, b) || pair == (b, a))
        };
        u32::from(a).abs_diff(b.into()) <= 1 || WALKS.iter().any(is_on)
    };
    [1, 2].into_iter().any(|stride| {
        let breaks = keys.iter().zip(keys.iter().skip(stride)).filter(|(a, b)| !follows(**a, **b));
        breaks.count() + stride <= (keys.len() / 3).min(4)
    })
}
