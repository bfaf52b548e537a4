//! Keeps the user's names and the generated ones out of each other's way.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    GenericParam, Generics, Ident, ItemTrait, TraitItem, Type,
    parse::Parse,
    parse_quote,
    visit_mut::{self, VisitMut},
};

use crate::types;

/// What generated code calls the crate `alloc`. It is linked only where this name is used.
const ALLOC: &str = "__alloc";

pub(crate) fn spell(syntax: &impl ToTokens) -> String {
    syntax.to_token_stream().to_string()
}

/// Whether `syntax` holds the identifier `word`.
pub(crate) fn mentions(syntax: &impl ToTokens, word: &str) -> bool {
    syntax.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Group(group) => mentions(&group.stream(), word),
        _ => false,
    })
}

/// `name`, with enough underscores after it that `syntax` does not hold it.
pub(crate) fn fresh(name: &str, syntax: &impl ToTokens) -> Ident {
    let mut name = name.to_owned();
    while mentions(syntax, &name) {
        name.push('_');
    }
    Ident::new(&name, Span::call_site())
}

/// Gives the replacement of an identifier, from it and the tokens before and after it.
type Replacement<'a> =
    &'a dyn Fn(Option<&TokenTree>, &Ident, Option<&TokenTree>) -> Option<TokenStream>;

pub(crate) fn replace_words(tokens: TokenStream, replacement: Replacement<'_>) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let replaced = tokens.iter().enumerate().map(|(at, token)| match token {
        TokenTree::Ident(word) => replacement(tokens[..at].last(), word, tokens.get(at + 1))
            .unwrap_or_else(|| word.to_token_stream()),
        TokenTree::Group(group) => {
            let stream = replace_words(group.stream(), replacement);
            let mut replaced = Group::new(group.delimiter(), stream);
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        other => other.to_token_stream(),
    });
    replaced.collect()
}

/// `code` in a block of its own, where its helpers collide with nothing.
pub(crate) fn in_block(code: TokenStream) -> TokenStream {
    let code = link_alloc(code, &format_ident!("{ALLOC}"));
    quote!(const _: () = { #code };)
}

/// `code`, with `alloc` linked under `name` if the code needs it.
pub(crate) fn link_alloc(code: TokenStream, name: &Ident) -> TokenStream {
    if !mentions(&code, ALLOC) {
        return code;
    }
    let code = match name == ALLOC {
        true => code,
        false => replace_words(code, &|_, word, _| (word == ALLOC).then(|| quote!(#name))),
    };
    quote!(extern crate alloc as #name; #code)
}

/// Spells out the prelude's generic types, which many modules shadow with an alias.
pub(crate) fn qualify_prelude(mut item: ItemTrait) -> ItemTrait {
    struct Qualify;

    impl VisitMut for Qualify {
        fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
            visit_mut::visit_type_path_mut(self, ty);
            let name = types::last(&ty.path);
            let module = match (name.ident.to_string().as_str(), types::arguments(name).len()) {
                _ if ty.path.segments.len() > 1 || ty.path.leading_colon.is_some() => return,
                ("Result", 2) => quote!(::core::result),
                ("Option", 1) => quote!(::core::option),
                ("Vec", 1) => quote!(__alloc::vec),
                ("Box", 1) => quote!(__alloc::boxed),
                _ => return,
            };
            let module = located_at(module, name.ident.span());
            ty.path = parse_quote!(#module::#name);
        }
    }

    Qualify.visit_item_trait_mut(&mut item);
    item
}

/// `tokens`, which an error will place at `span`.
pub(crate) fn located_at(tokens: TokenStream, span: Span) -> TokenStream {
    let located = tokens.into_iter().map(|mut token| {
        token.set_span(token.span().located_at(span));
        token
    });
    located.collect()
}

/// Renames each parameter of the trait or of its members that `taken` has too.
pub(crate) fn avoid(item: &mut ItemTrait, taken: &Generics) {
    let own = item.generics.clone();
    rename_clashes(item, &own, taken);
    avoid_in_members(item, taken);
}

pub(crate) fn avoid_in_members(item: &mut ItemTrait, taken: &Generics) {
    for member in &mut item.items {
        let own = match member {
            TraitItem::Fn(method) => method.sig.generics.clone(),
            TraitItem::Type(ty) => ty.generics.clone(),
            _ => continue,
        };
        rename_clashes(member, &own, taken);
    }
}

fn rename_clashes<T: ToTokens + Parse>(syntax: &mut T, own: &Generics, taken: &Generics) {
    let declared = own.params.iter().map(name_of);
    for (name, is_lifetime) in declared.filter(|&n| taken.params.iter().any(|p| name_of(p) == n)) {
        let unused = fresh(&name.to_string(), &quote!(#syntax #taken));
        let renamed = replace_words(syntax.to_token_stream(), &|before, word, _| {
            let after_quote = matches!(before, Some(TokenTree::Punct(p)) if p.as_char() == '\'');
            (word == name && after_quote == is_lifetime).then(|| quote!(#unused))
        });
        *syntax = parse_quote!(#renamed);
    }
}

/// A parameter's name, and whether it is a lifetime.
pub(crate) fn name_of(parameter: &GenericParam) -> (&Ident, bool) {
    match parameter {
        GenericParam::Lifetime(parameter) => (&parameter.lifetime.ident, true),
        GenericParam::Type(parameter) => (&parameter.ident, false),
        GenericParam::Const(parameter) => (&parameter.ident, false),
    }
}

pub(crate) fn mentions_parameter(syntax: &impl ToTokens, parameter: &GenericParam) -> bool {
    mentions(syntax, &name_of(parameter).0.to_string())
}

/// Whether `syntax` holds the name of any of these parameters.
pub(crate) fn mentions_any(syntax: &impl ToTokens, generics: &Generics) -> bool {
    generics.params.iter().any(|parameter| mentions_parameter(syntax, parameter))
}

/// Whether `ty` is one of these type parameters.
pub(crate) fn is_type_parameter(ty: &Type, generics: &Generics) -> bool {
    generics.type_params().any(|parameter| parameter.ident == spell(ty))
}

/// Whether `ty` holds one of these type parameters.
pub(crate) fn mentions_type_parameter(ty: &Type, generics: &Generics) -> bool {
    generics.type_params().any(|parameter| mentions(ty, &parameter.ident.to_string()))
}
