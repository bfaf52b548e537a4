//! `inline` and `inline_futures`: contents and futures that need no box.
//!
//! The wrapper's second field then holds the contents, as a value of any type. Its box holds only a
//! `Kind<Inner>`, which has no size and so is not allocated. That has the private trait, whose
//! methods are given the second field and know what is in it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, FnArg, Result, ReturnType, Signature, Type, TypeParamBound, parse_quote};

use super::{
    boxing,
    family::{Family, Storage},
};
use crate::{
    bounds,
    method::{Method, Receiver},
    runtime, types,
};

/// The type of the wrapper's second field, if it has one.
pub(super) fn space(family: &Family) -> Result<Option<Type>> {
    let Some(bytes) = &family.options.inline else { return Ok(None) };
    let has = |name| family.bounds().any(|bound| bounds::is_among(bound, &[name]));
    let refuse = |message| Err(Error::new_spanned(bytes, message));
    let markers = match (has("Send"), has("Sync")) {
        _ if family.storage() == Storage::Shared => {
            return refuse(
                "the clones of a `shared` wrapper need one value on the heap: leave out `inline`",
            );
        }
        _ if family.lifetime.is_some() => {
            return refuse(
                "contents that borrow are always boxed: leave out `inline`, or the lifetime",
            );
        }
        (false, true) => {
            return refuse(
                "inline contents are `Sync` only if `Send`: add `+ Send` to the wrapper",
            );
        }
        (false, false) => quote!(),
        (true, false) => quote!(+ ::core::marker::Send),
        (true, true) => quote!(+ ::core::marker::Send + ::core::marker::Sync),
    };
    let runtime = runtime();
    Ok(Some(parse_quote!(#runtime::Space<dyn ::core::any::Any #markers, { #bytes }>)))
}

/// Adds the second field to the arguments of the private trait's method. Gives `self` as the real
/// method takes it, and the arguments that the wrapper passes first.
pub(super) fn pass_space(
    signature: &mut Signature,
    method: &Method,
    space: &Type,
) -> (TokenStream, TokenStream) {
    let lifetime = boxing::name_receiver(signature);
    let (shared, unique) = (quote!(&#lifetime #space), quote!(&#lifetime mut #space));
    let (ty, inward, outward) = match method.receiver {
        Receiver::Shared => (shared, quote!(__space.get()), quote!(&*self.0, &self.1)),
        Receiver::Unique => (unique, quote!(__space.get_mut()), quote!(&mut *self.0, &mut self.1)),
        Receiver::Pinned => (
            unique,
            quote!(::core::pin::Pin::new(__space.get_mut())),
            quote!(::core::pin::Pin::new(&mut *__this.0), &mut __this.1),
        ),
        Receiver::Boxed => (
            quote!(#space),
            quote!(__alloc::boxed::Box::new(__space.take())),
            quote!(self.0, self.1),
        ),
        _ => (quote!(#space), quote!(__space.take()), quote!(self.0, self.1)),
    };
    let argument: FnArg = parse_quote!(__space: #ty);
    signature.inputs.insert(1, argument);
    (inward, outward)
}

/// The type that holds a future with these bounds, unless it must be boxed.
pub(super) fn future(bounds: &[TypeParamBound], family: &Family) -> Option<Type> {
    let (runtime, bytes) = (runtime(), family.options.inline_futures.as_ref()?);
    let mut traits = bounds.iter().filter(|bound| bounds::path(bound).is_some());
    let is_plain = traits.all(|bound| bounds::is_among(bound, &["Future", "Send"]));
    is_plain.then(|| parse_quote!(#runtime::InlineFuture<dyn #(#bounds)+*, { #bytes }>))
}

/// If `signature` returns an inline future, has it put `result` into a slot instead.
///
/// To move such a future just after it was written stalls the processor for as long as a box would
/// take. The slot is where it is polled, so the call must wait for the first poll.
pub(super) fn fill_slot(signature: &mut Signature, result: &mut TokenStream) -> bool {
    let ReturnType::Type(_, future) = &signature.output else { return false };
    if types::named(future).is_none_or(|name| name.ident != "InlineFuture") {
        return false;
    }
    let slot = quote!(::core::pin::Pin<&mut ::core::option::Option<#future>>);
    signature.inputs.push(parse_quote!(__slot: #slot));
    signature.output = ReturnType::Default;
    *result = quote!(let mut __slot = __slot; __slot.set(::core::option::Option::Some(#result)));
    true
}

/// The future that makes such a `call`, given its last argument, and awaits the slot.
pub(super) fn await_slot(call: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
    let call = call(quote!(__slot.as_mut()));
    quote!(async move {
        let mut __slot = ::core::pin::pin!(::core::option::Option::None);
        #call;
        __slot.as_pin_mut().expect("the call has filled the slot").await
    })
}
