//! Has the compiler decide each `#[cfg]` inside an item before any form is written.
//!
//! The item is written twice, with and without that part, and the compiler keeps one. So a
//! condition is judged in the crate that wrote it, and nothing else here knows about conditions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{
    Attribute, FnArg, ImplItem, ItemEnum, ItemImpl, ItemTrait, TraitItem, punctuated::Punctuated,
};

/// `None` when no member of the trait, and no argument, has a condition.
pub(crate) fn split_trait(options: &TokenStream, item: &ItemTrait) -> Option<TokenStream> {
    let (mut with, mut without) = (item.clone(), item.clone());
    let condition = with.items.iter_mut().enumerate().find_map(|(index, member)| {
        let attributes = match member {
            TraitItem::Fn(member) => &mut member.attrs,
            TraitItem::Type(member) => &mut member.attrs,
            TraitItem::Const(member) => &mut member.attrs,
            _ => return None,
        };
        if let Some(condition) = take_condition(attributes) {
            without.items.remove(index);
            return Some(condition);
        }
        let (TraitItem::Fn(with), TraitItem::Fn(without)) = (member, &mut without.items[index])
        else {
            return None;
        };
        split_list(&mut with.sig.inputs, &mut without.sig.inputs, |input| match input {
            FnArg::Receiver(receiver) => &mut receiver.attrs,
            FnArg::Typed(argument) => &mut argument.attrs,
        })
    })?;
    Some(cases(&condition, &quote!(forms(#options)), with, without))
}

/// `None` when no variant has a condition.
pub(crate) fn split_enum(traits: &TokenStream, item: &ItemEnum) -> Option<TokenStream> {
    let (mut with, mut without) = (item.clone(), item.clone());
    let condition = split_list(&mut with.variants, &mut without.variants, |v| &mut v.attrs)?;
    Some(cases(&condition, &quote!(enum_form(#traits)), with, without))
}

/// `None` when no method has a condition.
pub(crate) fn split_impl(arms: &TokenStream, item: &ItemImpl) -> Option<TokenStream> {
    let (mut with, mut without) = (item.clone(), item.clone());
    let condition = with.items.iter_mut().enumerate().find_map(|(index, member)| {
        let ImplItem::Fn(method) = member else { return None };
        let condition = take_condition(&mut method.attrs)?;
        without.items.remove(index);
        Some(condition)
    })?;
    Some(cases(&condition, &quote!(forward(#arms)), with, without))
}

/// Takes the first condition out of `with`, and the element that had it out of `without`.
fn split_list<T, Comma: Default>(
    with: &mut Punctuated<T, Comma>,
    without: &mut Punctuated<T, Comma>,
    attributes: impl Fn(&mut T) -> &mut Vec<Attribute>,
) -> Option<TokenStream> {
    let mut elements = with.iter_mut().enumerate();
    let (index, condition) =
        elements.find_map(|(index, one)| Some((index, take_condition(attributes(one))?)))?;
    let others = std::mem::take(without).into_iter().enumerate().filter(|(at, _)| *at != index);
    without.extend(others.map(|(_, other)| other));
    Some(condition)
}

fn take_condition(attributes: &mut Vec<Attribute>) -> Option<TokenStream> {
    let at = attributes.iter().position(|attribute| attribute.path().is_ident("cfg"))?;
    let condition = attributes[at].meta.require_list().ok()?.tokens.clone();
    attributes.remove(at);
    Some(condition)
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
