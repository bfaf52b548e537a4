//! Percent-encoding, for each place that a value can go.

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};

const fn set(base: &AsciiSet, added: &[u8]) -> AsciiSet {
    match added {
        [] => base.union(AsciiSet::EMPTY),
        [first, rest @ ..] => set(&base.add(*first), rest),
    }
}

const STRICT: AsciiSet = NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'*');
const ENCODED_PATH: AsciiSet = set(CONTROLS, b" \"<>^`{}|\\?#");
const PATH: AsciiSet = set(&ENCODED_PATH, b"/%");
const ENCODED_QUERY: AsciiSet = set(CONTROLS, b" \"'<>#&=");
const ENCODED_FORM: AsciiSet = STRICT.remove(b'%').remove(b'+');

#[derive(Clone, Copy)]
pub(crate) enum Place {
    Path,
    Query,
    Form,
}

/// A place, and whether the caller says that the text is already encoded for it.
#[derive(Clone, Copy)]
pub(crate) struct Escape {
    pub(crate) place: Place,
    pub(crate) encoded: bool,
}

impl Escape {
    pub(crate) fn push(self, out: &mut String, text: &str) {
        let set = match (self.place, self.encoded) {
            (Place::Path, false) => return out.extend(utf8_percent_encode(text, &PATH)),
            (_, false) => return out.extend(utf8_percent_encode(text, &STRICT)),
            (Place::Path, true) => &ENCODED_PATH,
            (Place::Query, true) => &ENCODED_QUERY,
            (Place::Form, true) => &ENCODED_FORM,
        };
        // As in a browser, encoded text loses its tabs and line breaks.
        for piece in text.split(['\t', '\n', '\x0c', '\r']) {
            out.extend(utf8_percent_encode(piece, set));
        }
    }
}

/// The `a=1&b` of a query or a form.
#[derive(Default)]
pub(crate) struct Pairs(Option<String>);

impl Pairs {
    pub(crate) fn push(&mut self, escape: Escape, name: &str, value: Option<&str>) {
        if let Some(text) = &mut self.0 {
            text.push('&');
        }
        let text = self.0.get_or_insert_with(|| String::with_capacity(64));
        escape.push(text, name);
        if let Some(value) = value {
            text.push('=');
            escape.push(text, value);
        }
    }

    /// Adds an element to the list that is the latest pair's value.
    pub(crate) fn extend(&mut self, escape: Escape, value: &str) {
        let text = self.0.get_or_insert_default();
        text.push(',');
        escape.push(text, value);
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        self.0.as_deref()
    }

    pub(crate) fn finish(self) -> Option<String> {
        self.0
    }
}
