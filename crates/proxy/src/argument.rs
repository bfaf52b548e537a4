//! An argument, and its role in the request.

use syn::{Ident, LitStr, Pat, PatType, Result, Type, ext::IdentExt};

use crate::syntax::{Marker, is_token, refuse};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Url,
    Path,
    Query,
    QueryName,
    QueryMap,
    Header,
    HeaderMap,
    Headers,
    Body,
    Field,
    FieldMap,
    Part,
    PartMap,
    Tag,
}

/// Each name is also that of the request builder's method, where it has one.
pub(crate) const ROLES: &[(&str, Role)] = &[
    ("url", Role::Url),
    ("path", Role::Path),
    ("query", Role::Query),
    ("query_name", Role::QueryName),
    ("query_map", Role::QueryMap),
    ("header", Role::Header),
    ("header_map", Role::HeaderMap),
    ("headers", Role::Headers),
    ("body", Role::Body),
    ("field", Role::Field),
    ("field_map", Role::FieldMap),
    ("part", Role::Part),
    ("part_map", Role::PartMap),
    ("tag", Role::Tag),
];

impl Role {
    pub(crate) fn is_query(self) -> bool {
        matches!(self, Self::Query | Self::QueryName | Self::QueryMap)
    }

    pub(crate) fn is_field(self) -> bool {
        matches!(self, Self::Field | Self::FieldMap)
    }

    pub(crate) fn is_part(self) -> bool {
        matches!(self, Self::Part | Self::PartMap)
    }
}

pub(crate) struct Argument {
    pub(crate) role: Role,
    /// The role as it was written, for errors to point at.
    pub(crate) marker: Ident,
    pub(crate) ident: Ident,
    pub(crate) ty: Type,
    /// The name on the wire, if the role has one.
    pub(crate) name: Option<LitStr>,
    pub(crate) encoded: bool,
    pub(crate) comma: bool,
}

impl Argument {
    pub(crate) fn parse(input: &PatType, markers: &[Marker<Role>]) -> Result<Self> {
        let Pat::Ident(pattern) = &*input.pat else {
            return refuse(&input.pat, "give this argument a plain name");
        };
        let ident = pattern.ident.clone();
        let marker = match markers {
            [marker] => marker,
            [] => {
                return refuse(
                    ident,
                    "this argument needs a role, such as `#[path]` or `#[query]`",
                );
            }
            [_, second, ..] => return refuse(&second.name, "an argument has only one role"),
        };
        if let Type::ImplTrait(_) = &*input.ty {
            return refuse(&input.ty, "`impl Trait` would bar `dyn`: name the type");
        }

        let role = marker.kind;
        let is_named =
            matches!(role, Role::Path | Role::Query | Role::Header | Role::Field | Role::Part);
        let is_escaped = role == Role::Path || role.is_query() || role.is_field();
        let most = is_named.into();
        let (mut names, [encoded, comma]) = if is_escaped {
            marker.options(most, ["encoded", "comma"])?
        } else if role == Role::Header {
            marker.options(most, ["comma"]).map(|(names, [comma])| (names, [false, comma]))?
        } else {
            (marker.options(most, [])?.0, [false; 2])
        };
        let own = ident.unraw().to_string();
        let name = names.pop().or_else(|| match role {
            Role::Path | Role::Query | Role::Field => Some(LitStr::new(&own, ident.span())),
            Role::Header => Some(LitStr::new(&own.replace('_', "-"), ident.span())),
            _ => None,
        });
        if role == Role::Header && !name.as_ref().is_some_and(|name| is_token(&name.value())) {
            return refuse(
                name,
                "a header's name is letters, digits and dashes, such as \"X-Tag\"",
            );
        }
        Ok(Self {
            role,
            marker: marker.name.clone(),
            ident,
            ty: (*input.ty).clone(),
            name,
            encoded,
            comma,
        })
    }
}
