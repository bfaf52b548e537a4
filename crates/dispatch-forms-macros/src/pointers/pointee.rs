//! What a pointer's `impl` points to.
//!
//! One `impl` for `T: ?Sized` is the rule. But it cannot call a method that says
//! `where Self: Sized`, and would run that method's default in place of an override. So a trait
//! with such a default gets one `impl` for sized types, and one for each unsized type: those cannot
//! be given such a method, so its default is all that there is.

use quote::{format_ident, quote};
use syn::{GenericArgument, Generics, Ident, Type, parse_quote};

use crate::{
    associated::Associated,
    bounds,
    definition::Definition,
    method::{Method, Receiver},
    names,
    task::{Outcome, Task},
    types::{self, Typed},
};

pub(super) struct Pointee {
    pub(super) ty: Type,
    /// The trait's parameters and the type's, and that the type has the trait.
    pub(super) generics: Generics,
    pub(super) is_sized: bool,
    /// Whether it is one kind of type, as opposed to a parameter.
    pub(super) is_special: bool,
    /// The associated types that a `dyn` type names.
    named: Vec<Ident>,
}

impl Pointee {
    pub(super) fn all(definition: &Definition, task: &Task) -> Outcome<Vec<Self>> {
        let is_sized = super::needs_sized(definition);
        let is_split = !is_sized && definition.methods.iter().any(Method::is_optional);
        let (path, name) = (&definition.path, names::fresh("Pointee", &task.item));
        let relaxed = (!is_sized && !is_split).then(|| quote!(+ ?::core::marker::Sized));
        let mut generics = definition.parameters();
        generics.params.push(parse_quote!(#name: #path #relaxed));
        let (ty, is_sized) = (parse_quote!(#name), relaxed.is_none());
        let mut all = vec![Self { ty, generics, is_sized, is_special: false, named: Vec::new() }];
        if !is_split {
            return Ok(all);
        }

        let mut special = |ty: Type, parameters: Generics, named: &[Ident]| {
            let mut generics = definition.parameters();
            types::merge(&mut generics, &parameters);
            generics.make_where_clause().predicates.push(parse_quote!(#ty: #path));
            all.push(Self { ty, generics, is_sized: false, is_special: true, named: named.into() });
        };
        let Some(family) = family(definition, task)? else { return Ok(all) };
        // Only a `dyn` type's own name can say what a supertrait's type is.
        if definition.inherited.is_empty() {
            special(parse_quote!(::core::primitive::str), parse_quote!(), &[]);
            special(parse_quote!([__Item]), parse_quote!(<__Item>), &[]);
        }
        if let Some(open) = open_types(&family) {
            let named: Vec<_> = open.iter().map(|ty| ty.name().clone()).collect();
            let values: Vec<_> = named.iter().map(parameter_for).collect();
            let bindings = named.iter().zip(&values);
            let bindings = bindings.map(|(n, v)| -> GenericArgument { parse_quote!(#n = #v) });
            let object = types::with_arguments(path, bindings);
            let (send, sync) = (quote!(+ ::core::marker::Send), quote!(+ ::core::marker::Sync));
            let bounds = open.iter().map(|ty| {
                let bounds = Vec::from_iter(ty.item.bounds.clone()).replace(|own| {
                    let value = parameter_for(&types::associated(own)?.ident);
                    Some(parse_quote!(#value))
                });
                quote!(#(#bounds)+*)
            });
            let parameters: Generics = parse_quote!(<'__object, #(#values: #bounds),*>);
            for auto in [quote!(), send.clone(), sync.clone(), quote!(#send #sync)] {
                special(parse_quote!((dyn #object #auto + '__object)), parameters.clone(), &named);
            }
        }
        Ok(all)
    }

    pub(super) fn value_of(&self, ty: &Associated) -> Type {
        if self.named.contains(ty.name()) {
            let parameter = parameter_for(ty.name());
            return parse_quote!(#parameter);
        }
        ty.of(&self.ty)
    }
}

fn parameter_for(associated: &Ident) -> Ident {
    format_ident!("__Its{associated}")
}

/// The trait and all its supertraits. `None` if one is unknown, or needs `Self` to be sized.
fn family(definition: &Definition, task: &Task) -> Outcome<Option<Vec<Definition>>> {
    let (mut family, mut at) = (vec![definition.clone()], 0);
    while let Some(supertraits) = family.get(at).map(|member| member.supertraits.clone()) {
        if supertraits.iter().any(bounds::implies_sized) {
            return Ok(None);
        }
        for path in supertraits.iter().filter(|b| bounds::needs_impl(b)).filter_map(bounds::path) {
            let found = if at == 0 { task.find(path)? } else { task.find_if_near(path)? };
            let Some(item) = found else { return Ok(None) };
            let member = Definition::at(item, path)?;
            let name = |member: &Definition| names::spell(types::last(&member.path));
            if family.iter().all(|known| name(known) != name(&member)) {
                family.push(member);
            }
        }
        at += 1;
    }
    Ok(Some(family))
}

/// The associated types that `dyn Trait` must name, or `None` if no such type can be written.
fn open_types(family: &[Definition]) -> Option<Vec<Associated>> {
    let all: Vec<_> = family.iter().flat_map(|member| &member.types).collect();
    let is_ambiguous = |ty: &&Associated| all.iter().filter(|t| t.name() == ty.name()).count() > 1;
    let supertraits = || family.iter().flat_map(|member| &member.supertraits);
    let is_fixed = |ty: &Associated| {
        supertraits().flat_map(bounds::bindings).any(|(name, _)| name == ty.name())
    };
    let open: Vec<_> = all.iter().copied().filter(|ty| !is_fixed(ty)).cloned().collect();
    let is_open = |own: &Type| {
        open.iter().any(|ty| types::associated(own).is_some_and(|name| name.ident == *ty.name()))
    };
    let can_be_written = !all.iter().any(is_ambiguous)
        && supertraits().all(|bound| bound.own_types().is_empty())
        && open.iter().flat_map(|ty| ty.bounds().own_types()).all(|own| is_open(&own))
        && family.iter().all(is_dyn_compatible);
    can_be_written.then_some(open)
}

fn is_dyn_compatible(definition: &Definition) -> bool {
    let is_callable = |method: &Method| {
        let mut signature = method.signature.clone();
        signature.generics.where_clause = None;
        method.receiver != Receiver::Missing
            && method.signature.asyncness.is_none()
            && method.type_parameters().next().is_none()
            && method.self_bounds.iter().all(bounds::is_auto)
            && !names::mentions(&signature, "impl")
            && !signature.has_self()
    };
    definition.check_readable().is_ok()
        && definition.constants.is_empty()
        && definition.types.iter().all(|ty| !ty.is_generic() && !ty.bounds().has_self())
        && definition.methods.iter().all(|method| method.needs_sized || is_callable(method))
}
