//! Finds unknown fields where serde would drop them unseen.
//!
//! For `#[serde(flatten)]`, and for tagged and untagged enums, serde copies a table into a buffer
//! and reads from there. So the settings are read again, each time with one field written twice and
//! with a value that hardly any type takes. If nothing objects, nothing reads that field.

use std::{
    cell::{Cell, RefCell},
    collections::HashSet,
    ptr,
};

use serde::de::{DeserializeOwned, Unexpected};

use super::{
    reader::Reader,
    value::{Table, Value},
};

/// Each try reads all of the settings, so a huge table is checked only in part.
const MOST_TRIES: usize = 1000;

/// It is no UTF-8, so not even a `String` takes it.
const BAIT: &[u8] = b"\xff\xfe";

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Silence,
    /// Something takes any value, but only once.
    Repeat,
    Refusal,
}

// serde makes its errors through functions that are given no state, and may then discard them, as
// it does for a flattened `Option`.
thread_local!(static ANSWER: Cell<Answer> = const { Cell::new(Answer::Silence) });

pub(super) fn note_refusal(found: Unexpected<'_>) {
    if found == Unexpected::Bytes(BAIT) {
        ANSWER.set(Answer::Refusal);
    }
}

pub(super) fn note_repeat() {
    if ANSWER.get() == Answer::Silence {
        ANSWER.set(Answer::Repeat);
    }
}

/// The path of a field of `root` that `T` does not read. `buffered` has the tables in doubt.
pub(super) fn unknown_field<T: DeserializeOwned>(
    root: &Value,
    buffered: &HashSet<*const Value>,
) -> Option<String> {
    if buffered.is_empty() {
        return None;
    }
    let is_read = |value: &Value| T::deserialize(Reader::new(value, &RefCell::default())).is_ok();
    let mut search = Search { root, buffered, is_read: &is_read, tries: 0 };
    search.within(root, false)
}

struct Search<'a> {
    root: &'a Value,
    buffered: &'a HashSet<*const Value>,
    is_read: &'a dyn Fn(&Value) -> bool,
    tries: usize,
}

impl Search<'_> {
    /// The path from `value` to an unknown field.
    fn within(&mut self, value: &Value, is_buffered: bool) -> Option<String> {
        let entries = match value {
            Value::Table(table) => &table.0,
            Value::List(items) => {
                let mut items = items.iter().enumerate();
                return items.find_map(|(at, item)| {
                    self.within(item, is_buffered).map(|path| format!("{at}.{path}"))
                });
            }
            _ => return None,
        };
        let is_buffered = is_buffered || self.buffered.contains(&ptr::from_ref(value));
        let bait = || Value::Bytes(BAIT.to_owned());
        // A type that takes any value, such as a format's own `Value`, has no unknown fields.
        if is_buffered && self.try_with(value, bait) != Answer::Refusal {
            return None;
        }
        let table = |entries: Vec<_>| Value::Table(Table(entries));
        // Nor has a table that takes any key, and so minds one that is not text.
        let with_odd_key = || table([&entries[..], &[(bait(), bait())]].concat());
        let is_closed = is_buffered && self.try_with(value, with_odd_key) == Answer::Silence;
        entries.iter().enumerate().find_map(|(at, (key, inner))| {
            let twice = || {
                let baited = [(key.clone(), bait()), (key.clone(), bait())];
                table([&entries[..at], &baited, &entries[at + 1..]].concat())
            };
            if is_closed && self.try_with(value, twice) == Answer::Silence {
                return Some(key.as_key());
            }
            self.within(inner, is_buffered).map(|path| format!("{}.{path}", key.as_key()))
        })
    }

    /// Reads the settings with `part` replaced. Past the limit, it gives an answer that accuses
    /// no field.
    fn try_with(&mut self, part: &Value, replacement: impl FnOnce() -> Value) -> Answer {
        self.tries += 1;
        if self.tries > MOST_TRIES {
            return Answer::Repeat;
        }
        let changed = replace(self.root, part, &replacement());
        // The settings may hold a `Config`, whose creator may be in a search of its own.
        let outer = ANSWER.replace(Answer::Silence);
        let is_read = (self.is_read)(&changed);
        let answer = ANSWER.replace(outer);
        if is_read || answer != Answer::Silence { answer } else { Answer::Refusal }
    }
}

fn replace(value: &Value, part: &Value, replacement: &Value) -> Value {
    let inner = |value| replace(value, part, replacement);
    match value {
        _ if ptr::eq(value, part) => replacement.clone(),
        Value::List(items) => Value::List(items.iter().map(inner).collect()),
        Value::Table(table) => {
            Value::Table(Table(table.0.iter().map(|(k, v)| (k.clone(), inner(v))).collect()))
        }
        other => other.clone(),
    }
}
