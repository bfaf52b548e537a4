//! The trait for `OneOf`, so that it can be the trait of a product in an enum form.
//!
//! It is implemented beside the trait, where every name in the signatures is in scope, so an enum
//! of factories needs to know nothing about its products' traits. Most traits never need this
//! `impl`, so it must compile for all of them: where it cannot work, a refusal stands in its place.

mod proof;
mod refusal;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, GenericParam, Generics, Result, Type, parse_quote, parse2};

use crate::{
    associated::{Associated, Role},
    definition::Definition,
    matching::{self, Matching, Variants},
    names, one_of, quiet, runtime,
    task::{Outcome, Task, unless_refused},
    types::{self, Typed},
};

pub(crate) fn implement(task: &Task) -> Outcome<TokenStream> {
    let definition = Definition::new(parse2(task.item.clone())?)?;

    // One `impl` keeps the trait's error, and a second converts it. Without the second, the first
    // serves for both.
    let converting = match with_converted_error(definition.clone()) {
        Some(converted) => {
            let errors = one_of::errors(Some(&parse_quote!(__Errors)));
            unless_refused(write(&converted, AnyOneOf::new(errors), task))?.ok()
        }
        None => None,
    };
    let errors = if converting.is_some() { one_of::errors(None) } else { parse_quote!(__Errors) };
    Ok(match unless_refused(write(&definition, AnyOneOf::new(errors), task))? {
        Ok(keeping) => quote!(const _: () = { #keeping }; #converting),
        Err(reason) => refusal::refuse(&definition, &reason).unwrap_or_default(),
    })
}

/// `OneOf` with a parameter for each variant.
struct AnyOneOf {
    held: Vec<Type>,
    errors: Type,
}

impl AnyOneOf {
    fn new(errors: Type) -> Self {
        let names = one_of::VARIANTS.map(|variant| format_ident!("__{variant}"));
        Self { held: names.iter().map(|name| parse_quote!(#name)).collect(), errors }
    }

    /// The trait's parameters, and then those of this type.
    fn generics(&self, definition: &Definition) -> Generics {
        let (runtime, held) = (runtime(), &self.held);
        let mut generics = definition.parameters();
        generics.params.push(parse_quote!(__Count: #runtime::Count));
        if names::mentions(&self.errors, "__Errors") {
            generics.params.push(parse_quote!(__Errors));
        }
        generics.params.extend(held.iter().map(|name| -> GenericParam { parse_quote!(#name) }));
        generics
    }

    fn own_type(&self) -> Type {
        let (runtime, Self { held, errors }) = (runtime(), self);
        parse_quote!(#runtime::OneOf<__Count, #errors, #(#held),*>)
    }

    fn value(index: usize, errors: &Type, value: &TokenStream) -> TokenStream {
        let runtime = runtime();
        let path = quote!(#runtime::OneOf::<__Count, #errors, _, _, _, _, _, _, _, _>);
        one_of::construct(&path, index, value)
    }
}

impl Variants for AnyOneOf {
    fn held(&self) -> &[Type] {
        &self.held
    }

    fn pattern(&self, index: usize, field: TokenStream) -> TokenStream {
        let (runtime, variant) = (runtime(), one_of::variant(index));
        quote!(#runtime::OneOf::#variant { value: #field, .. })
    }

    fn pinned(&self) -> Option<TokenStream> {
        let runtime = runtime();
        Some(quote!(#runtime::pinned(self)))
    }

    fn rebuild(&self, index: usize, value: TokenStream) -> TokenStream {
        Self::value(index, &self.errors, &value)
    }

    fn product_type(&self, products: &[Type], error: Option<&Type>) -> Type {
        Self { held: products.to_vec(), errors: one_of::errors(error) }.own_type()
    }

    fn product(&self, index: usize, error: Option<&Type>, value: TokenStream) -> TokenStream {
        Self::value(index, &one_of::errors(error), &value)
    }
}

fn write(definition: &Definition, variants: AnyOneOf, task: &Task) -> Outcome<TokenStream> {
    let matching = prepare(definition, &variants)?;
    let (mut conditions, helper) = definition.obligations(|ty| matching.value_of(ty))?;
    conditions.extend((0..variants.held.len()).flat_map(|index| matching.conditions(index)));

    // A `where` clause cannot name an `impl Trait` or a generic type, or go round a cycle. The
    // bounds of those must be shown to hold.
    for (method, _) in matching.forwarded().filter(|(method, _)| !method.says_future) {
        for bounds in types::opaques(&method.result()) {
            proof::check_bounds(&bounds, definition, task)?;
        }
    }
    for ty in &definition.types {
        if ty.is_generic() {
            proof::check_generic(ty, definition, task)?;
        } else if !matching::may_cycle(ty, definition)
            || !unless_refused(proof::check_bounds(&ty.bounds(), definition, task))?
                .unwrap_or(false)
        {
            conditions.extend(matching.bounds_hold(ty));
        }
    }

    let mut generics = variants.generics(definition);
    if matching.needs_static() {
        types::require_static(&mut generics);
    }
    let (quiet, path, one_of) = (quiet(), &definition.path, variants.own_type());
    let (parameters, members) = (generics.split_for_impl().0, matching.members(&generics)?);
    Ok(quote! {
        #helper
        #[doc(hidden)]
        #quiet
        impl #parameters #path for #one_of where #(#conditions,)* { #members }
    })
}

/// Refuses what can be seen to fail without asking about other traits.
fn prepare<'a>(definition: &'a Definition, variants: &'a AnyOneOf) -> Result<Matching<'a>> {
    let options = &definition.options;
    let message = match (&options.foreign, options.pointers.as_deref()) {
        (Some(_), _) if !options.is_product => "it belongs to another crate",
        (_, Some([])) if !options.is_product => "it has `pointers = []`: add `product` beside that",
        _ => {
            let matching = Matching::new(definition, variants)?;
            let adapted = definition.types.iter().filter(|ty| ty.is_product());
            let mut adapted = adapted.filter(|ty| matching.adaptation(ty).has_adapter());
            adapted.try_for_each(|ty| proof::check_adapter(&ty.bounds()))?;
            return Ok(matching);
        }
    };
    Err(Error::new_spanned(definition.name(), message))
}

/// The trait with its error converted into `__Errors`, if it has an error that can be.
fn with_converted_error(mut definition: Definition) -> Option<Definition> {
    let name = error_of(&definition)?.name().clone();
    // Another module's `Result<T, E>` may wrap its `E`.
    let is_strange = |ty: &Type| match types::bare(ty) {
        Type::Path(ty) if types::arguments(types::last(&ty.path)).len() == 2 => {
            let is_std = ty.path.segments.len() == 1 || names::mentions(&ty.path, "result");
            types::last(&ty.path).ident == "Result" && !is_std
        }
        _ => false,
    };
    let is_plain = definition.methods.iter().all(|m| m.signature.find(is_strange).is_empty());
    definition.set_role(&name, &Role::Into(parse_quote!(__Errors)));
    is_plain.then_some(definition)
}

/// The associated type that is named as an error, or else used as one.
fn error_of(definition: &Definition) -> Option<&Associated> {
    let candidates = || {
        let types = definition.types.iter().chain(definition.open_inherited());
        types.filter(|ty| {
            ty.is_same() && !ty.is_generic() && ty.bounds().len() == ty.item.bounds.len()
        })
    };
    let is_used_as_one = |candidate: &&Associated| {
        let is_its_result = |ty: &Type| {
            let result = types::named(ty).filter(|name| name.ident == "Result");
            let error = result.and_then(|name| types::type_arguments(name).get(1).copied());
            error.and_then(types::associated).is_some_and(|own| own.ident == *candidate.name())
        };
        definition.methods.iter().any(|method| !method.result().find(is_its_result).is_empty())
    };
    let named = candidates().find(|ty| ty.name() == "Error" || ty.name() == "Err");
    named.or_else(|| candidates().find(is_used_as_one))
}
