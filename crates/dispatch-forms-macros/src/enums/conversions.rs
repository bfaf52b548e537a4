//! `From` and `TryFrom` between an enum and the types of its variants.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, ItemEnum, Type};

use super::families::Families;
use crate::{
    matching::Variants,
    names::{is_type_parameter, mentions_type_parameter, spell},
    quiet, types,
};

/// `From` for each type that says by itself which variant it belongs in.
pub(super) fn from(item: &ItemEnum, families: &Families) -> TokenStream {
    let (quiet, name) = (quiet(), &item.ident);
    let (parameters, arguments, conditions) = item.generics.split_for_impl();
    let conversions = distinct_types(families, &item.generics).filter_map(|(ty, variants)| {
        let [only] = variants[..] else { return None };
        let value = families.rebuild(only, quote!(__value));
        Some(quote! {
            #quiet
            impl #parameters ::core::convert::From<#ty> for #name #arguments #conditions {
                #[inline]
                fn from(__value: #ty) -> Self { #value }
            }
        })
    });
    conversions.collect()
}

/// `TryFrom` for each type, from any variant that holds it.
pub(super) fn try_from(item: &ItemEnum, families: &Families) -> TokenStream {
    let (quiet, name) = (quiet(), &item.ident);
    let (parameters, arguments, conditions) = item.generics.split_for_impl();
    let allowed = distinct_types(families, &item.generics);
    let allowed = allowed.filter(|(ty, _)| !is_type_parameter(behind_pointers(ty), &item.generics));
    let conversions = allowed.map(|(ty, variants)| {
        let wanted = families.name(variants[0]).to_string();
        let arms = (0..families.held.len()).map(|index| {
            if variants.contains(&index) {
                let pattern = families.pattern_of(&quote!(#name), index, &quote!(__value));
                let value = families.unit(index).unwrap_or(quote!(__value));
                return quote!(#pattern => return ::core::result::Result::Ok(#value),);
            }
            let pattern = families.pattern_of(&quote!(#name), index, &quote!(_));
            let found = families.name(index).to_string();
            quote!(#pattern => #found,)
        });
        quote! {
            #quiet
            impl #parameters ::core::convert::TryFrom<#name #arguments> for #ty #conditions {
                type Error = ::dispatch_forms::WrongVariant<#name #arguments>;

                #[inline]
                #[allow(unreachable_code, unused_variables)]
                fn try_from(
                    __any: #name #arguments,
                ) -> ::core::result::Result<Self, ::dispatch_forms::WrongVariant<#name #arguments>> {
                    let __found = match __any { #(#arms)* };
                    let __error = ::dispatch_forms::WrongVariant::__new(__any, #wanted, __found);
                    ::core::result::Result::Err(__error)
                }
            }
        }
    });
    conversions.collect()
}

/// Each type that no choice of parameters makes into another, with the variants that hold it.
fn distinct_types<'a>(
    families: &'a Families,
    generics: &'a Generics,
) -> impl Iterator<Item = (&'a Type, Vec<usize>)> {
    let all = &families.written;
    let outer = |ty: &Type| types::named(ty).map(|name| name.ident.clone());
    let is_generic = |ty| mentions_type_parameter(ty, generics);
    let may_become = move |a: &'a Type, b: &'a Type| {
        spell(a) != spell(b) && outer(a) == outer(b) && (is_generic(a) || is_generic(b))
    };
    all.iter().enumerate().filter_map(move |(index, ty)| {
        let variants: Vec<_> = (0..all.len()).filter(|&at| spell(&all[at]) == spell(ty)).collect();
        let is_distinct =
            !is_type_parameter(ty, generics) && !all.iter().any(|b| may_become(ty, b));
        (is_distinct && variants[0] == index).then_some((ty, variants))
    })
}

/// What the orphan rule sees of `ty`.
fn behind_pointers(ty: &Type) -> &Type {
    match types::bare(ty) {
        Type::Reference(to) => behind_pointers(&to.elem),
        ty => types::inside(ty, "Box").or(types::inside(ty, "Pin")).map_or(ty, behind_pointers),
    }
}
