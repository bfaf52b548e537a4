//! `#[enum_form]`: the traits, `From` and `TryFrom` for a user's enum.

mod conversions;
mod explain;
mod families;
mod shield;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Error, Generics, ItemEnum, ItemTrait, Path, Result, Token, Type, parse::Parser, parse_quote,
    parse2, punctuated::Punctuated,
};

use self::{families::Families, shield::Shield};
use crate::{
    associated::Role,
    conditional,
    definition::{self, Definition},
    is_named,
    matching::{self, Matching},
    names, quiet,
    shape::Shape,
    task::{Job, Outcome, Task},
    types,
};

/// Keeps the enum, and asks for the definition of each trait.
pub(crate) fn start(options: TokenStream, mut item: ItemEnum) -> Result<TokenStream> {
    if let Some(cases) = conditional::split_enum(&options, &item) {
        return Ok(cases);
    }
    // Several such attributes count as one, so that each trait can learn about the others' types.
    let mut paths = parse_paths(options)?;
    for more in item.attrs.extract_if(.., |attribute| is_named(attribute, "enum_form")) {
        paths.extend(parse_paths(more.meta.require_list()?.tokens.clone())?);
    }
    let wants_try_from = paths.extract_if(.., |path| path.is_ident("try_from")).count() > 0;
    if paths.is_empty() && !wants_try_from {
        let message = "name the trait to implement, as in `#[enum_form(Store)]`";
        return Err(Error::new(Span::call_site(), message));
    }
    let families = Families::new(&item)?;
    let from = conversions::from(&item, &families);
    let try_from = wants_try_from.then(|| conversions::try_from(&item, &families));

    let mut outline = ItemEnum { attrs: Vec::new(), ..item.clone() };
    outline.variants.iter_mut().for_each(|variant| variant.attrs.clear());
    let impls = Task::new(Job::Enum, quote!(#(#paths),*), outline).run();
    Ok(quote!(#item #from #try_from #impls))
}

fn parse_paths(options: TokenStream) -> Result<Vec<Path>> {
    Ok(Punctuated::<Path, Token![,]>::parse_terminated.parse2(options)?.into_iter().collect())
}

pub(crate) fn implement(task: &Task) -> Outcome<TokenStream> {
    let (paths, item) =
        (parse_paths(task.options.clone())?, parse2::<ItemEnum>(task.item.clone())?);
    let found = paths.iter().map(|path| task.require(path)).collect::<Outcome<Vec<_>>>()?;

    let mut shield = Shield::new(&item.generics, paths.iter().any(|path| path.segments.len() > 1));
    let mut families = Families::new(&item)?;
    families.held = families.held.iter().map(|held| shield.protect(held)).collect();
    let (name, arguments) = (&item.ident, item.generics.split_for_impl().1);
    let enum_type = shield.protect(&parse_quote!(#name #arguments));
    let paths: Vec<_> = paths.iter().zip(&found).map(|(p, t)| shield.protect_path(p, t)).collect();

    let define = |(found, path)| define(found, path, &item.generics);
    let mut definitions = found.into_iter().zip(&paths).map(define).collect::<Result<Vec<_>>>()?;
    definition::share(&mut definitions);
    for (index, path) in paths.iter().enumerate() {
        convert_types(&mut definitions, index, path)?;
    }

    share_what_cannot_be_wrapped(&mut definitions);

    let impls = definitions.iter().zip(&paths).map(|(definition, path)| {
        let import = import_module(path).filter(|_| definition.options.foreign.is_none());
        let written = write(definition, &families, &enum_type, &item.generics);
        let written = written.unwrap_or_else(Error::into_compile_error);
        quote!(const _: () = { #import #written };)
    });
    let aliases = shield.aliases;
    Ok(quote!(#aliases #(#impls)*))
}

/// The trait as the attribute names it, or for any arguments if it gives none.
fn define(mut item: ItemTrait, path: &Path, taken: &Generics) -> Result<Definition> {
    names::avoid(&mut item, taken);
    match types::last(&types::without_bindings(path)).arguments.is_none() {
        true => Definition::generic(item, path),
        false => Definition::at(item, path),
    }
}

/// Takes each `Name = Type` in the path of the trait at `index` as a conversion. A supertrait's
/// type is converted for each trait that knows it.
fn convert_types(definitions: &mut [Definition], index: usize, path: &Path) -> Result<()> {
    for (name, target) in types::bindings(types::last(path)) {
        let role = Role::Into(Box::new(target.clone()));
        let owner_in = |definition: &Definition| {
            definition.associated(name).map(|ty| ty.owner.as_ref().map(names::spell))
        };
        let Some(owner) = owner_in(&definitions[index]) else {
            return Err(Error::new_spanned(name, format!("the trait has no `type {name}`")));
        };
        for definition in definitions.iter_mut().filter(|d| owner_in(d).as_ref() == Some(&owner)) {
            definition.set_role(name, &role);
        }
    }
    Ok(())
}

/// Takes a type to be the same for all if an enum cannot wrap it, as when a method takes it back.
/// Only its bounds made it a product, and they do so for a colour or a buffer too.
fn share_what_cannot_be_wrapped(definitions: &mut [Definition]) {
    let mut reasons = Vec::new();
    for definition in &*definitions {
        for product in definition.all_types().filter(|ty| ty.is_product() && !ty.is_generic()) {
            let is_it =
                |ty: &Type| definition.meaning(ty).is_some_and(|t| t.name() == product.name());
            let mut required = definition.methods.iter().filter(|method| !method.is_optional());
            let reason = required.find_map(|method| Shape::of_call(method, &is_it).err());
            reasons.extend(reason.map(|reason| (product.name().clone(), reason.to_string())));
        }
    }
    for (name, reason) in reasons {
        let all = definitions.iter_mut().flat_map(|d| d.types.iter_mut().chain(&mut d.inherited));
        for ty in all.filter(|ty| *ty.name() == name && ty.is_product()) {
            (ty.role, ty.no_product) = (Role::Same, Some(reason.clone()));
        }
    }
}

/// Brings the names of the trait's module into scope, since its signatures use them.
fn import_module(path: &Path) -> Option<TokenStream> {
    let (quiet, root, modules) = (quiet(), path.leading_colon, path.segments.iter().rev().skip(1));
    let modules = modules.rev();
    (path.segments.len() > 1)
        .then(|| quote!(#quiet #[allow(unused_imports)] use #root #(#modules::)* *;))
}

fn write(
    definition: &Definition,
    families: &Families,
    enum_type: &Type,
    of_enum: &Generics,
) -> Result<TokenStream> {
    let matching = Matching::new(definition, families)?;
    let is_open = |ty: &Type| {
        !definition.generics.params.is_empty() || names::mentions_type_parameter(ty, of_enum)
    };
    let (open, known): (Vec<_>, Vec<_>) =
        (0..families.held.len()).partition(|&index| is_open(&families.held[index]));
    let compared = known.strip_prefix(&[0]).unwrap_or_default();
    let (mut conditions, helpers) = explain::agreement(definition, families, compared);
    conditions.extend(open.iter().flat_map(|&index| matching.conditions(index)));
    let mut generics = of_enum.clone();
    generics.params.extend(definition.generics.params.iter().cloned());
    if !open.is_empty() {
        let types = definition.types.iter().filter(|ty| !matching::may_cycle(ty, definition));
        let products = types.filter(|ty| ty.is_product());
        conditions.extend(products.filter_map(|ty| matching.bounds_hold(ty)));
        conditions.extend(matching.resolve(&types::predicates(&definition.generics)));
    }
    if matching.needs_static() {
        types::require_static(&mut generics);
    }
    generics.make_where_clause().predicates.extend(conditions);

    let (quiet, path, members) = (quiet(), &definition.path, matching.members(&generics)?);
    let (parameters, _, conditions) = generics.split_for_impl();
    Ok(quote!(#helpers #quiet impl #parameters #path for #enum_type #conditions { #members }))
}
