//! A trait, read into what the forms need to know about it.

use std::ptr;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    Error, GenericArgument, Generics, Ident, ItemTrait, Path, Result, Signature, TraitItem,
    TraitItemConst, Type, TypeParamBound, WherePredicate, parse_quote,
};

use crate::{
    associated::{Associated, Role},
    bounds,
    method::Method,
    names,
    options::{MethodOptions, TraitOptions},
    quiet,
    types::{self, Typed},
};

#[derive(Clone)]
pub(crate) struct Definition {
    pub(crate) options: TraitOptions,
    /// How generated code names the trait, with its arguments.
    pub(crate) path: Path,
    pub(crate) generics: Generics,
    pub(crate) supertraits: Vec<TypeParamBound>,
    pub(crate) types: Vec<Associated>,
    /// The supertraits' types that it mentions. Until [`share`] knows better, each is `Same`.
    pub(crate) inherited: Vec<Associated>,
    pub(crate) methods: Vec<Method>,
    pub(crate) constants: Vec<TraitItemConst>,
    /// The `unsafe` of an `unsafe trait`.
    unsafety: Option<Span>,
    /// A member that cannot be read, such as a macro call.
    unreadable: Option<TokenStream>,
}

impl Definition {
    /// The trait as its own module sees it.
    pub(crate) fn new(item: ItemTrait) -> Result<Self> {
        let path = TraitOptions::parse(&item.attrs)?.foreign.unwrap_or(item.ident.clone().into());
        Self::generic(item, &path)
    }

    /// The trait that `path` leads to, for any arguments.
    pub(crate) fn generic(item: ItemTrait, path: &Path) -> Result<Self> {
        let arguments = item.generics.split_for_impl().1;
        let path = types::without_arguments(path);
        let path = parse_quote!(#path #arguments);
        Self::read(item, path)
    }

    /// The trait as `path` names it, with its parameters filled in from there.
    pub(crate) fn at(mut item: ItemTrait, path: &Path) -> Result<Self> {
        types::instantiate(&mut item, path);
        Self::read(item, types::without_bindings(path))
    }

    fn read(mut item: ItemTrait, mut path: Path) -> Result<Self> {
        let options = TraitOptions::parse(&item.attrs)?;
        // std's are found by name, so only the user's own path shows which trait was meant.
        if let Some(real) = options.foreign.as_ref().filter(|_| !options.is_standard()) {
            let arguments = types::arguments(types::last(&path)).into_iter().cloned();
            path = types::with_arguments(real, arguments);
        }
        let mut supertraits = Vec::from_iter(item.supertraits);
        supertraits.extend(types::take_self_bounds(&mut item.generics));
        let mut definition = Self {
            options,
            path,
            generics: item.generics,
            supertraits,
            types: Vec::new(),
            inherited: Vec::new(),
            methods: Vec::new(),
            constants: Vec::new(),
            unsafety: item.unsafety.map(|word| word.span),
            unreadable: None,
        };
        for member in item.items {
            match member {
                TraitItem::Fn(method) => {
                    let options = MethodOptions::parse(&method)?;
                    if !options.is_skipped {
                        definition.methods.push(Method::new(method, &options));
                    }
                }
                TraitItem::Type(ty) => {
                    definition.types.push(Associated::new(ty, Some(definition.path.clone()))?);
                }
                TraitItem::Const(constant) => definition.constants.push(constant),
                other => definition.unreadable = Some(other.into_token_stream()),
            }
        }
        definition.find_inherited()?;
        Ok(definition)
    }

    fn find_inherited(&mut self) -> Result<()> {
        let mut mentioned = self.generics.own_types();
        mentioned.extend(self.methods.iter().flat_map(|method| method.signature.own_types()));
        mentioned.extend(self.types.iter().flat_map(|ty| ty.bounds().own_types()));
        for segment in mentioned.iter().filter_map(types::associated) {
            let name = &segment.ident;
            if self.associated(name).is_none() {
                let generics = (!segment.arguments.is_none()).then(|| quote!(<'__unknown>));
                self.inherited.push(Associated::new(parse_quote!(type #name #generics;), None)?);
            }
        }
        Ok(())
    }

    pub(crate) fn name(&self) -> &Ident {
        &types::last(&self.path).ident
    }

    /// The trait's parameters, without its `where` clause.
    pub(crate) fn parameters(&self) -> Generics {
        Generics { where_clause: None, ..self.generics.clone() }
    }

    /// Refuses a trait for which no whole `impl` can be generated.
    pub(crate) fn check_implementable(&self) -> Result<()> {
        if let Some(span) = self.unsafety {
            let message = "only you can vouch for an `unsafe impl`: write one, and let \
                           `#[forward]` fill in its methods";
            return Err(Error::new(span, message));
        }
        self.check_readable()
    }

    pub(crate) fn check_readable(&self) -> Result<()> {
        let message = "`#[forms]` cannot see what this becomes: write the member out";
        self.unreadable.as_ref().map_or(Ok(()), |member| Err(Error::new_spanned(member, message)))
    }

    /// Refuses a constant, in a form that holds one of several implementations.
    pub(crate) fn check_constants(&self) -> Result<()> {
        let Some(constant) = self.constants.first() else { return Ok(()) };
        let message = format!(
            "a form learns its implementation at run time, too late for the constant `{}`: make it \
             a method that takes `&self`",
            constant.ident
        );
        Err(Error::new_spanned(&constant.ident, message))
    }

    /// Its own associated types, and then the inherited ones.
    pub(crate) fn all_types(&self) -> impl Iterator<Item = &Associated> {
        self.types.iter().chain(&self.inherited)
    }

    pub(crate) fn associated(&self, name: &Ident) -> Option<&Associated> {
        self.all_types().find(|ty| ty.name() == name)
    }

    /// What `Self::Name` is.
    pub(crate) fn meaning(&self, ty: &Type) -> Option<&Associated> {
        self.associated(&types::associated(ty)?.ident)
    }

    pub(crate) fn set_role(&mut self, name: &Ident, role: &Role) {
        let mut all = self.types.iter_mut().chain(&mut self.inherited);
        if let Some(ty) = all.find(|ty| ty.name() == name) {
            ty.role = role.clone();
        }
    }

    /// Whether an enum or a wrapper has another type than its contents for this `Self`,
    /// `Self::Name` or `impl Trait`.
    pub(crate) fn differs(&self, ty: &Type) -> bool {
        self.meaning(ty).is_none_or(|ty| !ty.is_same())
    }

    /// The inherited types that no supertrait's `Name = Type` fixes.
    pub(crate) fn open_inherited(&self) -> impl Iterator<Item = &Associated> {
        let fixed = || self.supertraits.iter().flat_map(bounds::bindings);
        self.inherited.iter().filter(move |ty| fixed().all(|(name, _)| name != ty.name()))
    }

    /// What the trait asks of `Self`, for the `where` clause of a generic `impl`, and an item that
    /// this may need. `value` gives each associated type.
    pub(crate) fn obligations(
        &self,
        value: impl Fn(&Associated) -> Type,
    ) -> Result<(Vec<WherePredicate>, TokenStream)> {
        let resolve = |own: &Type| self.meaning(own).map(&value);
        let mut conditions = types::predicates(&self.generics).replace(resolve);
        if let Some(condition) = conditions.iter().find(|condition| condition.has_self()) {
            let message = "a generic form cannot ask this of what it holds";
            return Err(Error::new_spanned(condition, message));
        }
        let (mut owners, plain): (Vec<_>, Vec<_>) =
            self.supertraits.replace(resolve).into_iter().partition(bounds::needs_impl);
        let mut same = Vec::<GenericArgument>::new();
        for ty in self.open_inherited() {
            let (name, value) = (ty.name(), value(ty));
            if ty.is_generic() || owners.is_empty() {
                let message = format!("no `where` clause can say what `Self::{name}` is");
                return Err(Error::new_spanned(name, message));
            }
            same.push(parse_quote!(#name = #value));
        }

        // It is not known which supertrait has a type, and a trait that joins them has them all.
        let mut helper = TokenStream::new();
        if owners.len() > 1 && !same.is_empty() {
            let (quiet, declared, mut generics) = (quiet(), self.parameters(), self.parameters());
            generics.params.push(parse_quote!(__Any: ?::core::marker::Sized));
            let (parameters, arguments) =
                (generics.split_for_impl().0, declared.split_for_impl().1);
            helper = quote! {
                #quiet #[doc(hidden)] #[allow(unreachable_pub)]
                pub trait __Supertraits #declared: #(#owners)+* {}
                #quiet
                impl #parameters __Supertraits #arguments for __Any where Self: #(#owners)+* {}
            };
            owners = vec![parse_quote!(__Supertraits #arguments)];
        }
        if let (Some(TypeParamBound::Trait(owner)), false) = (owners.first_mut(), same.is_empty()) {
            owner.path = types::with_arguments(&owner.path, same);
        }
        conditions.extend(
            owners
                .iter()
                .chain(&plain)
                .map(|bound| -> WherePredicate { parse_quote!(Self: #bound) }),
        );
        Ok((conditions, helper))
    }

    /// A method's signature for an `impl` with these `generics`.
    pub(crate) fn signature(&self, method: &Method, generics: &Generics) -> Signature {
        // `Self::Name` alone could also mean an enum's variant.
        let mut signature = method.signature.replace(|ty| {
            let (name, owner) = (types::associated(ty)?, self.meaning(ty)?.owner.as_ref()?);
            Some(parse_quote!(<Self as #owner>::#name))
        });
        if !signature.generics.own_types().is_empty() || self.generics.params.is_empty() {
            types::defer_predicates(&mut signature.generics);
        }
        if names::mentions(&signature.output, "use") {
            method.recapture(&mut signature.output, generics);
        }
        signature
    }
}

/// Tells each of these traits what its supertraits among them know about its inherited types.
pub(crate) fn share(definitions: &mut [Definition]) {
    let known: Vec<_> = definitions.iter().map(|one| types_above(one, definitions)).collect();
    for (definition, known) in definitions.iter_mut().zip(known) {
        // An inherited product's bounds may name types that the trait itself does not.
        let mut at = 0;
        while at < definition.inherited.len() {
            let name = definition.inherited[at].name();
            if let Some(found) = known.iter().find(|ty| ty.name() == name) {
                definition.inherited[at] = found.clone();
                for own in found.bounds().own_types() {
                    let name = types::associated(&own).map(|segment| &segment.ident);
                    let more = known.iter().find(|ty| Some(ty.name()) == name);
                    if definition.meaning(&own).is_none() {
                        definition.inherited.extend(more.cloned());
                    }
                }
            }
            at += 1;
        }
    }
}

/// The associated types of the supertraits of `definition`, as far as `all` has them.
fn types_above(definition: &Definition, all: &[Definition]) -> Vec<Associated> {
    let (mut above, mut at) = (vec![definition], 0);
    while let Some(&below) = above.get(at) {
        let is_above = |other: &&Definition| {
            below
                .supertraits
                .iter()
                .any(|bound| bounds::is_among(bound, &[&other.name().to_string()]))
        };
        for next in all.iter().filter(is_above) {
            if !above.iter().any(|&seen| ptr::eq(seen, next)) {
                above.push(next);
            }
        }
        at += 1;
    }
    above[1..].iter().flat_map(|supertrait| supertrait.types.clone()).collect()
}
