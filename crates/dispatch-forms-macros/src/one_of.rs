//! The trait for `OneOf`, the run-time enum that holds the products of an enum form.
//!
//! It is implemented beside the trait, where every name in the signatures is in scope, so an enum
//! of factories needs to know nothing about its products' traits.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Generics, Ident, Type, parse_quote};

use crate::{
    definition::Definition,
    matching::{self, Variants},
    method::Output,
    quiet, runtime, standard,
};

const VARIANTS: [&str; 8] = ["A", "B", "C", "D", "E", "F", "G", "H"];
/// In an enum of more types than `OneOf` has variants, this variant holds all the rest.
const LAST: usize = VARIANTS.len() - 1;

/// The enum of `types`.
pub(crate) fn type_of(types: &[Type]) -> Type {
    let alias = alias(types.len());
    match types {
        [only] => only.clone(),
        _ if types.len() <= VARIANTS.len() => parse_quote!(#alias<#(#types),*>),
        _ => {
            let (first, rest) = (&types[..LAST], type_of(&types[LAST..]));
            parse_quote!(#alias<#(#first,)* #rest>)
        }
    }
}

/// `value`, as the type at `index` in an enum of `count` types.
pub(crate) fn value_of(index: usize, count: usize, value: TokenStream) -> TokenStream {
    if count == 1 {
        return value;
    }
    let (alias, variant) = (alias(count), variant(index.min(LAST)));
    let value = if index < LAST { value } else { value_of(index - LAST, count - LAST, value) };
    quote!(#alias::#variant { value: #value, used: () })
}

fn alias(count: usize) -> TokenStream {
    let (runtime, name) = (runtime(), format_ident!("OneOf{}", count.min(VARIANTS.len())));
    quote!(#runtime::#name)
}

fn variant(index: usize) -> Ident {
    Ident::new(VARIANTS[index], Span::call_site())
}

/// `OneOf` with a parameter for each variant.
struct AnyOneOf(Vec<Type>);

impl Variants for AnyOneOf {
    fn held(&self) -> &[Type] {
        &self.0
    }

    fn pattern(&self, index: usize, field: TokenStream) -> TokenStream {
        self.product(index, field)
    }

    fn rebuild(&self, index: usize, value: TokenStream) -> TokenStream {
        self.product(index, value)
    }

    fn product_type(&self, products: &[Type]) -> Type {
        let runtime = runtime();
        parse_quote!(#runtime::OneOf<__Count, #(#products),*>)
    }

    fn product(&self, index: usize, value: TokenStream) -> TokenStream {
        let (runtime, variant) = (runtime(), variant(index));
        let used = Ident::new("__used", Span::mixed_site());
        quote!(#runtime::OneOf::<__Count, _, _, _, _, _, _, _, _>::#variant { value: #value, used: #used })
    }
}

pub(crate) fn implement(definition: &Definition) -> TokenStream {
    let (runtime, quiet, path) = (runtime(), quiet(), &definition.path);
    let names = VARIANTS.map(|variant| format_ident!("__{variant}"));
    let variants = AnyOneOf(names.iter().map(|name| parse_quote!(#name)).collect());
    let mut generics = definition.generics.clone();
    generics.params.push(parse_quote!(__Count: #runtime::Count));
    generics.params.extend(names.iter().map(|name| -> syn::GenericParam { parse_quote!(#name) }));

    let conditions = &mut generics.make_where_clause().predicates;
    let supertraits = definition.supertraits_like(&names[0]);
    let supertraits = supertraits.iter().filter(|bound| !standard::is_auto(bound));
    conditions.push(parse_quote!(Self: #(#supertraits)+*));
    conditions
        .extend((0..names.len()).flat_map(|at| matching::conditions(definition, &variants, at)));
    let one_of = variants.product_type(&variants.0);
    match matching::members(definition, &variants) {
        Ok(members) => {
            conditions.extend(matching::product_conditions(definition, &variants));
            let (parameters, _, conditions) = generics.split_for_impl();
            quote!(#[doc(hidden)] #quiet impl #parameters #path for #one_of #conditions { #members })
        }
        Err(reason) => refuse(definition, generics, &one_of, &reason),
    }
}

/// An `impl` that never applies. It has the compiler give `reason` to whoever needs it, while a
/// trait that is used only through pointers still compiles.
fn refuse(
    definition: &Definition,
    mut generics: Generics,
    one_of: &Type,
    reason: &syn::Error,
) -> TokenStream {
    let (quiet, path) = (quiet(), &definition.path);
    let name = &crate::types::last(path).ident;
    let message = format!("`{name}` cannot be a product of an enum form: {reason}");
    generics.make_where_clause().predicates.push(parse_quote!(__Count: __Refused));
    let types = definition.types.iter().map(|ty| ty.define(&ty.of(&quote!(__A), path)));
    let constants = definition.constants.iter().map(|constant| {
        let (name, ty) = (&constant.ident, &constant.ty);
        quote!(const #name: #ty = <__A as #path>::#name;)
    });
    let methods = definition.methods.iter().filter(|method| !method.has_default).map(|method| {
        let (signature, nothing) = (definition.signature(method), quote!(__Count::nothing()));
        match method.output {
            Output::Named => quote!(#signature { #nothing }),
            _ => {
                let call = method.call(quote!(<__A as #path>), nothing);
                quote!(#signature { #call })
            }
        }
    });
    let (parameters, _, conditions) = generics.split_for_impl();
    quote! {
        const _: () = {
            #[diagnostic::on_unimplemented(message = #message, label = "needed for this enum")]
            trait __Refused {
                fn nothing<T>() -> T;
            }

            #[doc(hidden)]
            #[allow(unused_variables)]
            #quiet
            impl #parameters #path for #one_of #conditions { #(#types)* #(#constants)* #(#methods)* }
        };
    }
}
