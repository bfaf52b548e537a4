//! What stands in the place of an `impl` for `OneOf` that cannot work.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, parse_quote};

use super::AnyOneOf;
use crate::{
    definition::Definition,
    quiet,
    types::{self, Typed},
};

/// An `impl` that never applies. It has the compiler give `reason` to whoever needs it.
pub(super) fn refuse(definition: &Definition, reason: &Error) -> Option<TokenStream> {
    let (quiet, path, first) = (quiet(), &definition.path, quote!(__A));
    let required = || definition.methods.iter().filter(|method| !method.has_default);
    let is_writable = definition.check_implementable().is_ok()
        && !definition.generics.has_self()
        && definition.types.iter().all(|ty| !ty.bounds().has_self())
        && definition.constants.iter().all(|constant| !constant.ty.has_self())
        && required().all(|m| types::opaques(&m.result()).is_empty() || !m.signature.has_self());
    let (conditions, helper) =
        definition.obligations(|ty| ty.of(&first)).ok().filter(|_| is_writable)?;

    let variants = AnyOneOf::new(parse_quote!(__Errors));
    let (generics, one_of) = (variants.generics(definition), variants.own_type());
    let types = definition.types.iter().map(|ty| ty.define(&ty.of(&first)));
    let constants = definition.constants.iter().map(|constant| {
        let (name, ty) = (&constant.ident, &constant.ty);
        quote!(const #name: #ty = <#first as #path>::#name;)
    });
    let methods = required().map(|method| {
        let signature = definition.signature(method, &generics);
        let body = method.pretend(quote!(<#first as #path>), &quote!(<() as __Refused>::never()));
        quote!(#signature { #body })
    });
    let message = format!("`{}` cannot be a product of an enum form: {reason}", definition.name());
    let message = message.replace('{', "{{").replace('}', "}}");
    let parameters = generics.split_for_impl().0;
    Some(quote! {
        #helper

        #[diagnostic::on_unimplemented(message = #message, label = "needed for this enum")]
        trait __Refused {
            fn never<T>() -> T;
        }

        #[doc(hidden)]
        #quiet
        impl #parameters #path for #one_of
        where
            for<'__later> (): __Refused,
            #first: #path,
            #(#conditions,)*
        {
            #(#types)* #(#constants)* #(#methods)*
        }
    })
}
