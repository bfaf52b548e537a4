//! The trait for `OneOf`, so that it can be the trait of a product in an enum form.
//!
//! It is implemented beside the trait, where every name in the signatures is in scope, so an enum
//! of factories needs to know nothing about its products' traits. Most traits never need this
//! `impl`, so it must compile for all of them: where it cannot work, a refusal stands in its place.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{
    Error, GenericParam, Generics, Ident, Result, Type, TypeParamBound, parse_quote, parse2,
};

use crate::{
    associated::{Associated, Role},
    bounds,
    definition::Definition,
    matching::{self, Matching, Variants},
    names, one_of, quiet, runtime, shape, standard,
    task::{Outcome, Stop, Task},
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
        Err(reason) => refuse(&definition, &reason).unwrap_or_default(),
    })
}

fn unless_refused<T>(outcome: Outcome<T>) -> Outcome<Result<T>> {
    match outcome {
        Err(Stop::Error(reason)) => Ok(Err(reason)),
        other => other.map(Ok),
    }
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
        let mut generics = Generics { where_clause: None, ..definition.generics.clone() };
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
        for opaque in method.result().find(|ty| types::opaque(ty).is_some()) {
            check_bounds(&types::opaque(&opaque).unwrap_or_default(), definition, task)?;
        }
    }
    for ty in &definition.types {
        if ty.is_generic() {
            check_generic(ty, definition, task)?;
        } else if !matching::may_cycle(ty, definition)
            || !unless_refused(check_bounds(&ty.bounds(), definition, task))?.unwrap_or(false)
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
            adapted.try_for_each(|ty| check_adapter(&ty.bounds()))?;
            return Ok(matching);
        }
    };
    Err(Error::new_spanned(definition.name(), message))
}

/// The trait with its error converted into `__Errors`, if it has an error that can be.
fn with_converted_error(mut definition: Definition) -> Option<Definition> {
    let name = error_of(&definition)?.name().clone();
    // `nb::Result<T, E>` is no `Result<T, E>`.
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

fn check_generic(ty: &Associated, definition: &Definition, task: &Task) -> Outcome<()> {
    if !ty.is_product() {
        let message = format!("no `where` clause can say that all have the same `{}`", ty.name());
        return Err(Error::new_spanned(ty.name(), message).into());
    }
    check_bounds(&ty.bounds(), definition, task).map(drop)
}

/// Makes sure that a `OneOf` has these bounds whenever its variants do. Says whether one of those
/// traits has a product that may lead back here.
fn check_bounds(all: &[TypeParamBound], definition: &Definition, task: &Task) -> Outcome<bool> {
    let bindings: Vec<_> = all.iter().flat_map(bounds::bindings).collect();
    let is_bound = |name: &str| bindings.iter().any(|(bound, _)| *bound == name);
    let yielded = all.iter().find_map(shape::yields).map(|(_, ty)| ty);
    if yielded.is_some_and(|ty| ty.own_types().iter().any(|own| definition.differs(own))) {
        check_adapter(all)?;
    }
    let mut may_cycle = false;
    for bound in all.iter().filter(|b| bounds::needs_impl(b) && !bounds::is_derived(b)) {
        let Some(path) = bounds::path(bound) else { continue };
        let name = &types::last(path).ident;
        let refusal = |why: String| Stop::from(Error::new_spanned(path, why));
        let unbound = |ty: &dyn std::fmt::Display| {
            refusal(format!("each `{name}` may have its own `{ty}`: write `{name}<{ty} = ...>`"))
        };
        if let Some(known) = standard::find(path)
            .or(shape::yields(bound).and_then(|_| standard::find(&name.clone().into())))
        {
            match known.associated {
                Some(ty) if !is_bound(ty) => return Err(unbound(&ty)),
                _ => continue,
            }
        }
        let Some(item) = task.find(path)? else {
            return Err(refusal(format!("`{name}` has no `#[forms]`: return it in a `Box`")));
        };
        let other = Definition::at(item, path)?;
        let variants = AnyOneOf::new(one_of::errors(None));
        let matching = prepare(&other, &variants)?;
        let mut shared = other.types.iter().chain(other.open_inherited()).filter(|t| t.is_same());
        if let Some(ty) = shared.find(|ty| !is_bound(&ty.name().to_string())) {
            return Err(unbound(ty.name()));
        }
        let is_plain = |bound: &TypeParamBound| {
            bounds::gives_a_job(bound)
                || !bounds::needs_impl(bound)
                || bounds::is_derived(bound)
                || bounds::path(bound).and_then(standard::find).is_some()
        };
        let is_converted = |ty: &Associated| {
            !matches!(ty.role, Role::Into(_)) || names::mentions(&ty.item.bounds, "Into")
        };
        let is_implied = |asked: &TypeParamBound| {
            let stated = || all.iter().chain(&other.supertraits).filter_map(bounds::path);
            let name = bounds::path(asked).map(|path| &types::last(path).ident);
            stated().any(|path| Some(&types::last(path).ident) == name)
        };
        if bound.has_self()
            || matching.needs_static()
            || !matching.forwarded().flat_map(|(method, _)| &method.self_bounds).all(is_implied)
            || !other.supertraits.iter().all(is_plain)
            || !other.types.iter().all(is_converted)
        {
            return Err(refusal(format!(
                "an enum of `{name}`s may not be one: return it in a `Box`"
            )));
        }
        may_cycle |= other.types.iter().any(|ty| matching::may_cycle(ty, &other));
        for (bound, value) in bounds::bindings(bound) {
            let converted = definition.meaning(value).filter(|ty| matches!(ty.role, Role::Into(_)));
            if converted.is_some_and(|ours| !can_convert(&other, bound, ours)) {
                return Err(refusal(format!("the `{bound}` of `{name}` cannot be converted")));
            }
        }
    }
    Ok(may_cycle)
}

/// Whether `OneOf` converts the type `name` of `other` into a type with the bounds of `ours`.
fn can_convert(other: &Definition, name: &Ident, ours: &Associated) -> bool {
    let Some(theirs) = other.associated(name) else { return false };
    if !theirs.is_same() {
        return true;
    }
    let spelt = |ty: &Associated| ty.bounds().iter().map(names::spell).collect::<Vec<_>>();
    let is_weaker = spelt(theirs).iter().all(|bound| spelt(ours).contains(bound));
    let converted = with_converted_error(other.clone())
        .filter(|d| !d.associated(name).is_some_and(Associated::is_same));
    let variants = AnyOneOf::new(one_of::errors(None));
    is_weaker
        && theirs.owner.is_some() == ours.owner.is_some()
        && converted.is_some_and(|converted| prepare(&converted, &variants).is_ok())
}

/// Refuses bounds that the adapter around a future or an iterator does not have.
fn check_adapter(all: &[TypeParamBound]) -> Result<()> {
    let is_lazy = |bound| {
        let name = bounds::path(bound).map(|path| types::last(path).ident.clone());
        name.and_then(|name| standard::find(&name.into())).is_some_and(|t| t.associated.is_some())
    };
    let lacks = |b: &&TypeParamBound| bounds::needs_impl(b) && !bounds::is_among(b, &["Clone"]);
    match all.iter().filter(lacks).find(|&bound| !is_lazy(bound)) {
        Some(bound) => Err(Error::new_spanned(bound, "what converts its results lacks this trait")),
        None => Ok(()),
    }
}

/// An `impl` that never applies. It has the compiler give `reason` to whoever needs it.
fn refuse(definition: &Definition, reason: &Error) -> Option<TokenStream> {
    let (quiet, path, first) = (quiet(), &definition.path, quote!(__A));
    let required = || definition.methods.iter().filter(|method| !method.has_default);
    let is_opaque = |ty: &Type| types::opaque(ty).is_some();
    let is_writable = definition.check_implementable().is_ok()
        && !definition.generics.has_self()
        && definition.types.iter().all(|ty| !ty.bounds().has_self())
        && definition.constants.iter().all(|constant| !constant.ty.has_self())
        && required().all(|m| m.result().find(is_opaque).is_empty() || !m.signature.has_self());
    let (conditions, helper) =
        definition.obligations(|ty| ty.of(&first)).ok().filter(|_| is_writable)?;

    let variants = AnyOneOf::new(parse_quote!(__Errors));
    let (generics, one_of) = (variants.generics(definition), variants.own_type());
    let types = definition.types.iter().map(|ty| ty.define(&ty.of(&first)));
    let constants = definition.constants.iter().map(|constant| {
        let (name, ty) = (&constant.ident, &constant.ty);
        quote!(const #name: #ty = <#first as #path>::#name;)
    });
    let methods = required().map(|method| {
        let signature = definition.signature(method, &generics);
        let body = method.pretend(quote!(<#first as #path>), &quote!(<() as __Refused>::never()));
        quote!(#signature { #body })
    });
    let message = format!("`{}` cannot be a product of an enum form: {reason}", definition.name());
    let message = message.replace('{', "{{").replace('}', "}}");
    let parameters = generics.split_for_impl().0;
    Some(quote! {
        #helper

        #[diagnostic::on_unimplemented(message = #message, label = "needed for this enum")]
        #[allow(dead_code)]
        trait __Refused {
            fn never<T>() -> T;
        }

        #[doc(hidden)]
        #[allow(unused_variables)]
        #quiet
        impl #parameters #path for #one_of
        where
            for<'__later> (): __Refused,
            #first: #path,
            #(#conditions,)*
        {
            #(#types)* #(#constants)* #(#methods)*
        }
    })
}
