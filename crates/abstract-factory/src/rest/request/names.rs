use erased_serde::Serialize as Value;

use super::spread::{self, Entry};
use crate::rest::{Error, client::engine::Engine};

/// Where an argument's names come from.
#[derive(Clone, Copy)]
pub(super) enum Names<'a> {
    One(&'a str),
    Keys,
}

/// Takes a name, a text, and whether that is the first of its list.
type VisitText<'a> = dyn FnMut(&str, &str, bool) -> Result<(), Error> + 'a;

impl Names<'_> {
    pub(super) fn entries(
        self,
        value: &dyn Value,
        engine: &Engine,
        visit: &mut dyn FnMut(&str, Entry<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::One(name) => visit(name, Entry::Declared(value)),
            Self::Keys => spread::entries(value, &engine.strings, visit),
        }
    }

    pub(super) fn texts(
        self,
        value: &dyn Value,
        engine: &Engine,
        visit: &mut VisitText<'_>,
    ) -> Result<(), Error> {
        self.entries(value, engine, &mut |name, entry| {
            let mut is_first = true;
            let mut write = |value: &dyn Value| {
                let text = spread::stringify(name, value, &engine.strings)?;
                visit(name, &text, std::mem::take(&mut is_first))
            };
            match entry {
                Entry::Declared(value) => spread::each(value, &mut write),
                Entry::Data(value) => write(value),
            }
        })
    }
}
