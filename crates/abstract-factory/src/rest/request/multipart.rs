use std::{fmt::Write, path::Path};

use futures_util::{StreamExt, stream};
use http::{HeaderMap, header::CONTENT_DISPOSITION};

use super::header;
use crate::{
    converter::MediaType,
    rest::{body::Body, error::Error, reply::raw},
};

/// A ready-made part of a multipart body, such as a file. Its `Content-Type` is its body's label.
///
/// ```
/// use abstract_factory::rest::{Body, Part};
///
/// let picture = Body::from(vec![0x89, b'P', b'N', b'G']).with_media_type("image/png".parse()?);
/// let part = Part::new("photo", picture).file_name("mug.png");
/// # Ok::<(), abstract_factory::converter::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Part {
    name: String,
    file_name: Option<String>,
    headers: Result<HeaderMap, Error>,
    /// Whether to say `Content-Transfer-Encoding: binary`, as a part made from a value does.
    binary: bool,
    body: Body,
}

impl Part {
    /// Makes a part.
    pub fn new(name: impl Into<String>, body: impl Into<Body>) -> Self {
        let headers = Ok(HeaderMap::new());
        Self { name: name.into(), file_name: None, headers, binary: false, body: body.into() }
    }

    /// Makes a part that streams a file under its own name, as `application/octet-stream` unless
    /// it is given a `Content-Type` [header](Self::header).
    pub fn file(name: impl Into<String>, path: impl AsRef<Path>) -> Result<Self, Error> {
        let body = Body::file(&path)?.with_media_type(MediaType::OCTET_STREAM);
        let file_name = path.as_ref().file_name().unwrap_or_default().to_string_lossy();
        Ok(Self::new(name, body).file_name(file_name))
    }

    /// Sets the file name that the server sees.
    pub fn file_name(mut self, file_name: impl Into<String>) -> Self {
        self.file_name = Some(file_name.into());
        self
    }

    /// Adds a header of the part's own. A malformed one fails the call.
    pub fn header(mut self, name: &str, value: &str) -> Self {
        self.headers = self.headers.and_then(|mut headers| {
            if CONTENT_DISPOSITION == name {
                return Err(Error::argument(name, "it is set from the part's name and file name"));
            }
            header::add_text(&mut headers, header::name(name)?, value).map(|()| headers)
        });
        self
    }

    pub(crate) fn named(name: &str, body: Body) -> Self {
        Self { binary: true, ..Self::new(name, body) }
    }

    /// The part's boundary and headers, then its content.
    fn split(self, boundary: &str) -> Result<[Body; 3], Error> {
        let mut headers = self.headers?;
        let mut head = format!("--{boundary}\r\n");
        let mut line = |name: &str, value: &str| head.extend([name, ": ", value, "\r\n"]);

        let mut disposition = format!("form-data; name={}", quoted(&self.name));
        if let Some(file_name) = &self.file_name {
            disposition.extend(["; filename=", &quoted(file_name)]);
        }
        line("Content-Disposition", &disposition);
        if self.binary {
            line("Content-Transfer-Encoding", "binary");
        }
        let label = self.body.media_type().map(header::content_type).transpose()?;
        let label = headers.remove(http::header::CONTENT_TYPE).or(label);
        let own = headers.iter().map(|(name, value)| (name.as_str(), value));
        for (name, value) in own.chain(label.iter().map(|label| ("Content-Type", label))) {
            line(name, &String::from_utf8_lossy(value.as_bytes()));
        }
        if let Some(length) = self.body.length() {
            line("Content-Length", &length.to_string());
        }
        Ok([(head + "\r\n").into(), self.body, "\r\n".into()])
    }
}

/// Ready-made parts: a [`Part`], or an `Option`, a `Vec` or an array of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ready-made `Part`",
    note = "a plain value needs a name: write `#[part(\"name\")]`"
)]
pub trait Parts {
    /// Gives the parts, in order.
    fn into_parts(self) -> impl Iterator<Item = Part>;
}

#[diagnostic::do_not_recommend]
impl Parts for Part {
    fn into_parts(self) -> impl Iterator<Item = Part> {
        std::iter::once(self)
    }
}

macro_rules! many_parts {
    ($([$($length:tt)*] $many:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<P: Parts, $($length)*> Parts for $many {
            fn into_parts(self) -> impl Iterator<Item = Part> {
                self.into_iter().flat_map(P::into_parts)
            }
        }
    )*};
}

many_parts!([] Option<P>, [] Vec<P>, [const N: usize] [P; N]);

/// Joins `parts` into one body. A `Content-Type` in `headers` gains the boundary.
pub(crate) fn join(parts: Vec<Part>, headers: &mut HeaderMap) -> Result<Body, Error> {
    if parts.is_empty() {
        return Err(Error::Request("a multipart body needs at least one part, and has no parts"));
    }
    // Chosen after the values, from 122 random bits, so that none of them can contain it.
    let boundary = uuid::Uuid::new_v4().to_string();
    let declared = raw::media_type(headers);
    if declared.as_ref().is_some_and(MediaType::has_boundary) {
        return Err(Error::argument("content-type", "leave out the boundary, which is random"));
    }
    let label = declared.as_ref().map_or("multipart/form-data", MediaType::as_str);
    let label = format!("{}; boundary={boundary}", label.trim_end_matches([';', ' ']));
    header::add_text(headers, http::header::CONTENT_TYPE, &label)?;

    let mut pieces = Vec::with_capacity(parts.len() * 3 + 1);
    for part in parts {
        pieces.extend(part.split(&boundary)?);
    }
    pieces.push(format!("--{boundary}--\r\n").into());
    let in_memory: Option<Vec<&[u8]>> = pieces.iter().map(|p| Some(&**p.as_bytes()?)).collect();
    if let Some(pieces) = in_memory {
        return Ok(pieces.concat().into());
    }
    let length = pieces.iter().try_fold(0, |sum: u64, piece| sum.checked_add(piece.length()?));
    Ok(Body::streaming(stream::iter(pieces).flatten(), length))
}

/// Escapes what could end the quotes or the line. Other text goes as UTF-8, as from a browser.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for (at, c) in text.char_indices() {
        // Many parsers read a backslash before the closing quote as escaping it.
        if c == '"' || c.is_ascii_control() || (c == '\\' && at + 1 == text.len()) {
            write!(quoted, "%{:02X}", u32::from(c)).expect("a string accepts any text");
        } else {
            quoted.push(c);
        }
    }
    quoted + "\""
}
