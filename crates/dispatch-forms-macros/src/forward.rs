//! `#[forward]`: the methods that a hand-written `impl` leaves out.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Error, Expr, ImplItem, ItemImpl, Pat, Path, Result, Token,
    parse::{Parse, ParseStream, Parser},
    parse2,
    punctuated::Punctuated,
};

use crate::{
    carrier::{Job, Message},
    definition::{Definition, Role},
    method::{Method, Output, Receiver},
    one_of, quiet,
    shape::Shape,
    types,
};

/// `pattern => receiver`
struct Arm(Pat, Expr);

impl Parse for Arm {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let pattern = Pat::parse_multi(input)?;
        input.parse::<Token![=>]>()?;
        Ok(Self(pattern, input.parse()?))
    }
}

pub(crate) fn start(arms: TokenStream, item: ItemImpl) -> Result<TokenStream> {
    parse_arms(arms.clone())?;
    Ok(Message::new(Job::Forward, arms, &item).ask(implemented(&item)?))
}

pub(crate) fn finish(mut message: Message) -> Result<TokenStream> {
    let mut item: ItemImpl = parse2(message.item.clone())?;
    let path = implemented(&item)?.clone();
    let definition = Definition::at(message.definition()?, &path)?;
    let arms = parse_arms(message.options)?;
    for method in &definition.methods {
        let is_written =
            |member: &ImplItem| matches!(member, ImplItem::Fn(f) if f.sig.ident == *method.name());
        if !item.items.iter().any(is_written) && !method.is_optional() {
            item.items.push(ImplItem::Verbatim(forward(method, &definition, &arms)?));
        }
    }
    Ok(quote!(#item))
}

fn implemented(item: &ItemImpl) -> Result<&Path> {
    let message = "`#[forward]` goes on `impl Trait for Type`";
    let found = item.trait_.as_ref().map(|(path, _)| path);
    found.ok_or_else(|| Error::new_spanned(&item.self_ty, message))
}

fn parse_arms(arms: TokenStream) -> Result<Vec<Arm>> {
    let arms = Punctuated::<Arm, Token![,]>::parse_terminated.parse2(arms)?;
    if arms.is_empty() {
        let message = "say where calls go, as in `#[forward(Self(inner) => inner)]`";
        return Err(Error::new(proc_macro2::Span::call_site(), message));
    }
    Ok(arms.into_iter().collect())
}

fn forward(method: &Method, definition: &Definition, arms: &[Arm]) -> Result<TokenStream> {
    method.check_receiver()?;
    let differs = |ty: &syn::Type| !matches!(definition.role(ty), Role::Same);
    let shape = Shape::of_result(method, &differs)?;
    let path = types::without_bindings(&definition.path);
    let cases = arms.iter().enumerate().map(|(index, Arm(pattern, receiver))| {
        let receiver = match method.receiver {
            Receiver::Boxed => quote!(::std::boxed::Box::new(#receiver)),
            _ => quote!(#receiver),
        };
        let (call, wait) = (method.call(quote!(<_ as #path>), receiver), method.wait());
        let into = |_: &_, value| quote!(::core::convert::Into::into(#value));
        let mut result = shape.convert(quote!(#call #wait), &into);
        if !matches!(method.output, Output::Named) {
            result = one_of::value_of(index, arms.len(), result);
        }
        quote!(#pattern => #result,)
    });
    let subject = if method.receiver == Receiver::Boxed { quote!(*self) } else { quote!(self) };
    let (quiet, signature) = (quiet(), definition.signature(method));
    Ok(quote!(#quiet #[inline] #signature { match #subject { #(#cases)* } }))
}
