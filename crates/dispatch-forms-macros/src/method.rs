//! One method of a trait, and a call that forwards it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    CapturedParam, Error, FnArg, Generics, Ident, Lifetime, Pat, PreciseCapture, ReceiverKind,
    Result, ReturnType, Safety, Signature, TraitItemFn, Type, TypeParamBound, WherePredicate,
    parse_quote, visit_mut::VisitMut,
};

use crate::{
    bounds, is_named, names,
    options::MethodOptions,
    quiet,
    shape::{Differs, Shape},
    types::{self, Typed},
};

/// How a method takes `self`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Receiver {
    Shared,
    Unique,
    Owned,
    Boxed,
    /// `Pin<&mut Self>`
    Pinned,
    Rc,
    Arc,
    Other,
    Missing,
}

#[derive(Clone)]
pub(crate) struct Method {
    /// As the user wrote it, but with a plain, hygienic name for each argument.
    pub(crate) signature: Signature,
    pub(crate) receiver: Receiver,
    pub(crate) has_default: bool,
    /// Whether that default may do no more than put `self` into something.
    wraps_self: bool,
    /// Whether it says `where Self: Sized`, or something that implies it.
    pub(crate) needs_sized: bool,
    /// The other traits that it asks of `Self`, which a form must ask of its contents.
    pub(crate) self_bounds: Vec<TypeParamBound>,
    /// Whether its `impl Trait` is a future by another name.
    pub(crate) says_future: bool,
    pub(crate) tracks_caller: bool,
}

impl Method {
    pub(crate) fn new(item: TraitItemFn, options: &MethodOptions) -> Self {
        let (mut signature, mut receiver, mut taken) = (item.sig, Receiver::Missing, Vec::new());
        for (index, input) in signature.inputs.iter_mut().enumerate() {
            match input {
                FnArg::Receiver(this) => {
                    receiver = receiver_of(&this.kind);
                    (this.mutability, this.self_token) = (None, syn::token::SelfValue::default());
                }
                FnArg::Typed(argument) => {
                    let mut name = match &*argument.pat {
                        // A macro may have given two arguments one name.
                        Pat::Ident(pattern) if !taken.contains(&pattern.ident) => {
                            pattern.ident.clone()
                        }
                        _ => format_ident!("argument_{index}"),
                    };
                    taken.push(name.clone());
                    name.set_span(Span::mixed_site());
                    *argument.pat = parse_quote!(#name);
                }
            }
        }
        let mut self_bounds = types::take_self_bounds(&mut signature.generics.clone());
        let needs_sized = self_bounds.iter().any(bounds::implies_sized);
        self_bounds.retain(|bound| !bounds::is_among(bound, &["Sized"]));
        Self {
            signature,
            receiver,
            has_default: item.default.is_some(),
            wraps_self: item.default.is_some_and(|body| !body.stmts.is_empty()),
            needs_sized,
            self_bounds,
            says_future: options.is_future,
            tracks_caller: item.attrs.iter().any(|attribute| is_named(attribute, "track_caller")),
        }
    }

    pub(crate) fn name(&self) -> &Ident {
        &self.signature.ident
    }

    /// The type after `->`.
    pub(crate) fn result(&self) -> Type {
        match &self.signature.output {
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => parse_quote!(()),
        }
    }

    /// The same method, with `-> impl Future` for `async`. A form with one callee can then return
    /// the callee's future as it is.
    pub(crate) fn desugared(&self) -> Self {
        let (mut method, result) = (self.clone(), self.result());
        if method.signature.asyncness.take().is_some() {
            method.signature.output =
                parse_quote!(-> impl ::core::future::Future<Output = #result>);
        }
        method
    }

    /// Whether a form can have the trait without forwarding this method.
    pub(crate) fn is_optional(&self) -> bool {
        self.has_default && self.needs_sized
    }

    /// Whether its default is right for any form, because it only wraps `self` in another type, as
    /// `Iterator::map` does.
    pub(crate) fn is_adapter(&self) -> bool {
        self.is_optional() && self.wraps_self && Shape::of(&self.result(), &types::is_self).is_err()
    }

    pub(crate) fn arguments(&self) -> impl Iterator<Item = &syn::PatType> {
        self.signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(argument) => Some(argument),
            FnArg::Receiver(_) => None,
        })
    }

    pub(crate) fn type_parameters(&self) -> impl Iterator<Item = &Ident> {
        let names = self.signature.generics.params.iter().map(names::name_of);
        names.filter(|(_, is_lifetime)| !is_lifetime).map(|(name, _)| name)
    }

    /// Whether the signature makes sure that `Self` lasts for `lifetime`.
    pub(crate) fn self_outlives(&self, lifetime: &Lifetime) -> bool {
        let borrowed = self.signature.receiver().is_some_and(|this| {
            lifetime.ident == "_" || names::mentions(this, &lifetime.ident.to_string())
        });
        let is_stated = |predicate: &WherePredicate| {
            matches!(predicate, WherePredicate::Type(on) if types::is_self(&on.bounded_ty)
                && names::mentions(&on.bounds, &lifetime.ident.to_string()))
        };
        borrowed || types::predicates(&self.signature.generics).iter().any(is_stated)
    }

    /// The first `Self` or `Self::Name` that differs and that a caller supplies or relies on, with
    /// the place where it stands.
    pub(crate) fn taken_back(&self, differs: Differs<'_>) -> Option<(Type, TokenStream)> {
        let first = |own: Vec<Type>| own.into_iter().find(differs);
        let in_arguments = self.arguments().find_map(|argument| {
            Some((first(argument.ty.own_types())?, argument.ty.to_token_stream()))
        });
        let mut generics = self.signature.generics.clone();
        let on_self = types::take_self_bounds(&mut generics);
        if let Some(clause) = &mut generics.where_clause {
            let is_outlives = |predicate: &WherePredicate| {
                matches!(predicate, WherePredicate::Type(on)
                    if on.bounds.iter().all(|bound| bounds::path(bound).is_none()))
            };
            clause.predicates =
                clause.predicates.iter().filter(|p| !is_outlives(p)).cloned().collect();
        }
        // A bound on `Self` moves to the `impl`, where the method's parameters are unknown.
        let is_stuck = on_self.iter().any(|bound| names::mentions_any(bound, &generics));
        let stuck = is_stuck.then(|| parse_quote!(Self));
        let in_bounds = first(generics.own_types()).or(first(on_self.own_types())).or(stuck);
        in_arguments.or(in_bounds.map(|own| (own, self.name().to_token_stream())))
    }

    /// Refuses a receiver that does not lead to the value inside a form.
    pub(crate) fn check_receiver(&self) -> Result<()> {
        let name = self.name();
        let message = match self.receiver {
            Receiver::Missing => format!(
                "`{name}` has no `self`, so nothing says whose `{name}` to call: give it `&self`, \
                 or move it to a trait of its own"
            ),
            Receiver::Other => format!(
                "`{name}` cannot be forwarded with this receiver: take `&self`, `&mut self`, \
                 `self`, or `Self` in a `Box`, an `Rc`, an `Arc` or a `Pin<&mut _>`"
            ),
            _ => return Ok(()),
        };
        Err(Error::new_spanned(name, message))
    }

    /// Calls this method of `owner` on `receiver`, with its own arguments, and awaits an `async fn`.
    pub(crate) fn call(&self, owner: impl ToTokens, receiver: TokenStream) -> TokenStream {
        let arguments = self.arguments().map(|argument| argument.pat.to_token_stream());
        self.call_with(owner, receiver, arguments)
    }

    fn call_with(
        &self,
        owner: impl ToTokens,
        receiver: TokenStream,
        arguments: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let (name, parameters) = (self.name(), self.type_parameters());
        let receiver = (self.receiver != Receiver::Missing).then_some(receiver).into_iter();
        let call = quote!(#owner::#name::<#(#parameters),*>(#(#receiver,)* #(#arguments),*));
        let wait = self.signature.asyncness.map(|_| quote!(.await));
        match self.signature.safety {
            // The caller has promised what the trait asks, and that is all that `owner` may ask.
            Safety::Unsafe(_) => quote!((unsafe { #call }) #wait),
            _ => quote!(#call #wait),
        }
    }

    /// The whole method, for a form that passes the call on.
    pub(crate) fn define(&self, signature: &Signature, body: &TokenStream) -> TokenStream {
        // An implementation may track its caller although the trait does not.
        let can_track = signature.asyncness.is_none() && signature.abi.is_none();
        let track = can_track.then(|| quote!(#[track_caller]));
        quote!(#[inline] #track #signature { #body })
    }

    /// A body that has the right type and never runs. `never` is an expression of any type.
    pub(crate) fn pretend(&self, owner: impl ToTokens, never: &TokenStream) -> TokenStream {
        if !names::mentions(&self.signature.output, "impl") {
            return never.clone();
        }
        let arguments = self.arguments().map(|argument| match argument.ty.own_types()[..] {
            [] => argument.pat.to_token_stream(),
            _ => never.clone(),
        });
        self.call_with(owner, never.clone(), arguments)
    }

    /// What stands in the place of this method in a form that cannot forward it for `reason`.
    ///
    /// An optional method must not cost the form its trait, and must not run its default in place
    /// of an override. So it gets a body that fails the build once something calls it.
    pub(crate) fn withhold(
        &self,
        reason: Error,
        signature: &Signature,
        owner: impl ToTokens,
        of_impl: &Generics,
    ) -> Result<TokenStream> {
        let result = self.result();
        let is_unwritable = names::mentions(&result, "impl") && result.has_self();
        match self.is_optional() {
            false => return Err(reason),
            true if self.receiver == Receiver::Missing || is_unwritable => return Ok(quote!()),
            true => {}
        }
        let message = format!(
            "{reason}. Call `{}` on the implementation itself, or if none overrides it, put \
             `#[forms(skip)]` on it",
            self.name()
        );
        let fail =
            quote_spanned!(self.name().span()=> const { ::core::assert!(false, "{}", #message) };);
        // Only in generic code does the constant wait for a call. In the method itself, its error
        // also shows that call.
        let (here, nested) = match of_impl.type_params().next() {
            Some(_) => (Some(fail), None),
            None => (None, Some(fail)),
        };
        let (quiet, body) = (quiet(), self.pretend(owner, &quote!(__cannot_forward())));
        Ok(quote! {
            #quiet
            #[inline]
            #signature {
                fn __cannot_forward<T>() -> T { #nested ::core::unreachable!() }
                #here
                #body
            }
        })
    }

    /// Rewrites each `use<Self>` in `output` for an `impl`, which names its parameters instead.
    pub(crate) fn recapture(&self, output: &mut ReturnType, generics: &Generics) {
        struct Recapture<'a>(&'a Generics, &'a Generics);

        impl VisitMut for Recapture<'_> {
            fn visit_precise_capture_mut(&mut self, capture: &mut PreciseCapture) {
                let Self(of_method, of_impl) = self;
                let is_methods = |captured: &&CapturedParam| {
                    names::mentions(captured, "_") || names::mentions_any(captured, of_method)
                };
                let own = capture.params.iter().filter(is_methods).cloned();
                let outer = of_impl.params.iter().map(|parameter| match parameter {
                    syn::GenericParam::Lifetime(own) => {
                        CapturedParam::Lifetime(own.lifetime.clone())
                    }
                    other => CapturedParam::Ident(names::name_of(other).0.clone()),
                });
                let mut all: Vec<_> = own.chain(outer).collect();
                all.sort_by_key(|captured| !matches!(captured, CapturedParam::Lifetime(_)));
                capture.params = all.into_iter().collect();
            }
        }

        Recapture(&self.signature.generics, generics).visit_return_type_mut(output);
    }
}

fn receiver_of(kind: &ReceiverKind) -> Receiver {
    let borrowed = |is_mut: bool| if is_mut { Receiver::Unique } else { Receiver::Shared };
    let ty = match kind {
        ReceiverKind::Value => return Receiver::Owned,
        ReceiverKind::Reference(_, _, mutability) => return borrowed(mutability.is_some()),
        ReceiverKind::Typed(_, ty) => types::bare(ty),
        _ => return Receiver::Other,
    };
    let reference = |ty: &Type| match types::bare(ty) {
        Type::Reference(to) if types::is_self(&to.elem) => Some(borrowed(to.mutability.is_some())),
        _ => None,
    };
    let is_in = |pointer| types::inside(ty, pointer).is_some_and(types::is_self);
    match reference(ty) {
        Some(borrowed) => borrowed,
        None if types::is_self(ty) => Receiver::Owned,
        None if is_in("Box") => Receiver::Boxed,
        None if is_in("Rc") => Receiver::Rc,
        None if is_in("Arc") => Receiver::Arc,
        None if types::inside(ty, "Pin").and_then(reference) == Some(Receiver::Unique) => {
            Receiver::Pinned
        }
        None => Receiver::Other,
    }
}
