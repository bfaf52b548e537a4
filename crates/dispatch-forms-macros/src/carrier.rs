//! Carries a trait's definition to attributes in other modules and crates.
//!
//! Macros and traits have separate namespaces, so a macro with the trait's name follows it through
//! every path, alias and re-export. Given a [`Message`], it adds the definition and calls `resume!`.

use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    ItemTrait, Path, PathArguments, Result, TraitItem, Visibility, braced,
    parse::{Parse, ParseStream},
    parse_quote,
};

use crate::{options, runtime, types};

/// Which attribute is waiting for a definition.
#[derive(Clone, Copy)]
pub(crate) enum Job {
    Enum,
    Forward,
    Dyn,
}

/// An attribute's own input, and the definitions that it has asked for so far.
pub(crate) struct Message {
    pub(crate) job: Job,
    pub(crate) options: TokenStream,
    pub(crate) item: TokenStream,
    pub(crate) definitions: Vec<ItemTrait>,
}

impl Message {
    pub(crate) fn new(job: Job, options: impl ToTokens, item: impl ToTokens) -> Self {
        let (options, item) = (options.into_token_stream(), item.into_token_stream());
        Self { job, options, item, definitions: Vec::new() }
    }

    /// Code that comes back to `resume!` with the definition of the trait at `path` added.
    pub(crate) fn ask(&self, path: &Path) -> TokenStream {
        let Self { options, item, definitions, .. } = self;
        let job = match self.job {
            Job::Enum => quote!(enum),
            Job::Forward => quote!(impl),
            Job::Dyn => quote!(dyn),
        };
        let (mut path, runtime) = (path.clone(), runtime());
        path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
        quote!(#path! { [#runtime::resume] #job {#options} {#item} #(#definitions)* })
    }

    /// The definition, for a job that asks for only one.
    pub(crate) fn definition(&mut self) -> Result<ItemTrait> {
        let missing = || syn::Error::new_spanned(&self.options, "this trait needs `#[forms]`");
        self.definitions.pop().ok_or_else(missing)
    }
}

impl Parse for Message {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let job = match input.parse::<TokenTree>()?.to_string().as_str() {
            "enum" => Job::Enum,
            "impl" => Job::Forward,
            _ => Job::Dyn,
        };
        let (options, item);
        braced!(options in input);
        braced!(item in input);
        let mut message =
            Self::new(job, options.parse::<TokenStream>()?, item.parse::<TokenStream>()?);
        while !input.is_empty() {
            message.definitions.push(input.parse()?);
        }
        Ok(message)
    }
}

/// The macro that holds `item`.
pub(crate) fn define(item: &ItemTrait) -> TokenStream {
    // Exported macros share the crate's root, and two modules may each have a `Store`.
    static DEFINED: AtomicUsize = AtomicUsize::new(0);
    let (vis, name) = (&item.vis, &item.ident);
    let unique = format_ident!("__forms_{}_{}", name, DEFINED.fetch_add(1, Ordering::Relaxed));
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let definition = anchor_crate(outline(item).into_token_stream());
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #unique {
            ([$($resume:tt)*] $($message:tt)*) => { $($resume)*! { $($message)* #definition } };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub, clippy::single_component_path_imports)]
        #vis use #unique as #name;
    }
}

/// `item` without its docs and bodies, and with the prelude's types by their full paths.
pub(crate) fn outline(item: &ItemTrait) -> ItemTrait {
    let mut item = item.clone();
    item.attrs.clear();
    for member in &mut item.items {
        match member {
            TraitItem::Fn(method) => {
                method.attrs.retain(options::is_helper);
                method.default.iter_mut().for_each(|body| *body = parse_quote!({}));
            }
            TraitItem::Type(ty) => ty.attrs.retain(options::is_helper),
            _ => {}
        }
    }
    types::qualify_prelude(&mut item);
    item
}

/// Makes `crate::` go on meaning the trait's crate.
fn anchor_crate(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut anchored = TokenStream::new();
    while let Some(token) = tokens.next() {
        anchored.extend(match token {
            TokenTree::Ident(word) if word == "crate" && tokens.peek().is_some() => quote!($crate),
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), anchor_crate(group.stream()));
                inner.set_span(group.span());
                inner.into_token_stream()
            }
            other => other.into(),
        });
    }
    anchored
}
