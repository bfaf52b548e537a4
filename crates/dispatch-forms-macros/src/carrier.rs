//! Carries a trait's definition to attributes in other modules and crates.
//!
//! Macros and traits have separate namespaces, so a macro with the trait's name follows it through
//! every path, alias and re-export. Given a task, it adds the definition and calls `resume!`.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Block, ItemTrait, TraitItem, Visibility, parse_quote};

use crate::{is_named, names};

/// `item` with its options, and without its docs. Of a body, at most a `self` remains.
pub(crate) fn outline(options: &TokenStream, item: &ItemTrait) -> ItemTrait {
    let mut item = item.clone();
    item.attrs = vec![parse_quote!(#[forms(#options)])];
    for member in &mut item.items {
        match member {
            TraitItem::Fn(method) => {
                method.attrs.retain(|a| is_named(a, "forms") || is_named(a, "track_caller"));
                if let Some(body) = &mut method.default {
                    *body =
                        if wraps_self(body) { parse_quote!({ self }) } else { parse_quote!({}) };
                }
            }
            TraitItem::Type(ty) => ty.attrs.retain(|attribute| is_named(attribute, "forms")),
            TraitItem::Macro(call) => call.mac.tokens = TokenStream::new(),
            _ => {}
        }
    }
    item
}

/// Whether a body may do no more than put `self` into something. One that can fail does more.
fn wraps_self(body: &Block) -> bool {
    let is_said = |word| names::mentions(body, word);
    is_said("self") && !["Ok", "Err", "Some", "None"].into_iter().any(is_said)
}

/// The macro that holds `outline`.
pub(crate) fn define(outline: &ItemTrait) -> TokenStream {
    let (vis, name) = (&outline.vis, &outline.ident);
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let definition = anchor_crate(names::qualify_prelude(outline.clone()).into_token_stream());

    // Exported macros share the crate's root, and two modules may each have the same `Store`. The
    // span tells them apart, even if one `macro_rules!` wrote both.
    let mut hasher = DefaultHasher::new();
    (definition.to_string(), format!("{:?}", Span::mixed_site())).hash(&mut hasher);
    let unique = format_ident!("__forms_{}_{:x}", name, hasher.finish());
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #unique {
            ([$($resume:tt)*] $($task:tt)*) => { $($resume)*! { $($task)* { #definition } } };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub, clippy::single_component_path_imports)]
        #vis use #unique as #name;
    }
}

/// Makes `crate::` go on meaning the trait's crate.
fn anchor_crate(tokens: TokenStream) -> TokenStream {
    names::replace_words(tokens, &|_, word, next| {
        let starts_path = matches!(next, Some(TokenTree::Punct(colon)) if colon.as_char() == ':');
        (word == "crate" && starts_path).then(|| quote!($crate))
    })
}
