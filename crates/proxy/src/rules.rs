//! The declarations that are refused because their pieces do not fit together.

use quote::ToTokens;
use syn::{GenericArgument, LitStr, PathArguments, Result, ReturnType, Signature, Type};

use crate::{
    argument::{Argument, Role},
    method::{Encoding, Method},
    syntax::refuse,
    template::{self, NAME_RULE},
};

pub(crate) fn check(method: &Method, signature: &Signature) -> Result<()> {
    for (at, argument) in method.arguments.iter().enumerate() {
        if let Some(message) = conflict(method, argument, &method.arguments[..at]) {
            return refuse(&argument.marker, message);
        }
    }
    check_url(method)?;
    check_encoding(method)?;
    check_output(method, signature)
}

/// Why `argument` cannot be in this method, after `earlier`.
fn conflict(method: &Method, argument: &Argument, earlier: &[Argument]) -> Option<&'static str> {
    let follows = |test: fn(Role) -> bool| earlier.iter().any(|other| test(other.role));
    let is_repeat = |key: fn(&Argument) -> Option<String>| {
        earlier.iter().any(|other| other.role == argument.role && key(other) == key(argument))
    };
    let encoding = method.encoding.as_ref().map(|(encoding, _)| *encoding);
    let has_template = method.verb.template.is_some();
    Some(match argument.role {
        Role::Url if has_template => "a method has a template or a `#[url]`, not both",
        Role::Url if is_repeat(|_| None) => "a method has only one `#[url]`",
        Role::Path if !has_template => "`#[path]` needs a template, and cannot go with `#[url]`",
        Role::Url | Role::Path if follows(Role::is_query) => "put this before the query arguments",
        Role::Path if is_repeat(|path| path.name.as_ref().map(LitStr::value)) => {
            "an earlier `#[path]` has this name"
        }
        Role::Body if !method.verb.has_body => NO_BODY,
        Role::Body if encoding.is_some() => "`#[body]` cannot go with `#[form]` or `#[multipart]`",
        Role::Body if is_repeat(|_| None) => "a method has only one `#[body]`",
        Role::Tag if is_repeat(|tag| Some(tag.ty.to_token_stream().to_string())) => {
            "an earlier `#[tag]` has this type, and would be replaced"
        }
        role if role.is_field() && encoding != Some(Encoding::Form) => {
            "a field needs `#[form]` on its method"
        }
        role if role.is_part() && encoding != Some(Encoding::Multipart) => {
            "a part needs `#[multipart]` on its method"
        }
        Role::PartMap if mentions_part(argument.ty.to_token_stream()) => {
            "a ready-made `Part` has its own name: pass a `Vec<Part>` as a bare `#[part]`"
        }
        _ => return None,
    })
}

const NO_BODY: &str =
    "this verb takes no body; for DELETE write `#[http(\"DELETE\", \"..\", body)]`";

fn mentions_part(tokens: proc_macro2::TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Group(group) => mentions_part(group.stream()),
        proc_macro2::TokenTree::Ident(ident) => ident == "Part",
        _ => false,
    })
}

fn check_url(method: &Method) -> Result<()> {
    let with = |role| method.arguments.iter().filter(move |argument| argument.role == role);
    let Some(template) = &method.verb.template else {
        return match with(Role::Url).next() {
            Some(_) => Ok(()),
            None => {
                refuse(&method.verb.marker, "give the verb a template, or add a `#[url]` argument")
            }
        };
    };
    let given: Vec<_> = with(Role::Path).filter_map(|argument| argument.name.as_ref()).collect();
    if let Some(name) = given.iter().find(|name| !template::is_name(&name.value())) {
        return refuse(name, NAME_RULE);
    }
    let needed = template::placeholders(template)?;
    if let Some(name) = given.iter().find(|name| !needed.contains(&name.value())) {
        return refuse(name, format!("the template has no `{{{}}}`", name.value()));
    }
    match needed.iter().find(|needed| given.iter().all(|name| name.value() != **needed)) {
        Some(name) => refuse(template, format!("`{{{name}}}` needs a `#[path]` argument")),
        None => Ok(()),
    }
}

fn check_encoding(method: &Method) -> Result<()> {
    let has = |test: fn(Role) -> bool| method.arguments.iter().any(|argument| test(argument.role));
    match &method.encoding {
        Some((_, marker)) if !method.verb.has_body => refuse(marker, NO_BODY),
        Some((Encoding::Form, marker)) if !has(Role::is_field) => {
            refuse(marker, "a form needs at least one `#[field]` or `#[field_map]`")
        }
        Some((Encoding::Multipart, marker)) if !has(Role::is_part) => {
            refuse(marker, "a multipart body needs at least one `#[part]` or `#[part_map]`")
        }
        _ => match method.media_types.iter().find(|(marker, _)| marker == "sends") {
            Some((marker, _)) if !has(|role| role == Role::Body || role.is_part()) => {
                refuse(marker, "`#[sends]` needs a `#[body]` or parts to convert")
            }
            _ => Ok(()),
        },
    }
}

fn check_output(method: &Method, signature: &Signature) -> Result<()> {
    let ReturnType::Type(_, output) = &signature.output else {
        return refuse(&signature.ident, "this method must return a `Call`, such as `Call<()>`");
    };
    // An alias cannot be seen through here. The compiler checks that it is a `Call`.
    let Some(given) = inside(output, "Call") else { return Ok(()) };
    let body = inside(given, "Response").unwrap_or(given);
    if method.verb.name == "HEAD" && !matches!(body, Type::Tuple(unit) if unit.elems.is_empty()) {
        return refuse(body, "a reply to HEAD has no body: return `Call<()>`");
    }
    Ok(())
}

/// The `T` of `wrapper<T>`.
fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(ty) = ty else { return None };
    let last = ty.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(generics) = &last.arguments else { return None };
    let GenericArgument::Type(inner) = generics.args.first()? else { return None };
    Some(inner)
}
