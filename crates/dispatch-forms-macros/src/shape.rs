//! Where the products are in a method's result, and the code that wraps them there.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, GenericArgument, Ident, Lifetime, Result, Type, TypeParamBound, parse_quote};

use crate::{
    bounds,
    definition::Definition,
    method::Method,
    names, runtime, standard,
    types::{self, Typed},
};

/// Says whether a form has another type than its contents for this `Self`, `Self::Name` or
/// `impl Trait`.
pub(crate) type Differs<'a> = &'a dyn Fn(&Type) -> bool;

/// Turns a value of this `Self`, `Self::Name` or `impl Trait` into the form's own.
pub(crate) type Wrap<'a> = &'a dyn Fn(&Type, TokenStream) -> TokenStream;

pub(crate) enum Shape {
    Unchanged,
    /// A type to wrap. What it yields, if it is a future or an iterator, may need wrapping first.
    Leaf(Box<Type>, Box<Shape>),
    Inside(Container, Box<Shape>),
    Result(Box<[Shape; 2]>),
    Tuple(Vec<Shape>),
}

pub(crate) enum Container {
    /// An `Option`, a `Poll` or an array, by the path of its type.
    WithMap(TokenStream),
    Vec,
    Box,
    /// A future or an iterator, which gets an adapter. That must last for the lifetime, if any.
    Lazy(Option<Lifetime>),
    /// A boxed `dyn Trait`: the function that boxes it again, and its type with `_` for what it
    /// yields.
    Object(TokenStream, Box<Type>),
}

impl Shape {
    /// The shape of a result in an enum or a wrapper, which takes nothing back that differs.
    pub(crate) fn of_method(method: &Method, definition: &Definition) -> Result<Self> {
        method.check_receiver()?;
        Self::of_call(method, &|ty| definition.differs(ty))
    }

    /// The same, whatever the receiver.
    pub(crate) fn of_call(method: &Method, differs: Differs<'_>) -> Result<Self> {
        if let Some((own, place)) = method.taken_back(differs) {
            let remedy = match types::associated(&own) {
                Some(name) => format!(
                    "make this a method of the product, or put `#[forms(same)]` on `type {}` if it \
                     is one type for all",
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
            return Err(Error::new_spanned(place, message));
        }
        Self::of(&method.result(), differs)
    }

    pub(crate) fn of(ty: &Type, differs: Differs<'_>) -> Result<Self> {
        let mut found = ty.own_types();
        found.extend(ty.find(|ty| types::opaque(ty).is_some()));
        let Some(own) = found.into_iter().find(differs) else { return Ok(Self::Unchanged) };
        let unreachable = || {
            let message = format!(
                "a form must wrap `{}`, and cannot reach it in this type: return it by value, \
                 alone or in an `Option`, a `Result`, a `Poll`, a `Box`, a `Vec`, a tuple, an \
                 iterator or a future",
                spell(&own)
            );
            Error::new_spanned(ty, message)
        };
        let inner = |ty| Self::of(ty, differs);
        let inside = |container, ty| Ok(Self::Inside(container, Box::new(inner(ty)?)));

        if types::is_self(ty) || types::associated(ty).is_some() {
            return Ok(Self::Leaf(Box::new(own), Box::new(Self::Unchanged)));
        }
        if let Some(bounds) = types::opaque(ty) {
            let yielded = Self::yielded(&bounds, differs, lifetime(&bounds))?;
            // A product may share an associated type, such as the error, with its factory.
            let is_shared = |bound: &TypeParamBound| {
                let shared = bounds::bindings(bound).into_iter().map(|(_, ty)| ty);
                let shared = shared.filter(|ty| types::associated(ty).is_some() && differs(ty));
                shared.count() == bound.own_types().iter().filter(|own| differs(own)).count()
            };
            let mut others = bounds.iter().filter(|bound| yields(bound).is_none());
            return match (others.all(is_shared), differs(ty)) {
                (true, true) => Ok(Self::Leaf(Box::new(ty.clone()), Box::new(yielded))),
                (true, false) => Ok(yielded),
                (false, _) => Err(unreachable()),
            };
        }
        if let Some((bounds, constructor)) = types::boxed_object(ty).or_else(|| boxed_future(ty)) {
            let lasts = lifetime(&bounds).unwrap_or_else(|| parse_quote!('static));
            let yielded = Self::yielded(&bounds, differs, Some(lasts))?;
            if yielded.is_unchanged() {
                return Err(unreachable());
            }
            let item = bounds.iter().find_map(yields).map(|(_, item)| names::spell(item));
            let target =
                ty.replace(|part| (Some(names::spell(part)) == item).then(|| parse_quote!(_)));
            let object = Container::Object(constructor, Box::new(target));
            return Ok(Self::Inside(object, Box::new(yielded)));
        }
        match types::bare(ty) {
            Type::Array(array) => return inside(Container::WithMap(quote!(<[_; _]>)), &array.elem),
            Type::Tuple(tuple) => {
                return tuple.elems.iter().map(inner).collect::<Result<_>>().map(Self::Tuple);
            }
            _ => {}
        }
        let name = types::named(ty).map(|name| name.ident.to_string()).unwrap_or_default();
        let arguments = types::named(ty).map(types::type_arguments).unwrap_or_default();
        match (name.as_str(), &arguments[..]) {
            ("Option", [some]) => inside(Container::WithMap(quote!(::core::option::Option)), some),
            ("Poll", [ready]) => inside(Container::WithMap(quote!(::core::task::Poll)), ready),
            ("Vec", [item])
                if types::named(ty).is_some_and(|vec| types::arguments(vec).len() == 1) =>
            {
                inside(Container::Vec, item)
            }
            ("Box", [value]) => inside(Container::Box, value),
            // This one wraps its second argument in another type.
            ("Result", [_, error]) if is_from(ty, "nb") && !inner(error)?.is_unchanged() => {
                Err(unreachable())
            }
            ("Result", [ok, error]) => Ok(Self::Result(Box::new([inner(ok)?, inner(error)?]))),
            // Aliases such as `io::Result<T>` leave the error out.
            (name, [ok]) if name.ends_with("Result") => {
                Ok(Self::Result(Box::new([inner(ok)?, Self::Unchanged])))
            }
            _ => Err(unreachable()),
        }
    }

    /// The shape of what a future or an iterator with these bounds yields.
    pub(crate) fn yielded(
        bounds: &[TypeParamBound],
        differs: Differs<'_>,
        lasts: Option<Lifetime>,
    ) -> Result<Self> {
        let Some((_, ty)) = bounds.iter().find_map(yields) else { return Ok(Self::Unchanged) };
        Ok(match Self::of(ty, differs)? {
            Self::Unchanged => Self::Unchanged,
            shape => Self::Inside(Container::Lazy(lasts), Box::new(shape)),
        })
    }

    pub(crate) fn is_unchanged(&self) -> bool {
        matches!(self, Self::Unchanged)
    }

    /// The lifetimes for which adapters in the result must last.
    pub(crate) fn lifetimes(&self) -> Vec<&Lifetime> {
        match self {
            Self::Unchanged => Vec::new(),
            Self::Inside(Container::Lazy(Some(own)), inner) => {
                [vec![own], inner.lifetimes()].concat()
            }
            Self::Leaf(_, inner) | Self::Inside(_, inner) => inner.lifetimes(),
            Self::Result(cases) => cases.iter().flat_map(Self::lifetimes).collect(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::lifetimes).collect(),
        }
    }

    pub(crate) fn convert(&self, value: TokenStream, wrap: Wrap<'_>) -> TokenStream {
        let (runtime, part) = (runtime(), Ident::new("__part", Span::mixed_site()));
        let each = |shape: &Self| {
            let converted = shape.convert(part.to_token_stream(), wrap);
            quote!(move |#part| #converted)
        };
        match self {
            Self::Unchanged => value,
            Self::Leaf(ty, yielded) => wrap(ty, yielded.convert(value, wrap)),
            Self::Result(cases) => {
                let (ok, error) = (each(&cases[0]), each(&cases[1]));
                quote!(::core::result::Result::map(#value, #ok).map_err(#error))
            }
            Self::Tuple(shapes) => {
                let name = |index| format_ident!("__part_{index}", span = Span::mixed_site());
                let names: Vec<_> = (0..shapes.len()).map(name).collect();
                let parts = shapes.iter().zip(&names).map(|(s, n)| s.convert(quote!(#n), wrap));
                quote!((match #value { (#(#names,)*) => (#(#parts,)*) }))
            }
            Self::Inside(Container::WithMap(owner), inner) => {
                let each = each(inner);
                quote!(#owner::map(#value, #each))
            }
            Self::Inside(Container::Vec, item) => {
                let each = each(item);
                quote!(#runtime::map_all::<__alloc::vec::Vec<_>, _, _>(#value, #each))
            }
            Self::Inside(Container::Box, inner) => {
                let boxed = quote!(::core::convert::identity::<__alloc::boxed::Box<_>>(#value));
                let converted = inner.convert(quote!((*#boxed)), wrap);
                quote!(__alloc::boxed::Box::new(#converted))
            }
            Self::Inside(Container::Object(constructor, ty), inner) => {
                let converted = inner.convert(value, wrap);
                quote!((#constructor(#converted) as #ty))
            }
            Self::Inside(Container::Lazy(lasts), yielded) => {
                let each = each(yielded);
                // A closure's type lasts no longer than the parameters around it.
                match lasts {
                    Some(_) => quote!(#runtime::mapped_by_pointer(#value, #each)),
                    None => quote!(#runtime::mapped(#value, #each)),
                }
            }
        }
    }
}

/// The `Output = T` of a future's bound, or the `Item = T` of an iterator's.
pub(crate) fn yields(bound: &TypeParamBound) -> Option<(&Ident, &Type)> {
    let name = standard::find_lazy(bounds::path(bound)?)?.associated?;
    bounds::bindings(bound).into_iter().find(|(bound, _)| *bound == name)
}

/// What the usual aliases `BoxFuture<'a, T>` and `LocalBoxFuture<'a, T>` stand for.
fn boxed_future(ty: &Type) -> Option<(Vec<TypeParamBound>, TokenStream)> {
    let name = types::named(ty).filter(|name| name.ident.to_string().ends_with("BoxFuture"))?;
    let [GenericArgument::Lifetime(lasts), output] = types::arguments(name)[..] else {
        return None;
    };
    let bounds = vec![parse_quote!(Future<Output = #output>), parse_quote!(#lasts)];
    Some((bounds, quote!(__alloc::boxed::Box::pin)))
}

fn is_from(ty: &Type, module: &str) -> bool {
    matches!(types::bare(ty), Type::Path(ty) if ty.path.segments.iter().any(|s| s.ident == module))
}

fn lifetime(bounds: &[TypeParamBound]) -> Option<Lifetime> {
    bounds.iter().find_map(|bound| match bound {
        TypeParamBound::Lifetime(lifetime) => Some(lifetime.clone()),
        _ => None,
    })
}

fn spell(own: &Type) -> String {
    match types::associated(own) {
        Some(name) => format!("Self::{}", name.ident),
        None if names::mentions(own, "impl") => "impl Trait".to_owned(),
        None => "Self".to_owned(),
    }
}
