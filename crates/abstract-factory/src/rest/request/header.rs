//! Checks on headers. An error names the place of a fault, and never shows the value.

use http::{
    HeaderMap, HeaderName, HeaderValue,
    header::{CONTENT_LENGTH, CONTENT_TYPE, HOST, MaxSizeReached, TRANSFER_ENCODING},
};

use crate::{
    converter::MediaType,
    rest::{body::Body, error::Error},
};

pub(crate) fn name(name: &str) -> Result<HeaderName, Error> {
    name.parse().map_err(|_| {
        let is_bad = |c: &char| HeaderName::from_bytes(c.to_string().as_bytes()).is_err();
        match name.char_indices().find(|(_, c)| is_bad(c)) {
            // What follows may be a value that was written into the name.
            Some((at, c)) => Error::argument(
                &name[..at],
                format_args!("a header's name cannot hold {c:?}, at index {at}"),
            ),
            None => Error::argument("", "a header's name must hold 1 to 65535 characters"),
        }
    })
}

/// A name that came from data, where it must not be able to choose the host.
pub(crate) fn not_host(name: HeaderName) -> Result<HeaderName, Error> {
    if name == HOST {
        return Err(Error::argument("host", "a map cannot set it; declare it as a header"));
    }
    Ok(name)
}

pub(crate) fn value(name: &HeaderName, value: &str) -> Result<HeaderValue, Error> {
    if let Some((at, c)) = value.char_indices().find(|(_, c)| !matches!(c, '\t' | ' '..='~')) {
        let reason = format_args!("a header holds only visible ASCII, not {c:?} at index {at}");
        return Err(Error::argument(name.as_str(), reason));
    }
    value.trim_ascii().parse().map_err(|reason| Error::argument(name.as_str(), reason))
}

/// A value that `Debug` hides.
pub(crate) fn secret(name: &HeaderName, text: &str) -> Result<HeaderValue, Error> {
    let mut value = value(name, text)?;
    value.set_sensitive(true);
    Ok(value)
}

/// Adds the lines of each name that `headers` lacks.
pub(crate) fn add_missing(headers: &mut HeaderMap, defaults: &HeaderMap) -> Result<(), Error> {
    for name in defaults.keys() {
        if !headers.contains_key(name) {
            for value in defaults.get_all(name) {
                headers.try_append(name, value.clone()).map_err(too_many)?;
            }
        }
    }
    Ok(())
}

pub(crate) fn content_type(media_type: &MediaType) -> Result<HeaderValue, Error> {
    value(&CONTENT_TYPE, media_type.as_str())
}

/// Adds a line. Equal names add up, except that the last `Content-Type` wins.
pub(crate) fn add(
    headers: &mut HeaderMap,
    name: HeaderName,
    mut value: HeaderValue,
) -> Result<(), Error> {
    let refuse = |reason| Err(Error::argument(name.as_str(), reason));
    if name == CONTENT_LENGTH || name == TRANSFER_ENCODING {
        refuse("it is set from the body; give a stream its length with Body::with_length")
    } else if name == CONTENT_TYPE {
        if !value.to_str().is_ok_and(|text| text.parse::<MediaType>().is_ok()) {
            return refuse("write type/subtype, such as application/json");
        }
        headers.try_insert(&name, value).map(drop).map_err(too_many)
    } else {
        // Any header may be a credential: this keeps it out of a request's `Debug`.
        value.set_sensitive(true);
        headers.try_append(&name, value).map(drop).map_err(too_many)
    }
}

pub(crate) fn add_text(headers: &mut HeaderMap, name: HeaderName, text: &str) -> Result<(), Error> {
    let value = value(&name, text)?;
    add(headers, name, value)
}

pub(crate) fn set_length(headers: &mut HeaderMap, body: &Body) -> Result<(), Error> {
    // A transport would not read a stream said to be empty, so nothing could check that it is.
    match body.length().filter(|&length| length > 0 || body.as_bytes().is_some()) {
        Some(length) => headers.try_insert(CONTENT_LENGTH, length.into()).map_err(too_many)?,
        None => headers.remove(CONTENT_LENGTH),
    };
    Ok(())
}

pub(crate) fn too_many(_: MaxSizeReached) -> Error {
    Error::Request("there are too many headers")
}
