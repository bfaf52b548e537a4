//! What a product needs so that it agrees with its factory about other associated types.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Ident, Result, Type, TypeParamBound, parse_quote};

use crate::{
    associated::{Associated, Role},
    bounds,
    definition::Definition,
    runtime,
    shape::{Shape, Wrap, yields},
    types::Typed,
};

#[derive(Default)]
pub(crate) struct Adaptation {
    /// For a future or an iterator that yields what differs: its bound, and the shape of that.
    yielded: Option<(TypeParamBound, Shape)>,
    /// Its [`converted_error`].
    pub(crate) error: Option<Type>,
}

impl Adaptation {
    pub(crate) fn of(product: &Associated, definition: &Definition) -> Result<Self> {
        let bounds = product.bounds();
        let mut adaptation = Self { yielded: None, error: converted_error(&bounds, definition) };
        let Some(bound) = bounds.iter().find(|bound| yields(bound).is_some()) else {
            return Ok(adaptation);
        };
        // The adapter's type is named, so it holds a function pointer.
        let lasts = Some(parse_quote!('_));
        let shape = Shape::yielded(&bounds, &|ty| definition.differs(ty), lasts)?;
        if !shape.is_unchanged() {
            if yields_itself(product, definition, &mut Vec::new()) {
                let message = format!(
                    "`{}` yields itself, so a form's type for it would never end: box it",
                    product.name()
                );
                return Err(Error::new_spanned(product.name(), message));
            }
            adaptation.yielded = Some((bound.clone(), shape));
        }
        Ok(adaptation)
    }

    pub(crate) fn has_adapter(&self) -> bool {
        self.yielded.is_some()
    }

    /// The type of `own` inside its adapter. `resolve` gives the form's types.
    pub(crate) fn adapter_type(&self, own: Type, resolve: &dyn Fn(&Type) -> Type) -> Type {
        let Some((name, ty)) = self.yielded.as_ref().and_then(|(bound, _)| yields(bound)) else {
            return own;
        };
        let (runtime, after) = (runtime(), resolve(ty));
        let owner = if name == "Output" { quote!(future::Future) } else { quote!(iter::Iterator) };
        parse_quote!(#runtime::Mapped<#own, fn(<#own as ::core::#owner>::#name) -> #after>)
    }

    pub(crate) fn adapt(&self, value: TokenStream, wrap: Wrap<'_>) -> TokenStream {
        match &self.yielded {
            Some((_, shape)) => shape.convert(value, wrap),
            None => value,
        }
    }
}

/// The type into which a product with these bounds must convert the error that it shares with its
/// factory.
pub(crate) fn converted_error(bounds: &[TypeParamBound], definition: &Definition) -> Option<Type> {
    let own = bounds.iter().filter(|bound| yields(bound).is_none());
    own.flat_map(bounds::bindings).find_map(|(_, ty)| match &definition.meaning(ty)?.role {
        Role::Into(target) => Some((**target).clone()),
        _ => None,
    })
}

fn yields_itself<'a>(
    product: &'a Associated,
    definition: &'a Definition,
    around: &mut Vec<&'a Ident>,
) -> bool {
    if around.contains(&product.name()) {
        return true;
    }
    around.push(product.name());
    let bounds = product.bounds();
    let yielded = bounds.iter().filter_map(yields).flat_map(|(_, ty)| ty.own_types());
    let mut products = yielded.filter_map(|own| definition.meaning(&own));
    let found = products.any(|next| yields_itself(next, definition, around));
    around.pop();
    found
}
