//! `#[enum_form]`: the trait, and `From`, for a user's enum.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    Error, Fields, Ident, ItemEnum, Member, Path, Result, Token, Type, parse::Parser, parse_quote,
    parse2, punctuated::Punctuated, spanned::Spanned,
};

use crate::{
    carrier::{Job, Message},
    conditional,
    definition::{Definition, Role},
    matching::{self, Variants},
    one_of, quiet, runtime, types,
};

/// Keeps the enum, and asks for the definition of each trait.
pub(crate) fn start(traits: TokenStream, item: ItemEnum) -> Result<TokenStream> {
    if let Some(cases) = conditional::split_enum(&traits, &item) {
        return Ok(cases);
    }
    let paths = Punctuated::<Path, Token![,]>::parse_terminated.parse2(traits)?;
    if paths.is_empty() {
        let message = "name the trait to implement, as in `#[enum_form(Store)]`";
        return Err(Error::new(proc_macro2::Span::call_site(), message));
    }
    let families = Families::new(&item)?;
    // Of several such attributes, the last writes `From`.
    let is_last = !item.attrs.iter().any(|next| types::last(next.path()).ident == "enum_form");
    let conversions = is_last.then(|| families.conversions(&item));
    let requests = paths.iter().map(|path| Message::new(Job::Enum, path, &item).ask(path));
    Ok(quote!(#item #conversions #(#requests)*))
}

pub(crate) fn finish(mut message: Message) -> Result<TokenStream> {
    let (path, item): (Path, ItemEnum) =
        (parse2(message.options.clone())?, parse2(message.item.clone())?);
    let mut generics = item.generics.clone();
    let definition = define(message.definition()?, &path)?;
    types::merge(&mut generics, &definition.generics);

    let mut families = Families::new(&item)?;
    let (name, arguments) = (&item.ident, item.generics.split_for_impl().1);
    let mut enum_type: Type = parse_quote!(#name #arguments);
    // The trait's module is about to be imported, and may use the same names for other types.
    let mut aliases = TokenStream::new();
    if path.segments.len() > 1 && item.generics.params.is_empty() {
        for (index, ty) in families.held.iter_mut().chain([&mut enum_type]).enumerate() {
            let alias = format_ident!("__Type{index}", span = ty.span());
            aliases.extend(quote!(type #alias = #ty;));
            *ty = parse_quote!(#alias);
        }
    }

    let is_open = |ty: &Type| {
        let mut parameters = item.generics.type_params();
        !definition.generics.params.is_empty()
            || parameters.any(|parameter| types::mentions(ty, &parameter.ident.to_string()))
    };
    let conditions = &mut generics.make_where_clause().predicates;
    for (index, held) in families.held.iter().enumerate() {
        if is_open(held) {
            conditions.extend(matching::conditions(&definition, &families, index));
        } else if !is_open(&families.held[0]) {
            conditions.extend(families.agreement(&definition, index));
        }
    }
    if families.held.iter().any(is_open) {
        conditions.extend(matching::product_conditions(&definition, &families));
    }

    let members = matching::members(&definition, &families)?;
    let (quiet, implemented) = (quiet(), &definition.path);
    let (parameters, _, conditions) = generics.split_for_impl();
    let import = (path.segments.len() > 1).then(|| {
        let (root, modules) = (path.leading_colon, path.segments.iter().rev().skip(1).rev());
        quote!(#quiet #[allow(unused_imports)] use #root #(#modules::)* *;)
    });
    Ok(quote! {
        const _: () = {
            #aliases
            const _: () = {
                #import
                #quiet
                impl #parameters #implemented for #enum_type #conditions { #members }
            };
        };
    })
}

/// The trait as the attribute names it: for any arguments if it gives none, and with each
/// `Name = Type` as a conversion.
fn define(item: syn::ItemTrait, path: &Path) -> Result<Definition> {
    let plain = types::without_bindings(path);
    let mut definition = if types::last(&plain).arguments.is_none() {
        let own = Definition::new(item)?;
        let arguments = types::arguments(types::last(&own.path)).into_iter().cloned();
        Definition { path: types::with_arguments(&plain, arguments), ..own }
    } else {
        Definition::at(item, path)?
    };
    for (name, target) in types::bindings(types::last(path)) {
        let found = definition.types.iter_mut().find(|ty| ty.item.ident == *name);
        let unknown = || Error::new_spanned(name, format!("the trait has no `type {name}`"));
        found.ok_or_else(unknown)?.role = Role::Into(Box::new(target.clone()));
    }
    Ok(definition)
}

struct Families {
    /// Each variant's name, and its field if it has one.
    variants: Vec<(Ident, Option<Member>)>,
    held: Vec<Type>,
}

impl Families {
    fn new(item: &ItemEnum) -> Result<Self> {
        if item.variants.is_empty() {
            return Err(Error::new_spanned(&item.ident, "an enum form needs at least one variant"));
        }
        let mut families = Self { variants: Vec::new(), held: Vec::new() };
        for variant in &item.variants {
            let name = &variant.ident;
            families.held.push(match Vec::from_iter(&variant.fields)[..] {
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
            families.variants.push((name.clone(), variant.fields.members().next()));
        }
        Ok(families)
    }

    /// `From` for each type that says by itself which variant it belongs in.
    fn conversions(&self, item: &ItemEnum) -> TokenStream {
        let (quiet, name) = (quiet(), &item.ident);
        let (parameters, arguments, conditions) = item.generics.split_for_impl();
        let spell = |ty: &Type| ty.to_token_stream().to_string();
        let outer = |ty: &Type| types::named(ty).map(|name| name.ident.clone());
        let is_parameter = |ty: &Type| item.generics.type_params().any(|p| p.ident == spell(ty));
        let is_generic = |ty: &Type| {
            item.generics.type_params().any(|p| types::mentions(ty, &p.ident.to_string()))
        };
        let may_equal = |a: &Type, b: &Type| {
            spell(a) == spell(b) || (outer(a) == outer(b) && (is_generic(a) || is_generic(b)))
        };
        let distinct = self.held.iter().enumerate().filter(|(_, ty)| {
            !is_parameter(ty) && self.held.iter().filter(|other| may_equal(ty, other)).count() == 1
        });
        let conversions = distinct.map(|(index, ty)| {
            let value = self.rebuild(index, quote!(__value));
            quote! {
                #quiet
                impl #parameters ::core::convert::From<#ty> for #name #arguments #conditions {
                    #[inline]
                    fn from(__value: #ty) -> Self { #value }
                }
            }
        });
        conversions.collect()
    }

    /// That a variant has the first one's types. Only the error that it gives is wanted.
    fn agreement(&self, definition: &Definition, index: usize) -> Vec<syn::WherePredicate> {
        let shared = definition.types.iter().filter(|ty| matches!(ty.role, Role::Same));
        let conditions = shared.filter(|ty| index > 0 && !ty.is_generic()).map(|ty| {
            let [first, own] = [0, index].map(|at| ty.of(&self.held[at], &definition.path));
            let (runtime, span) = (runtime(), self.variants[index].0.span());
            let located = quote!(#own: #runtime::SameAs<#first>).into_iter().map(|mut token| {
                token.set_span(token.span().located_at(span));
                token
            });
            parse_quote!(#(#located)*)
        });
        conditions.collect()
    }
}

impl Variants for Families {
    fn held(&self) -> &[Type] {
        &self.held
    }

    fn pattern(&self, index: usize, field: TokenStream) -> TokenStream {
        match &self.variants[index] {
            (name, Some(member)) => quote!(Self::#name { #member: #field }),
            (name, None) => quote!(Self::#name),
        }
    }

    fn unit(&self, index: usize) -> Option<TokenStream> {
        let (held, (name, field)) = (&self.held[index], &self.variants[index]);
        field.is_none().then(|| quote_spanned!(name.span()=> #held {}))
    }

    fn rebuild(&self, index: usize, value: TokenStream) -> TokenStream {
        let rebuilt = self.pattern(index, value.clone());
        if self.unit(index).is_some() { quote!({ let _ = #value; #rebuilt }) } else { rebuilt }
    }

    fn product_type(&self, products: &[Type]) -> Type {
        one_of::type_of(products)
    }

    fn product(&self, index: usize, value: TokenStream) -> TokenStream {
        one_of::value_of(index, self.held.len(), value)
    }
}
