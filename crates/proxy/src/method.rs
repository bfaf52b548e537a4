//! A method of the trait, and the request that it declares.

use syn::{Attribute, FnArg, Ident, LitStr, ReceiverKind, Result, Signature, TraitItemFn};

use crate::{
    argument::{Argument, ROLES},
    syntax::{Marker, is_token, refuse},
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Verb { body: bool },
    Http,
    Headers,
    Encoding(Encoding),
    MediaType,
    Timeout,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encoding {
    Form,
    Multipart,
}

const KINDS: &[(&str, Kind)] = &[
    ("get", Kind::Verb { body: false }),
    ("head", Kind::Verb { body: false }),
    ("delete", Kind::Verb { body: false }),
    ("options", Kind::Verb { body: false }),
    ("post", Kind::Verb { body: true }),
    ("put", Kind::Verb { body: true }),
    ("patch", Kind::Verb { body: true }),
    ("http", Kind::Http),
    ("headers", Kind::Headers),
    ("form", Kind::Encoding(Encoding::Form)),
    ("multipart", Kind::Encoding(Encoding::Multipart)),
    ("sends", Kind::MediaType),
    ("expects", Kind::MediaType),
    ("timeout", Kind::Timeout),
];

pub(crate) struct Method {
    pub(crate) verb: Verb,
    pub(crate) headers: Vec<(String, String)>,
    pub(crate) encoding: Option<(Encoding, Ident)>,
    /// `sends` and `expects`, each with its media type.
    pub(crate) media_types: Vec<(Ident, LitStr)>,
    /// In milliseconds.
    pub(crate) timeout: Option<u64>,
    pub(crate) arguments: Vec<Argument>,
}

pub(crate) struct Verb {
    pub(crate) marker: Ident,
    pub(crate) name: String,
    pub(crate) template: Option<LitStr>,
    pub(crate) has_body: bool,
}

impl Method {
    /// Reads the declaration, and strips its attributes from `function` even if it is wrong.
    /// `None` is a provided method, which is left alone.
    pub(crate) fn take(function: &mut TraitItemFn) -> Result<Option<Self>> {
        let markers = Marker::take(&mut function.attrs, KINDS);
        let mut inputs = Vec::new();
        for input in &mut function.sig.inputs {
            if let FnArg::Typed(input) = input {
                let roles = Marker::take(&mut input.attrs, ROLES);
                inputs.push((input.clone(), roles));
            }
        }
        if let Some(body) = &function.default {
            if markers.is_empty() && inputs.iter().all(|(_, roles)| roles.is_empty()) {
                return Ok(None);
            }
            return refuse(body, "a method that declares a request has no body: end it with `;`");
        }

        let (mut verb, mut encoding, mut timeout) = (None, None, None);
        let (mut headers, mut media_types) = (Vec::new(), Vec::<(Ident, LitStr)>::new());
        for marker in markers {
            let name = &marker.name;
            match marker.kind {
                Kind::Verb { .. } | Kind::Http if verb.is_some() => {
                    return refuse(name, "a method has only one verb");
                }
                Kind::Verb { .. } | Kind::Http => verb = Some(Verb::parse(&marker)?),
                Kind::Headers => headers.extend(header_lines(&marker)?),
                Kind::Encoding(_) if encoding.is_some() => {
                    return refuse(name, "a method has only one of `#[form]` and `#[multipart]`");
                }
                Kind::Encoding(kind) => {
                    marker.options(0, [])?;
                    encoding = Some((kind, marker.name));
                }
                Kind::Timeout if timeout.is_some() => {
                    return refuse(name, "a method has only one `#[timeout]`");
                }
                Kind::Timeout => timeout = Some(milliseconds(&marker)?),
                Kind::MediaType if media_types.iter().any(|(known, _)| known == name) => {
                    return refuse(name, format!("a method has only one `#[{name}]`"));
                }
                Kind::MediaType => {
                    let Some(text) = marker.options(1, [])?.0.pop() else {
                        return refuse(name, "name a media type, such as \"application/json\"");
                    };
                    check_media_type(&text.value(), &text)?;
                    media_types.push((marker.name, text));
                }
            }
        }
        let Some(verb) = verb else {
            return refuse(
                &function.sig.ident,
                "this method needs a verb, such as `#[get(\"items\")]`",
            );
        };
        check_signature(&function.sig)?;
        let arguments = inputs.iter().map(|(input, roles)| Argument::parse(input, roles));
        let arguments = arguments.collect::<Result<_>>()?;
        Ok(Some(Self { verb, headers, encoding, media_types, timeout, arguments }))
    }
}

impl Verb {
    fn parse(marker: &Marker<Kind>) -> Result<Self> {
        let ident = marker.name.clone();
        if let Kind::Verb { body } = marker.kind {
            let (name, template) =
                (ident.to_string().to_uppercase(), marker.options(1, [])?.0.pop());
            return Ok(Self { marker: ident, name, template, has_body: body });
        }
        let (texts, [body]) = marker.options(2, ["body"])?;
        let Some(verb) = texts.first() else {
            return refuse(ident, "name the verb, as in `#[http(\"PURGE\", \"items\")]`");
        };
        let name = verb.value();
        if !is_token(&name) {
            return refuse(verb, "a verb is one word, such as \"PURGE\"");
        } else if body && matches!(&*name, "GET" | "HEAD") {
            return refuse(verb, "GET and HEAD take no body");
        }
        let has_body = body || matches!(&*name, "POST" | "PUT" | "PATCH");
        Ok(Self { marker: ident, name, template: texts.get(1).cloned(), has_body })
    }
}

/// Reads the `#[headers]` of a whole trait, and strips them from `attributes`.
pub(crate) fn shared_headers(attributes: &mut Vec<Attribute>) -> Result<Vec<(String, String)>> {
    let mut headers = Vec::new();
    for marker in Marker::take(attributes, KINDS) {
        if marker.kind != Kind::Headers {
            return refuse(marker.name, "this goes on a method: a trait takes only `#[headers]`");
        }
        headers.extend(header_lines(&marker)?);
    }
    Ok(headers)
}

fn milliseconds(marker: &Marker<Kind>) -> Result<u64> {
    let text = marker.options(1, [])?.0.pop().map(|text| text.value()).unwrap_or_default();
    let (count, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
    let units = [("ms", 1), ("s", 1000), ("m", 60_000), ("min", 60_000), ("h", 3_600_000)];
    let scale = units.iter().find(|(name, _)| *name == unit.trim()).map(|&(_, scale)| scale);
    match count.parse::<u64>().ok().zip(scale).and_then(|(count, scale)| count.checked_mul(scale)) {
        Some(limit @ 1..) => Ok(limit),
        _ => refuse(&marker.name, "write a whole number of ms, s, min or h, such as \"30s\""),
    }
}

fn header_lines(marker: &Marker<Kind>) -> Result<Vec<(String, String)>> {
    let (lines, _) = marker.options(usize::MAX, [])?;
    if lines.is_empty() {
        return refuse(&marker.name, "list at least one header, as \"Name: value\"");
    }
    let split = |line: &LitStr| {
        let text = line.value();
        let (name, value) = text.split_once(':').unwrap_or_default();
        if !is_token(name) || value.is_empty() {
            return refuse(line, "write a header as \"Name: value\"");
        } else if !value.chars().all(|c| matches!(c, '\t' | ' '..='~')) {
            return refuse(line, "a header holds only visible ASCII");
        } else if name.eq_ignore_ascii_case("content-type") {
            check_media_type(value, line)?;
        }
        Ok((name.to_owned(), value.trim().to_owned()))
    };
    lines.iter().map(split).collect()
}

fn check_media_type(text: &str, literal: &LitStr) -> Result<()> {
    let essence = text.split(';').next().unwrap_or_default().trim();
    match essence.split_once('/') {
        Some((kind, subtype)) if is_token(kind) && is_token(subtype) => Ok(()),
        _ => refuse(literal, "write a media type as type/subtype, such as application/json"),
    }
}

fn check_signature(signature: &Signature) -> Result<()> {
    let generics = &signature.generics;
    let receiver = signature.receiver().map(|receiver| &receiver.kind);
    if let Some(keyword) = &signature.asyncness {
        refuse(keyword, "leave out `async`: the `Call` that the method returns can be awaited")
    } else if generics.lifetimes().count() < generics.params.len() {
        refuse(generics, "a generic method would bar `dyn`: name the types")
    } else if !matches!(receiver, Some(ReceiverKind::Reference(_, _, None))) {
        refuse(&signature.ident, "this method must take `&self`")
    } else {
        Ok(())
    }
}
