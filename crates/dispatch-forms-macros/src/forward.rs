//! `#[forward]`: the methods that a hand-written `impl` leaves out.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Error, Expr, ImplItem, ItemImpl, Pat, Path, Result, Token, Type,
    parse::{Parse, ParseStream, Parser},
    parse2,
    punctuated::Punctuated,
};

use crate::{
    conditional,
    definition::Definition,
    matching,
    method::{Method, Receiver},
    names, one_of, quiet,
    shape::Shape,
    task::{Job, Outcome, Task},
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

pub(crate) fn start(arms: TokenStream, item: &ItemImpl) -> Result<TokenStream> {
    if let Some(cases) = conditional::split_impl(&arms, item) {
        return Ok(cases);
    }
    parse_arms(arms.clone())?;
    implemented(item)?;
    Ok(Task::new(Job::Forward, arms, item).run())
}

pub(crate) fn implement(task: &Task) -> Outcome<TokenStream> {
    let mut item: ItemImpl = parse2(task.item.clone())?;
    let (path, arms) = (implemented(&item)?.clone(), parse_arms(task.options.clone())?);
    let mut found = task.require(&path)?;
    names::avoid(&mut found, &item.generics);
    let definition = Definition::at(found, &path)?;
    definition.check_readable()?;

    let (quiet, path) = (quiet(), &definition.path);
    for method in definition.methods.iter().filter(|method| !method.is_adapter()) {
        let is_written =
            |member: &ImplItem| matches!(member, ImplItem::Fn(f) if f.sig.ident == *method.name());
        if item.items.iter().any(is_written) {
            continue;
        }
        let signature = definition.signature(method, &item.generics);
        let written = match forward(method, &definition, &arms) {
            Ok(body) => method.define(&signature, &body),
            Err(reason) => {
                method.withhold(reason, &signature, quote!(<Self as #path>), &item.generics)?
            }
        };
        if !written.is_empty() {
            item.items.push(ImplItem::Verbatim(quote!(#quiet #written)));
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
    if let (true, Some((_, place))) = (method.is_optional(), method.taken_back(&types::is_self)) {
        let message = "`#[forward]` cannot pass this `Self` on: write the method in the `impl`";
        return Err(Error::new_spanned(place, message));
    }
    let shape = Shape::of(&method.result(), &|ty| definition.differs(ty))?;
    let path = &definition.path;
    let cases = arms.iter().enumerate().map(|(index, Arm(pattern, receiver))| {
        let call = method.call(quote!(<_ as #path>), matching::received(method, quote!(#receiver)));
        let result = shape.convert(call, &|ty: &Type, value| match types::opaque(ty) {
            Some(_) => one_of::value_of(index, arms.len(), None, value),
            None => quote!(::core::convert::Into::into(#value)),
        });
        quote!(#pattern => #result,)
    });
    let subject = match method.receiver {
        Receiver::Boxed => quote!(*self),
        Receiver::Pinned => quote!(self.get_mut()),
        Receiver::Rc | Receiver::Arc => quote!(&*self),
        _ => quote!(self),
    };
    Ok(quote!(match #subject { #(#cases)* }))
}
