//! Carries a trait's definition to attributes in other modules and crates.
//!
//! Macros and traits have separate namespaces, so a macro with the trait's name follows it through
//! every path, alias and re-export. Given a task, it adds the definition and calls `resume!`.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{ItemTrait, TraitItem, Visibility, parse_quote};

use crate::{is_named, names};

/// `item` without its docs and bodies, and with its options.
pub(crate) fn outline(options: &TokenStream, item: &ItemTrait) -> ItemTrait {
    let mut item = item.clone();
    item.attrs = vec![parse_quote!(#[forms(#options)])];
    for member in &mut item.items {
        match member {
            TraitItem::Fn(method) => {
                method.attrs.retain(|a| is_named(a, "forms") || is_named(a, "track_caller"));
                method.default.iter_mut().for_each(|body| *body = parse_quote!({}));
            }
            TraitItem::Type(ty) => ty.attrs.retain(|attribute| is_named(attribute, "forms")),
            TraitItem::Macro(call) => call.mac.tokens = TokenStream::new(),
            _ => {}
        }
    }
    item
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
