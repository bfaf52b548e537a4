//! The attributes of `dispatch-forms`. Depend on that crate, which documents them.
//!
//! An attribute sees only the item that it is on. So `#[forms]` leaves the trait's definition in a
//! macro of the same name, and the other attributes ask that macro for it (`carrier`).

mod carrier;
mod conditional;
mod definition;
mod enums;
mod erased;
mod forward;
mod matching;
mod method;
mod one_of;
mod options;
mod pointers;
mod shape;
mod standard;
mod types;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{ItemTrait, Result, parse2};

use crate::{
    carrier::{Job, Message},
    definition::Definition,
};

#[allow(missing_docs)] // `dispatch-forms` documents it where it is re-exported.
#[proc_macro_attribute]
pub fn forms(
    options: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let item = TokenStream::from(item);
    let expanded = match parse2::<ItemTrait>(item.clone()) {
        Ok(item) => expand_forms(options.into(), item),
        Err(_) => {
            misplaced(item, "`#[forms]` goes on a trait; an enum takes `#[enum_form(Trait)]`")
        }
    };
    expanded.into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn enum_form(
    traits: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let item = TokenStream::from(item);
    let expanded = match parse2(item.clone()) {
        Ok(parsed) => enums::start(traits.into(), parsed).unwrap_or_else(|e| beside(item, e)),
        Err(_) => misplaced(item, "`#[enum_form]` goes on an enum; a trait takes `#[forms]`"),
    };
    expanded.into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn forward(
    arms: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let item = TokenStream::from(item);
    let expanded = match parse2(item.clone()) {
        Ok(parsed) => forward::start(arms.into(), parsed).unwrap_or_else(|e| beside(item, e)),
        Err(_) => misplaced(item, "`#[forward]` goes on `impl Trait for Type`"),
    };
    expanded.into()
}

/// Where a trait's macro sends its definition.
#[doc(hidden)]
#[proc_macro]
pub fn resume(message: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expanded = parse2(message.into()).and_then(|message: Message| match message.job {
        Job::Enum => enums::finish(message),
        Job::Forward => forward::finish(message),
        Job::Dyn => erased::resume(message),
    });
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand_forms(options: TokenStream, item: ItemTrait) -> TokenStream {
    if let Some(cases) = conditional::split_trait(&options, &item) {
        return cases;
    }
    // The trait stays after an error, so that its users do not bury that error under their own.
    let plain = options::without_helpers(item.clone());
    let forms = || -> Result<TokenStream> {
        let definition = Definition::new(item.clone())?;
        let wrapper = erased::start(options, &item).unwrap_or_else(syn::Error::into_compile_error);
        let pointers = pointers::implement(&definition)?;
        let one_of = one_of::implement(&definition);
        Ok(quote!(#pointers #one_of #wrapper))
    };
    let (forms, carrier) = (forms(), carrier::define(&item));
    let forms = forms.unwrap_or_else(syn::Error::into_compile_error);
    quote!(#plain #carrier #forms)
}

fn misplaced(item: TokenStream, message: &str) -> TokenStream {
    beside(item, syn::Error::new(proc_macro2::Span::call_site(), message))
}

fn beside(mut item: TokenStream, error: syn::Error) -> TokenStream {
    error.into_compile_error().to_tokens(&mut item);
    item
}

/// The path of what generated code needs at run time.
fn runtime() -> TokenStream {
    quote!(::dispatch_forms::__private)
}

/// Attributes for a generated item. It repeats the user's signatures, which were linted already.
fn quiet() -> TokenStream {
    quote!(#[allow(deprecated, unused_qualifications, clippy::all, clippy::pedantic)])
}
