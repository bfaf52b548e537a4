//! Proxy: a stand-in that has a trait's methods, and carries each call somewhere else.
//!
//! Java makes such a stand-in at run time, by reflection. Here [`macro@service`] writes it at
//! compile time, so a wrong declaration is a compile error and a call costs no lookup. The price
//! is a procedural macro in the build.
//!
//! Use it as `abstract_factory::rest::service`: the code that it writes calls that module's
//! request builder, which holds all the logic.

mod argument;
mod expand;
mod method;
mod rules;
mod syntax;
mod template;

use proc_macro::TokenStream;

/// Implements a trait as HTTP calls: `trait Shop` gives `struct ShopClient`, made with
/// `ShopClient::new(client)`.
///
/// The trait stays an ordinary trait, which works as `dyn` and can be faked. Each method takes
/// `&self` and returns a `Call<T>`. A method with a body of its own and no verb is left alone. If
/// the library is renamed in your manifest, write `#[service(crate = new_name)]`.
///
/// | On a method | Meaning |
/// |---|---|
/// | `#[get("items/{id}")]`, `head`, `delete`, `options`, `post`, `put`, `patch` | The verb and the template. Without a template, an argument is the `#[url]`. |
/// | `#[http("PURGE", "items", body)]` | Any verb. The template and `body`, which allows one, are optional. |
/// | `#[headers("Name: value", ..)]` | Fixed headers. Below `#[service]` on the trait, they go with every method that has none of that name. |
/// | `#[timeout("30s")]` | A limit on the whole call, in `ms`, `s`, `min` or `h` |
/// | `#[form]`, `#[multipart]` | The body is made of fields, or of parts |
/// | `#[sends("application/xml")]` | The media type that picks the request's converter |
/// | `#[expects("application/json")]` | The media type that the reply is read as |
///
/// | On an argument | Meaning |
/// |---|---|
/// | `#[url]` | The whole URL: anything `Display` |
/// | `#[path]`, `#[query]`, `#[field]` | One named value. The name is the argument's, or is given: `#[query("per-page")]`. |
/// | `#[header("X-Tag")]` | One header. Without a name it is the argument's, with `-` for `_`. |
/// | `#[query_name]` | A bare name, with no `=` |
/// | `#[query_map]`, `#[field_map]`, `#[header_map]`, `#[part_map]` | A map, a struct or a list of pairs |
/// | `#[headers]` | An `http::HeaderMap` |
/// | `#[body]` | A value to convert, or bytes or a `Body` to send as they are |
/// | `#[part("name")]` | A value, bytes or a `Body`, as a part |
/// | `#[part]` | A ready-made `Part`, or an `Option` or a `Vec` of them |
/// | `#[tag]` | A value for interceptors, never sent |
///
/// Path, query and field roles take `encoded` for text that is already percent-encoded:
/// `#[path(encoded)]`, `#[query("q", encoded)]`. They and `#[header]` take `comma` for a list that
/// is sent as `a,b`: `#[query(comma)]`.
#[proc_macro_attribute]
pub fn service(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::service(options.into(), item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// The items of the one-file example, for the demo: a macro crate can export no module.
#[cfg(feature = "example")]
#[doc(hidden)]
#[proc_macro]
pub fn example(_: TokenStream) -> TokenStream {
    let file = syn::parse_file(include_str!("../examples/proxy.rs"));
    let items = file.expect("the example compiles").items;
    quote::quote!(#(#items)*).into()
}
