//! What is written inside `#[forms(...)]`.

use proc_macro2::TokenStream;
use syn::{
    Attribute, Ident, ItemTrait, PathSegment, Result, Token, TraitItem, Type, TypeParamBound,
    meta::{self, ParseNestedMeta},
    parse::{ParseStream, Parser},
};

/// The options on a trait that asks for a dyn form.
pub(crate) struct Wrapper {
    /// Its name, and the associated types that it fixes.
    pub(crate) name: PathSegment,
    /// What it asks of its contents beyond the trait.
    pub(crate) bounds: Vec<TypeParamBound>,
    pub(crate) is_shared: bool,
    /// The method whose result its `Debug` shows.
    pub(crate) debug: Option<Ident>,
}

impl Wrapper {
    pub(crate) fn parse(options: TokenStream) -> Result<Option<Self>> {
        let (mut named, mut is_shared, mut debug) = (None, false, None);
        let parser = meta::parser(|option| {
            match word(&option).as_str() {
                "dyn" => named = Some((option.value()?.parse()?, more_bounds(option.input)?)),
                "shared" => is_shared = true,
                "debug" => debug = Some(option.value()?.parse()?),
                _ => {
                    return Err(
                        option.error("a trait takes `dyn = Name`, `shared` and `debug = method`")
                    );
                }
            }
            Ok(())
        });
        parser.parse2(options.clone())?;
        match named {
            Some((name, bounds)) => Ok(Some(Self { name, bounds, is_shared, debug })),
            None if options.is_empty() => Ok(None),
            None => Err(syn::Error::new_spanned(options, "this needs a wrapper: add `dyn = Name`")),
        }
    }
}

/// The options on an associated type.
#[derive(Default)]
pub(crate) struct TypeOptions {
    /// Its type in the dyn form, and what that asks of it.
    pub(crate) erased: Option<(Type, Vec<TypeParamBound>)>,
    pub(crate) into: Option<Type>,
    pub(crate) is_product: Option<bool>,
}

impl TypeOptions {
    pub(crate) fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        each(attributes, |option| {
            match word(&option).as_str() {
                "dyn" => {
                    let erased = Type::without_plus(option.value()?)?;
                    options.erased = Some((erased, more_bounds(option.input)?));
                }
                "into" => options.into = Some(option.value()?.parse()?),
                "product" => options.is_product = Some(true),
                "same" => options.is_product = Some(false),
                _ => {
                    let known = "`dyn = Type`, `into = Type`, `product` or `same`";
                    return Err(option.error(format!("an associated type takes {known}")));
                }
            }
            Ok(())
        })?;
        Ok(options)
    }
}

/// Whether a method says that its `impl Trait` is a future by another name.
pub(crate) fn says_future(attributes: &[Attribute]) -> Result<bool> {
    let mut is_future = false;
    each(attributes, |option| {
        is_future = word(&option) == "future";
        if is_future { Ok(()) } else { Err(option.error("a method takes only `future`")) }
    })?;
    Ok(is_future)
}

pub(crate) fn is_helper(attribute: &Attribute) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == "forms")
}

/// The trait as the compiler should see it.
pub(crate) fn without_helpers(mut item: ItemTrait) -> ItemTrait {
    for member in &mut item.items {
        match member {
            TraitItem::Fn(method) => method.attrs.retain(|attribute| !is_helper(attribute)),
            TraitItem::Type(ty) => ty.attrs.retain(|attribute| !is_helper(attribute)),
            _ => {}
        }
    }
    item
}

fn each(
    attributes: &[Attribute],
    mut read: impl FnMut(ParseNestedMeta<'_>) -> Result<()>,
) -> Result<()> {
    let mut helpers = attributes.iter().filter(|attribute| is_helper(attribute));
    helpers.try_for_each(|attribute| attribute.parse_nested_meta(&mut read))
}

fn word(option: &ParseNestedMeta<'_>) -> String {
    option.path.get_ident().map(Ident::to_string).unwrap_or_default()
}

fn more_bounds(input: ParseStream<'_>) -> Result<Vec<TypeParamBound>> {
    let mut bounds = Vec::new();
    while input.parse::<Option<Token![+]>>()?.is_some() {
        bounds.push(input.parse()?);
    }
    Ok(bounds)
}
