//! One method of the dyn form, in the three places where it is written.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Ident, Result, Safety, Signature, Type, parse_quote};

use super::{
    boxing::{self, Boxed},
    family::{Family, Storage},
    inline,
};
use crate::{
    adaptation::{Adaptation, converted_error},
    definition::Definition,
    method::{Method, Receiver},
    names, one_of,
    shape::Shape,
    types,
};

pub(super) struct Erased {
    /// In the private trait.
    pub(super) declaration: TokenStream,
    /// In the private trait's `impl`, where it calls the real method.
    pub(super) bridge: TokenStream,
    /// In the wrapper's `impl`, where it makes the virtual call.
    pub(super) member: TokenStream,
}

pub(super) fn erase(
    method: &Method,
    copy: &Ident,
    definition: &Definition,
    family: &Family,
) -> Result<Erased> {
    let (is_async, method) = (method.signature.asyncness.is_some(), &method.desugared());
    check_generic(method)?;
    let shape = Shape::of_method(method, definition)?;
    let (mut inward, mut outward) = receivers(method, family)?;
    let mut signature = erased_signature(method, copy, family);
    let mut prelude = None;
    if let Some(space) = inline::space(family)? {
        (inward, outward) = inline::pass_space(&mut signature, method, &space);
        prelude =
            (method.receiver == Receiver::Pinned).then(|| quote!(let __this = self.get_mut();));
    }
    let must_wait = boxing::box_result(&mut signature, method, family)? == Boxed::UnnamedLifetime;

    let path = &definition.path;
    let call = method.call(quote!(<__Inner as #path>), inward);
    let mut result = shape.convert(call, &|ty, value| wrap(ty, value, method, definition, family));

    let (erased, arguments) = (family.erased(), method.arguments().map(|argument| &argument.pat));
    let arguments = quote!(#outward, #(#arguments,)*);
    let is_unsafe = matches!(signature.safety, Safety::Unsafe(_));
    let call = |more: TokenStream| {
        let call = quote!(<dyn #erased as #erased>::#copy(#arguments #more));
        if is_unsafe { quote!((unsafe { #call })) } else { call }
    };
    let body = if (is_async || must_wait) && inline::fill_slot(&mut signature, &mut result) {
        inline::await_slot(call)
    } else if must_wait {
        let call = call(quote!());
        quote!(async move { #call.await })
    } else {
        call(quote!())
    };
    let track = method.tracks_caller.then(|| quote!(#[track_caller]));
    let named =
        family.options.inline.as_ref().map(|_| quote!(#[allow(mismatched_lifetime_syntaxes)]));
    let outer = definition.signature(method, &family.generics);
    Ok(Erased {
        declaration: quote!(#named #track #signature;),
        bridge: quote!(#named #signature { #result }),
        member: quote!(#[inline] #outer { #prelude #body }),
    })
}

fn check_generic(method: &Method) -> Result<()> {
    let generic = method.type_parameters().next().map(ToTokens::to_token_stream);
    let hidden = method.arguments().find(|argument| names::mentions(&argument.ty, "impl"));
    let Some(place) = generic.or(hidden.map(|argument| argument.ty.to_token_stream())) else {
        return Ok(());
    };
    let message = format!(
        "`{}` is generic, and a virtual call needs one function for all callers: take `&dyn Trait` \
         or a concrete type",
        method.name()
    );
    Err(Error::new_spanned(place, message))
}

/// `self` as the real method takes it, and as the private trait's does.
fn receivers(method: &Method, family: &Family) -> Result<(TokenStream, TokenStream)> {
    let name = method.name();
    let outward = match (method.receiver, family.storage()) {
        (Receiver::Shared, _) => Ok(quote!(&*self.0)),
        (Receiver::Arc, Storage::Shared) => Ok(quote!(__alloc::sync::Arc::clone(&self.0))),
        (Receiver::Arc, _) => {
            Err(format!("`{name}` needs an `Arc` inside the wrapper: add `shared`"))
        }
        (Receiver::Rc, _) => {
            Err(format!("no wrapper holds the `Rc` that `{name}` needs: take an `Arc`"))
        }
        (_, Storage::Shared) => Err(format!(
            "a `shared` wrapper cannot call `{name}`: take `&self`, or leave out `shared`"
        )),
        (Receiver::Unique, _) => Ok(quote!(&mut *self.0)),
        (Receiver::Pinned, Storage::Pinned) => Ok(quote!(self.get_mut().0.as_mut())),
        (Receiver::Pinned, _) => Ok(quote!(::core::pin::Pin::new(&mut *self.get_mut().0))),
        _ => Ok(quote!(self.0)),
    };
    let inward = if method.receiver == Receiver::Owned { quote!(*self) } else { quote!(self) };
    Ok((inward, outward.map_err(|message| Error::new_spanned(name, message))?))
}

/// The method as the private trait has it, but for its `impl Trait`s.
fn erased_signature(method: &Method, copy: &Ident, family: &Family) -> Signature {
    let mut signature = Signature { ident: copy.clone(), ..method.signature.clone() };
    types::take_self_bounds(&mut signature.generics);
    // `Self: 'a` is needed of the contents, so it keeps its `Self`.
    let (mut kept, others): (Vec<_>, Vec<_>) =
        types::predicates(&signature.generics).into_iter().partition(types::is_on_self);
    signature.generics.where_clause = Some(parse_quote!(where #(#others,)*));
    signature = family.resolve(&signature);
    types::defer_predicates(&mut signature.generics);

    let is_borrowed =
        matches!(method.receiver, Receiver::Shared | Receiver::Unique | Receiver::Pinned);
    let keeps_self = !is_borrowed && !types::opaques(&method.result()).is_empty();
    if let Some(lifetime) = family.own_lifetime()
        && (keeps_self || names::mentions(&signature.output, &lifetime.ident.to_string()))
    {
        signature.generics.params.insert(0, parse_quote!(#lifetime));
        kept.push(parse_quote!(Self: #lifetime));
    }
    signature.generics.make_where_clause().predicates.extend(kept);
    if method.receiver == Receiver::Owned {
        signature.inputs[0] = parse_quote!(self: __alloc::boxed::Box<Self>);
    }
    signature
}

/// A value of `ty` from the contents, as the wrapper's own.
fn wrap(
    ty: &Type,
    mut value: TokenStream,
    method: &Method,
    definition: &Definition,
    family: &Family,
) -> TokenStream {
    let converted = |error: Option<Type>, value| one_of::value_of(0, 1, error.as_ref(), value);
    if let Some(bounds) = types::opaque(ty) {
        let value = converted(converted_error(&bounds, definition), value);
        return boxing::box_value(
            &value,
            family.resolve(&bounds),
            boxing::is_future(ty, method),
            family,
        );
    }
    let erased = family.resolve(ty);
    match definition.meaning(ty) {
        Some(product) if product.is_product() => {
            // `inner_generics` has refused a product that has no adaptation.
            let adaptation = Adaptation::of(product, definition).unwrap_or_default();
            value =
                adaptation.adapt(value, &|ty, value| wrap(ty, value, method, definition, family));
            value = converted(adaptation.error, value);
        }
        Some(_) => return quote!(::core::convert::Into::<#erased>::into(#value)),
        None => {}
    }
    match types::boxed_object(&erased) {
        Some((_, constructor)) => quote!((#constructor(#value) as #erased)),
        None => quote!(<#erased>::new(#value)),
    }
}
