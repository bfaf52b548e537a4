//! Where to find the standard library's traits. `dispatch-forms` declares them, with `foreign`.

use quote::format_ident;
use syn::{Path, parse_quote};

use crate::{runtime, types};

pub(crate) struct Standard {
    module: &'static str,
    name: &'static str,
    /// Its associated type, which may be a supertrait's.
    pub(crate) associated: Option<&'static str>,
}

/// A bare name means the first trait here that has it.
const DECLARED: [Standard; 16] = [
    declared("clone", "Clone", None),
    declared("convert", "AsRef", None),
    declared("error", "Error", None),
    declared("future", "Future", Some("Output")),
    declared("hash", "Hasher", None),
    declared("io", "BufRead", None),
    declared("io", "Read", None),
    declared("io", "Seek", None),
    declared("io", "Write", None),
    declared("fmt", "Debug", None),
    declared("fmt", "Display", None),
    declared("fmt", "Write", None),
    declared("iter", "DoubleEndedIterator", Some("Item")),
    declared("iter", "ExactSizeIterator", Some("Item")),
    declared("iter", "FusedIterator", Some("Item")),
    declared("iter", "Iterator", Some("Item")),
];

const fn declared(
    module: &'static str,
    name: &'static str,
    associated: Option<&'static str>,
) -> Standard {
    Standard { module, name, associated }
}

/// The standard trait that `path` can mean. Unless [`is_rooted`], it may still be the user's own.
pub(crate) fn find(path: &Path) -> Option<&'static Standard> {
    let parent = path.segments.iter().rev().nth(1).map(|segment| &segment.ident);
    let is_home = |module| parent.is_none_or(|parent| parent == module || parent == "prelude");
    DECLARED.iter().find(|known| types::last(path).ident == known.name && is_home(known.module))
}

/// The future or the iterator that `path` names, from any module: `futures` re-exports `Future`.
pub(crate) fn find_lazy(path: &Path) -> Option<&'static Standard> {
    DECLARED
        .iter()
        .find(|known| types::last(path).ident == known.name && known.associated.is_some())
}

/// Whether `path` starts in the standard library.
pub(crate) fn is_rooted(path: &Path) -> bool {
    path.segments.len() > 1 && ["std", "core", "alloc"].iter().any(|c| path.segments[0].ident == c)
}

impl Standard {
    pub(crate) fn carrier(&self) -> Path {
        let [module, name] = [self.module, self.name].map(|word| format_ident!("{word}"));
        let runtime = runtime();
        parse_quote!(#runtime::standard::#module::#name)
    }
}
