//! The attributes of `dispatch-forms`. Depend on that crate, which documents them.
//!
//! An attribute sees only the item that it is on. So `#[forms]` leaves the trait's definition in a
//! macro of the same name (`carrier`), and whatever needs that definition asks for it (`task`).

mod adaptation;
mod associated;
mod bounds;
mod carrier;
mod conditional;
mod definition;
mod enums;
mod erased;
mod forward;
mod matching;
mod method;
mod names;
mod one_of;
mod options;
mod pointers;
mod product;
mod shape;
mod standard;
mod task;
mod types;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, ItemTrait, parse2};

use crate::{
    definition::Definition,
    task::{Job, Task},
};

#[allow(missing_docs)] // `dispatch-forms` documents it where it is re-exported.
#[proc_macro_attribute]
pub fn forms(
    options: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let item = TokenStream::from(item);
    let expanded = match parse2::<ItemTrait>(item.clone()) {
        Ok(item) => expand_forms(&options.into(), item),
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
        Ok(parsed) => forward::start(arms.into(), &parsed).unwrap_or_else(|e| beside(item, e)),
        Err(_) => misplaced(item, "`#[forward]` goes on `impl Trait for Type`"),
    };
    expanded.into()
}

/// Where a trait's macro sends its definition.
#[doc(hidden)]
#[proc_macro]
pub fn resume(task: proc_macro::TokenStream) -> proc_macro::TokenStream {
    parse2(task.into()).map_or_else(syn::Error::into_compile_error, Task::run).into()
}

fn expand_forms(options: &TokenStream, mut item: ItemTrait) -> TokenStream {
    // `#[async_trait]` changes the signatures, so it must go first.
    if item.attrs.iter().any(|attribute| is_named(attribute, "async_trait")) {
        item.attrs.push(syn::parse_quote!(#[::dispatch_forms::forms(#options)]));
        return item.into_token_stream();
    }
    if let Some(cases) = conditional::split_trait(options, &item) {
        return cases;
    }
    let (outline, plain) = (carrier::outline(options, &item), options::without_helpers(item));
    let carrier = carrier::define(&outline);
    let definition = match Definition::new(outline.clone()) {
        Ok(definition) => definition,
        // The trait stays, so that its users do not bury this error under their own.
        Err(error) => return beside(quote!(#plain #carrier), error),
    };
    let options = &definition.options;
    let is_own = options.foreign.is_none();
    let jobs = [
        is_own.then_some(Job::Pointers),
        (is_own || options.is_product).then_some(Job::Product),
        options.wrapper.is_some().then_some(Job::Wrapper),
    ];
    let forms = jobs.into_iter().flatten().map(|job| Task::new(job, quote!(), &outline).run());
    let plain = is_own.then_some(plain);
    quote!(#plain #carrier #(#forms)*)
}

fn misplaced(item: TokenStream, message: &str) -> TokenStream {
    beside(item, syn::Error::new(proc_macro2::Span::call_site(), message))
}

fn beside(mut item: TokenStream, error: syn::Error) -> TokenStream {
    error.into_compile_error().to_tokens(&mut item);
    item
}

fn is_named(attribute: &Attribute, name: &str) -> bool {
    types::last(attribute.path()).ident == name
}

/// The path of what generated code needs at run time.
fn runtime() -> TokenStream {
    quote!(::dispatch_forms::__private)
}

/// Attributes for a generated item. It repeats the user's signatures, which were linted already.
fn quiet() -> TokenStream {
    quote!(#[allow(deprecated, unused_qualifications, clippy::all, clippy::pedantic)])
}
