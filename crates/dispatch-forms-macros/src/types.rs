//! Finding and replacing types inside syntax.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{
    Expr, GenericArgument, GenericParam, Generics, Ident, ItemTrait, Lifetime, Path, PathArguments,
    PathSegment, Signature, Type, TypeParamBound, WherePredicate, parse_quote,
    visit_mut::{self, VisitMut},
};

pub(crate) fn last(path: &Path) -> &PathSegment {
    path.segments.last().expect("a parsed path has a segment")
}

pub(crate) fn arguments(segment: &PathSegment) -> Vec<&GenericArgument> {
    match &segment.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    }
}

pub(crate) fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    let types = arguments(segment).into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// The `Name = Type` arguments.
pub(crate) fn bindings(segment: &PathSegment) -> Vec<(&Ident, &Type)> {
    let bindings = arguments(segment).into_iter().filter_map(|argument| match argument {
        GenericArgument::AssocType(binding) => Some((&binding.ident, &binding.ty)),
        _ => None,
    });
    bindings.collect()
}

/// `path` with `more` after its own arguments.
pub(crate) fn with_arguments(path: &Path, more: impl IntoIterator<Item = GenericArgument>) -> Path {
    let all = arguments(last(path)).into_iter().cloned().chain(more).collect();
    set_arguments(path, all)
}

/// `path` as it is written after `impl` or `as`.
pub(crate) fn without_bindings(path: &Path) -> Path {
    let kept = arguments(last(path)).into_iter().filter(|argument| {
        !matches!(argument, GenericArgument::AssocType(_) | GenericArgument::Constraint(_))
    });
    set_arguments(path, kept.cloned().collect())
}

/// `path` as it is written after `use`.
pub(crate) fn without_arguments(path: &Path) -> Path {
    set_arguments(path, Vec::new())
}

pub(crate) fn set_arguments(path: &Path, arguments: Vec<GenericArgument>) -> Path {
    let mut path = path.clone();
    if let Some(segment) = path.segments.last_mut() {
        segment.arguments = match arguments[..] {
            [] => PathArguments::None,
            _ => PathArguments::AngleBracketed(parse_quote!(<#(#arguments),*>)),
        };
    }
    path
}

/// `ty` without the brackets that a user or a `macro_rules!` put around it.
pub(crate) fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The last segment of a type such as `std::vec::Vec<u8>`.
pub(crate) fn named(ty: &Type) -> Option<&PathSegment> {
    match bare(ty) {
        Type::Path(ty) if ty.qself.is_none() => Some(last(&ty.path)),
        _ => None,
    }
}

pub(crate) fn is_self(ty: &Type) -> bool {
    matches!(bare(ty), Type::Path(ty) if ty.qself.is_none() && ty.path.is_ident("Self"))
}

/// The `Name` of `Self::Name` or `<Self as Trait>::Name`.
pub(crate) fn associated(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(ty) = bare(ty) else { return None };
    let is_of_self = match &ty.qself {
        Some(qself) => is_self(&qself.ty),
        None => ty.path.segments.len() == 2 && ty.path.segments[0].ident == "Self",
    };
    is_of_self.then(|| last(&ty.path))
}

/// The `T` of `Name<T>`, such as `Box<T>`.
pub(crate) fn inside<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    match type_arguments(named(ty).filter(|outer| outer.ident == name)?)[..] {
        [inner] => Some(inner),
        _ => None,
    }
}

/// The bounds inside a `Box<dyn ...>` or a `Pin<Box<dyn ...>>`, and the function that makes one.
pub(crate) fn boxed_object(ty: &Type) -> Option<(Vec<TypeParamBound>, TokenStream)> {
    let (boxed, constructor) = match inside(ty, "Pin") {
        Some(boxed) => (boxed, quote!(pin)),
        None => (ty, quote!(new)),
    };
    let Type::TraitObject(object) = bare(inside(boxed, "Box")?) else { return None };
    Some((object.bounds.iter().cloned().collect(), quote!(__alloc::boxed::Box::#constructor)))
}

/// The bounds of an `impl Trait`.
pub(crate) fn opaque(ty: &Type) -> Option<Vec<TypeParamBound>> {
    let Type::ImplTrait(opaque) = bare(ty) else { return None };
    Some(opaque.bounds.iter().cloned().collect())
}

/// The bounds of each `impl Trait` in `ty`.
pub(crate) fn opaques(ty: &Type) -> Vec<Vec<TypeParamBound>> {
    ty.find(|part| opaque(part).is_some()).iter().filter_map(opaque).collect()
}

/// Syntax that has types in it.
pub(crate) trait Typed: Clone {
    fn accept(&mut self, visitor: &mut dyn VisitMut);

    /// A copy in which each type that `replacement` answers for is replaced, outermost first.
    fn replace(&self, mut replacement: impl FnMut(&Type) -> Option<Type>) -> Self {
        let mut copy = self.clone();
        copy.accept(&mut Replace(&mut replacement));
        copy
    }

    /// Each type in it that is `wanted`, outermost first.
    fn find(&self, wanted: impl Fn(&Type) -> bool) -> Vec<Type> {
        let mut found = Vec::new();
        self.replace(|ty| {
            found.extend(wanted(ty).then(|| ty.clone()));
            // The `Self` of `<Self as Trait>::Name` is no type of its own.
            associated(ty).map(|_| ty.clone())
        });
        found
    }

    /// Each `Self` and `Self::Name` in it.
    fn own_types(&self) -> Vec<Type> {
        self.find(|ty| is_self(ty) || associated(ty).is_some())
    }

    /// Whether it holds `Self` itself.
    fn has_self(&self) -> bool {
        !self.find(is_self).is_empty()
    }
}

impl<T: Typed> Typed for Vec<T> {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        self.iter_mut().for_each(|one| one.accept(visitor));
    }
}

impl Typed for WherePredicate {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        visitor.visit_where_predicate_mut(self);
    }
}

impl Typed for Generics {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        visitor.visit_generics_mut(self);
    }
}

impl Typed for Type {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        visitor.visit_type_mut(self);
    }
}

impl Typed for TypeParamBound {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        visitor.visit_type_param_bound_mut(self);
    }
}

impl Typed for Signature {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        visitor.visit_generics_mut(&mut self.generics);
        for input in &mut self.inputs {
            if let syn::FnArg::Typed(input) = input {
                visitor.visit_type_mut(&mut input.ty);
            }
        }
        visitor.visit_return_type_mut(&mut self.output);
    }
}

/// It is not generic, because each type of visitor is a whole copy of syn's traversal to compile.
struct Replace<'a>(&'a mut dyn FnMut(&Type) -> Option<Type>);

impl VisitMut for Replace<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match (self.0)(ty) {
            Some(replacement) => *ty = replacement,
            None => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// Replaces the trait's parameters by the arguments in `path`, or else by their defaults.
pub(crate) fn instantiate(item: &mut ItemTrait, path: &Path) {
    let path = without_bindings(path);
    let mut given = arguments(last(&path)).into_iter().map(ToTokens::to_token_stream);
    let values = item.generics.params.iter().filter_map(|parameter| {
        let (name, default) = match parameter {
            GenericParam::Lifetime(parameter) => (parameter.lifetime.to_string(), None),
            GenericParam::Type(parameter) => (
                parameter.ident.to_string(),
                parameter.default.as_ref().map(|d| d.1.to_token_stream()),
            ),
            GenericParam::Const(parameter) => (parameter.ident.to_string(), None),
        };
        Some((name, given.next().or(default)?))
    });
    let mut substitute = Substitute(values.collect());
    item.generics.params.clear();
    substitute.visit_item_trait_mut(item);
}

struct Substitute(Vec<(String, TokenStream)>);

impl Substitute {
    fn swap<T: ToTokens + syn::parse::Parse>(&self, syntax: &mut T) -> bool {
        let name = syntax.to_token_stream().to_string();
        let value = self.0.iter().find(|(parameter, _)| *parameter == name);
        let value = value.and_then(|(_, value)| syn::parse2(value.clone()).ok());
        value.map(|value| *syntax = value).is_some()
    }
}

impl VisitMut for Substitute {
    fn visit_generic_argument_mut(&mut self, argument: &mut GenericArgument) {
        if !self.swap(argument) {
            visit_mut::visit_generic_argument_mut(self, argument);
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        if !self.swap(ty) {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_expr_mut(&mut self, length: &mut Expr) {
        if !self.swap(length) {
            visit_mut::visit_expr_mut(self, length);
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        self.swap(lifetime);
    }
}

/// Adds the parameters and the `where` clause of `more` to `generics`.
pub(crate) fn merge(generics: &mut Generics, more: &Generics) {
    generics.params.extend(more.params.iter().cloned());
    generics.make_where_clause().predicates.extend(predicates(more));
}

pub(crate) fn predicates(generics: &Generics) -> Vec<WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates).cloned().collect()
}

/// Whether this is `Self: ...`.
pub(crate) fn is_on_self(predicate: &WherePredicate) -> bool {
    matches!(predicate, WherePredicate::Type(on) if is_self(&on.bounded_ty))
}

/// Takes each `Self: Trait` out of the `where` clause, and gives the traits. `Self: 'a` stays.
pub(crate) fn take_self_bounds(generics: &mut Generics) -> Vec<TypeParamBound> {
    let (mut taken, mut kept) = (Vec::new(), Vec::new());
    for predicate in predicates(generics) {
        match predicate {
            WherePredicate::Type(on) if is_self(&on.bounded_ty) && on.lifetimes.is_none() => {
                for bound in on.bounds {
                    match bound {
                        TypeParamBound::Lifetime(_) => kept.push(parse_quote!(Self: #bound)),
                        bound => taken.push(bound),
                    }
                }
            }
            other => kept.push(other),
        }
    }
    generics.where_clause = (!kept.is_empty()).then(|| parse_quote!(where #(#kept),*));
    taken
}

/// Has the compiler judge each `Type: Trait` where the item is used. It would refuse one that has
/// no parameter and is false, such as the `f64: Ord` that `Iterator::max` can become.
pub(crate) fn defer_predicates(generics: &mut Generics) {
    for predicate in generics.where_clause.iter_mut().flat_map(|clause| &mut clause.predicates) {
        let WherePredicate::Type(predicate) = predicate else { continue };
        let is_plain = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(b) if b.lifetimes.is_none() && b.maybe.is_none());
        if predicate.lifetimes.is_none() && predicate.bounds.iter().all(is_plain) {
            predicate.lifetimes = Some(parse_quote!(for<'__later>));
        }
    }
}

pub(crate) fn require_static(generics: &mut Generics) {
    generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
    generics.lifetimes_mut().for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
}
