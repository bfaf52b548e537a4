//! A trait with all its supertraits, and the type that the wrapper gives each associated type.

use quote::{ToTokens, format_ident, quote};
use syn::{
    Error, GenericArgument, Generics, Ident, ItemTrait, Path, Result, Type, TypeParamBound,
    parse_quote,
};

use crate::{
    definition::{Associated, Definition, Role},
    method::Output,
    options::Wrapper,
    standard,
    types::{self, Typed},
};

pub(super) enum Gathered {
    Whole(Box<Family>),
    /// The definition of this supertrait must be asked for first.
    Missing(Path),
}

pub(super) struct Family {
    pub(super) options: Wrapper,
    /// The trait, then its supertraits.
    pub(super) traits: Vec<Definition>,
    /// The trait's parameters, then one for each associated type that all implementations share.
    pub(super) generics: Generics,
    values: Vec<(Ident, Type)>,
}

impl Family {
    /// `fetched` has the supertraits' definitions in the order that they were found missing.
    pub(super) fn gather(
        item: &ItemTrait,
        fetched: &[ItemTrait],
        options: Wrapper,
    ) -> Result<Gathered> {
        let owned = |(name, ty): (&Ident, &Type)| (name.clone(), ty.clone());
        let mut values: Vec<_> = types::bindings(&options.name).into_iter().map(owned).collect();
        let (mut traits, mut fetched) = (vec![Definition::new(item.clone())?], fetched.iter());
        let mut pending = traits[0].supertraits.clone();
        while let Some(bound) = pending.pop() {
            let TypeParamBound::Trait(syn::TraitBound { path, .. }) = &bound else { continue };
            if standard::cannot_be_erased(&bound) {
                let message = "a boxed value of unknown type cannot have this supertrait: ask for \
                               it where it is used, or leave out `dyn = ...`";
                return Err(Error::new_spanned(path, message));
            }
            values.extend(types::bindings(types::last(path)).into_iter().map(owned));
            let spell =
                |path| types::last(&types::without_bindings(path)).to_token_stream().to_string();
            if standard::comes_free(&bound) || traits.iter().any(|t| spell(&t.path) == spell(path))
            {
                continue;
            }
            let Some(item) = standard::definition(path).or_else(|| fetched.next().cloned()) else {
                return Ok(Gathered::Missing(path.clone()));
            };
            let definition = Definition::at(item, path)?;
            pending.extend(definition.supertraits.iter().cloned());
            traits.push(definition);
        }
        let mut family = Self { options, generics: traits[0].generics.clone(), traits, values };
        family.choose_types()?;
        Ok(Gathered::Whole(Box::new(family)))
    }

    fn choose_types(&mut self) -> Result<()> {
        for (name, _) in types::bindings(&self.options.name) {
            let fixed =
                self.traits.iter_mut().flat_map(|t| &mut t.types).find(|t| t.item.ident == *name);
            let unknown = || Error::new_spanned(name, format!("the trait has no `type {name}`"));
            fixed.ok_or_else(unknown)?.role = Role::Same;
        }
        let mut open = Vec::new();
        for ty in self.traits.iter().flat_map(|definition| &definition.types) {
            let name = &ty.item.ident;
            if self.values.iter().all(|(fixed, _)| fixed != name) {
                let parameter = format_ident!("{name}Type");
                let value = value_for(ty)?.unwrap_or_else(|| {
                    open.push((parameter.clone(), ty.item.bounds.clone()));
                    parse_quote!(#parameter)
                });
                self.values.push((name.clone(), value));
            }
        }
        // Each parameter must be there before `Self` is spelled out in any bound.
        let first = self.generics.params.len();
        let parameters = open.iter().map(|(name, _)| -> syn::GenericParam { parse_quote!(#name) });
        self.generics.params.extend(parameters);
        for (index, (name, bounds)) in open.iter().enumerate() {
            let bounds: Vec<_> = bounds.iter().map(|bound| self.resolve(bound)).collect();
            self.generics.params[first + index] = parse_quote!(#name: #(#bounds)+*);
        }
        self.values =
            self.values.iter().map(|(n, value)| (n.clone(), self.resolve(value))).collect();
        if let Some(clause) = &mut self.generics.where_clause {
            let kept = clause.predicates.iter().filter(|p| !types::mentions(p, "Self")).cloned();
            clause.predicates = kept.collect();
        }
        if self.boxes_results() {
            self.generics.type_params_mut().for_each(|p| p.bounds.push(parse_quote!('static)));
        }
        Ok(())
    }

    /// Whether some result is boxed. It may hold a value of any parameter, which must then last.
    fn boxes_results(&self) -> bool {
        self.traits.iter().any(|definition| {
            definition.types.iter().any(|ty| matches!(ty.role, Role::Product))
                || definition.methods.iter().any(|method| {
                    method.wait().is_some() || !matches!(method.output, Output::Named)
                })
        })
    }

    pub(super) fn value_of(&self, name: &Ident) -> &Type {
        let found = self.values.iter().find(|(known, _)| known == name);
        &found.expect("`choose_types` gave each associated type a value").1
    }

    /// The role of `Self` or `Self::Name`.
    pub(super) fn role(&self, ty: &Type) -> Role {
        let Some(name) = types::associated(ty) else { return Role::Product };
        let found = self.traits.iter().find_map(|definition| definition.associated(&name.ident));
        found.map_or(Role::Same, |ty| ty.role.clone())
    }

    /// `syntax` with the wrapper's own types for `Self` and `Self::Name`.
    pub(super) fn resolve<T: Typed>(&self, syntax: &T) -> T {
        let (wrapper, arguments) = (&self.options.name.ident, self.generics.split_for_impl().1);
        syntax.replace(|ty| match types::associated(ty) {
            Some(name) => {
                self.values.iter().find(|(n, _)| *n == name.ident).map(|(_, v)| v.clone())
            }
            None => types::is_self(ty).then(|| parse_quote!(#wrapper #arguments)),
        })
    }

    /// The parameter for what the wrapper holds, with all that is asked of it.
    pub(super) fn inner_generics(&self) -> Generics {
        let mut same = Vec::<GenericArgument>::new();
        let mut conditions = Vec::new();
        for definition in &self.traits {
            for ty in &definition.types {
                let (name, own) = (&ty.item.ident, ty.of(&quote!(__Inner), &definition.path));
                let value = self.value_of(name);
                match &ty.role {
                    Role::Same => same.push(parse_quote!(#name = #value)),
                    Role::Into(_) => conditions.push(quote!(#own: ::core::convert::Into<#value>)),
                    Role::Product => {
                        let asked = ty.erased.iter().flat_map(|(_, bounds)| bounds);
                        let bounds =
                            asked.chain(boxed_bounds(value).filter(|b| standard::is_auto(b)));
                        conditions.push(quote!(#own: #(#bounds +)* 'static));
                    }
                }
            }
        }
        let (bound, more) =
            (types::with_arguments(&self.traits[0].path, same), &self.options.bounds);
        let mut generics: Generics = parse_quote!(<__Inner>);
        generics.where_clause =
            parse_quote!(where __Inner: #bound #(+ #more)* + 'static, #(#conditions,)*);
        generics
    }
}

/// The bounds inside a `Box<dyn ...>`.
pub(super) fn boxed_bounds(ty: &Type) -> impl Iterator<Item = &TypeParamBound> {
    let inside = types::named(ty).map(types::type_arguments).unwrap_or_default();
    let object = match inside.first().map(|ty| types::bare(ty)) {
        Some(Type::TraitObject(object)) => Some(&object.bounds),
        _ => None,
    };
    object.into_iter().flatten()
}

/// `None` for a type that the wrapper takes as a parameter.
fn value_for(ty: &Associated) -> Result<Option<Type>> {
    let name = &ty.item.ident;
    let message = match (&ty.role, &ty.erased) {
        _ if ty.is_generic() => format!(
            "`{name}` has parameters, which no `dyn` type can have: make it own its data, or leave \
             out `dyn = ...`"
        ),
        (Role::Same, _) => return Ok(None),
        (Role::Into(target), _) => return Ok(Some((**target).clone())),
        (Role::Product, Some((erased, _))) => return Ok(Some(erased.clone())),
        (Role::Product, None) => format!(
            "the dyn form needs one type for `{name}`: put `#[forms(dyn = Dyn{name})]` on it to name \
             that product's dyn form, or `#[forms(same)]` if it is one type for all"
        ),
    };
    Err(Error::new_spanned(name, message))
}
