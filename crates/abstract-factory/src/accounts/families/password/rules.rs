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

pub(super) fn check(password: &Password, of: &Contact, min: MinLength) -> Result<(), Weakness> {
    let least = match min {
        MinLength::OnlyFactor => 15,
        MinLength::WithSecondFactor => 8,
    };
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
    if unit.chars().count() <= 4 || [text, &lower, unit].into_iter().any(is_common_password) {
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
