//! A trait, read into what the forms need to know about it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Error, GenericArgument, Generics, Ident, ItemTrait, Path, Result, Signature, TraitItem,
    TraitItemConst, TraitItemType, Type, TypeParamBound, parse_quote,
};

use crate::{
    method::Method,
    options::TypeOptions,
    standard,
    types::{self, Typed},
};

pub(crate) struct Definition {
    /// How generated code names the trait, with its arguments.
    pub(crate) path: Path,
    pub(crate) generics: Generics,
    pub(crate) supertraits: Vec<TypeParamBound>,
    pub(crate) types: Vec<Associated>,
    pub(crate) methods: Vec<Method>,
    pub(crate) constants: Vec<TraitItemConst>,
}

pub(crate) struct Associated {
    pub(crate) item: TraitItemType,
    pub(crate) role: Role,
    /// A product's type in the dyn form, and what that asks of the product.
    pub(crate) erased: Option<(Type, Vec<TypeParamBound>)>,
}

/// What becomes of an associated type when several implementations hide behind one form.
#[derive(Clone)]
pub(crate) enum Role {
    /// Each has its own, which is wrapped in turn.
    Product,
    /// All have the same one.
    Same,
    /// Each has its own, which converts into this.
    Into(Box<Type>),
}

impl Definition {
    /// The trait as its own module sees it.
    pub(crate) fn new(item: ItemTrait) -> Result<Self> {
        if let Some(word) = item.unsafety {
            let message = "the forms hold no `unsafe` code, so they cannot implement this trait";
            return Err(Error::new_spanned(word, message));
        }
        let (name, arguments) = (&item.ident, item.generics.split_for_impl().1);
        let mut definition = Self {
            path: parse_quote!(#name #arguments),
            supertraits: item.supertraits.into_iter().collect(),
            generics: item.generics,
            types: Vec::new(),
            methods: Vec::new(),
            constants: Vec::new(),
        };
        for member in item.items {
            match member {
                TraitItem::Fn(method) => definition.methods.push(Method::new(&method)?),
                TraitItem::Type(ty) => definition.types.push(Associated::new(ty)?),
                TraitItem::Const(constant) => definition.constants.push(constant),
                other => {
                    let message = "`#[forms]` cannot see what this becomes: write the member out";
                    return Err(Error::new_spanned(other, message));
                }
            }
        }
        Ok(definition)
    }

    /// The trait as `path` names it, with its parameters filled in from there.
    pub(crate) fn at(mut item: ItemTrait, path: &Path) -> Result<Self> {
        types::instantiate(&mut item, path);
        Ok(Self { path: types::without_bindings(path), ..Self::new(item)? })
    }

    pub(crate) fn associated(&self, name: &Ident) -> Option<&Associated> {
        self.types.iter().find(|ty| ty.item.ident == *name)
    }

    /// The role of `Self` or `Self::Name`. A supertrait's types are taken to be the same for all.
    pub(crate) fn role(&self, ty: &Type) -> Role {
        match types::associated(ty) {
            Some(name) => self.associated(&name.ident).map_or(Role::Same, |ty| ty.role.clone()),
            None => Role::Product,
        }
    }

    /// The supertraits' associated types that this trait mentions.
    pub(crate) fn inherited(&self) -> Vec<Ident> {
        let in_methods = self.methods.iter().flat_map(|method| method.signature.own_types());
        let bounds = self.types.iter().flat_map(|ty| &ty.item.bounds);
        let mut names = Vec::new();
        for ty in in_methods.chain(bounds.flat_map(Typed::own_types)) {
            let name = types::associated(&ty).map(|segment| &segment.ident);
            let is_new = |name: &&Ident| self.associated(name).is_none() && !names.contains(*name);
            names.extend(name.filter(is_new).cloned());
        }
        let fixed = self.supertraits.iter().flat_map(|bound| match bound {
            TypeParamBound::Trait(bound) => types::bindings(types::last(&bound.path)),
            _ => Vec::new(),
        });
        let fixed: Vec<_> = fixed.map(|(name, _)| name).collect();
        names.retain(|name| !fixed.contains(&name));
        names
    }

    /// The supertraits as bounds on a form, whose inherited types are those of `inner`.
    pub(crate) fn supertraits_like(&self, inner: &Ident) -> Vec<TypeParamBound> {
        let mut bounds = self.supertraits.clone();
        let same = self.inherited().into_iter().map(|name| parse_quote!(#name = #inner::#name));
        let owner = bounds.iter_mut().find(|bound| standard::gives_a_job(bound));
        if let Some(TypeParamBound::Trait(owner)) = owner {
            owner.path = types::with_arguments(&owner.path, same.collect::<Vec<GenericArgument>>());
        }
        bounds
    }

    /// A method's signature for an `impl`. `Self::Name` alone could also mean an enum's variant.
    pub(crate) fn signature(&self, method: &Method) -> Signature {
        let path = &self.path;
        method.signature.replace(|ty| {
            let name = types::associated(ty)?;
            self.associated(&name.ident).map(|_| parse_quote!(<Self as #path>::#name))
        })
    }
}

impl Associated {
    fn new(item: TraitItemType) -> Result<Self> {
        let options = TypeOptions::parse(&item.attrs)?;
        let converts = item.bounds.iter().find_map(|bound| {
            let TypeParamBound::Trait(bound) = bound else { return None };
            let name = Some(types::last(&bound.path)).filter(|name| name.ident == "Into")?;
            types::type_arguments(name).first().map(|&target| target.clone())
        });
        let has_job = options.erased.is_some() || item.bounds.iter().any(standard::gives_a_job);
        let role = match (options.into, options.is_product, converts) {
            (Some(target), ..) => Role::Into(Box::new(target)),
            (None, None, Some(target)) if !has_job => Role::Into(Box::new(target)),
            (None, is_product, _) if is_product.unwrap_or(has_job) => Role::Product,
            _ => Role::Same,
        };
        Ok(Self { item, role, erased: options.erased })
    }

    /// This type as `owner` has it.
    pub(crate) fn of(&self, owner: &impl quote::ToTokens, path: &Path) -> Type {
        let (name, arguments) = (&self.item.ident, self.item.generics.split_for_impl().1);
        parse_quote!(<#owner as #path>::#name #arguments)
    }

    /// `type Name = value;`
    pub(crate) fn define(&self, value: &Type) -> TokenStream {
        let (name, generics) = (&self.item.ident, &self.item.generics);
        let conditions = &generics.where_clause;
        quote!(type #name #generics = #value #conditions;)
    }

    pub(crate) fn is_generic(&self) -> bool {
        !self.item.generics.params.is_empty()
    }
}
