use std::{
    hash::{Hash, Hasher},
    str::FromStr,
};

use super::contact::typed;
use crate::accounts::{Error, Fields, FromFields};

/// A mobile number in international form. As a request it is the field `phone`.
///
/// Without a country code it is read as a mainland China number. Only the length and first digits
/// are checked, because lists of carriers' prefixes go stale; the code proves the rest. A trunk
/// prefix after a country code, such as the zero in `+44 07700 900123`, is dropped.
///
/// ```
/// use abstract_factory::accounts::Phone;
///
/// assert_eq!("（＋86）138-0013-8000".parse::<Phone>()?.as_str(), "+8613800138000");
/// # Ok::<(), abstract_factory::accounts::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Phone {
    number: String,
    /// Whether it was typed with its trunk prefix, which the first release kept.
    had_trunk: bool,
}

impl Phone {
    const MAX_BYTES: usize = 128;
    /// What callers dial before a mainland number to pick a long-distance carrier.
    const CARRIERS: [&str; 6] = ["17951", "17911", "17909", "17901", "12593", "10193"];

    /// The one spelling: `+`, the country code and the number.
    pub fn as_str(&self) -> &str {
        &self.number
    }

    /// Whether it is a mainland China number.
    pub fn is_mainland(&self) -> bool {
        self.number.starts_with("+86")
    }

    /// The subjects that it may be stored under. Each spelling may have an account of its own from
    /// the first release, so the one that was typed comes first.
    pub(crate) fn spellings(&self) -> Vec<String> {
        let (country, national) = split(&self.number[1..]);
        let mut spellings = vec![self.number.clone()];
        if let Some(trunk) = Trunk::of(country).filter(|_| !self.is_mainland()) {
            let at = usize::from(!self.had_trunk);
            spellings.insert(at, format!("+{country}{}{national}", trunk.prefix));
        }
        spellings
    }

    fn abroad(digits: &str) -> Option<Self> {
        let (country, typed) = split(digits);
        let strip = |national| Trunk::of(country)?.strip(national);
        let national = strip(typed).unwrap_or(typed);
        let is_plausible = (7..=15).contains(&(country.len() + national.len()))
            && !country.starts_with('0')
            && strip(national).is_none();
        is_plausible
            .then(|| Self { number: format!("+{country}{national}"), had_trunk: national != typed })
    }

    fn read(text: &str) -> Option<Self> {
        // `+44 (0)7…` shows the trunk prefix that an international call leaves out.
        let text = typed(text).collect::<String>().replace("(0)", "");
        let is_noise = |c: char| c.is_whitespace() || "-.()[]\u{2010}\u{2011}\u{2013}".contains(c);
        let text: String = text.chars().filter(|c| !is_noise(*c)).collect();
        let international = text.strip_prefix('+').or_else(|| text.strip_prefix("00"));
        let digits = international.unwrap_or(&text);
        if !digits.bytes().all(|b| b.is_ascii_digit()) {
            return None;
        }
        let national = match (international, digits.strip_prefix("86")) {
            (Some(_), Some(national)) => national,
            (Some(_), None) => return Self::abroad(digits),
            (None, Some(national)) if digits.len() == 13 => national,
            (None, _) => Self::CARRIERS
                .iter()
                .find_map(|carrier| digits.strip_prefix(carrier).filter(|rest| rest.len() >= 11))
                .unwrap_or(digits),
        };
        let national = national.strip_prefix('0').unwrap_or(national);
        let is_mobile =
            national.len() == 11 && matches!(national.as_bytes(), [b'1', b'3'..=b'9', ..]);
        is_mobile.then(|| Self { number: format!("+86{national}"), had_trunk: false })
    }
}

impl FromStr for Phone {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let problem =
            "must be a mobile number such as 138 0013 8000, or + and a country code first";
        let phone = (text.len() <= Self::MAX_BYTES).then(|| Self::read(text)).flatten();
        phone.ok_or_else(|| Error::invalid("phone number", problem))
    }
}

impl FromFields for Phone {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        fields.parse("phone")
    }
}

impl PartialEq for Phone {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Phone {}

impl Hash for Phone {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

/// Splits off the country code. No code begins another, so its first digits give its length.
fn split(digits: &str) -> (&str, &str) {
    let length = match digits.get(..2).and_then(|start| start.parse::<u8>().ok()) {
        Some(10..=19 | 70..=79) => 1,
        Some(20 | 27 | 30..=34 | 36 | 39..=41 | 43..=49 | 51..=58 | 60..=66) => 2,
        Some(81 | 82 | 84 | 86 | 90..=95 | 98) => 2,
        _ => 3,
    };
    digits.split_at(length.min(digits.len()))
}

/// What callers within a country dial before a number.
struct Trunk {
    prefix: &'static str,
    /// The length of a number, where one may itself begin with the prefix.
    before: Option<usize>,
}

impl Trunk {
    fn of(country: &str) -> Option<Self> {
        let (prefix, before) = match country {
            // Italy, Côte d'Ivoire, Benin, Gabon, Congo, San Marino and the Vatican keep the zero.
            "39" | "225" | "229" | "241" | "242" | "378" | "379" => return None,
            "1" | "52" => ("1", Some(10)),
            "7" => ("8", Some(10)),
            "36" => ("06", None),
            "375" => ("80", Some(9)),
            _ => ("0", None),
        };
        Some(Self { prefix, before })
    }

    fn strip<'a>(&self, national: &'a str) -> Option<&'a str> {
        let rest = national.strip_prefix(self.prefix)?;
        self.before.is_none_or(|length| rest.len() == length).then_some(rest)
    }
}
