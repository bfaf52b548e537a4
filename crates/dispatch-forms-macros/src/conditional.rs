//! Has the compiler decide each `#[cfg]` on a member before any form is written.
//!
//! The item is written twice, with and without the member, and the compiler keeps one. So a
//! condition is judged in the crate that wrote it, and nothing else here knows about conditions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, ItemEnum, ItemTrait, TraitItem};

/// `None` when no member of the trait has a condition.
pub(crate) fn split_trait(options: &TokenStream, item: &ItemTrait) -> Option<TokenStream> {
    let (mut with, mut without) = (item.clone(), item.clone());
    let (index, condition) = take_first(with.items.iter_mut().map(|member| match member {
        TraitItem::Fn(member) => Some(&mut member.attrs),
        TraitItem::Type(member) => Some(&mut member.attrs),
        TraitItem::Const(member) => Some(&mut member.attrs),
        _ => None,
    }))?;
    without.items.remove(index);
    Some(cases(&condition, &quote!(forms(#options)), with, without))
}

/// `None` when no variant has a condition.
pub(crate) fn split_enum(traits: &TokenStream, item: &ItemEnum) -> Option<TokenStream> {
    let (mut with, mut without) = (item.clone(), item.clone());
    let (index, condition) = take_first(with.variants.iter_mut().map(|v| Some(&mut v.attrs)))?;
    let others = item.variants.iter().enumerate().filter(|(at, _)| *at != index);
    without.variants = others.map(|(_, variant)| variant.clone()).collect();
    Some(cases(&condition, &quote!(enum_form(#traits)), with, without))
}

fn take_first<'a>(
    members: impl Iterator<Item = Option<&'a mut Vec<Attribute>>>,
) -> Option<(usize, TokenStream)> {
    members.enumerate().find_map(|(index, attributes)| {
        let attributes = attributes?;
        let at = attributes.iter().position(|attribute| attribute.path().is_ident("cfg"))?;
        let condition = attributes[at].meta.require_list().ok()?.tokens.clone();
        attributes.remove(at);
        Some((index, condition))
    })
}

fn cases<T: ToTokens>(
    condition: &TokenStream,
    attribute: &TokenStream,
    with: T,
    without: T,
) -> TokenStream {
    quote! {
        #[cfg(#condition)] #[::dispatch_forms::#attribute] #with
        #[cfg(not(#condition))] #[::dispatch_forms::#attribute] #without
    }
}
