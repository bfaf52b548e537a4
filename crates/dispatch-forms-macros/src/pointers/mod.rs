//! The static form behind a pointer: `&T`, `&mut T`, `Box<T>`, `Rc<T>` and `Arc<T>`.

mod pointee;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Error, Ident, Result, Token, Type, WherePredicate,
    parse::{Parse, ParseStream},
    parse_quote, parse2,
};

use self::pointee::Pointee;
use crate::{
    bounds,
    definition::Definition,
    method::{Method, Receiver},
    names, quiet,
    shape::Shape,
    task::{Outcome, Task},
    types::{self, Typed},
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pointer {
    Reference,
    Mutable,
    Box,
    Rc,
    Arc,
    /// `Pin<Box<T>>`, which comes with `Box<T>` for a trait that takes `Pin<&mut Self>`.
    PinnedBox,
}

pub(crate) fn implement(task: &Task) -> Outcome<TokenStream> {
    use Pointer::{Arc, Box, Mutable, PinnedBox, Rc, Reference};

    let mut definition = Definition::new(parse2(task.item.clone())?)?;
    definition.methods.retain(|method| !method.is_adapter());
    let asked = definition.options.pointers.as_deref();
    let mut pointers = asked.unwrap_or(&[Reference, Mutable, Box, Rc, Arc]).to_vec();
    if pointers.contains(&Box) && definition.methods.iter().any(|m| m.receiver == Receiver::Pinned)
    {
        pointers.push(PinnedBox);
    }
    if pointers.is_empty() {
        return Ok(TokenStream::new());
    }

    let pointees = Pointee::all(&definition, task)?;
    let mut impls = TokenStream::new();
    for pointer in pointers {
        let each = pointees.iter().map(|pointee| pointer.implement(&definition, pointee));
        match each.collect::<Result<TokenStream>>() {
            Ok(written) => impls.extend(written),
            Err(reason) if asked.is_some() && pointer != PinnedBox => {
                let message = format!("{reason}: leave it out of `pointers`");
                return Err(Error::new(reason.span(), message).into());
            }
            Err(_) => {}
        }
    }
    Ok(impls)
}

impl Pointer {
    fn implement(self, definition: &Definition, pointee: &Pointee) -> Result<TokenStream> {
        definition.check_implementable()?;
        let (path, inner) = (&definition.path, &pointee.ty);
        let owner = quote!(<#inner as #path>);
        let mut generics = pointee.generics.clone();
        if matches!(self, Self::Reference | Self::Mutable) {
            generics.params.insert(0, parse_quote!('__pointer));
        }
        let (mut conditions, helper) = definition.obligations(|ty| pointee.value_of(ty))?;
        let as_inner = |own: &Type| definition.meaning(own).map(|ty| pointee.value_of(ty));

        let mut members = TokenStream::new();
        for ty in &definition.types {
            let (value, bounds) = (pointee.value_of(ty), ty.bounds().replace(as_inner));
            match (bounds.has_self(), ty.is_generic()) {
                (true, true) => {
                    return Err(self.cannot("name a type that is bound by `Self`", ty.name()));
                }
                (true, false) => conditions.push(parse_quote!(#value: #(#bounds)+*)),
                (false, _) => {}
            }
            members.extend(ty.define(&value));
        }
        for constant in &definition.constants {
            let (name, ty) = (&constant.ident, &constant.ty);
            if ty.has_self() {
                return Err(self.cannot("be made in a constant", name));
            }
            members.extend(quote!(const #name: #ty = #owner::#name;));
        }
        for method in definition.methods.iter().filter(|m| pointee.is_sized || !m.is_optional()) {
            let method = method.desugared();
            let signature = definition.signature(&method, &generics);
            let body = self.forward(&method, inner, &owner);
            let mut asked = method.self_bounds.replace(as_inner);
            if body.is_ok() && self.needs_unpin(&method) {
                asked.push(parse_quote!(::core::marker::Unpin));
            }
            if body.is_ok() || names::mentions(&method.signature.output, "impl") {
                conditions
                    .extend(asked.iter().map(|b| -> WherePredicate { parse_quote!(#inner: #b) }));
            }
            members.extend(match body {
                Ok(body) => method.define(&signature, &body),
                Err(reason) => method.withhold(reason, &signature, &owner, &generics)?,
            });
        }

        generics.make_where_clause().predicates.extend(conditions);
        if pointee.is_special {
            types::defer_predicates(&mut generics);
        }
        let (quiet, pointer) = (quiet(), self.to(inner));
        let (parameters, _, conditions) = generics.split_for_impl();
        let hidden = pointee.is_special.then(|| quote!(#[doc(hidden)]));
        let target = (self == Self::Arc).then(|| quote!(#[cfg(target_has_atomic = "ptr")]));
        let written = quote!(#target #hidden #quiet impl #parameters #path for #pointer #conditions { #members });
        Ok(if helper.is_empty() { written } else { quote!(const _: () = { #helper #written };) })
    }

    fn to(self, inner: &Type) -> Type {
        match self {
            Self::Reference => parse_quote!(&'__pointer #inner),
            Self::Mutable => parse_quote!(&'__pointer mut #inner),
            Self::Box => parse_quote!(__alloc::boxed::Box<#inner>),
            Self::Rc => parse_quote!(__alloc::rc::Rc<#inner>),
            Self::Arc => parse_quote!(__alloc::sync::Arc<#inner>),
            Self::PinnedBox => parse_quote!(::core::pin::Pin<__alloc::boxed::Box<#inner>>),
        }
    }

    /// The body of `method`, which calls that of `owner`.
    fn forward(self, method: &Method, inner: &Type, owner: &TokenStream) -> Result<TokenStream> {
        let name = method.name();
        let is_unique = matches!(self, Self::Mutable | Self::Box | Self::PinnedBox);
        let receiver = match (method.receiver, self) {
            // `**self` would go through the trait's own `Deref`, if that is a supertrait.
            (Receiver::Shared, Self::Rc | Self::Arc) => {
                quote!(::core::borrow::Borrow::<#inner>::borrow(self))
            }
            (Receiver::Shared | Receiver::Missing, _) => quote!(&**self),
            (Receiver::Unique, _) if is_unique => quote!(&mut **self),
            (Receiver::Pinned, Self::PinnedBox) => quote!(::core::pin::Pin::as_deref_mut(self)),
            (Receiver::Pinned, _) if is_unique => {
                quote!(::core::pin::Pin::new(&mut **self.get_mut()))
            }
            (Receiver::Owned | Receiver::Boxed, Self::Box) => quote!(*self),
            (Receiver::Rc, Self::Rc) | (Receiver::Arc, Self::Arc) => {
                quote!(::core::clone::Clone::clone(&*self))
            }
            _ => {
                let what = format!("give `{name}` the `self` that it takes");
                return Err(self.cannot(&what, name));
            }
        };

        // `&Self` needs no help, because it dereferences by itself.
        let mut plain = method.clone();
        for input in &mut plain.signature.inputs {
            if let syn::FnArg::Typed(argument) = input
                && let Type::Reference(to) = types::bare(&argument.ty)
                && types::is_self(&to.elem)
                && (to.mutability.is_none() || matches!(self, Self::Mutable | Self::Box))
            {
                *argument.ty = parse_quote!(());
            }
        }
        if let Some((_, place)) = plain.taken_back(&types::is_self) {
            return Err(self.cannot("pass this `Self` on", place));
        }

        let shape = Shape::of(&method.result(), &types::is_self)?;
        let constructor = match self {
            _ if shape.is_unchanged() => quote!(),
            Self::Box | Self::Rc | Self::Arc
                if shape.lifetimes().iter().all(|l| method.self_outlives(l)) =>
            {
                quote!(Self::new)
            }
            _ => return Err(self.cannot(&format!("own the `Self` that `{name}` returns"), name)),
        };
        Ok(shape.convert(method.call(owner, receiver), &|_, value| quote!(#constructor(#value))))
    }

    fn needs_unpin(self, method: &Method) -> bool {
        method.receiver == if self == Self::PinnedBox { Receiver::Unique } else { Receiver::Pinned }
    }

    fn cannot(self, what: &str, place: impl quote::ToTokens) -> Error {
        let pointer = match self {
            Self::Reference => "a `&`",
            Self::Mutable => "a `&mut`",
            Self::Box => "a `Box`",
            Self::Rc => "an `Rc`",
            Self::Arc => "an `Arc`",
            Self::PinnedBox => "a pinned `Box`",
        };
        Error::new_spanned(place, format!("{pointer} cannot {what}"))
    }
}

impl Parse for Pointer {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.parse::<Option<Token![&]>>()?.is_some() {
            let is_mutable = input.parse::<Option<Token![mut]>>()?.is_some();
            return Ok(if is_mutable { Self::Mutable } else { Self::Reference });
        }
        let span = input.span();
        match input.parse::<Ident>().map(|name| name.to_string()).as_deref() {
            Ok("Box") => Ok(Self::Box),
            Ok("Rc") => Ok(Self::Rc),
            Ok("Arc") => Ok(Self::Arc),
            _ => Err(Error::new(span, "the pointers are `&`, `&mut`, `Box`, `Rc` and `Arc`")),
        }
    }
}

/// Whether the trait can be forwarded only to a type that is `Sized`.
fn needs_sized(definition: &Definition) -> bool {
    let mut required = definition.methods.iter().filter(|method| !method.is_optional());
    let says_sized = |generics: &syn::Generics| {
        types::take_self_bounds(&mut generics.clone()).iter().any(bounds::implies_sized)
    };
    definition.supertraits.iter().any(bounds::implies_sized)
        || definition.types.iter().any(|ty| says_sized(&ty.item.generics))
        || required.any(|m| m.needs_sized || m.receiver == Receiver::Owned || m.result().has_self())
}
