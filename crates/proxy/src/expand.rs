//! Writes the proxy: each method becomes one chain of calls to the request builder.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    Error, Ident, ItemTrait, Path, Result, Token, TraitItem, TraitItemFn,
    parse::{ParseStream, Parser},
    parse_quote,
    spanned::Spanned,
};

use crate::{
    argument::{Argument, Role},
    method::{self, Method},
    rules,
    syntax::refuse,
};

pub(crate) fn service(options: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let library = library.parse2(options)?;
    let rest: Path = parse_quote!(#library::rest);
    let mut service: ItemTrait = syn::parse2(item).map_err(|error| {
        Error::new(error.span(), format!("`#[service]` goes on a trait: {error}"))
    })?;
    if !service.generics.params.is_empty() {
        return refuse(&service.generics, "a service cannot be generic");
    }

    let shared = method::shared_headers(&mut service.attrs)?;
    let (mut methods, mut errors) = (TokenStream::new(), TokenStream::new());
    for item in &mut service.items {
        let TraitItem::Fn(function) = item else {
            return refuse(item, "a service holds only methods");
        };
        let body = match body(function, &shared, &rest) {
            Ok(Some(body)) => body,
            Ok(None) => continue,
            // The method is still written, so that its one mistake gives one error.
            Err(error) => {
                errors.extend(error.into_compile_error());
                quote!(::core::unreachable!())
            }
        };
        let conditions = function.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let signature = &function.sig;
        methods.extend(quote!(#(#conditions)* #signature { #body }));
    }

    let (visibility, name) = (&service.vis, &service.ident);
    let proxy = format_ident!("{name}Client");
    let about = format!("[`{name}`] over HTTP. Clones are cheap, and share connections.");
    let allow = (!errors.is_empty()).then(|| quote!(#[allow(unused_variables)]));
    Ok(quote! {
        #errors
        #service

        #[doc = #about]
        #[derive(Clone, Debug)]
        #visibility struct #proxy {
            client: #rest::Client,
        }

        impl #proxy {
            /// Makes the service's calls through `client`.
            #visibility fn new(client: #rest::Client) -> Self {
                Self { client }
            }
        }

        #allow
        impl #name for #proxy {
            #methods
        }
    })
}

/// Reads the optional `crate = path`.
fn library(input: ParseStream<'_>) -> Result<Path> {
    if input.is_empty() {
        return Ok(parse_quote!(::abstract_factory));
    }
    input.parse::<Token![crate]>()?;
    input.parse::<Token![=]>()?;
    input.parse()
}

fn body(
    function: &mut TraitItemFn,
    shared: &[(String, String)],
    rest: &Path,
) -> Result<Option<TokenStream>> {
    let Some(method) = Method::take(function)? else { return Ok(None) };
    rules::check(&method, &function.sig)?;
    let Method { verb, headers, encoding, media_types, timeout, arguments } = &method;
    let find = |role| arguments.iter().find(|argument| argument.role == role);
    let receiver = function.sig.receiver().map(|receiver| &receiver.self_token);

    let name = &verb.name;
    let http_method = if verb.marker == "http" {
        quote!(#rest::http::Method::from_bytes(#name.as_bytes()).expect("the macro checked the verb"))
    } else {
        let constant = format_ident!("{name}");
        quote!(#rest::http::Method::#constant)
    };
    let start = match (find(Role::Url), &verb.template) {
        (Some(Argument { ident, .. }), _) => quote!(request_url(#http_method, #ident)),
        (None, template) => quote!(request(#http_method, #template)),
    };
    let media_types = media_types.iter().map(|(setter, text)| quote!(.#setter(#text)));
    let headers = headers.iter().map(|(name, value)| quote!(.header(#name, #value)));
    let shared = shared.iter().map(|(name, value)| quote!(.default_header(#name, #value)));
    let steps = arguments.iter().map(|argument| step(argument, rest));
    // A type that no call can give is then reported at the return type.
    let span = match &function.sig.output {
        syn::ReturnType::Type(_, output) => output.span(),
        syn::ReturnType::Default => function.sig.ident.span(),
    };
    let end = match find(Role::Body) {
        Some(Argument { ident, .. }) => quote_spanned!(span=> call_with(#ident)),
        None if verb.has_body && encoding.is_none() => {
            quote_spanned!(span=> call_with(#rest::Body::empty()))
        }
        None => quote_spanned!(span=> call()),
    };
    let timeout =
        timeout.map(|limit| quote!(.timeout(::core::time::Duration::from_millis(#limit))));
    let settings = quote!(#(#media_types)* #(#shared)* #(#headers)*);
    Ok(Some(quote!(#receiver.client.#start #settings #(#steps)* .#end #timeout)))
}

fn step(argument: &Argument, rest: &Path) -> TokenStream {
    let Argument { role, marker, ident, name, encoded, comma, .. } = argument;
    let (setter, mut value) = match role {
        Role::Url | Role::Body => return TokenStream::new(),
        Role::Part if name.is_none() => {
            (Ident::new("parts", marker.span()), ident.to_token_stream())
        }
        Role::Headers => (marker.clone(), quote!(::core::borrow::Borrow::borrow(&#ident))),
        _ if *encoded => (marker.clone(), quote_spanned!(ident.span()=> #rest::Encoded(#ident))),
        _ => (marker.clone(), ident.to_token_stream()),
    };
    if *comma {
        value = quote_spanned!(ident.span()=> #rest::CommaSeparated(#value));
    }
    let name = name.iter();
    quote!(.#setter(#(#name,)* #value))
}

// The requests that it builds are tested in `abstract-factory`.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_is_one_chain_of_builder_calls() {
        let mut function = parse_quote! {
            #[post("items/{id}")]
            #[headers("X-Tag: a")]
            fn add(&self, #[path] id: u32, #[body] item: &Item, #[query("n", encoded)] name: &str) -> Call<()>;
        };
        let chain = body(&mut function, &[], &parse_quote!(rest)).unwrap().unwrap();
        let expected = quote! {
            self.client
                .request(rest::http::Method::POST, "items/{id}")
                .header("X-Tag", "a")
                .path("id", id)
                .query("n", rest::Encoded(name))
                .call_with(item)
        };
        assert_eq!(chain.to_string(), expected.to_string());
        assert!(!function.to_token_stream().to_string().contains('#'), "attributes are stripped");
    }
}
