//! An `impl` whose every method is one `match`: what the enum form is made of.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Error, GenericArgument, Generics, Ident, Result, Type, TypeParamBound, WherePredicate,
    parse_quote,
};

use crate::{
    adaptation::{Adaptation, converted_error},
    associated::{Associated, Role},
    definition::Definition,
    method::{Method, Receiver},
    names,
    shape::Shape,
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

    /// From `self: Pin<&mut Self>`, an enum of pinned fields. Without it, they must be `Unpin`.
    fn pinned(&self) -> Option<TokenStream> {
        None
    }

    /// Whether each variant holds its implementation in this `Rc` or `Arc`.
    fn are_all_in(&self, _pointer: &str) -> bool {
        false
    }

    /// A value of the enum itself.
    fn rebuild(&self, index: usize, value: TokenStream) -> TokenStream;

    /// The enum of one type for each variant, which converts their errors into `error`.
    fn product_type(&self, products: &[Type], error: Option<&Type>) -> Type;

    /// A value of such an enum.
    fn product(&self, index: usize, error: Option<&Type>, value: TokenStream) -> TokenStream;

    /// Such a value for an `impl Trait`, with a check that gives a clear error if it lacks a bound.
    fn opaque(&self, _: &[TypeParamBound], _: &Method, value: TokenStream) -> TokenStream {
        value
    }
}

/// One trait for one enum.
pub(crate) struct Matching<'a> {
    definition: &'a Definition,
    variants: &'a dyn Variants,
    adaptations: Vec<(&'a Ident, Adaptation)>,
    /// Each method but the adapters, with the shape of its result or the reason why it has none.
    methods: Vec<(&'a Method, Result<Shape>)>,
}

impl<'a> Matching<'a> {
    /// Refuses a trait that no such enum can have.
    pub(crate) fn new(definition: &'a Definition, variants: &'a dyn Variants) -> Result<Self> {
        definition.check_implementable()?;
        definition.check_constants()?;
        let mut matching =
            Self { definition, variants, adaptations: Vec::new(), methods: Vec::new() };
        for product in definition.all_types().filter(|ty| ty.is_product()) {
            matching.adaptations.push((product.name(), Adaptation::of(product, definition)?));
        }
        for method in definition.methods.iter().filter(|method| !method.is_adapter()) {
            match matching.check_counted(method).and(Shape::of_method(method, definition)) {
                Err(reason) if !method.is_optional() => return Err(reason),
                shape => matching.methods.push((method, shape)),
            }
        }
        Ok(matching)
    }

    fn check_counted(&self, method: &Method) -> Result<()> {
        let pointer = match method.receiver {
            Receiver::Rc => "Rc",
            Receiver::Arc => "Arc",
            _ => return Ok(()),
        };
        if self.variants.are_all_in(pointer) {
            return Ok(());
        }
        let message = format!(
            "`{}` needs an `{pointer}` of the implementation itself: have each variant hold an \
             `{pointer}<Type>`, or take `&self`",
            method.name()
        );
        Err(Error::new_spanned(method.name(), message))
    }

    /// The methods that the `impl` passes on.
    pub(crate) fn forwarded(&self) -> impl Iterator<Item = (&Method, &Shape)> {
        self.methods.iter().filter_map(|(method, shape)| Some((*method, shape.as_ref().ok()?)))
    }

    pub(crate) fn adaptation(&self, product: &Associated) -> &Adaptation {
        let found = self.adaptations.iter().find(|(name, _)| *name == product.name());
        &found.expect("`new` gave each product an adaptation").1
    }

    /// The associated types and methods of an `impl` with these `generics`.
    pub(crate) fn members(&self, generics: &Generics) -> Result<TokenStream> {
        let Self { definition, variants, .. } = self;
        let mut members: TokenStream =
            definition.types.iter().map(|ty| ty.define(&self.value_of(ty))).collect();
        for (method, shape) in &self.methods {
            let signature = definition.signature(method, generics);
            members.extend(match shape {
                Ok(shape) => method.define(&signature, &self.dispatch(method, shape)),
                Err(reason) => {
                    let (first, path) = (&variants.held()[0], &definition.path);
                    method.withhold(
                        reason.clone(),
                        &signature,
                        quote!(<#first as #path>),
                        generics,
                    )?
                }
            });
        }
        Ok(members)
    }

    /// What must hold of the variant at `index`, when its type is not known yet.
    pub(crate) fn conditions(&self, index: usize) -> Vec<WherePredicate> {
        let Self { definition, variants, .. } = self;
        let (first, held) = (&variants.held()[0], &variants.held()[index]);
        let (mut same, mut conditions) = (Vec::<GenericArgument>::new(), Vec::new());
        let types = definition.types.iter().chain(definition.open_inherited());
        for ty in types.filter(|ty| !ty.is_generic()) {
            let (name, own, firsts) = (ty.name(), ty.of(held), ty.of(first));
            match &ty.role {
                Role::Same if index > 0 => same.push(parse_quote!(#name = #firsts)),
                Role::Into(into) => {
                    conditions.push(parse_quote!(#own: ::core::convert::Into<#into>))
                }
                _ => {}
            }
        }
        let bound = types::with_arguments(&definition.path, same);
        conditions.push(parse_quote!(#held: #bound));

        let as_held = |own: &Type| definition.meaning(own).map(|ty| ty.of(held));
        for (method, _) in self.forwarded() {
            let asked = method.self_bounds.replace(as_held).into_iter();
            conditions.extend(asked.map(|bound| -> WherePredicate { parse_quote!(#held: #bound) }));
            if method.receiver == Receiver::Pinned && variants.pinned().is_none() {
                conditions.push(parse_quote!(#held: ::core::marker::Unpin));
            }
        }
        conditions
    }

    /// Whether a result has an adapter that may outlast `self`. The types in it must then last too.
    pub(crate) fn needs_static(&self) -> bool {
        self.forwarded().any(|(method, shape)| {
            shape.lifetimes().into_iter().any(|lifetime| !method.self_outlives(lifetime))
        })
    }

    /// That the enum's type for `ty` has its bounds, unless they hold of it as they do of each
    /// variant's.
    pub(crate) fn bounds_hold(&self, ty: &Associated) -> Option<WherePredicate> {
        let bounds = ty.bounds();
        let changes =
            !ty.is_same() || bounds.own_types().iter().any(|t| self.definition.differs(t));
        let (value, bounds) = (self.value_of(ty), self.resolve(&bounds));
        (changes && !ty.is_generic() && !bounds.is_empty())
            .then(|| parse_quote!(#value: #(#bounds)+*))
    }

    /// The enum's type for `ty`.
    pub(crate) fn value_of(&self, ty: &Associated) -> Type {
        let held = self.variants.held();
        match &ty.role {
            Role::Same => ty.of(&held[0]),
            Role::Into(target) => (**target).clone(),
            Role::Product => {
                let adaptation = self.adaptation(ty);
                let adapted = |held| adaptation.adapter_type(ty.of(held), &|ty| self.resolve(ty));
                let each: Vec<_> = held.iter().map(adapted).collect();
                self.variants.product_type(&each, adaptation.error.as_ref())
            }
        }
    }

    /// `syntax` with the enum's own type for each `Self::Name`.
    pub(crate) fn resolve<T: Typed>(&self, syntax: &T) -> T {
        syntax.replace(|own| {
            let ty = self.definition.meaning(own)?;
            // A generic one's arguments are those that `own` gives it.
            (!ty.is_generic()).then(|| self.value_of(ty))
        })
    }

    fn dispatch(&self, method: &Method, shape: &Shape) -> TokenStream {
        let Self { definition, variants, .. } = self;
        let (path, inner) = (&definition.path, Ident::new("__inner", Span::mixed_site()));
        let pinned = variants.pinned().filter(|_| method.receiver == Receiver::Pinned);
        let (subject, field, borrow) = match (method.receiver, &pinned) {
            (_, Some(pinned)) => (pinned.clone(), quote!(#inner), quote!()),
            (Receiver::Owned, _) => (quote!(self), quote!(#inner), quote!()),
            (Receiver::Boxed, _) => (quote!(*self), quote!(#inner), quote!()),
            (Receiver::Unique, _) => (quote!(*self), quote!(ref mut #inner), quote!(&mut)),
            (Receiver::Pinned, _) => {
                (quote!(*self.get_mut()), quote!(ref mut #inner), quote!(&mut))
            }
            _ => (quote!(*self), quote!(ref #inner), quote!(&)),
        };
        let arms = variants.held().iter().enumerate().map(|(index, held)| {
            let value = variants.unit(index).map_or(quote!(#inner), |unit| quote!(#borrow #unit));
            let receiver = if pinned.is_some() { value } else { received(method, value) };
            let call = match method.receiver {
                Receiver::Rc | Receiver::Arc => method.call(quote!(<_ as #path>), receiver),
                _ => method.call(quote!(<#held as #path>), receiver),
            };
            let result = shape.convert(call, &|ty, value| self.wrap(method, index, ty, value));
            let pattern = variants.pattern(index, field.clone());
            quote!(#pattern => #result,)
        });
        quote!(match #subject { #(#arms)* })
    }

    /// A value of `ty` from the variant at `index`, as the enum's own.
    fn wrap(&self, method: &Method, index: usize, ty: &Type, value: TokenStream) -> TokenStream {
        let Self { definition, variants, .. } = self;
        if let Some(bounds) = types::opaque(ty) {
            let error = converted_error(&bounds, definition);
            let value = variants.product(index, error.as_ref(), value);
            return if index == 0 { variants.opaque(&bounds, method, value) } else { value };
        }
        match definition.meaning(ty) {
            None => variants.rebuild(index, value),
            Some(product) if product.is_product() => {
                let adaptation = self.adaptation(product);
                let value =
                    adaptation.adapt(value, &|ty, value| self.wrap(method, index, ty, value));
                variants.product(index, adaptation.error.as_ref(), value)
            }
            Some(_) => quote!(::core::convert::Into::into(#value)),
        }
    }
}

/// What `method` takes as `self`, from a field's `value` or a reference to it.
pub(crate) fn received(method: &Method, value: TokenStream) -> TokenStream {
    match method.receiver {
        Receiver::Boxed => quote!(__alloc::boxed::Box::new(#value)),
        Receiver::Pinned => quote!(::core::pin::Pin::new(#value)),
        Receiver::Rc => quote!(__alloc::rc::Rc::clone(#value)),
        Receiver::Arc => quote!(__alloc::sync::Arc::clone(#value)),
        _ => value,
    }
}

/// Whether `product` may make, in the end, a product with the trait that it belongs to. The
/// compiler cannot follow a `where` clause round such a cycle.
pub(crate) fn may_cycle(product: &Associated, definition: &Definition) -> bool {
    // A wrapper with no parameters shows that the product's trait leaves no type open.
    let wrapper = product.erased.as_ref().and_then(|(erased, _)| types::named(erased));
    product.is_product()
        && (names::mentions(&product.item.bounds, &definition.name().to_string())
            || wrapper.is_some_and(|wrapper| wrapper.arguments.is_none()))
}
