//! A trait with all its supertraits, and the type that the wrapper gives each associated type.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{
    Error, GenericArgument, GenericParam, Generics, Ident, ItemTrait, Lifetime, Path, Result, Type,
    TypeParamBound, WherePredicate, parse_quote,
};

use crate::{
    adaptation::Adaptation,
    associated::{Associated, Role},
    bounds,
    definition::{self, Definition},
    method::{Method, Receiver},
    names, one_of,
    options::{TraitOptions, Wrapper},
    standard,
    task::Outcome,
    types::{self, Typed},
};

/// Gives the definition of a supertrait. It is told whether some type is still unaccounted for.
pub(super) type Lookup<'a> = &'a mut dyn FnMut(&Path, bool) -> Outcome<ItemTrait>;

pub(super) struct Family {
    pub(super) options: Wrapper,
    /// The trait, then its supertraits.
    pub(super) traits: Vec<Definition>,
    /// The trait's parameters, and one for each associated type that all implementations share.
    pub(super) generics: Generics,
    /// For how long the contents must last, if that is not for ever.
    pub(super) lifetime: Option<Lifetime>,
    values: Vec<(Ident, Type)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    Boxed,
    Pinned,
    Shared,
}

impl Family {
    pub(super) fn gather(item: &ItemTrait, lookup: Lookup<'_>) -> Outcome<Self> {
        let options = TraitOptions::parse(&item.attrs)?.wrapper;
        let options = options.ok_or_else(|| Error::new_spanned(&item.ident, "add `dyn = Name`"))?;
        let lifetime =
            types::arguments(&options.name).into_iter().find_map(|argument| match argument {
                GenericArgument::Lifetime(lifetime) if lifetime.ident != "static" => {
                    Some(lifetime.clone())
                }
                _ => None,
            });
        let (mut own, mut taken) = (item.clone(), item.generics.clone());
        taken.params.extend(lifetime.iter().map(|l| -> GenericParam { parse_quote!(#l) }));
        names::avoid_in_members(&mut own, &taken);

        let owned = |(name, ty): (&Ident, &Type)| (name.clone(), ty.clone());
        let mut values: Vec<_> = types::bindings(&options.name).into_iter().map(owned).collect();
        let mut traits = vec![Definition::new(own)?];
        let (mut pending, mut spoken) = (traits[0].supertraits.clone(), quote!(#item));
        while let Some(bound) = take_next(&mut pending) {
            let Some(path) = bounds::path(&bound).filter(|_| bounds::needs_impl(&bound)) else {
                continue;
            };
            if bounds::cannot_be_erased(&bound) {
                let message = "a boxed value of unknown type cannot have this supertrait: ask for \
                               it where it is used, or leave out `dyn = ...`";
                return Err(Error::new_spanned(path, message).into());
            }
            values.extend(bounds::bindings(&bound).into_iter().map(owned));
            // One trait may be named by several paths, but there are two `Write`s.
            let identity = |path: &Path| {
                let name = names::spell(types::last(&types::without_bindings(path)));
                (name, standard::find(path).map(|known| names::spell(&known.carrier())))
            };
            if traits.iter().any(|known| identity(&known.path) == identity(path)) {
                continue;
            }
            let is_known = |name| traits.iter().flat_map(|t| &t.types).any(|ty| ty.name() == name);
            let lacks_a_type =
                traits.iter().flat_map(Definition::open_inherited).any(|ty| !is_known(ty.name()));
            let mut found = lookup(path, lacks_a_type)?;
            spoken.extend(quote!(#found));
            names::avoid(&mut found, &taken);
            let definition = Definition::at(found, path)?;
            pending.extend(definition.supertraits.iter().cloned());
            traits.push(definition);
        }
        let mut family =
            Self { options, generics: traits[0].generics.clone(), traits, lifetime, values };
        family.choose_types(&spoken)?;
        Ok(family)
    }

    /// `spoken` has every name that a new parameter could hide.
    fn choose_types(&mut self, spoken: &TokenStream) -> Result<()> {
        for (name, _) in types::bindings(&self.options.name) {
            if !self.traits.iter().flat_map(|t| &t.types).any(|ty| ty.name() == name) {
                return Err(Error::new_spanned(name, format!("the trait has no `type {name}`")));
            }
        }
        for ty in self.traits.iter_mut().flat_map(|definition| &mut definition.types) {
            if self.values.iter().any(|(fixed, _)| fixed == ty.name()) {
                ty.role = Role::Same;
            }
        }
        definition::share(&mut self.traits);

        let mut open = Vec::new();
        for ty in self.traits.iter().flat_map(|definition| &definition.types) {
            let name = ty.name();
            if self.values.iter().all(|(fixed, _)| fixed != name) {
                let parameter = names::fresh(&format_ident!("{name}Type").to_string(), spoken);
                let value = value_for(ty)?.unwrap_or_else(|| {
                    open.push((parameter.clone(), Vec::from_iter(ty.item.bounds.clone())));
                    parse_quote!(#parameter)
                });
                self.values.push((name.clone(), value));
            }
        }

        // Each parameter must be there before `Self` is spelled out in any bound.
        if let (Some(lifetime), false) = (&self.lifetime, self.borrows_as_the_trait()) {
            self.generics.params.insert(0, parse_quote!(#lifetime));
        }
        for parameter in self.generics.type_params_mut() {
            parameter.default.take_if(|(_, default)| names::mentions(default, "Self"));
        }
        let has_default = |parameter: &GenericParam| match parameter {
            GenericParam::Type(parameter) => parameter.default.is_some(),
            GenericParam::Const(parameter) => parameter.default.is_some(),
            GenericParam::Lifetime(_) => false,
        };
        let first = self.generics.params.iter().take_while(|p| !has_default(p)).count();
        for (index, (name, bounds)) in open.iter().enumerate() {
            self.generics.params.insert(first + index, parse_quote!(#name: #(#bounds)+*));
        }
        self.values =
            self.values.iter().map(|(n, value)| (n.clone(), self.resolve(value))).collect();
        let is_own = |predicate: &WherePredicate| {
            predicate.own_types().iter().any(|own| self.traits[0].differs(own))
        };
        let kept: Vec<_> =
            types::predicates(&self.generics).into_iter().filter(|p| !is_own(p)).collect();
        self.generics.where_clause = Some(parse_quote!(where #(#kept,)*));
        self.generics = self.resolve(&self.generics);
        if self.boxes_results() {
            self.generics.type_params_mut().for_each(|p| p.bounds.push(parse_quote!('static)));
        }
        Ok(())
    }

    /// Whether some result is boxed. It may hold a value of any parameter, which must then last.
    fn boxes_results(&self) -> bool {
        self.traits.iter().any(|definition| {
            let is_boxed =
                |method: &Method| names::mentions(&method.desugared().signature.output, "impl");
            definition.types.iter().any(Associated::is_product)
                || definition.methods.iter().any(is_boxed)
        })
    }

    pub(super) fn name(&self) -> &Ident {
        &self.options.name.ident
    }

    /// A link to the trait, for docs.
    pub(super) fn link(&self) -> String {
        let path = names::spell(&types::without_arguments(&self.traits[0].path)).replace(' ', "");
        format!("[`{}`](trait@{path})", self.traits[0].name())
    }

    /// The supertraits, and what the wrapper asks beyond them.
    pub(super) fn bounds(&self) -> impl Iterator<Item = &TypeParamBound> {
        self.traits
            .iter()
            .flat_map(|definition| &definition.supertraits)
            .chain(&self.options.bounds)
    }

    fn takes(&self, receivers: &[Receiver]) -> bool {
        self.traits.iter().flat_map(|t| &t.methods).any(|m| receivers.contains(&m.receiver))
    }

    pub(super) fn storage(&self) -> Storage {
        match self.options.is_shared {
            true => Storage::Shared,
            false if self.takes(&[Receiver::Pinned]) && self.unpin().is_none() => Storage::Pinned,
            false => Storage::Boxed,
        }
    }

    /// `Unpin`, if some methods pin the contents, and others or the wrapper itself move them.
    pub(super) fn unpin(&self) -> Option<TypeParamBound> {
        let moves = self.takes(&[Receiver::Unique, Receiver::Owned, Receiver::Boxed])
            || self.options.inline.is_some();
        (moves && self.takes(&[Receiver::Pinned])).then(|| parse_quote!(::core::marker::Unpin))
    }

    /// The type of the wrapper's first field.
    pub(super) fn field(&self) -> TokenStream {
        let (erased, lasts) = (self.erased(), self.lifetime.iter());
        let object = quote!(dyn #erased #(+ #lasts)*);
        match self.storage() {
            Storage::Boxed => quote!(__alloc::boxed::Box<#object>),
            Storage::Pinned => quote!(::core::pin::Pin<__alloc::boxed::Box<#object>>),
            Storage::Shared => quote!(__alloc::sync::Arc<#object>),
        }
    }

    pub(super) fn erased_name(&self) -> Ident {
        format_ident!("__Erased{}", self.name())
    }

    /// The private trait, with its arguments.
    pub(super) fn erased(&self) -> TokenStream {
        let (name, generics) = (self.erased_name(), self.erased_generics());
        let arguments = generics.split_for_impl().1;
        quote!(#name #arguments)
    }

    /// The private trait's parameters. Without the wrapper's own lifetime among them, that
    /// lifetime can be shortened, as that of a `Box<dyn Trait + 'a>` can.
    pub(super) fn erased_generics(&self) -> Generics {
        let skipped = usize::from(self.own_lifetime().is_some());
        let params = self.generics.params.iter().skip(skipped).cloned().collect();
        Generics { params, ..self.generics.clone() }
    }

    /// The wrapper's lifetime, unless it is one of the trait's.
    pub(super) fn own_lifetime(&self) -> Option<&Lifetime> {
        self.lifetime.as_ref().filter(|_| !self.borrows_as_the_trait())
    }

    fn borrows_as_the_trait(&self) -> bool {
        self.traits[0].generics.lifetimes().any(|own| Some(&own.lifetime) == self.lifetime.as_ref())
    }

    pub(super) fn value_of(&self, name: &Ident) -> &Type {
        let found = self.values.iter().find(|(known, _)| known == name);
        &found.expect("`choose_types` gave each associated type a value").1
    }

    /// `syntax` with the wrapper's own types for `Self` and `Self::Name`.
    pub(super) fn resolve<T: Typed>(&self, syntax: &T) -> T {
        let (wrapper, arguments) = (self.name(), self.generics.split_for_impl().1);
        syntax.replace(|ty| match types::associated(ty) {
            Some(name) => {
                self.values.iter().find(|(n, _)| *n == name.ident).map(|(_, v)| v.clone())
            }
            None => types::is_self(ty).then(|| parse_quote!(#wrapper #arguments)),
        })
    }

    /// The parameter for what the wrapper holds, with all that is asked of it.
    pub(super) fn inner_generics(&self) -> Result<Generics> {
        let (mut same, mut conditions) = (Vec::<GenericArgument>::new(), Vec::new());
        for definition in &self.traits {
            for ty in &definition.types {
                let (name, own, value) =
                    (ty.name(), ty.of(&quote!(__Inner)), self.value_of(ty.name()));
                match &ty.role {
                    Role::Same => same.push(parse_quote!(#name = #value)),
                    Role::Into(_) => conditions.push(quote!(#own: ::core::convert::Into<#value>)),
                    Role::Product => conditions.extend(self.product_conditions(ty, definition)?),
                }
            }
        }
        let bound = types::with_arguments(&self.traits[0].path, same);
        let lasts = match (&self.lifetime, self.own_lifetime()) {
            (None, _) => Some(quote!(+ 'static)),
            (Some(lifetime), None) => Some(quote!(+ #lifetime)),
            (Some(_), Some(_)) => None,
        };
        let more = self.options.bounds.iter().cloned().chain(self.unpin());
        let mut generics: Generics = parse_quote!(<__Inner>);
        generics.where_clause =
            parse_quote!(where __Inner: #bound #(+ #more)* #lasts, #(#conditions,)*);
        Ok(generics)
    }

    fn product_conditions(
        &self,
        ty: &Associated,
        definition: &Definition,
    ) -> Result<Vec<TokenStream>> {
        let (own, value) = (ty.of(&quote!(__Inner)), self.value_of(ty.name()));
        let boxed = types::boxed_object(value).map(|(bounds, _)| bounds).unwrap_or_default();
        let asked = ty.erased.iter().flat_map(|(_, bounds)| bounds);
        let asked = asked.chain(boxed.iter().filter(|bound| bounds::is_auto(bound)));
        // A product that names the wrapper's lifetime lasts as long as its factory does.
        let borrows =
            self.lifetime.as_ref().is_some_and(|l| names::mentions(value, &l.ident.to_string()));
        let lasts = (!borrows).then(|| quote!('static));
        let mut conditions = vec![quote!(#own: #(#asked +)* #lasts)];
        if let Some(error) = Adaptation::of(ty, definition)?.error {
            let converted = one_of::type_of(&[own], Some(&error));
            let bounds = ty.bounds().replace(|own| match definition.meaning(own)? {
                product if product.is_product() => Some(product.of(&quote!(__Inner))),
                _ => Some(self.resolve(own)),
            });
            conditions.push(quote!(#converted: #(#bounds)+*));
        }
        Ok(conditions)
    }
}

/// The next supertrait to look up. One with a bare name from std comes last, when the others have
/// accounted for their types.
fn take_next(pending: &mut Vec<TypeParamBound>) -> Option<TypeParamBound> {
    let is_sure = |bound| bounds::path(bound).and_then(standard::find).is_none();
    let at = pending.iter().rposition(is_sure).or(pending.len().checked_sub(1))?;
    Some(pending.remove(at))
}

/// `None` for a type that the wrapper takes as a parameter.
fn value_for(ty: &Associated) -> Result<Option<Type>> {
    let name = ty.name();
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
             that product's dyn form or a `Box<dyn Trait>`, or `#[forms(same)]` if it is one type \
             for all"
        ),
    };
    Err(Error::new_spanned(name, message))
}
