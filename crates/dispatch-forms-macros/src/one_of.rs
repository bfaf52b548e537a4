//! The types and values of `OneOf`, the run-time enum that holds the products of an enum form.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, PathArguments, Type, parse_quote};

use crate::{bounds, method::Method, names, runtime, standard, types};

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

/// `value`, which stands for the `impl Trait` that is `ty`. If it lacks that trait, the compiler
/// says why in our words.
pub(crate) fn explained(ty: &Type, method: &Method, value: TokenStream) -> TokenStream {
    let all = types::opaque(ty).unwrap_or_default();
    let paths = all.iter().filter(|bound| bounds::needs_impl(bound)).filter_map(bounds::path);
    let mut foreign = paths.filter(|path| {
        standard::find(path).or(standard::find_lazy(path)).is_none() && !method.says_future
    });
    let Some(path) = foreign.next() else { return value };
    let name = types::last(path);
    let bound = match &name.arguments {
        // No enum is a closure.
        PathArguments::Parenthesized(_) => quote!(::core::ops::Fn()),
        _ if types::arguments(name).len() > types::bindings(name).len() => return value,
        _ => types::without_arguments(path).into_token_stream(),
    };
    let message = format!(
        "`{}` returns another type for each variant, and an enum of those is no `{1}`: return a \
         `Box<dyn {1}>`, or if that trait is yours, put `#[forms]` on it",
        method.name(),
        name.ident,
    );
    let check = names::located_at(quote!(__join(__value)), name.ident.span());
    quote!({
        #[diagnostic::on_unimplemented(message = #message, label = "needed for an enum form")]
        trait __Joined {}
        #[diagnostic::do_not_recommend]
        impl<__Any: #bound> __Joined for __Any {}
        fn __join<__Any: __Joined>(value: __Any) -> __Any { value }
        let __value = #value;
        #check
    })
}
