//! The variants of a user's enum.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Fields, Ident, ItemEnum, Member, Result, Type, TypeParamBound, parse_quote};

use super::explain;
use crate::{matching::Variants, method::Method, one_of, types};

pub(super) struct Families {
    /// Each variant's name, and its field if it has one.
    variants: Vec<(Ident, Option<Member>)>,
    /// Each variant's type as the user wrote it.
    pub(super) written: Vec<Type>,
    /// The same types as generated code names them.
    pub(super) held: Vec<Type>,
}

impl Families {
    pub(super) fn new(item: &ItemEnum) -> Result<Self> {
        if item.variants.is_empty() {
            return Err(Error::new_spanned(&item.ident, "an enum form needs at least one variant"));
        }
        let (mut variants, mut held) = (Vec::new(), Vec::new());
        for variant in &item.variants {
            let name = &variant.ident;
            held.push(match Vec::from_iter(&variant.fields)[..] {
                [field] => field.ty.clone(),
                [] if matches!(variant.fields, Fields::Unit) => parse_quote!(#name),
                _ => {
                    let message = format!(
                        "a variant holds one implementation of the trait: write `{name}(Type)`, or \
                         `{name}` alone for a unit struct of that name"
                    );
                    return Err(Error::new_spanned(variant, message));
                }
            });
            variants.push((name.clone(), variant.fields.members().next()));
        }
        Ok(Self { variants, written: held.clone(), held })
    }

    pub(super) fn name(&self, index: usize) -> &Ident {
        &self.variants[index].0
    }

    /// The pattern of a variant of the enum that `owner` names.
    pub(super) fn pattern_of(
        &self,
        owner: &TokenStream,
        index: usize,
        field: &TokenStream,
    ) -> TokenStream {
        match &self.variants[index] {
            (name, Some(member)) => quote!(#owner::#name { #member: #field }),
            (name, None) => quote!(#owner::#name),
        }
    }
}

impl Variants for Families {
    fn held(&self) -> &[Type] {
        &self.held
    }

    fn pattern(&self, index: usize, field: TokenStream) -> TokenStream {
        self.pattern_of(&quote!(Self), index, &field)
    }

    fn unit(&self, index: usize) -> Option<TokenStream> {
        let (held, (name, field)) = (&self.held[index], &self.variants[index]);
        field.is_none().then(|| quote_spanned!(name.span()=> #held {}))
    }

    fn are_all_in(&self, pointer: &str) -> bool {
        self.written.iter().all(|ty| types::inside(ty, pointer).is_some())
    }

    fn rebuild(&self, index: usize, value: TokenStream) -> TokenStream {
        let rebuilt = self.pattern(index, value.clone());
        if self.unit(index).is_some() { quote!({ let _ = #value; #rebuilt }) } else { rebuilt }
    }

    fn product_type(&self, products: &[Type], error: Option<&Type>) -> Type {
        one_of::type_of(products, error)
    }

    fn product(&self, index: usize, error: Option<&Type>, value: TokenStream) -> TokenStream {
        one_of::value_of(index, self.held.len(), error, value)
    }

    fn opaque(
        &self,
        bounds: &[TypeParamBound],
        method: &Method,
        value: TokenStream,
    ) -> TokenStream {
        if self.held.len() == 1 { value } else { explain::opaque(bounds, method, value) }
    }
}
