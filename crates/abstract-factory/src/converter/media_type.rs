use std::{fmt, str::FromStr};

use mime::Mime;

/// A media type with its parameters, such as `application/json; charset=utf-8`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MediaType(pub(super) Mime);

/// Text that is not a media type.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a media type: write type/subtype, such as application/json")]
pub struct InvalidMediaType(String);

impl MediaType {
    /// The lower-case `type/subtype`, without parameters.
    pub fn essence(&self) -> &str {
        self.0.essence_str()
    }

    /// What follows the subtype's last `+`: `json` in `application/problem+json`.
    pub fn suffix(&self) -> Option<&str> {
        self.essence().rsplit_once('+').map(|(_, suffix)| suffix)
    }

    /// The `charset` parameter.
    pub fn charset(&self) -> Option<&str> {
        self.0.get_param(mime::CHARSET).map(|name| name.as_str())
    }

    /// The whole media type, as a header would carry it.
    pub fn as_str(&self) -> &str {
        self.0.as_ref()
    }
}

#[cfg(feature = "rest")]
impl MediaType {
    pub(crate) const OCTET_STREAM: Self = Self(mime::APPLICATION_OCTET_STREAM);

    pub(crate) fn has_boundary(&self) -> bool {
        self.0.get_param(mime::BOUNDARY).is_some()
    }
}

impl AsRef<str> for MediaType {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl FromStr for MediaType {
    type Err = InvalidMediaType;

    fn from_str(text: &str) -> Result<Self, InvalidMediaType> {
        // Most replies have this type, which then needs neither parsing nor memory.
        if text == "application/json" {
            return Ok(Self(mime::APPLICATION_JSON));
        }
        // HTTP allows space before a semicolon, and empty parameters. The parser does not.
        let tidied = || {
            let parts = text.split(';').map(str::trim).filter(|part| !part.is_empty());
            parts.collect::<Vec<_>>().join("; ")
        };
        match text.parse().or_else(|_| tidied().parse::<Mime>()) {
            Ok(mime) if !mime.subtype().as_str().is_empty() => Ok(Self(mime)),
            _ => Err(InvalidMediaType(text.to_owned())),
        }
    }
}

impl fmt::Display for MediaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
