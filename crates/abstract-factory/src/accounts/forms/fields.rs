use std::{fmt, str::FromStr};

use secrecy::{ExposeSecret, SecretString};

use crate::accounts::error::Error;

/// Named text, as a form posts it or a callback's query holds it: the requests and credentials
/// of the enum and dyn forms. `Debug` shows only the names.
///
/// ```
/// use abstract_factory::accounts::{Fields, Phone};
///
/// let fields = Fields::from_form(b"phone=138+0013+8000")?;
/// assert_eq!(fields.parse::<Phone>("phone")?.as_str(), "+8613800138000");
/// # Ok::<(), abstract_factory::accounts::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Fields(Vec<(String, Value)>);

/// A field's text, or why it has no one text.
type Value = Result<SecretString, &'static str>;

const TWICE: &str = "has the same field twice";
const NOT_UTF8: &str = "is not UTF-8";

impl Fields {
    /// The longest form or query that is read, in bytes.
    pub const MAX_BYTES: usize = 16 * 1024;

    /// Reads a URL-encoded form or query. A name that comes twice is refused.
    pub fn from_form(form: &[u8]) -> Result<Self, Error> {
        let fields = Self::from_query(form)?;
        match fields.0.iter().find_map(|(_, value)| value.as_ref().err()) {
            Some(problem) => Err(Error::invalid("form", *problem)),
            None => Ok(fields),
        }
    }

    /// Reads the query of a page, to which anyone may have added parameters. One that comes twice
    /// or is not UTF-8 is an error only when it is [required](Self::require).
    pub fn from_query(query: &[u8]) -> Result<Self, Error> {
        if query.len() > Self::MAX_BYTES {
            return Err(Error::invalid("form", format!("is over {} bytes", Self::MAX_BYTES)));
        }
        let mut fields = Self::default();
        for pair in query.split(|&byte| byte == b'&') {
            let Some((name, text)) = form_urlencoded::parse(pair).next() else { continue };
            // Decoding turns every stray byte into U+FFFD, and so unlike passwords into one.
            let is_utf8 = percent_encoding::percent_decode(pair).decode_utf8().is_ok();
            let value = is_utf8.then(|| text.as_ref().into()).ok_or(NOT_UTF8);
            match fields.0.iter_mut().find(|(known, _)| *known == name) {
                Some((_, known)) => *known = Err(TWICE),
                None => fields.0.push((name.into_owned(), value)),
            }
        }
        Ok(fields)
    }

    /// Sets a field.
    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.to_owned(), Ok(value.into())));
        self
    }

    /// A field's text. An empty field counts as missing.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(known, _)| known == name)?;
        Some(value.as_ref().ok()?.expose_secret()).filter(|value| !value.is_empty())
    }

    /// A field that may be missing, and must otherwise be readable.
    pub(crate) fn optional(&self, name: &'static str) -> Result<Option<&str>, Error> {
        match self.0.iter().find(|(known, _)| known == name) {
            Some((_, Err(TWICE))) => Err(Error::invalid(name, "field is given twice")),
            Some((_, Err(_))) => Err(Error::invalid(name, "field is not UTF-8")),
            _ => Ok(self.get(name)),
        }
    }

    /// Each name that has a text, and then that text.
    #[cfg(feature = "web")]
    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter_map(|(name, value)| Some([name, value.as_ref().ok()?.expose_secret()]))
            .flatten()
    }

    /// A field that must be there.
    pub fn require(&self, name: &'static str) -> Result<&str, Error> {
        self.optional(name)?.ok_or_else(|| Error::invalid(name, "field is missing"))
    }

    /// Reads a whole request or credentials.
    pub fn read<T: FromFields>(&self) -> Result<T, Error> {
        T::from_fields(self)
    }

    /// Reads a field that must be there.
    pub fn parse<T: FromStr<Err = Error>>(&self, name: &'static str) -> Result<T, Error> {
        self.require(name)?.parse()
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Fields ")?;
        f.debug_set().entries(self.0.iter().map(|(name, _)| name)).finish()
    }
}

/// A request or credentials that can be read from [`Fields`], which is what lets a family be
/// chosen at run time.
pub trait FromFields: Sized + Send + Sync {
    /// Reads the fields that it needs, and ignores the rest.
    fn from_fields(fields: &Fields) -> Result<Self, Error>;
}

impl FromFields for () {
    fn from_fields(_: &Fields) -> Result<Self, Error> {
        Ok(())
    }
}

impl FromFields for Fields {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        Ok(fields.clone())
    }
}
