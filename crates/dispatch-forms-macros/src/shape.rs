//! Where the products are in a method's result, and the code that wraps them there.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, Ident, Result, ReturnType, Type};

use crate::{
    method::{Method, Output},
    runtime,
    types::{self, Typed},
};

/// Says whether a form has another type than its contents for this `Self` or `Self::Name`.
pub(crate) type Differs<'a> = &'a dyn Fn(&Type) -> bool;

/// Turns a value of this `Self` or `Self::Name` into the form's own.
pub(crate) type Wrap<'a> = &'a dyn Fn(&Type, TokenStream) -> TokenStream;

pub(crate) enum Shape {
    Unchanged,
    Leaf(Box<Type>),
    Option(Box<Shape>),
    Result(Box<[Shape; 2]>),
    Vec(Box<Shape>),
    Tuple(Vec<Shape>),
    Future(Box<Shape>),
}

impl Shape {
    pub(crate) fn of_result(method: &Method, differs: Differs<'_>) -> Result<Self> {
        match (&method.output, &method.signature.output) {
            (Output::Future(Some(ty)), _) => Ok(match Self::of(ty, differs)? {
                Self::Unchanged => Self::Unchanged,
                shape => Self::Future(Box::new(shape)),
            }),
            (_, ReturnType::Type(_, ty)) => Self::of(ty, differs),
            (_, ReturnType::Default) => Ok(Self::Unchanged),
        }
    }

    fn of(ty: &Type, differs: Differs<'_>) -> Result<Self> {
        let Some(own) = ty.own_types().into_iter().find(differs) else {
            return Ok(Self::Unchanged);
        };
        if types::is_self(ty) || types::associated(ty).is_some() {
            return Ok(Self::Leaf(Box::new(own)));
        }
        let inner = |ty| Self::of(ty, differs);
        if let Type::Tuple(tuple) = types::bare(ty) {
            return tuple.elems.iter().map(inner).collect::<Result<_>>().map(Self::Tuple);
        }
        let name = types::named(ty).map(|name| name.ident.to_string()).unwrap_or_default();
        let arguments = types::named(ty).map(types::type_arguments).unwrap_or_default();
        // Aliases such as `io::Result<T>` leave the error out.
        Ok(match (name.as_str(), &arguments[..]) {
            ("Option", [some]) => Self::Option(Box::new(inner(some)?)),
            ("Vec", [item]) => Self::Vec(Box::new(inner(item)?)),
            (name, [ok]) if name.ends_with("Result") => {
                Self::Result(Box::new([inner(ok)?, Self::Unchanged]))
            }
            ("Result", [ok, error]) => Self::Result(Box::new([inner(ok)?, inner(error)?])),
            _ => {
                let own = spell(&own);
                let message = format!(
                    "a form must wrap `{own}`, and cannot reach it in this type: return it by \
                     value, alone or in an `Option`, a `Result`, a `Vec` or a tuple"
                );
                return Err(Error::new_spanned(ty, message));
            }
        })
    }

    pub(crate) fn is_unchanged(&self) -> bool {
        matches!(self, Self::Unchanged)
    }

    pub(crate) fn convert(&self, value: TokenStream, wrap: Wrap<'_>) -> TokenStream {
        let (runtime, part) = (runtime(), Ident::new("__part", Span::mixed_site()));
        let each = |shape: &Self| {
            let converted = shape.convert(part.to_token_stream(), wrap);
            quote!(move |#part| #converted)
        };
        match self {
            Self::Unchanged => value,
            Self::Leaf(ty) => wrap(ty, value),
            Self::Option(some) => {
                let some = each(some);
                quote!(::core::option::Option::map(#value, #some))
            }
            Self::Result(cases) => {
                let (ok, error) = (each(&cases[0]), each(&cases[1]));
                quote!(::core::result::Result::map_err(::core::result::Result::map(#value, #ok), #error))
            }
            Self::Vec(item) => {
                let item = each(item);
                quote!(#runtime::map_vec(#value, #item))
            }
            Self::Future(output) => {
                let output = each(output);
                quote!(#runtime::map_future(#value, #output))
            }
            Self::Tuple(shapes) => {
                let name = |index| format_ident!("__part_{index}", span = Span::mixed_site());
                let names: Vec<_> = (0..shapes.len()).map(name).collect();
                let parts = shapes.iter().zip(&names).map(|(s, n)| s.convert(quote!(#n), wrap));
                quote!(match #value { (#(#names,)*) => (#(#parts,)*) })
            }
        }
    }
}

/// Refuses an argument that might have come from another implementation than the one called.
pub(crate) fn check_arguments(method: &Method, differs: Differs<'_>) -> Result<()> {
    for argument in method.arguments() {
        let Some(own) = argument.ty.own_types().into_iter().find(differs) else { continue };
        let remedy = match types::associated(&own) {
            Some(name) => format!(
                "make this a method of the product, or put `#[forms(same)]` on `type {}` if it is \
                 one type for all",
                name.ident
            ),
            None => "take a concrete type instead".to_owned(),
        };
        let message = format!(
            "`{}` takes `{}` back, which behind a form could belong to another implementation: \
             {remedy}",
            method.name(),
            spell(&own),
        );
        return Err(Error::new_spanned(&argument.ty, message));
    }
    Ok(())
}

fn spell(own: &Type) -> String {
    types::associated(own).map_or("Self".to_owned(), |name| format!("Self::{}", name.ident))
}
