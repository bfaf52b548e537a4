//! The standard library's traits, which have no `#[forms]` to ask. They are known by name.

use syn::{ItemTrait, Path, TypeParamBound, parse_quote};

use crate::types::last;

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

fn is_among(bound: &TypeParamBound, names: &[&str]) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if names.iter().any(|n| last(&bound.path).ident == n))
}

pub(crate) fn is_auto(bound: &TypeParamBound) -> bool {
    is_among(bound, &AUTO)
}

pub(crate) fn implies_sized(bound: &TypeParamBound) -> bool {
    is_among(bound, &SIZED) && !is_relaxed(bound)
}

/// Whether this is `?Sized`.
pub(crate) fn is_relaxed(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some())
}

/// Whether a type with this bound has behaviour of its own, as a product does.
pub(crate) fn gives_a_job(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(_))
        && ![&AUTO[..], &SIZED, &DESCRIPTIVE].iter().any(|names| is_among(bound, names))
}

/// Whether every wrapper has this supertrait without a method being written.
pub(crate) fn comes_free(bound: &TypeParamBound) -> bool {
    is_auto(bound) || is_among(bound, &["Sized", "Any"])
}

/// The part of a standard supertrait that a dyn form must forward.
pub(crate) fn definition(path: &Path) -> Option<ItemTrait> {
    let is_from = |module: &str| path.segments.iter().any(|segment| segment.ident == module);
    let format = quote::quote! {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result;
    };
    Some(match last(path).ident.to_string().as_str() {
        "Debug" => parse_quote!(trait Debug { #format }),
        "Display" => parse_quote!(trait Display { #format }),
        "Clone" => parse_quote!(
            trait Clone {
                fn clone(&self) -> Self;
            }
        ),
        "Error" => parse_quote! {
            trait Error: ::core::fmt::Debug + ::core::fmt::Display {
                fn source(&self) -> ::core::option::Option<&(dyn ::core::error::Error + 'static)>;
            }
        },
        "Iterator" => parse_quote! {
            trait Iterator {
                type Item;
                fn next(&mut self) -> ::core::option::Option<Self::Item>;
                fn size_hint(&self) -> (usize, ::core::option::Option<usize>);
            }
        },
        "Read" if is_from("io") => parse_quote! {
            trait Read { fn read(&mut self, buffer: &mut [u8]) -> ::std::io::Result<usize>; }
        },
        "Write" if is_from("io") => parse_quote! {
            trait Write {
                fn write(&mut self, buffer: &[u8]) -> ::std::io::Result<usize>;
                fn flush(&mut self) -> ::std::io::Result<()>;
            }
        },
        _ => return None,
    })
}

/// Whether no wrapper can have this supertrait, because it needs two values of one type or none.
pub(crate) fn cannot_be_erased(bound: &TypeParamBound) -> bool {
    is_among(bound, &["Copy", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"])
}
