//! The static form behind a pointer: `&T`, `&mut T`, `Box<T>`, `Rc<T>` and `Arc<T>`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Ident, Result, Type, parse_quote};

use crate::{
    definition::Definition,
    method::{Method, Receiver},
    quiet,
    shape::Shape,
    standard,
    types::{self, Typed},
};

#[derive(Clone, Copy, PartialEq)]
enum Pointer {
    Reference,
    Mutable,
    Box,
    Rc,
    Arc,
}

pub(crate) fn implement(definition: &Definition) -> Result<TokenStream> {
    let is_sized = definition.supertraits.iter().any(standard::implies_sized);
    let mut methods = Vec::new();
    for method in &definition.methods {
        // What `dyn Trait` lacks keeps its default, so that `Box<dyn Trait>` has the trait.
        if method.is_optional() && !is_sized {
            continue;
        }
        match shape(method) {
            Ok(shape) => methods.push((method, shape)),
            Err(_) if method.is_optional() => {}
            Err(error) => return Err(error),
        }
    }
    let pointers = [Pointer::Reference, Pointer::Mutable, Pointer::Box, Pointer::Rc, Pointer::Arc];
    let able = pointers.into_iter().filter(|p| methods.iter().all(|(m, shape)| p.allows(m, shape)));
    Ok(able.map(|pointer| pointer.implement(definition, &methods)).collect())
}

fn shape(method: &Method) -> Result<Shape> {
    if method.receiver == Receiver::Other {
        method.check_receiver()?;
    }
    // `&Self` needs no help, because it dereferences by itself.
    let needs_unwrapping = |ty: &Type| {
        !matches!(types::bare(ty), Type::Reference(to) if types::is_self(&to.elem))
            && ty.own_types().iter().any(types::is_self)
    };
    match method.arguments().find(|argument| needs_unwrapping(&argument.ty)) {
        Some(argument) => {
            let message = "a pointer cannot pass this `Self` on: take `&Self` or a concrete type";
            Err(Error::new_spanned(&argument.ty, message))
        }
        None => Shape::of_result(method, &types::is_self),
    }
}

impl Pointer {
    fn allows(self, method: &Method, shape: &Shape) -> bool {
        let can_receive = match method.receiver {
            Receiver::Unique => matches!(self, Self::Mutable | Self::Box),
            Receiver::Owned | Receiver::Boxed => self == Self::Box,
            _ => true,
        };
        can_receive && (shape.is_unchanged() || !matches!(self, Self::Reference | Self::Mutable))
    }

    fn implement(self, definition: &Definition, methods: &[(&Method, Shape)]) -> TokenStream {
        let (path, inner) = (&definition.path, Ident::new("Pointee", Span::call_site()));
        let needs_sized = methods.iter().any(|(method, shape)| {
            method.needs_sized || method.receiver == Receiver::Owned || !shape.is_unchanged()
        });
        let relaxed = (!needs_sized).then(|| quote!(+ ?::core::marker::Sized));
        let mut generics = definition.generics.clone();
        if matches!(self, Self::Reference | Self::Mutable) {
            generics.params.insert(0, parse_quote!('pointer));
        }
        generics.params.push(parse_quote!(#inner: #path #relaxed));
        let supertraits = definition.supertraits_like(&inner);
        if !supertraits.is_empty() {
            generics.make_where_clause().predicates.push(parse_quote!(Self: #(#supertraits)+*));
        }
        let pointer = match self {
            Self::Reference => quote!(&'pointer #inner),
            Self::Mutable => quote!(&'pointer mut #inner),
            Self::Box => quote!(::std::boxed::Box<#inner>),
            Self::Rc => quote!(::std::rc::Rc<#inner>),
            Self::Arc => quote!(::std::sync::Arc<#inner>),
        };
        let types = definition.types.iter().map(|ty| ty.define(&ty.of(&inner, path)));
        let constants = definition.constants.iter().map(|constant| {
            let (name, ty) = (&constant.ident, &constant.ty);
            quote!(const #name: #ty = <#inner as #path>::#name;)
        });
        let methods = methods.iter().map(|(method, shape)| {
            let receiver = match method.receiver {
                Receiver::Shared => quote!(&**self),
                Receiver::Unique => quote!(&mut **self),
                _ => quote!(*self),
            };
            let (call, wait) = (method.call(quote!(<#inner as #path>), receiver), method.wait());
            let body = shape.convert(quote!(#call #wait), &|_, value| quote!(Self::new(#value)));
            let signature = definition.signature(method);
            quote!(#[inline] #signature { #body })
        });
        let (quiet, (parameters, _, conditions)) = (quiet(), generics.split_for_impl());
        quote! {
            #quiet
            impl #parameters #path for #pointer #conditions { #(#types)* #(#constants)* #(#methods)* }
        }
    }
}
