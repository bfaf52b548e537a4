//! Keeps the meaning of the types that the user wrote at an enum.
//!
//! An `impl` imports all of the trait's module, which may have other types of the same names. So
//! the user's types get aliases, outside the reach of that import.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{
    GenericArgument, GenericParam, Generics, ItemTrait, Path, Type, parse_quote, spanned::Spanned,
};

use crate::{
    names,
    types::{self, Typed},
};

pub(super) struct Shield<'a> {
    generics: &'a Generics,
    is_needed: bool,
    count: usize,
    pub(super) aliases: TokenStream,
}

impl<'a> Shield<'a> {
    pub(super) fn new(generics: &'a Generics, is_needed: bool) -> Self {
        Self { generics, is_needed, count: 0, aliases: TokenStream::new() }
    }

    pub(super) fn protect(&mut self, ty: &Type) -> Type {
        if !self.is_needed {
            return ty.clone();
        }
        // An alias cannot hold `Self` or an elided lifetime, so then its parts get aliases.
        let is_borrowed = |ty: &Type| matches!(ty, Type::Reference(to) if to.lifetime.is_none());
        ty.replace(|part| {
            let can_be_named = !matches!(part, Type::TraitObject(_) | Type::Paren(_))
                && part.find(is_borrowed).is_empty()
                && !["Self", "_"].iter().any(|word| names::mentions(part, word));
            let is_parameter = names::is_type_parameter(part, self.generics);
            (can_be_named && !is_parameter).then(|| self.alias(part))
        })
    }

    /// `path`, which leads to `item`, with the types in its arguments protected.
    pub(super) fn protect_path(&mut self, path: &Path, item: &ItemTrait) -> Path {
        let mut parameters = item.generics.params.iter();
        let arguments = types::arguments(types::last(path)).into_iter().map(|argument| {
            let mut argument = argument.clone();
            match (&mut argument, parameters.next()) {
                (GenericArgument::Type(ty), Some(GenericParam::Type(_))) => *ty = self.protect(ty),
                // A constant's name looks like a type's.
                (GenericArgument::Type(name), Some(GenericParam::Const(constant))) => {
                    *name = self.constant(name, &constant.ty);
                }
                (GenericArgument::AssocType(binding), _) => binding.ty = self.protect(&binding.ty),
                _ => {}
            }
            argument
        });
        types::set_arguments(path, arguments.collect())
    }

    fn alias(&mut self, ty: &Type) -> Type {
        let name = format_ident!("__Type{}", self.count, span = ty.span());
        self.count += 1;
        let used = self.generics.params.iter().filter(|p| names::mentions_parameter(ty, p));
        let mut generics: Generics = parse_quote!(<#(#used),*>);
        // A bound is needed only to make sense of `T::Name`.
        for parameter in generics.type_params_mut() {
            if !names::spell(ty).contains(&format!("{} ::", parameter.ident)) {
                parameter.bounds.clear();
            }
        }
        generics.lifetimes_mut().for_each(|parameter| parameter.bounds.clear());
        let (parameters, arguments, _) = generics.split_for_impl();
        self.aliases
            .extend(quote!(#[allow(type_alias_bounds, dead_code)] type #name #parameters = #ty;));
        parse_quote!(#name #arguments)
    }

    fn constant(&mut self, value: &Type, ty: &Type) -> Type {
        if !self.is_needed || names::mentions_any(value, self.generics) {
            return value.clone();
        }
        let name = format_ident!("__VALUE{}", self.count);
        self.count += 1;
        self.aliases.extend(quote!(const #name: #ty = #value;));
        parse_quote!(#name)
    }
}
