//! An associated type, and what a form makes of it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Ident, Path, Result, TraitItemType, Type, TypeParamBound, parse_quote};

use crate::{bounds, options::TypeOptions, types};

#[derive(Clone)]
pub(crate) struct Associated {
    pub(crate) item: TraitItemType,
    /// The trait that has it. For a supertrait's type, that may be unknown.
    pub(crate) owner: Option<Path>,
    pub(crate) role: Role,
    /// A product's type in the dyn form, and what that asks of the product.
    pub(crate) erased: Option<(Type, Vec<TypeParamBound>)>,
    /// Why it is the same for all, although it is bound as a product is.
    pub(crate) no_product: Option<String>,
}

/// What becomes of an associated type when several implementations hide behind one form.
#[derive(Clone)]
pub(crate) enum Role {
    /// Each has its own, which is wrapped in turn.
    Product,
    /// All have the same one.
    Same,
    /// Each has its own, which converts into this.
    Into(Box<Type>),
}

impl Associated {
    pub(crate) fn new(item: TraitItemType, owner: Option<Path>) -> Result<Self> {
        let options = TypeOptions::parse(&item.attrs)?;
        let converts = item.bounds.iter().filter_map(bounds::path).find_map(|path| {
            let name = Some(types::last(path)).filter(|name| name.ident == "Into")?;
            types::type_arguments(name).first().map(|&target| target.clone())
        });
        let has_job = options.erased.is_some() || item.bounds.iter().any(bounds::gives_a_job);
        let is_unsized = item.bounds.iter().any(bounds::is_relaxed) && options.erased.is_none();
        let role = match (options.into, options.is_product, converts) {
            (Some(target), ..) => Role::Into(Box::new(target)),
            (None, None, Some(target)) if !has_job => Role::Into(Box::new(target)),
            (None, is_product, _) if is_product.unwrap_or(has_job && !is_unsized) => Role::Product,
            _ => Role::Same,
        };
        Ok(Self { item, owner, role, erased: options.erased, no_product: None })
    }

    pub(crate) fn name(&self) -> &Ident {
        &self.item.ident
    }

    /// Its bounds, without `?Sized`.
    pub(crate) fn bounds(&self) -> Vec<TypeParamBound> {
        self.item.bounds.iter().filter(|bound| !bounds::is_relaxed(bound)).cloned().collect()
    }

    /// This type as `implementation` has it.
    pub(crate) fn of(&self, implementation: &impl ToTokens) -> Type {
        let (name, arguments) = (self.name(), self.item.generics.split_for_impl().1);
        match &self.owner {
            Some(owner) => parse_quote!(<#implementation as #owner>::#name #arguments),
            None => parse_quote!(#implementation::#name #arguments),
        }
    }

    /// `type Name = value;`
    pub(crate) fn define(&self, value: &Type) -> TokenStream {
        let (name, generics) = (self.name(), &self.item.generics);
        let conditions = &generics.where_clause;
        quote!(type #name #generics = #value #conditions;)
    }

    pub(crate) fn is_generic(&self) -> bool {
        !self.item.generics.params.is_empty()
    }

    pub(crate) fn is_same(&self) -> bool {
        matches!(self.role, Role::Same)
    }

    pub(crate) fn is_product(&self) -> bool {
        matches!(self.role, Role::Product)
    }
}
