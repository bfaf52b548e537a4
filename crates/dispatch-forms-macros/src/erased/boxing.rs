//! Turns each `impl Trait` in a result into a box that lives no longer than what it may borrow.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    CapturedParam, Error, FnArg, GenericParam, Lifetime, ReceiverKind, Result, ReturnType,
    Signature, Type, TypeParamBound, WherePredicate, parse_quote,
    visit_mut::{self, VisitMut},
};

use super::{family::Family, inline};
use crate::{
    bounds,
    method::Method,
    names,
    types::{self, Typed},
};

#[derive(PartialEq)]
pub(super) enum Boxed {
    /// The wrapper can return the result as it is.
    Plainly,
    /// The result is a future that lives for the shortest of several lifetimes. The wrapper's
    /// signature cannot name that one, so the box must be made inside an `async` block.
    UnnamedLifetime,
}

/// Whether this `impl Trait` in the result of `method` needs a pinned box.
pub(super) fn is_future(ty: &Type, method: &Method) -> bool {
    let is_whole_result =
        names::spell(types::bare(ty)) == names::spell(types::bare(&method.result()));
    names_future(&types::opaque(ty).unwrap_or_default()) || (method.says_future && is_whole_result)
}

fn names_future(bounds: &[TypeParamBound]) -> bool {
    bounds.iter().any(|bound| bounds::is_among(bound, &["Future"]))
}

/// `value`, which has these bounds, in the box that [`box_result`] names.
pub(super) fn box_value(
    value: &TokenStream,
    mut bounds: Vec<TypeParamBound>,
    is_future: bool,
    family: &Family,
) -> TokenStream {
    bounds.retain(|bound| bounds::path(bound).is_some() && !bounds::is_among(bound, &["Sized"]));
    // An `impl Trait` further in has been boxed already.
    let bounds = bounds.replace(|ty| types::opaque(ty).map(|_| parse_quote!(_)));
    if let Some(inline) = inline::future(&bounds, family).filter(|_| is_future) {
        return quote!(<#inline>::new(#value));
    }
    let boxed = quote!(__alloc::boxed::Box<dyn #(#bounds)+*>);
    match is_future {
        true => quote!((__alloc::boxed::Box::pin(#value) as ::core::pin::Pin<#boxed>)),
        false => quote!((__alloc::boxed::Box::new(#value) as #boxed)),
    }
}

/// Boxes each `impl Trait` in the result of `signature`, which is a copy of that of `method`.
pub(super) fn box_result(
    signature: &mut Signature,
    method: &Method,
    family: &Family,
) -> Result<Boxed> {
    if !names::mentions(&signature.output, "impl") {
        return Ok(Boxed::Plainly);
    }
    let borrowed = name_lifetimes(signature, family);
    let ReturnType::Type(_, result) = &mut signature.output else { return Ok(Boxed::Plainly) };
    let mut boxer = Boxer { method, family, borrowed, depth: 0, outcome: Ok(Boxed::Plainly) };
    boxer.visit_type_mut(result);

    if boxer.outcome.as_ref().is_ok_and(|boxed| *boxed == Boxed::UnnamedLifetime) {
        signature.generics.params.push(parse_quote!('__shortest));
        let conditions =
            boxer.borrowed.iter().map(|l| -> WherePredicate { parse_quote!(#l: '__shortest) });
        signature.generics.make_where_clause().predicates.extend(conditions);
    }
    boxer.outcome
}

/// Gives the lifetime for which `self` is borrowed, and declares it if it was elided.
pub(super) fn name_receiver(signature: &mut Signature) -> Option<Lifetime> {
    let FnArg::Receiver(receiver) = signature.inputs.first_mut()? else { return None };
    let own: Lifetime = parse_quote!('__self);
    let mut lifetimes = Lifetimes { elided: Some(own.clone()), ..Lifetimes::default() };
    match &mut receiver.kind {
        ReceiverKind::Reference(_, lifetime, _) => lifetimes.name(lifetime),
        ReceiverKind::Typed(_, ty) => lifetimes.visit_type_mut(ty),
        _ => {}
    }
    let is_declared = signature.generics.lifetimes().any(|declared| declared.lifetime == own);
    if lifetimes.last.as_ref() == Some(&own) && !is_declared {
        signature.generics.params.push(parse_quote!(#own));
    }
    lifetimes.last
}

/// Gives each elided lifetime a name, and lists those for which the result may borrow.
fn name_lifetimes(signature: &mut Signature, family: &Family) -> Vec<Lifetime> {
    let (of_self, mut inputs) = (name_receiver(signature), Lifetimes::default());
    let mut output = std::mem::replace(&mut signature.output, ReturnType::Default);
    signature.accept(&mut inputs);
    let fresh = inputs.fresh.iter().map(|lifetime| -> GenericParam { parse_quote!(#lifetime) });
    signature.generics.params.extend(fresh);
    let mut all: Vec<_> = signature.generics.lifetimes().map(|own| own.lifetime.clone()).collect();
    let elided = of_self.clone().or(all.first().cloned());
    Lifetimes { elided, ..Lifetimes::default() }.visit_return_type_mut(&mut output);
    signature.output = output;

    // The wrapper has the trait's lifetimes, so they outlive any borrow of the wrapper.
    let conditions = &mut signature.generics.make_where_clause().predicates;
    for of_trait in family.traits[0].generics.lifetimes().map(|own| &own.lifetime) {
        match &of_self {
            Some(own) => conditions.push(parse_quote!(#of_trait: #own)),
            None => all.push(of_trait.clone()),
        }
    }
    all
}

struct Boxer<'a> {
    method: &'a Method,
    family: &'a Family,
    borrowed: Vec<Lifetime>,
    /// How many types are around the one that is being visited.
    depth: usize,
    outcome: Result<Boxed>,
}

impl Boxer<'_> {
    fn boxed(
        &mut self,
        ty: &Type,
        mut bounds: Vec<TypeParamBound>,
        is_future: bool,
    ) -> Result<Type> {
        let mut borrowed = self.borrowed.clone();
        for capture in bounds.extract_if(.., |b| matches!(b, TypeParamBound::PreciseCapture(_))) {
            let TypeParamBound::PreciseCapture(capture) = capture else { continue };
            let is_captured = |own: &Lifetime| {
                capture.params.iter().any(|p| matches!(p, CapturedParam::Lifetime(l) if l == own))
            };
            borrowed.retain(is_captured);
        }
        bounds.retain(|bound| !bounds::is_among(bound, &["Sized"]));
        let traits = bounds.iter().filter(|b| bounds::path(b).is_some() && !bounds::is_auto(b));
        if traits.clone().count() != 1 || traits.clone().any(bounds::implies_sized) {
            let message = "the dyn form boxes this, and a box has room for one trait, plus markers \
                           such as `Send`: name one trait, which is not `Clone`";
            return Err(Error::new_spanned(ty, message));
        }
        match &borrowed[..] {
            _ if bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_))) => {}
            [] => {}
            [only] => bounds.push(parse_quote!(#only)),
            _ if is_future && self.depth == 0 => {
                bounds.push(parse_quote!('__shortest));
                if let Ok(outcome) = &mut self.outcome {
                    *outcome = Boxed::UnnamedLifetime;
                }
            }
            _ => {
                let message = "to box this, the dyn form must know what it borrows from: give the \
                               arguments one lifetime, `'a`, and add `+ 'a` here";
                return Err(Error::new_spanned(ty, message));
            }
        }
        if let Some(inline) = inline::future(&bounds, self.family).filter(|_| is_future) {
            return Ok(inline);
        }
        let boxed = quote!(__alloc::boxed::Box<dyn #(#bounds)+*>);
        Ok(if is_future { parse_quote!(::core::pin::Pin<#boxed>) } else { parse_quote!(#boxed) })
    }
}

impl VisitMut for Boxer<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let is_wrapped = usize::from(!matches!(ty, Type::Group(_) | Type::Paren(_)));
        self.depth += is_wrapped;
        visit_mut::visit_type_mut(self, ty);
        self.depth -= is_wrapped;
        let Type::ImplTrait(opaque) = &*ty else { return };
        let bounds = Vec::from_iter(opaque.bounds.clone());
        let is_future = names_future(&bounds) || (self.method.says_future && self.depth == 0);
        match self.boxed(ty, bounds, is_future) {
            Ok(boxed) => *ty = boxed,
            Err(error) => self.outcome = Err(error),
        }
    }
}

/// Names each elided lifetime: `elided` if there is one, and otherwise a fresh one.
#[derive(Default)]
struct Lifetimes {
    elided: Option<Lifetime>,
    fresh: Vec<Lifetime>,
    /// That of the last reference.
    last: Option<Lifetime>,
}

impl Lifetimes {
    fn name(&mut self, lifetime: &mut Option<Lifetime>) {
        self.visit_lifetime_mut(lifetime.get_or_insert_with(|| parse_quote!('_)));
        self.last.clone_from(lifetime);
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
