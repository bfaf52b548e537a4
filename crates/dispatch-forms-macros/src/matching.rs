//! An `impl` whose every method is one `match`: what the enum form is made of.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Error, GenericArgument, Ident, Result, Type, TypeParamBound, WherePredicate, parse_quote,
};

use crate::{
    definition::{Associated, Definition, Role},
    method::{Method, Output, Receiver},
    shape::{self, Shape},
    standard,
    types::{self, Typed},
};

/// An enum whose variants each hold an implementation.
pub(crate) trait Variants {
    /// The type of each implementation.
    fn held(&self) -> &[Type];

    /// The pattern of a variant, with `field` in the place of what it holds.
    fn pattern(&self, index: usize, field: TokenStream) -> TokenStream;

    /// The value that a variant without a field stands for.
    fn unit(&self, _index: usize) -> Option<TokenStream> {
        None
    }

    /// A value of the enum itself.
    fn rebuild(&self, index: usize, value: TokenStream) -> TokenStream;

    /// The enum of one type for each variant.
    fn product_type(&self, products: &[Type]) -> Type;

    /// A value of such an enum.
    fn product(&self, index: usize, value: TokenStream) -> TokenStream;
}

/// The associated types and methods of the `impl`.
pub(crate) fn members(definition: &Definition, variants: &dyn Variants) -> Result<TokenStream> {
    check_constants(definition)?;
    let mut members: TokenStream =
        definition.types.iter().map(|ty| ty.define(&value_of(ty, definition, variants))).collect();
    for method in &definition.methods {
        match dispatch(method, definition, variants) {
            Ok(method) => members.extend(method),
            Err(_) if method.is_optional() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(members)
}

pub(crate) fn check_constants(definition: &Definition) -> Result<()> {
    let Some(constant) = definition.constants.first() else { return Ok(()) };
    let message = format!(
        "a form learns its implementation at run time, too late for the constant `{}`: make it a \
         method that takes `&self`",
        constant.ident
    );
    Err(Error::new_spanned(&constant.ident, message))
}

/// What must hold of the variant at `index`, when its type is not known yet.
pub(crate) fn conditions(
    definition: &Definition,
    variants: &dyn Variants,
    index: usize,
) -> Vec<WherePredicate> {
    let (path, first, held) = (&definition.path, &variants.held()[0], &variants.held()[index]);
    let mut same = Vec::<GenericArgument>::new();
    let mut conditions = Vec::new();
    for ty in definition.types.iter().filter(|ty| !ty.is_generic()) {
        let (name, own, firsts) = (&ty.item.ident, ty.of(held, path), ty.of(first, path));
        match &ty.role {
            Role::Same if index > 0 => same.push(parse_quote!(#name = #firsts)),
            Role::Into(into) => conditions.push(parse_quote!(#own: ::core::convert::Into<#into>)),
            _ => {}
        }
    }
    if index > 0 {
        let inherited = definition.inherited().into_iter();
        same.extend(
            inherited.map(|name| -> GenericArgument { parse_quote!(#name = #first::#name) }),
        );
    }
    let bound = types::with_arguments(path, same);
    conditions.push(parse_quote!(#held: #bound));
    conditions
}

/// That each product's enum has the product's traits, when the variants' types are not known yet.
pub(crate) fn product_conditions(
    definition: &Definition,
    variants: &dyn Variants,
) -> Vec<WherePredicate> {
    let name = types::last(&definition.path).ident.to_string();
    // The compiler cannot follow a condition round a cycle of products, so there is none where the
    // bound holds anyway: for the trait itself, and for a product with one dyn form for all.
    let holds_anyway = |ty: &Associated| {
        let wrapper = ty.erased.as_ref().and_then(|(erased, _)| types::named(erased));
        types::mentions(&ty.item.bounds, &name) || wrapper.is_some_and(|w| w.arguments.is_none())
    };
    let products = definition.types.iter().filter(|ty| matches!(ty.role, Role::Product));
    let conditions = products.filter(|ty| !ty.is_generic() && !holds_anyway(ty)).map(|ty| {
        let resolve = |bound: &TypeParamBound| {
            bound.replace(|own| {
                let other = definition.associated(&types::associated(own)?.ident)?;
                Some(value_of(other, definition, variants))
            })
        };
        let bounds = ty.item.bounds.iter().filter(|b| !standard::is_relaxed(b)).map(resolve);
        let product = value_of(ty, definition, variants);
        parse_quote!(#product: #(#bounds)+*)
    });
    conditions.collect()
}

fn value_of(ty: &Associated, definition: &Definition, variants: &dyn Variants) -> Type {
    let each: Vec<_> = variants.held().iter().map(|held| ty.of(held, &definition.path)).collect();
    match &ty.role {
        Role::Product => variants.product_type(&each),
        Role::Same => each[0].clone(),
        Role::Into(target) => (**target).clone(),
    }
}

fn dispatch(
    method: &Method,
    definition: &Definition,
    variants: &dyn Variants,
) -> Result<TokenStream> {
    let differs = |ty: &Type| !matches!(definition.role(ty), Role::Same);
    method.check_receiver()?;
    shape::check_arguments(method, &differs)?;
    let shape = Shape::of_result(method, &differs)?;

    let (path, inner) = (&definition.path, Ident::new("__inner", Span::mixed_site()));
    let (subject, field, borrow) = match method.receiver {
        Receiver::Shared => (quote!(*self), quote!(ref #inner), quote!(&)),
        Receiver::Unique => (quote!(*self), quote!(ref mut #inner), quote!(&mut)),
        Receiver::Boxed => (quote!(*self), quote!(#inner), quote!()),
        _ => (quote!(self), quote!(#inner), quote!()),
    };
    let arms = variants.held().iter().enumerate().map(|(index, held)| {
        let mut receiver =
            variants.unit(index).map_or(quote!(#inner), |unit| quote!(#borrow #unit));
        if method.receiver == Receiver::Boxed {
            receiver = quote!(::std::boxed::Box::new(#receiver));
        }
        let (call, wait) = (method.call(quote!(<#held as #path>), receiver), method.wait());
        let mut result =
            shape.convert(quote!(#call #wait), &|ty, value| match definition.role(ty) {
                _ if types::is_self(ty) => variants.rebuild(index, value),
                Role::Product => variants.product(index, value),
                _ => quote!(::core::convert::Into::into(#value)),
            });
        if !matches!(method.output, Output::Named) {
            result = variants.product(index, result);
        }
        let pattern = variants.pattern(index, field.clone());
        quote!(#pattern => #result,)
    });
    let signature = definition.signature(method);
    Ok(quote!(#[inline] #signature { match #subject { #(#arms)* } }))
}
