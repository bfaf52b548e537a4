//! Has the compiler say, in our words, what only it can find out about an enum.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Path, PathArguments, TypeParamBound, WherePredicate, parse_quote};

use super::families::Families;
use crate::{bounds, definition::Definition, method::Method, names, runtime, standard, types};

/// `value`, which stands for an `impl Trait` with these bounds.
pub(super) fn opaque(all: &[TypeParamBound], method: &Method, value: TokenStream) -> TokenStream {
    let Some(path) = doubtful(all).filter(|_| !method.says_future) else { return value };
    let name = &types::last(path).ident;
    let bound = match types::last(path).arguments {
        // No enum is a closure.
        PathArguments::Parenthesized(_) => quote!(::core::ops::Fn()),
        _ => types::without_arguments(path).into_token_stream(),
    };
    let message = format!(
        "`{}` returns another type for each variant, and an enum of those is no `{name}`: return a \
         `Box<dyn {name}>`, or if that trait is yours, put `#[forms]` on it",
        method.name(),
    );
    quote!({
        #[diagnostic::on_unimplemented(message = #message, label = "needed for this enum")]
        trait __Joined {}
        #[diagnostic::do_not_recommend]
        impl<__Any: #bound> __Joined for __Any {}
        fn __join<__Any: __Joined>(value: __Any) -> __Any { value }
        __join(#value)
    })
}

/// The first trait that is not std's, if it can be named without its arguments.
fn doubtful(all: &[TypeParamBound]) -> Option<&Path> {
    let mut paths = all.iter().filter(|bound| bounds::gives_a_job(bound)).filter_map(bounds::path);
    let path = paths.find(|path| standard::find(path).or(standard::find_lazy(path)).is_none())?;
    let name = types::last(path);
    (types::arguments(name).len() == types::bindings(name).len()).then_some(path)
}

/// Conditions that each variant has the first one's types, and the traits that they need. Only the
/// errors that they give are wanted.
pub(super) fn agreement(
    definition: &Definition,
    families: &Families,
    variants: &[usize],
) -> (Vec<WherePredicate>, TokenStream) {
    let (mut conditions, mut traits) = (Vec::new(), TokenStream::new());
    for ty in definition.types.iter().filter(|ty| ty.is_same() && !ty.is_generic()) {
        let mut same = {
            let runtime = runtime();
            quote!(#runtime::SameAs)
        };
        if let Some(reason) = &ty.no_product {
            same = format_ident!("__Same{}", ty.name()).into_token_stream();
            let label = "this variant has `{Self}` where the first has `{T}`";
            traits.extend(quote! {
                #[diagnostic::on_unimplemented(message = #reason, label = #label)]
                trait #same<T: ?::core::marker::Sized> {}
                impl<T: ?::core::marker::Sized> #same<T> for T {}
            });
        }
        conditions.extend(variants.iter().map(|&index| -> WherePredicate {
            let [first, own] = [0, index].map(|at| ty.of(&families.held[at]));
            let located =
                names::located_at(quote!(#own: #same<#first>), families.name(index).span());
            parse_quote!(#located)
        }));
    }
    (conditions, traits)
}
