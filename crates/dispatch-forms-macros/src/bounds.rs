//! What a bound says by its name alone, for the traits that have no methods to forward.

use syn::{Ident, Path, Type, TypeParamBound};

use crate::types::{self, last};

const AUTO: [&str; 5] = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"];
const SIZED: [&str; 4] = ["Sized", "Clone", "Copy", "Default"];
/// Traits that describe a value, as opposed to giving it a job.
const DESCRIPTIVE: [&str; 19] = [
    "Any",
    "AsRef",
    "Borrow",
    "Debug",
    "Deserialize",
    "DeserializeOwned",
    "Display",
    "Eq",
    "Error",
    "From",
    "FromStr",
    "Hash",
    "Into",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Serialize",
    "StdError",
    "ToString",
];

/// The trait that `bound` names, unless it is a lifetime or `?Sized`.
pub(crate) fn path(bound: &TypeParamBound) -> Option<&Path> {
    match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(&bound.path),
        _ => None,
    }
}

pub(crate) fn is_among(bound: &TypeParamBound, names: &[&str]) -> bool {
    path(bound).is_some_and(|path| names.iter().any(|name| last(path).ident == name))
}

/// The bound's `Name = Type` arguments.
pub(crate) fn bindings(bound: &TypeParamBound) -> Vec<(&Ident, &Type)> {
    path(bound).map(|path| types::bindings(last(path))).unwrap_or_default()
}

pub(crate) fn is_auto(bound: &TypeParamBound) -> bool {
    is_among(bound, &AUTO)
}

pub(crate) fn implies_sized(bound: &TypeParamBound) -> bool {
    is_among(bound, &SIZED)
}

/// Whether this is `?Sized`.
pub(crate) fn is_relaxed(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some())
}

/// Whether a type with this bound has behaviour of its own, as a product does.
pub(crate) fn gives_a_job(bound: &TypeParamBound) -> bool {
    path(bound).is_some()
        && ![&AUTO[..], &SIZED, &DESCRIPTIVE].iter().any(|names| is_among(bound, names))
}

/// Whether a form has this bound only through an `impl`.
pub(crate) fn needs_impl(bound: &TypeParamBound) -> bool {
    path(bound).is_some() && !is_auto(bound) && !is_among(bound, &["Sized", "Any"])
}

/// Whether `OneOf` has this trait in the way that `#[derive]` would give it.
pub(crate) fn is_derived(bound: &TypeParamBound) -> bool {
    is_among(bound, &["Copy", "Eq", "Hash", "PartialEq"])
        && path(bound).is_some_and(|path| last(path).arguments.is_none())
}

/// Whether no wrapper can have this supertrait, because it needs two values of one type or none.
pub(crate) fn cannot_be_erased(bound: &TypeParamBound) -> bool {
    is_among(bound, &["Copy", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"])
}
