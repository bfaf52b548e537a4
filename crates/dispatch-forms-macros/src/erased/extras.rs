//! What a wrapper has beyond its traits.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Visibility;

use super::{
    family::{Family, Storage},
    method::Erased,
};
use crate::bounds;

/// `Debug`, unless the trait brings its own.
pub(super) fn debug(family: &Family) -> Option<TokenStream> {
    if family.traits.iter().any(|definition| definition.name() == "Debug") {
        return None;
    }
    let (name, path) = (family.name(), &family.traits[0].path);
    let (parameters, arguments, conditions) = family.generics.split_for_impl();
    let label = name.to_string();
    let shown = match &family.options.debug {
        Some(method) => {
            quote!(f.debug_tuple(#label).field(&<Self as #path>::#method(self)).finish())
        }
        None => quote!(f.debug_struct(#label).finish_non_exhaustive()),
    };
    Some(quote! {
        impl #parameters ::core::fmt::Debug for #name #arguments #conditions {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #shown }
        }
    })
}

/// `Clone`, for a shared wrapper.
pub(super) fn clone(family: &Family) -> Option<TokenStream> {
    let (name, (parameters, arguments, conditions)) =
        (family.name(), family.generics.split_for_impl());
    family.options.is_shared.then(|| {
        quote! {
            impl #parameters ::core::clone::Clone for #name #arguments #conditions {
                fn clone(&self) -> Self { Self(__alloc::sync::Arc::clone(&self.0)) }
            }
        }
    })
}

/// `downcast_ref` and `downcast_mut`, for a trait with `Any`.
pub(super) fn downcast(family: &Family, vis: &Visibility) -> Option<Erased> {
    let mut methods = family.traits.iter().flat_map(|definition| &definition.methods);
    let is_taken = methods.any(|m| m.name() == "downcast_ref" || m.name() == "downcast_mut");
    if is_taken || !family.bounds().any(|bound| bounds::is_among(bound, &["Any"])) {
        return None;
    }
    if family.options.inline.is_some() {
        let member = downcasts(
            vis,
            family,
            &quote!(self.1.downcast_ref()),
            Some(quote!(self.1.downcast_mut())),
        );
        return Some(Erased { declaration: quote!(), bridge: quote!(), member });
    }
    let (any, erased) = (quote!(::core::any::Any), family.erased());
    let shared = quote!(fn __any(&self) -> &dyn #any);
    let unique = quote!(fn __any_mut(&mut self) -> &mut dyn #any);
    let contents = match family.storage() {
        Storage::Boxed => Some(quote!(&mut *self.0)),
        Storage::Shared => Some(quote!(__alloc::sync::Arc::get_mut(&mut self.0)?)),
        Storage::Pinned => None,
    };
    let borrowed = quote!(<dyn #erased as #erased>::__any(&*self.0).downcast_ref());
    let mutable = contents.map(|c| quote!(<dyn #erased as #erased>::__any_mut(#c).downcast_mut()));
    Some(Erased {
        declaration: quote!(#shared; #[allow(dead_code)] #unique;),
        bridge: quote!(#shared { self } #unique { self }),
        member: downcasts(vis, family, &borrowed, mutable),
    })
}

/// The two methods, with these bodies.
fn downcasts(
    vis: &Visibility,
    family: &Family,
    borrowed: &TokenStream,
    mutable: Option<TokenStream>,
) -> TokenStream {
    let (any, option, mutable) =
        (quote!(::core::any::Any), quote!(::core::option::Option), mutable.into_iter());
    let about = match family.storage() {
        Storage::Shared => "The implementation inside, if it is a `T` and no clone shares it.",
        _ => "The implementation inside, if it is a `T`.",
    };
    quote! {
        /// The implementation inside, if it is a `T`.
        #vis fn downcast_ref<__T: #any>(&self) -> #option<&__T> { #borrowed }

        #(
            #[doc = #about]
            #vis fn downcast_mut<__T: #any>(&mut self) -> #option<&mut __T> { #mutable }
        )*
    }
}
