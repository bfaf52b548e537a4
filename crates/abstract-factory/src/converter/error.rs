use std::fmt;

use products::text::escaped;

use super::{AnyFactory, Factory, InvalidMediaType, MediaType};

/// A value that could not be converted, or a media type that no family takes.
///
/// A message may quote the body, so its control characters are shown as escapes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The format cannot hold the value.
    #[error("cannot write this value as {format}: {}", escaped(reason))]
    #[non_exhaustive]
    Encode {
        /// The family's name.
        format: &'static str,
        /// What the codec said.
        reason: String,
    },
    /// The body is malformed, or does not fit the type.
    #[error("cannot read {format}{}: {}", prefixed(" at ", field), escaped(reason))]
    #[non_exhaustive]
    Decode {
        /// The family's name.
        format: &'static str,
        /// The path to the field, such as `items[2].price`, if the fault is inside one.
        field: Option<String>,
        /// What the codec said, with the position if it has one.
        reason: String,
    },
    /// Every factory in a chain declined.
    #[error(
        "no {role} converter{}; tried: [{}]{}",
        prefixed(" for ", media_type),
        tried.join(", "),
        advice(media_type.as_deref(), tried)
    )]
    #[non_exhaustive]
    NoConverter {
        /// Which product was wanted.
        role: Role,
        /// The media type asked for, if any.
        media_type: Option<Box<MediaType>>,
        /// The families' names, in the order tried.
        tried: Vec<String>,
    },
    /// This text is not a media type.
    #[error(transparent)]
    MediaType(#[from] InvalidMediaType),
}

impl Error {
    /// An [`Error::Encode`], for a family to return.
    pub fn encode(format: &'static str, reason: impl fmt::Display) -> Self {
        Self::Encode { format, reason: reason.to_string() }
    }

    /// An [`Error::Decode`], for a family to return. The field is filled in for it.
    pub fn decode(format: &'static str, reason: impl fmt::Display) -> Self {
        Self::Decode { format, field: None, reason: reason.to_string() }
    }

    pub(super) fn at(mut self, path: &serde_path_to_error::Path) -> Self {
        if let Self::Decode { field, .. } = &mut self {
            *field = path.iter().next().map(|_| path.to_string());
        }
        self
    }
}

/// One of the three products of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It writes request bodies.
    Request,
    /// It reads response bodies.
    Response,
    /// It writes path, query and header values.
    String,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Request => "request",
            Self::Response => "response",
            Self::String => "string",
        })
    }
}

/// Names the built-in family that would take `media_type`, unless it was tried.
fn advice(media_type: Option<&MediaType>, tried: &[String]) -> String {
    let family = media_type.and_then(AnyFactory::for_media_type);
    let missing = family.filter(|family| !tried.iter().any(|name| name == family.name()));
    missing.map(|family| format!("; add the family converter::{family:?}")).unwrap_or_default()
}

fn prefixed(prefix: &str, value: &Option<impl fmt::Display>) -> String {
    value
        .as_ref()
        .map(|value| format!("{prefix}{}", escaped(&value.to_string())))
        .unwrap_or_default()
}
