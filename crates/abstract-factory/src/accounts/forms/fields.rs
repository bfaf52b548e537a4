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
pub struct Fields(Vec<(String, SecretString)>);

impl Fields {
    /// The longest form or query that is read, in bytes.
    pub const MAX_BYTES: usize = 16 * 1024;

    /// Reads a URL-encoded form or query. A name that comes twice is refused.
    pub fn from_form(form: &[u8]) -> Result<Self, Error> {
        if form.len() > Self::MAX_BYTES {
            return Err(Error::invalid("form", format!("is over {} bytes", Self::MAX_BYTES)));
        }
        // Decoding would turn every stray byte into U+FFFD, and so unlike passwords into one.
        if percent_encoding::percent_decode(form).decode_utf8().is_err() {
            return Err(Error::invalid("form", "is not UTF-8"));
        }
        let mut fields = Self::default();
        for (name, value) in form_urlencoded::parse(form) {
            if fields.0.iter().any(|(known, _)| *known == name) {
                return Err(Error::invalid("form", "has the same field twice"));
            }
            fields = fields.with(&name, &value);
        }
        Ok(fields)
    }

    /// Sets a field.
    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.to_owned(), value.into()));
        self
    }

    /// A field's text. An empty field counts as missing.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(known, _)| known == name)?;
        Some(value.expose_secret()).filter(|value| !value.is_empty())
    }

    /// A field that must be there.
    pub fn require(&self, name: &'static str) -> Result<&str, Error> {
        self.get(name).ok_or_else(|| Error::invalid(name, "field is missing"))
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
