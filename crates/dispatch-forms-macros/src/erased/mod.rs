//! The dyn form: one named wrapper around a private trait that can be `dyn`.
//!
//! The private trait has a copy of each method of the trait and of its supertraits, with products
//! and futures boxed. It is implemented for every implementation, and the wrapper calls it.

mod boxing;
mod extras;
mod family;
mod inline;
mod method;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, Ident, ItemTrait, Path, Result, parse_quote, parse2};

use self::family::{Family, Storage};
use crate::{
    bounds, names, quiet, runtime, standard,
    task::{self, Job, Outcome, Question, Task},
    types,
};

/// Writes the wrapper's `struct`, and all the rest too unless a supertrait is in doubt.
///
/// The `struct` must stand outside any block, and there it is not possible to ask whether a bare
/// `Read` is the user's own trait. So it is taken for std's, and [`complete`] finds out.
pub(crate) fn declare(task: &Task) -> Outcome<TokenStream> {
    let item: ItemTrait = parse2(task.item.clone())?;
    let (family, doubt) = presume(&item, task)?;
    let alloc = format_ident!("__alloc_{}", family.name().to_string().to_lowercase());
    if doubt.is_none() {
        let (declaration, rest) =
            (declaration(&item, &family, &family.field())?, write(&item, &family)?);
        return Ok(names::link_alloc(quote!(#declaration #rest), &alloc));
    }
    let (vis, holder) = (&item.vis, holder(&family));
    let (declared, (_, arguments, conditions)) =
        (&family.generics, family.generics.split_for_impl());
    let declaration = declaration(&item, &family, &quote!(<() as #holder #arguments>::Field))?;
    let rest = task.followed_by(Job::WrapperImpls).run();
    let holder = quote!(#[doc(hidden)] #vis trait #holder #declared #conditions { type Field; });
    let own = names::link_alloc(quote!(#declaration #holder), &alloc);
    Ok(quote!(#own #rest))
}

/// Writes what [`declare`] left out.
pub(crate) fn complete(task: &Task) -> Outcome<TokenStream> {
    let item: ItemTrait = parse2(task.item.clone())?;
    let (presumed, doubt) = presume(&item, task)?;
    let rest = Family::gather(&item, &mut |path, _| task.require(path)).and_then(|family| {
        let differs = presumed.generics.params.len() != family.generics.params.len();
        if let Some(path) = doubt.filter(|_| differs) {
            let name = &types::last(&path).ident;
            let message = format!("write `self::{name}`, to show that this is not std's `{name}`");
            return Err(Error::new_spanned(path, message).into());
        }
        Ok((family.field(), write(&item, &family)?))
    });
    // The field needs a type after an error too, or the compiler would add errors of its own.
    let (field, rest) =
        task::unless_refused(rest)?.unwrap_or_else(|e| (quote!(()), e.into_compile_error()));
    let (holder, (parameters, arguments, conditions)) =
        (holder(&presumed), presumed.generics.split_for_impl());
    Ok(quote! {
        impl #parameters #holder #arguments for () #conditions { type Field = #field; }
        #rest
    })
}

/// The trait through which the `struct` learns the type of its field.
fn holder(family: &Family) -> Ident {
    format_ident!("__Holds{}", family.name())
}

/// The family as far as it can be known outside a block, and a supertrait that is in doubt.
fn presume(item: &ItemTrait, task: &Task) -> Outcome<(Family, Option<Path>)> {
    let mut doubt = None;
    let family = Family::gather(item, &mut |path, inherits_types| {
        let (plain, name) = (types::without_arguments(path), &types::last(path).ident);
        let is_certain = plain.segments.len() > 1 || is_never_own(name);
        // A trait that mentions a supertrait's type shows that its `Read` is not std's.
        let known = standard::find(path);
        let known =
            known.filter(|known| is_certain || known.associated.is_some() || !inherits_types);
        if known.is_some() {
            doubt = doubt.take().or((!is_certain).then(|| path.clone()));
            if let Some(found) = task.find_standard(path)? {
                return Ok(found);
            }
        }
        let alias = format_ident!("{}_needs_forms_on_{}", item.ident, name, span = name.span());
        let question = Question::Here { path: plain, alias: Some(alias) };
        task.answer(question)?.ok_or_else(|| Error::new_spanned(path, "this has no forms").into())
    })?;
    Ok((family, doubt))
}

fn is_never_own(name: &Ident) -> bool {
    ["Clone", "Debug"].iter().any(|known| name == known)
}

fn declaration(item: &ItemTrait, family: &Family, field: &TokenStream) -> Result<TokenStream> {
    let (vis, name, generics) = (&item.vis, family.name(), &family.generics);
    let clones = if family.options.is_shared { " Its clones share one value." } else { "" };
    let about =
        format!("Any {} behind one type, at the price of a virtual call.{clones}", family.link());
    let conditions = &generics.where_clause;
    let space = inline::space(family)?;
    Ok(quote!(#[doc = #about] #vis struct #name #generics (#field, #space) #conditions;))
}

/// The private trait, and each `impl`.
fn write(item: &ItemTrait, family: &Family) -> Result<TokenStream> {
    let (quiet, vis, name) = (quiet(), &item.vis, family.name());
    let (parameters, arguments, conditions) = family.generics.split_for_impl();

    let (mut declarations, mut bridges, mut impls) = (Vec::new(), Vec::new(), Vec::new());
    let mut inner = family.inner_generics()?;
    for (index, definition) in family.traits.iter().enumerate() {
        definition.check_implementable()?;
        definition.check_constants()?;
        if family.options.is_shared && definition.name() == "Clone" {
            continue;
        }
        let mut members = Vec::new();
        members.extend(definition.types.iter().map(|ty| ty.define(family.value_of(ty.name()))));
        for method in &definition.methods {
            let copy = format_ident!("__{index}_{}", method.name());
            match method::erase(method, &copy, definition, family) {
                Ok(erased) => {
                    declarations.push(erased.declaration);
                    bridges.push(erased.bridge);
                    members.push(erased.member);
                    let asked = family.resolve(&method.self_bounds);
                    inner.make_where_clause().predicates.push(parse_quote!(__Inner: #(#asked)+*));
                }
                // No virtual call can reach an override of this method. The docs say so.
                Err(_) if method.is_optional() => {}
                Err(error) => return Err(error),
            }
        }
        let path = &definition.path;
        impls.push(
            quote!(#quiet impl #parameters #path for #name #arguments #conditions { #(#members)* }),
        );
    }
    let downcast = extras::downcast(family, vis);
    declarations.extend(downcast.as_ref().map(|erased| erased.declaration.clone()));
    bridges.extend(downcast.as_ref().map(|erased| erased.bridge.clone()));
    let downcast = downcast.map(|erased| erased.member);

    let (erased, erased_path, declared) =
        (family.erased_name(), family.erased(), family.erased_generics());
    let mut with_inner = declared.clone();
    types::merge(&mut with_inner, &inner);
    let (all_parameters, _, all_conditions) = with_inner.split_for_impl();
    if let Some(lifetime) = family.own_lifetime() {
        inner.make_where_clause().predicates.push(parse_quote!(__Inner: #lifetime));
    }
    let (inner_parameters, _, inner_conditions) = inner.split_for_impl();

    let mut auto: Vec<_> =
        family.bounds().filter(|bound| bounds::is_auto(bound)).cloned().collect();
    let constructor = match family.storage() {
        Storage::Boxed => quote!(__alloc::boxed::Box::new),
        Storage::Pinned => quote!(__alloc::boxed::Box::pin),
        Storage::Shared => quote!(__alloc::sync::Arc::new),
    };
    let runtime = runtime();
    let (implementor, fields) = match inline::space(family)? {
        Some(space) => (
            quote!(#runtime::Kind<__Inner>),
            quote!(#constructor(#runtime::Kind::<__Inner>::new()), <#space>::new(inner)),
        ),
        None => (quote!(__Inner), quote!(#constructor(inner))),
    };
    auto.extend(family.unpin());
    let about_new = format!("Hides which {} `inner` is.", family.link());
    let (debug, clone) = (extras::debug(family), extras::clone(family));
    Ok(quote! {
        #quiet
        #[allow(dead_code)]
        impl #parameters #name #arguments #conditions {
            #[doc = #about_new]
            #[inline]
            #vis fn new #inner_parameters (inner: __Inner) -> Self #inner_conditions {
                Self(#fields)
            }

            #downcast
        }

        #quiet
        trait #erased #declared: #(#auto)+* #conditions { #(#declarations)* }

        #quiet
        impl #all_parameters #erased_path for #implementor #all_conditions { #(#bridges)* }

        #(#impls)*
        #debug
        #clone
    })
}
