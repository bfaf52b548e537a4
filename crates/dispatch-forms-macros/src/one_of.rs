//! The types and values of `OneOf`, the run-time enum that holds the products of an enum form.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Ident, Type, parse_quote};

use crate::runtime;

pub(crate) const VARIANTS: [&str; 8] = ["A", "B", "C", "D", "E", "F", "G", "H"];
/// In an enum of more types than `OneOf` has variants, this variant holds all the rest.
const LAST: usize = VARIANTS.len() - 1;

/// The enum of `types`, which converts their errors into `error`, if there is one.
pub(crate) fn type_of(types: &[Type], error: Option<&Type>) -> Type {
    let (alias, errors) = (alias(types.len()), errors(error));
    match types {
        [only] if error.is_none() => only.clone(),
        _ if types.len() <= VARIANTS.len() => parse_quote!(#alias<#errors, #(#types),*>),
        _ => {
            let (first, rest) = (&types[..LAST], type_of(&types[LAST..], error));
            parse_quote!(#alias<#errors, #(#first,)* #rest>)
        }
    }
}

/// `value`, as the type at `index` in such an enum of `count` types.
pub(crate) fn value_of(
    index: usize,
    count: usize,
    error: Option<&Type>,
    mut value: TokenStream,
) -> TokenStream {
    if count == 1 && error.is_none() {
        return value;
    }
    if index >= LAST && count > VARIANTS.len() {
        value = value_of(index - LAST, count - LAST, error, value);
    }
    let (alias, errors) = (alias(count), errors(error));
    let inferred = (0..count.min(VARIANTS.len())).map(|_| quote!(_));
    construct(&quote!(#alias::<#errors, #(#inferred),*>), index.min(LAST), &value)
}

/// The variant at `index` of the `OneOf` that `path` names.
pub(crate) fn construct(path: &TokenStream, index: usize, value: &TokenStream) -> TokenStream {
    let (runtime, variant) = (runtime(), variant(index));
    quote!((#path::#variant { value: #value, used: #runtime::Used::witness() }))
}

/// The argument of `OneOf` that says what becomes of errors.
pub(crate) fn errors(converted_into: Option<&Type>) -> Type {
    let runtime = runtime();
    match converted_into {
        Some(error) => parse_quote!(#runtime::Converted<#error>),
        None => parse_quote!(#runtime::Kept),
    }
}

pub(crate) fn variant(index: usize) -> Ident {
    Ident::new(VARIANTS[index], Span::call_site())
}

fn alias(count: usize) -> TokenStream {
    let (runtime, name) = (runtime(), format_ident!("OneOf{}", count.min(VARIANTS.len())));
    quote!(#runtime::#name)
}
