//! One method of the dyn form, in the three places where it is written.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Error, FnArg, Ident, Lifetime, ReceiverKind, Result, ReturnType, Signature, Type,
    TypeParamBound, parse_quote,
    visit_mut::{self, VisitMut},
};

use super::family::{Family, boxed_bounds};
use crate::{
    definition::{Definition, Role},
    method::{self, Method, Output, Receiver},
    shape::{self, Shape},
    types::{self, Typed},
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
    erased_trait: &TokenStream,
) -> Result<Erased> {
    let differs = |ty: &Type| !matches!(family.role(ty), Role::Same);
    check(method, family)?;
    shape::check_arguments(method, &differs)?;
    let mut shape = Shape::of_result(method, &differs)?;

    let mut signature =
        Signature { ident: copy.clone(), asyncness: None, ..method.signature.clone() };
    if let Some(clause) = &mut signature.generics.where_clause {
        let kept = clause.predicates.iter().filter(|p| !method::is_self_sized(p)).cloned();
        clause.predicates = kept.collect();
    }
    signature = family.resolve(&signature);
    let (inward, outward) = match method.receiver {
        Receiver::Shared => (quote!(self), quote!(&*self.0)),
        Receiver::Unique => (quote!(self), quote!(&mut *self.0)),
        Receiver::Owned => (quote!(*self), quote!(self.0)),
        _ => (quote!(self), quote!(self.0)),
    };
    if method.receiver == Receiver::Owned {
        signature.inputs[0] = parse_quote!(self: ::std::boxed::Box<Self>);
    }

    let is_async = method.wait().is_some();
    let is_future = is_async || matches!(method.output, Output::Future(_));
    if is_async && !shape.is_unchanged() {
        shape = Shape::Future(Box::new(shape));
    }
    let path = &definition.path;
    let mut result = shape.convert(method.call(quote!(<Self as #path>), inward), &|ty, value| {
        let erased = family.resolve(ty);
        match family.role(ty) {
            Role::Product if boxed_bounds(&erased).next().is_some() => {
                quote!(::std::boxed::Box::new(#value) as #erased)
            }
            Role::Product => quote!(<#erased>::new(#value)),
            _ => quote!(::core::convert::Into::<#erased>::into(#value)),
        }
    });
    let arguments = method.arguments().map(|argument| &argument.pat);
    let mut call = quote!(<dyn #erased_trait as #erased_trait>::#copy(#outward, #(#arguments),*));
    if is_future || matches!(method.output, Output::Opaque) {
        let has_one_lifetime = box_result(&mut signature, is_async, is_future);
        result = if is_future {
            quote!(::std::boxed::Box::pin(#result))
        } else {
            quote!(::std::boxed::Box::new(#result))
        };
        // A box has one lifetime, and the wrapper's signature cannot name the shortest of several.
        call = match (is_async, has_one_lifetime) {
            (true, _) => quote!(#call.await),
            (false, true) => call,
            (false, false) if is_future => quote!(async move { #call.await }),
            (false, false) => {
                let message = "to box this, the dyn form must know what it borrows from: give the \
                               arguments one lifetime, `'a`, and add `+ 'a` here";
                return Err(Error::new_spanned(&method.signature.output, message));
            }
        };
    }
    let outer = definition.signature(method);
    Ok(Erased {
        declaration: quote!(#signature;),
        bridge: quote!(#signature { #result }),
        member: quote!(#[inline] #outer { #call }),
    })
}

fn check(method: &Method, family: &Family) -> Result<()> {
    method.check_receiver()?;
    let name = method.name();
    let generic = method.type_parameters().next().map(|parameter| quote!(#parameter));
    let hidden = method.arguments().find(|argument| types::mentions(&argument.ty, "impl"));
    if let Some(place) =
        generic.or(hidden.map(|argument| quote::ToTokens::to_token_stream(&argument.ty)))
    {
        let message = format!(
            "`{name}` is generic, and a virtual call needs one function for all callers: take \
             `&dyn Trait` or a concrete type, or give it a default body and `where Self: Sized`"
        );
        return Err(Error::new_spanned(place, message));
    }
    if family.options.is_shared && method.receiver != Receiver::Shared {
        let message =
            format!("a `shared` wrapper cannot call `{name}`: take `&self`, or leave out `shared`");
        return Err(Error::new_spanned(name, message));
    }
    Ok(())
}

/// Makes `signature` return a box that lives no longer than any argument. Says whether that is one
/// of the signature's own lifetimes.
fn box_result(signature: &mut Signature, is_async: bool, is_future: bool) -> bool {
    let mut inputs = Lifetimes::default();
    let mut of_self = None;
    if let Some(FnArg::Receiver(receiver)) = signature.inputs.first_mut() {
        match &mut receiver.kind {
            ReceiverKind::Reference(_, lifetime, _) => inputs.name(lifetime),
            ReceiverKind::Typed(_, ty) => inputs.visit_type_mut(ty),
            _ => {}
        }
        of_self = inputs.fresh.first().cloned();
    }
    let mut output = std::mem::replace(&mut signature.output, ReturnType::Default);
    signature.accept(&mut inputs);
    let named = signature.generics.lifetimes().map(|parameter| parameter.lifetime.clone());
    let all: Vec<_> = named.chain(inputs.fresh.iter().cloned()).collect();
    let elided = of_self.or(all.first().cloned());
    Lifetimes { elided, ..Lifetimes::default() }.visit_return_type_mut(&mut output);

    let mut bounds: Vec<TypeParamBound> = match output {
        ReturnType::Type(_, ty) => match types::bare(&ty) {
            Type::ImplTrait(opaque) if !is_async => opaque.bounds.iter().cloned().collect(),
            ty => vec![parse_quote!(::core::future::Future<Output = #ty>)],
        },
        ReturnType::Default => vec![parse_quote!(::core::future::Future<Output = ()>)],
    };
    signature
        .generics
        .params
        .extend(inputs.fresh.iter().map(|l| -> syn::GenericParam { parse_quote!(#l) }));
    let is_stated = bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_)));
    match &all[..] {
        _ if is_stated => {}
        [] => {}
        [only] => bounds.push(parse_quote!(#only)),
        _ => {
            signature.generics.params.push(parse_quote!('__shortest));
            let conditions =
                all.iter().map(|l| -> syn::WherePredicate { parse_quote!(#l: '__shortest) });
            signature.generics.make_where_clause().predicates.extend(conditions);
            bounds.push(parse_quote!('__shortest));
        }
    }
    let boxed = quote!(::std::boxed::Box<dyn #(#bounds)+*>);
    signature.output =
        if is_future { parse_quote!(-> ::core::pin::Pin<#boxed>) } else { parse_quote!(-> #boxed) };
    is_stated || all.len() <= 1
}

/// Names each elided lifetime: `elided` if there is one, and otherwise a fresh one.
#[derive(Default)]
struct Lifetimes {
    elided: Option<Lifetime>,
    fresh: Vec<Lifetime>,
}

impl Lifetimes {
    fn name(&mut self, lifetime: &mut Option<Lifetime>) {
        self.visit_lifetime_mut(lifetime.get_or_insert_with(|| parse_quote!('_)));
    }
}

impl VisitMut for Lifetimes {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = self.elided.clone().unwrap_or_else(|| {
                let fresh = Lifetime::new(&format!("'__{}", self.fresh.len()), Span::call_site());
                self.fresh.push(fresh.clone());
                fresh
            });
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        self.name(&mut reference.lifetime);
        visit_mut::visit_type_mut(self, &mut reference.elem);
    }

    // What `fn(&str)` and `Fn(&str)` elide is their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
}
