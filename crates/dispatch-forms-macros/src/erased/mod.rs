//! The dyn form: one named wrapper around a private trait that can be `dyn`.
//!
//! The private trait has a copy of each method of the trait and of its supertraits, with products
//! and futures boxed. It is implemented for every implementation, and the wrapper calls it.

mod family;
mod method;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Generics, ItemTrait, Result, parse_quote, parse2};

use self::family::{Family, Gathered};
use crate::{
    carrier::{self, Job, Message},
    matching,
    options::Wrapper,
    quiet, standard, types,
};

pub(crate) fn start(options: TokenStream, item: &ItemTrait) -> Result<TokenStream> {
    resume(Message::new(Job::Dyn, options, carrier::outline(item)))
}

/// Writes the wrapper, or asks for the next supertrait that it needs.
pub(crate) fn resume(message: Message) -> Result<TokenStream> {
    let Some(options) = Wrapper::parse(message.options.clone())? else {
        return Ok(TokenStream::new());
    };
    let item: ItemTrait = parse2(message.item.clone())?;
    match Family::gather(&item, &message.definitions, options)? {
        Gathered::Missing(path) => Ok(message.ask(&path)),
        Gathered::Whole(family) => write(&item, &family),
    }
}

fn write(item: &ItemTrait, family: &Family) -> Result<TokenStream> {
    let (quiet, vis, name) = (quiet(), &item.vis, &family.options.name.ident);
    let (parameters, arguments, conditions) = family.generics.split_for_impl();
    let erased = format_ident!("__Erased{name}");
    let erased_path = quote!(#erased #arguments);

    let (mut declarations, mut bridges, mut impls) = (Vec::new(), Vec::new(), Vec::new());
    for (index, definition) in family.traits.iter().enumerate() {
        matching::check_constants(definition)?;
        let mut members = Vec::new();
        for ty in &definition.types {
            members.push(ty.define(family.value_of(&ty.item.ident)));
        }
        for method in &definition.methods {
            let copy = format_ident!("__{index}_{}", method.name());
            match method::erase(method, &copy, definition, family, &erased_path) {
                Ok(erased) => {
                    declarations.push(erased.declaration);
                    bridges.push(erased.bridge);
                    members.push(erased.member);
                }
                Err(_) if method.is_optional() => {}
                Err(error) => return Err(error),
            }
        }
        let path = &definition.path;
        let is_cloned_by_pointer = family.options.is_shared && types::last(path).ident == "Clone";
        if !is_cloned_by_pointer {
            impls.push(quote!(#quiet impl #parameters #path for #name #arguments #conditions { #(#members)* }));
        }
    }

    let inner = family.inner_generics();
    let (inner_parameters, _, inner_conditions) = inner.split_for_impl();
    let mut with_inner = family.generics.clone();
    types::merge(&mut with_inner, &inner);
    let (all_parameters, _, all_conditions) = with_inner.split_for_impl();

    let supertraits = family.traits.iter().flat_map(|definition| &definition.supertraits);
    let auto = supertraits.chain(&family.options.bounds).filter(|bound| standard::is_auto(bound));
    let pointer = match family.options.is_shared {
        true => quote!(::std::sync::Arc),
        false => quote!(::std::boxed::Box),
    };
    let (about, about_new) = docs(item, family);
    let (declared, extras) = (&family.generics, extras(family));
    Ok(quote! {
        #[doc = #about]
        #vis struct #name #declared (#pointer<dyn #erased_path>) #conditions;

        #quiet
        #[allow(dead_code)]
        impl #parameters #name #arguments #conditions {
            #[doc = #about_new]
            #[inline]
            #vis fn new #inner_parameters (inner: __Inner) -> Self #inner_conditions {
                Self(#pointer::new(inner))
            }
        }

        #quiet
        trait #erased #declared: #(#auto)+* #conditions { #(#declarations)* }

        #quiet
        impl #all_parameters #erased_path for __Inner #all_conditions { #(#bridges)* }

        #(#impls)*
        #extras
    })
}

fn docs(item: &ItemTrait, family: &Family) -> (String, String) {
    let link = format!("[`{0}`](trait@{0})", item.ident);
    let clones = if family.options.is_shared { " Its clones share one value." } else { "" };
    (
        format!("Any {link} behind one type, at the price of a virtual call.{clones}"),
        format!("Hides which {link} `inner` is."),
    )
}

/// `Debug`, unless the trait brings its own, and `Clone` for a shared wrapper.
fn extras(family: &Family) -> TokenStream {
    let (name, path) = (&family.options.name.ident, &family.traits[0].path);
    let (parameters, arguments, conditions) = Generics::split_for_impl(&family.generics);
    let label = name.to_string();
    let shown: syn::Expr = match &family.options.debug {
        Some(method) => {
            parse_quote!(f.debug_tuple(#label).field(&<Self as #path>::#method(self)).finish())
        }
        None => parse_quote!(f.debug_struct(#label).finish_non_exhaustive()),
    };
    let has_debug = family.traits.iter().any(|other| types::last(&other.path).ident == "Debug");
    let debug = (!has_debug).then(|| {
        quote! {
            impl #parameters ::core::fmt::Debug for #name #arguments #conditions {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #shown }
            }
        }
    });
    let clone = family.options.is_shared.then(|| {
        quote! {
            impl #parameters ::core::clone::Clone for #name #arguments #conditions {
                fn clone(&self) -> Self { Self(::std::sync::Arc::clone(&self.0)) }
            }
        }
    });
    quote!(#debug #clone)
}
