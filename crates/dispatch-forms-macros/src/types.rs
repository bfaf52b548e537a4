//! Finding and replacing types inside syntax.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    Expr, GenericArgument, GenericParam, Generics, Ident, ItemTrait, Lifetime, Path, PathArguments,
    PathSegment, Signature, Type, TypeParamBound, parse_quote,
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

fn set_arguments(path: &Path, arguments: Vec<GenericArgument>) -> Path {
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

/// Whether `syntax` holds the identifier `word`.
pub(crate) fn mentions(syntax: &impl ToTokens, word: &str) -> bool {
    syntax.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Group(group) => mentions(&group.stream(), word),
        _ => false,
    })
}

/// Syntax that has types in it.
pub(crate) trait Typed: Clone {
    fn accept(&mut self, visitor: &mut dyn VisitMut);

    /// A copy in which each type that `replacement` answers for is replaced, outermost first.
    fn replace(&self, replacement: impl FnMut(&Type) -> Option<Type>) -> Self {
        let mut copy = self.clone();
        copy.accept(&mut Replace(replacement));
        copy
    }

    /// Each `Self` and `Self::Name` in it.
    fn own_types(&self) -> Vec<Type> {
        let mut found = Vec::new();
        self.replace(|ty| {
            let own = (is_self(ty) || associated(ty).is_some()).then(|| ty.clone());
            found.extend(own.clone());
            own
        });
        found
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

impl Typed for ItemTrait {
    fn accept(&mut self, visitor: &mut dyn VisitMut) {
        visitor.visit_item_trait_mut(self);
    }
}

struct Replace<F>(F);

impl<F: FnMut(&Type) -> Option<Type>> VisitMut for Replace<F> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match (self.0)(ty) {
            Some(replacement) => *ty = replacement,
            None => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// Spells out the prelude's generic types, which many modules shadow with an alias.
pub(crate) fn qualify_prelude(item: &mut ItemTrait) {
    struct Qualify;

    impl VisitMut for Qualify {
        fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
            visit_mut::visit_type_path_mut(self, ty);
            let name = last(&ty.path);
            let module = match (name.ident.to_string().as_str(), arguments(name).len()) {
                _ if ty.path.segments.len() > 1 || ty.path.leading_colon.is_some() => return,
                ("Result", 2) => quote::quote!(result),
                ("Option", 1) => quote::quote!(option),
                ("Vec", 1) => quote::quote!(vec),
                ("Box", 1) => quote::quote!(boxed),
                _ => return,
            };
            ty.path = syn::parse_quote_spanned!(name.ident.span()=> ::std::#module::#name);
        }
    }

    Qualify.visit_item_trait_mut(item);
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
    item.generics = Generics::default();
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
        self.swap(length);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        self.swap(lifetime);
    }
}

/// Adds the parameters and the `where` clause of `more` to `generics`.
pub(crate) fn merge(generics: &mut Generics, more: &Generics) {
    generics.params.extend(more.params.iter().cloned());
    let predicates = more.where_clause.iter().flat_map(|clause| clause.predicates.iter().cloned());
    generics.make_where_clause().predicates.extend(predicates);
}
