//! The one shape that every attribute has: `#[name]`, or `#[name("text", .., flag)]`.

use std::fmt::Display;

use quote::ToTokens;
use syn::{Attribute, Error, Ident, LitStr, Meta, Result, Token, parse::ParseStream};

/// An attribute of this macro's, with the meaning that a table gives its name.
pub(crate) struct Marker<K> {
    pub(crate) kind: K,
    pub(crate) name: Ident,
    attribute: Attribute,
}

impl<K: Copy> Marker<K> {
    /// Removes from `attributes` those that `table` names.
    pub(crate) fn take(attributes: &mut Vec<Attribute>, table: &[(&str, K)]) -> Vec<Self> {
        let mut markers = Vec::new();
        attributes.retain(|attribute| {
            let marker = attribute.path().get_ident().and_then(|name| {
                let &(_, kind) = table.iter().find(|(known, _)| name == known)?;
                Some(Self { kind, name: name.clone(), attribute: attribute.clone() })
            });
            marker.map(|marker| markers.push(marker)).is_none()
        });
        markers
    }

    /// Reads up to `most` strings, and which of `flags` are there.
    pub(crate) fn options<const N: usize>(
        &self,
        most: usize,
        flags: [&str; N],
    ) -> Result<(Vec<LitStr>, [bool; N])> {
        let (mut texts, mut flagged) = (Vec::new(), [false; N]);
        if matches!(self.attribute.meta, Meta::Path(_)) {
            return Ok((texts, flagged));
        }
        self.attribute.parse_args_with(|input: ParseStream<'_>| {
            while !input.is_empty() {
                let span = input.span();
                if input.peek(LitStr) && texts.len() < most {
                    texts.push(input.parse()?);
                } else if let Ok(word) = input.parse::<Ident>()
                    && let Some(at) = flags.iter().position(|flag| word == flag)
                {
                    flagged[at] = true;
                } else {
                    let strings = match most {
                        0 => "no string",
                        1 => "one string",
                        2 => "two strings",
                        _ => "strings",
                    };
                    let flag = match N {
                        0 => "no flag".into(),
                        1 => format!("the flag `{}`", flags[0]),
                        _ => format!("the flags `{}`", flags.join("` and `")),
                    };
                    let message = format!("`#[{}]` takes {strings}, and {flag}", self.name);
                    return Err(Error::new(span, message));
                }
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(())
        })?;
        Ok((texts, flagged))
    }
}

/// Fails with an error that points at `tokens`.
pub(crate) fn refuse<T>(tokens: impl ToTokens, message: impl Display) -> Result<T> {
    Err(Error::new_spanned(tokens, message))
}

/// Whether HTTP allows `text` as a verb or as a header's name.
pub(crate) fn is_token(text: &str) -> bool {
    let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !text.is_empty() && text.bytes().all(allowed)
}
