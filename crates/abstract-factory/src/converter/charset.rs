//! Between a text format's bytes and UTF-8.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::MediaType;

/// The character set that a media type declares, if it declares one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Charset(Option<&'static Encoding>);

impl Charset {
    /// `None` for a character set that is not known, so that the family declines.
    pub(super) fn of(media_type: &MediaType) -> Option<Self> {
        media_type.charset().map_or(Some(Self(None)), Self::named)
    }

    pub(super) fn named(label: &str) -> Option<Self> {
        Encoding::for_label_no_replacement(label.as_bytes()).map(|encoding| Self(Some(encoding)))
    }

    pub(super) fn is_declared(self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub(super) fn is_utf8(self) -> bool {
        self.0.is_none_or(|encoding| encoding == UTF_8)
    }

    /// A byte-order mark overrides the declared set, and is dropped.
    pub(super) fn decode(self, body: &[u8]) -> Result<Cow<'_, str>, String> {
        match Encoding::for_bom(body) {
            Some((encoding, mark)) => Self(Some(encoding)).decode_from(body, mark),
            None => self.decode_from(body, 0),
        }
    }

    /// Reads `body` from byte `mark` on, taking no byte-order mark from it.
    pub(super) fn decode_from(self, body: &[u8], mark: usize) -> Result<Cow<'_, str>, String> {
        let encoding = self.0.unwrap_or(UTF_8);
        let text = encoding.decode_without_bom_handling_and_without_replacement(&body[mark..]);
        text.ok_or_else(|| {
            let mut decoder = encoding.new_decoder_without_bom_handling();
            let mut sink = String::with_capacity(body.len() * 3 + 4);
            let (_, read) =
                decoder.decode_to_string_without_replacement(&body[mark..], &mut sink, true);
            format!("the text is not valid {} near byte {}", encoding.name(), mark + read)
        })
    }

    pub(super) fn encode(self, text: String) -> Result<Vec<u8>, String> {
        match self.0.unwrap_or(UTF_8) {
            encoding if encoding == UTF_8 => Ok(text.into_bytes()),
            // encoding_rs follows browsers, which read UTF-16 but never write it.
            encoding if encoding == UTF_16LE => {
                Ok(marked(&text).flat_map(u16::to_le_bytes).collect())
            }
            encoding if encoding == UTF_16BE => {
                Ok(marked(&text).flat_map(u16::to_be_bytes).collect())
            }
            encoding => match encoding.encode(&text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => Err(format!("{} lacks some of its characters; use UTF-8", encoding.name())),
            },
        }
    }
}

#[cfg(feature = "rest")]
impl MediaType {
    /// This type, in the character set of `other` if it names none itself.
    pub(crate) fn or_charset_of(&self, other: &Self) -> Self {
        let charset = other.charset().filter(|_| self.charset().is_none());
        let known = charset.filter(|label| Charset::named(label).is_some());
        let joined = known.and_then(|label| format!("{self}; charset=\"{label}\"").parse().ok());
        joined.unwrap_or_else(|| self.clone())
    }
}

fn marked(text: &str) -> impl Iterator<Item = u16> {
    std::iter::once(0xfeff).chain(text.encode_utf16())
}
