//! What is written inside `#[forms(...)]`.

use proc_macro2::Span;
use syn::{
    Attribute, Error, Expr, Ident, ItemTrait, Path, PathSegment, Result, Token, TraitItem, Type,
    TypeParamBound, bracketed,
    meta::ParseNestedMeta,
    parse::{Parse, ParseStream},
    spanned::Spanned,
};

use crate::{is_named, pointers::Pointer};

/// The options on a trait.
#[derive(Clone, Default)]
pub(crate) struct TraitOptions {
    pub(crate) wrapper: Option<Wrapper>,
    /// The pointers that were asked for, if the choice was not left to us.
    pub(crate) pointers: Option<Vec<Pointer>>,
    /// The real trait, if this one only repeats it.
    pub(crate) foreign: Option<Path>,
    /// Whether `OneOf` gets the trait even so, with `pointers = []` or `foreign`.
    pub(crate) is_product: bool,
}

/// The options that ask for a dyn form.
#[derive(Clone)]
pub(crate) struct Wrapper {
    /// Its name, its lifetime, and the associated types that it fixes.
    pub(crate) name: PathSegment,
    /// What it asks of its contents beyond the trait.
    pub(crate) bounds: Vec<TypeParamBound>,
    pub(crate) is_shared: bool,
    /// The method whose result its `Debug` shows.
    pub(crate) debug: Option<Ident>,
    /// How many bytes of its contents it holds without a box.
    pub(crate) inline: Option<Expr>,
    /// The same for each future that its methods return.
    pub(crate) inline_futures: Option<Expr>,
}

impl TraitOptions {
    pub(crate) fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        let (mut named, mut is_shared, mut debug) = (None, false, None);
        let (mut inline, mut inline_futures, mut needs_wrapper) = (None, None, None::<Span>);
        each(attributes, |option| {
            let word = word(&option);
            match word.as_str() {
                "dyn" => named = Some((option.value()?.parse()?, more_bounds(option.input)?)),
                "shared" => is_shared = true,
                "debug" => debug = Some(option.value()?.parse()?),
                "inline" | "inline_futures" if !cfg!(feature = "inline") => {
                    return Err(option.error("this needs the feature `inline` of `dispatch-forms`"));
                }
                "inline" => inline = Some(option.value()?.parse()?),
                "inline_futures" => inline_futures = Some(option.value()?.parse()?),
                "pointers" => options.pointers = Some(list(option.value()?)?),
                "foreign" => options.foreign = Some(Path::parse_mod_style(option.value()?)?),
                "product" => options.is_product = true,
                _ => {
                    let known = "`dyn = Name`, `shared`, `debug = method`, `inline = bytes`, \
                                 `inline_futures = bytes`, `pointers = [...]`, `product` and \
                                 `foreign = path`";
                    return Err(option.error(format!("a trait takes {known}")));
                }
            }
            if ["shared", "debug", "inline", "inline_futures"].contains(&word.as_str()) {
                needs_wrapper = Some(option.path.span());
            }
            Ok(())
        })?;
        if let (None, Some(span)) = (&named, needs_wrapper) {
            return Err(Error::new(span, "this needs a wrapper: add `dyn = Name`"));
        }
        if let (Some(path), Some([_, ..])) = (&options.foreign, options.pointers.as_deref()) {
            let message = "only this trait's own crate can implement it for pointers: leave out \
                           `pointers`";
            return Err(Error::new_spanned(path, message));
        }
        options.wrapper = named.map(|(name, bounds)| Wrapper {
            name,
            bounds,
            is_shared,
            debug,
            inline,
            inline_futures,
        });
        Ok(options)
    }

    /// Whether this is one of our own declarations of std's traits. No other crate may implement a
    /// foreign trait for `OneOf`.
    pub(crate) fn is_standard(&self) -> bool {
        self.foreign.is_some() && self.is_product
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

/// The options on a method.
#[derive(Default)]
pub(crate) struct MethodOptions {
    /// Its `impl Trait` is a future by another name.
    pub(crate) is_future: bool,
    /// No form forwards it.
    pub(crate) is_skipped: bool,
}

impl MethodOptions {
    pub(crate) fn parse(method: &syn::TraitItemFn) -> Result<Self> {
        let mut options = Self::default();
        each(&method.attrs, |option| {
            match word(&option).as_str() {
                "future" => options.is_future = true,
                "skip" if method.default.is_some() => options.is_skipped = true,
                "skip" => return Err(option.error("a method that is skipped needs a default body")),
                _ => return Err(option.error("a method takes `future` or `skip`")),
            }
            Ok(())
        })?;
        Ok(options)
    }
}

/// The trait as the compiler should see it.
pub(crate) fn without_helpers(mut item: ItemTrait) -> ItemTrait {
    for member in &mut item.items {
        match member {
            TraitItem::Fn(method) => method.attrs.retain(|a| !is_named(a, "forms")),
            TraitItem::Type(ty) => ty.attrs.retain(|a| !is_named(a, "forms")),
            _ => {}
        }
    }
    item
}

fn each(
    attributes: &[Attribute],
    mut read: impl FnMut(ParseNestedMeta<'_>) -> Result<()>,
) -> Result<()> {
    let mut helpers = attributes.iter().filter(|attribute| is_named(attribute, "forms"));
    helpers.try_for_each(|attribute| attribute.parse_nested_meta(&mut read))
}

fn word(option: &ParseNestedMeta<'_>) -> String {
    option.path.get_ident().map(Ident::to_string).unwrap_or_default()
}

fn list<T: Parse>(input: ParseStream<'_>) -> Result<Vec<T>> {
    let content;
    bracketed!(content in input);
    Ok(content.parse_terminated(T::parse, Token![,])?.into_iter().collect())
}

fn more_bounds(input: ParseStream<'_>) -> Result<Vec<TypeParamBound>> {
    let mut bounds = Vec::new();
    while input.parse::<Option<Token![+]>>()?.is_some() {
        bounds.push(input.parse()?);
    }
    Ok(bounds)
}
