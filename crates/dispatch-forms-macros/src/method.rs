//! One method of a trait, and a call that forwards it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Error, FnArg, GenericParam, Ident, Pat, ReceiverKind, Result, ReturnType, Safety, Signature,
    TraitItemFn, Type, TypeParamBound, WherePredicate, parse_quote,
};

use crate::{options, standard, types};

/// How a method takes `self`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Receiver {
    Shared,
    Unique,
    Owned,
    Boxed,
    /// `Rc<Self>`, `Pin<&mut Self>` and the like, which cannot be had from a field.
    Other,
    Missing,
}

/// What a call gives.
pub(crate) enum Output {
    /// A type that can be named. For an `async fn`, it is the type after `.await`.
    Named,
    /// An `impl Future`, with its `Output` if it says one.
    Future(Option<Box<Type>>),
    /// Any other `impl Trait`.
    Opaque,
}

pub(crate) struct Method {
    /// As the user wrote it, but with a plain, hygienic name for each argument.
    pub(crate) signature: Signature,
    pub(crate) receiver: Receiver,
    pub(crate) output: Output,
    pub(crate) has_default: bool,
    /// Whether it says `where Self: Sized`.
    pub(crate) needs_sized: bool,
}

impl Method {
    pub(crate) fn new(item: &TraitItemFn) -> Result<Self> {
        let mut signature = item.sig.clone();
        if let Safety::Unsafe(word) = signature.safety {
            let message = "the forms hold no `unsafe` code, so they cannot call this method: \
                           move it to a trait of its own";
            return Err(Error::new_spanned(word, message));
        }
        let mut receiver = Receiver::Missing;
        for (index, input) in signature.inputs.iter_mut().enumerate() {
            match input {
                FnArg::Receiver(this) => {
                    receiver = receiver_of(&this.kind);
                    (this.mutability, this.self_token) = (None, syn::token::SelfValue::default());
                }
                FnArg::Typed(argument) => {
                    let mut name = match &*argument.pat {
                        Pat::Ident(pattern) => pattern.ident.clone(),
                        _ => format_ident!("argument_{index}"),
                    };
                    name.set_span(Span::mixed_site());
                    *argument.pat = parse_quote!(#name);
                }
            }
        }
        let mut predicates = signature.generics.where_clause.iter().flat_map(|c| &c.predicates);
        let needs_sized = predicates.any(is_self_sized);
        let output = output_of(&signature, options::says_future(&item.attrs)?);
        Ok(Self { signature, receiver, output, has_default: item.default.is_some(), needs_sized })
    }

    pub(crate) fn name(&self) -> &Ident {
        &self.signature.ident
    }

    /// Whether a form that cannot forward it may use its default instead.
    pub(crate) fn is_optional(&self) -> bool {
        self.has_default && self.needs_sized
    }

    pub(crate) fn arguments(&self) -> impl Iterator<Item = &syn::PatType> {
        self.signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(argument) => Some(argument),
            FnArg::Receiver(_) => None,
        })
    }

    pub(crate) fn type_parameters(&self) -> impl Iterator<Item = &Ident> {
        self.signature.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        })
    }

    /// Calls this method of `owner` on `receiver`, with its own arguments. It is not awaited.
    pub(crate) fn call(&self, owner: impl ToTokens, receiver: TokenStream) -> TokenStream {
        let (name, parameters) = (self.name(), self.type_parameters());
        let receiver = (self.receiver != Receiver::Missing).then_some(receiver).into_iter();
        let arguments = self.arguments().map(|argument| &argument.pat);
        quote!(#owner::#name::<#(#parameters),*>(#(#receiver,)* #(#arguments),*))
    }

    /// `.await`, for an `async fn`.
    pub(crate) fn wait(&self) -> Option<TokenStream> {
        self.signature.asyncness.map(|_| quote!(.await))
    }

    /// Refuses a receiver that does not lead to the value inside a form.
    pub(crate) fn check_receiver(&self) -> Result<()> {
        let name = self.name();
        let message = match self.receiver {
            Receiver::Missing => format!(
                "`{name}` has no `self`, so nothing says whose `{name}` to call: give it `&self`, \
                 or a default body and `where Self: Sized`"
            ),
            Receiver::Other => format!(
                "`{name}` cannot be forwarded with this receiver: take `&self`, `&mut self`, \
                 `self` or `self: Box<Self>`"
            ),
            _ => return Ok(()),
        };
        Err(Error::new_spanned(name, message))
    }
}

pub(crate) fn is_self_sized(predicate: &WherePredicate) -> bool {
    matches!(predicate, WherePredicate::Type(predicate)
        if types::is_self(&predicate.bounded_ty)
            && predicate.bounds.iter().any(standard::implies_sized))
}

fn receiver_of(kind: &ReceiverKind) -> Receiver {
    let borrowed = |is_mut: bool| if is_mut { Receiver::Unique } else { Receiver::Shared };
    let is_boxed = |name: &syn::PathSegment| {
        name.ident == "Box" && matches!(types::type_arguments(name)[..], [ty] if types::is_self(ty))
    };
    match kind {
        ReceiverKind::Value => Receiver::Owned,
        ReceiverKind::Reference(_, _, mutability) => borrowed(mutability.is_some()),
        ReceiverKind::Typed(_, ty) => match types::bare(ty) {
            Type::Reference(to) if types::is_self(&to.elem) => borrowed(to.mutability.is_some()),
            ty if types::is_self(ty) => Receiver::Owned,
            ty if types::named(ty).is_some_and(is_boxed) => Receiver::Boxed,
            _ => Receiver::Other,
        },
        _ => Receiver::Other,
    }
}

fn output_of(signature: &Signature, says_future: bool) -> Output {
    let ReturnType::Type(_, ty) = &signature.output else { return Output::Named };
    let Type::ImplTrait(opaque) = types::bare(ty) else { return Output::Named };
    let future = opaque.bounds.iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound) => {
            Some(types::last(&bound.path)).filter(|s| s.ident == "Future")
        }
        _ => None,
    });
    match future {
        _ if signature.asyncness.is_some() => Output::Named,
        Some(future) => {
            Output::Future(types::bindings(future).first().map(|(_, ty)| Box::new((*ty).clone())))
        }
        None if says_future => Output::Future(None),
        None => Output::Opaque,
    }
}
