//! Whether a `OneOf` has some bounds whenever its variants do.
//!
//! Only the traits that the bounds name are looked at. The traits that those name in turn may not
//! be in scope, so they are judged by their names.

use std::fmt::Display;

use syn::{Error, Ident, Path, Result, TypeParamBound};

use super::{AnyOneOf, prepare, with_converted_error};
use crate::{
    associated::{Associated, Role},
    bounds,
    definition::Definition,
    matching, names, one_of, shape, standard,
    task::{Outcome, Task},
    types::{self, Typed},
};

pub(super) fn check_generic(ty: &Associated, definition: &Definition, task: &Task) -> Outcome<()> {
    if !ty.is_product() {
        let message = format!("no `where` clause can say that all have the same `{}`", ty.name());
        return Err(Error::new_spanned(ty.name(), message).into());
    }
    check_bounds(&ty.bounds(), definition, task).map(drop)
}

/// Refuses bounds that may not hold. Says whether one of their traits has a product that may lead
/// back to `definition`.
pub(super) fn check_bounds(
    all: &[TypeParamBound],
    definition: &Definition,
    task: &Task,
) -> Outcome<bool> {
    let yielded = all.iter().find_map(shape::yields).map(|(_, ty)| ty);
    if yielded.is_some_and(|ty| ty.own_types().iter().any(|own| definition.differs(own))) {
        check_adapter(all)?;
    }
    let mut may_cycle = false;
    for bound in all.iter().filter(|bound| bounds::needs_impl(bound) && !bounds::is_derived(bound))
    {
        let Some(path) = bounds::path(bound) else { continue };
        if let Some(known) = standard::find(path).or(standard::find_lazy(path)) {
            known.associated.iter().try_for_each(|name| check_bound_type(all, path, name))?;
            continue;
        }
        let Some(item) = task.find(path)? else {
            return Err(refusal(path, "has no `#[forms]`: return it in a `Box`").into());
        };
        let other = Definition::at(item, path)?;
        check_trait(&other, all)?;
        for (name, value) in bounds::bindings(bound) {
            let converted = definition.meaning(value).filter(|ty| matches!(ty.role, Role::Into(_)));
            if converted.is_some_and(|ours| !can_convert(&other, name, ours)) {
                return Err(refusal(path, format!("cannot have its `{name}` converted")).into());
            }
        }
        may_cycle |= other.types.iter().any(|ty| matching::may_cycle(ty, &other));
    }
    Ok(may_cycle)
}

/// Refuses bounds that the adapter around a future or an iterator does not have.
pub(super) fn check_adapter(all: &[TypeParamBound]) -> Result<()> {
    let asked = all.iter().filter(|b| bounds::needs_impl(b) && !bounds::is_among(b, &["Clone"]));
    match asked.filter_map(bounds::path).find(|path| standard::find_lazy(path).is_none()) {
        Some(path) => Err(refusal(path, "is lost when what a product yields is converted")),
        None => Ok(()),
    }
}

/// Refuses a trait whose own `impl` for `OneOf` asks for more than the bounds `all` give.
fn check_trait(other: &Definition, all: &[TypeParamBound]) -> Result<()> {
    let variants = AnyOneOf::new(one_of::errors(None));
    let matching = prepare(other, &variants)?;
    for shared in other.types.iter().chain(other.open_inherited()).filter(|ty| ty.is_same()) {
        check_bound_type(all, &other.path, shared.name())?;
    }

    let is_stated = |asked: &TypeParamBound| {
        let name = |bound| bounds::path(bound).map(|path| &types::last(path).ident);
        all.iter().chain(&other.supertraits).any(|stated| name(stated) == name(asked))
    };
    let is_convertible = |ty: &Associated| {
        !matches!(ty.role, Role::Into(_)) || names::mentions(&ty.item.bounds, "Into")
    };
    let methods = || matching.forwarded().map(|(method, _)| method);
    let opaque = methods().filter(|m| !m.says_future).flat_map(|m| types::opaques(&m.result()));
    let products = other.types.iter().filter(|ty| ty.is_product()).map(Associated::bounds);
    let mut further = opaque.chain(products).flatten().chain(other.supertraits.clone());

    let holds = !matching.needs_static()
        && !names::mentions(&other.path, "Self")
        && methods().flat_map(|method| &method.self_bounds).all(is_stated)
        && other.types.iter().all(is_convertible)
        && further.all(|bound| may_hold(&bound));
    let why = "may not hold of an enum of its implementations: return it in a `Box`";
    if holds { Ok(()) } else { Err(refusal(&other.path, why)) }
}

/// Whether, by its name, this may be a trait that `OneOf` has.
fn may_hold(bound: &TypeParamBound) -> bool {
    const FOREIGN: [&str; 8] =
        ["AsyncRead", "AsyncWrite", "Deref", "Fn", "FnMut", "FnOnce", "IntoIterator", "Stream"];
    !bounds::needs_impl(bound)
        || bounds::is_derived(bound)
        || bounds::path(bound).and_then(standard::find).is_some()
        || (bounds::gives_a_job(bound) && !bounds::is_among(bound, &FOREIGN))
}

/// Refuses bounds that leave a type open, since the variants must agree on it.
fn check_bound_type(all: &[TypeParamBound], owner: &Path, name: &impl Display) -> Result<()> {
    if all.iter().flat_map(bounds::bindings).any(|(bound, _)| *bound == name.to_string()) {
        return Ok(());
    }
    Err(refusal(owner, format!("may have another `{name}` for each variant: add `<{name} = ...>`")))
}

/// Whether `OneOf` converts the type `name` of `other` into a type with the bounds of `ours`.
fn can_convert(other: &Definition, name: &Ident, ours: &Associated) -> bool {
    let Some(theirs) = other.associated(name).filter(|ty| ty.is_same()) else {
        return other.associated(name).is_some();
    };
    let Some(converted) = with_converted_error(other.clone()) else { return false };
    let spelt = |ty: &Associated| ty.bounds().iter().map(names::spell).collect::<Vec<_>>();
    converted.associated(name).is_some_and(|ty| !ty.is_same())
        && spelt(theirs).iter().all(|bound| spelt(ours).contains(bound))
        // An inherited type's bounds are unknown, unless it is the very same type.
        && theirs.owner.is_some() == ours.owner.is_some()
        && prepare(&converted, &AnyOneOf::new(one_of::errors(None))).is_ok()
}

fn refusal(path: &Path, why: impl Display) -> Error {
    Error::new_spanned(path, format!("`{}` {why}", types::last(path).ident))
}
