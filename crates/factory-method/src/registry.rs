use std::{
    collections::{BTreeMap, HashMap},
    convert::Infallible,
    fmt,
};

use products::name::{self, UnknownName};

/// Takes the name that was asked for, to put in its errors.
type BoxCreate<Product, Args, E, Context> =
    Box<dyn Fn(&str, Args, &Context) -> Result<Product, Error<E>> + Send + Sync>;

/// Named creators of a `Product`, which take `Args` and may fail with `E`.
///
/// Letter case, spaces, `-` and `_` in a name do not matter.
///
/// ```
/// use std::{num::ParseIntError, time::Duration};
///
/// let mut units = factory_method::Registry::<Duration, &str, ParseIntError>::new();
/// units.register("seconds", |n| Ok(Duration::from_secs(n.parse()?)))?;
/// units.register("millis", |n| Ok(Duration::from_millis(n.parse()?)))?;
///
/// assert_eq!(units.create("Seconds", "90")?, Duration::from_secs(90));
/// assert_eq!(units.names().collect::<Vec<_>>(), ["millis", "seconds"]);
/// # Ok::<(), factory_method::Error<ParseIntError>>(())
/// ```
///
/// `Args` is one type for the registry's whole life, so a reference in it must last that long. What
/// lives for only one call is lent as the `Context`.
///
/// ```
/// use factory_method::Registry;
///
/// let mut counters = Registry::<usize, (), std::convert::Infallible, str>::with_context();
/// counters.register_with("words", |(), text| Ok(text.split_whitespace().count()))?;
///
/// for count in 1..4 {
///     let text = "word ".repeat(count);
///     assert_eq!(counters.create_with("words", (), &text)?, count);
/// }
/// # Ok::<(), factory_method::Error>(())
/// ```
pub struct Registry<Product, Args = (), E = Infallible, Context: ?Sized = ()> {
    creators: BTreeMap<Box<str>, BoxCreate<Product, Args, E, Context>>,
    /// Each name as it was registered, by its folded form.
    spellings: HashMap<String, Box<str>>,
}

impl<Product, Args, E> Registry<Product, Args, E> {
    /// Makes an empty registry.
    pub fn new() -> Self {
        Self::with_context()
    }

    /// Has the creator called `name` make a product.
    pub fn create(&self, name: &str, args: Args) -> Result<Product, Error<E>> {
        self.create_with(name, args, &())
    }
}

impl<Product, Args, E, Context: ?Sized> Registry<Product, Args, E, Context> {
    /// Makes an empty registry whose creators may borrow a `Context`.
    pub fn with_context() -> Self {
        Self { creators: BTreeMap::new(), spellings: HashMap::new() }
    }

    /// Adds a creator. If the name is taken, the first creator stays and this is an error.
    pub fn register(
        &mut self,
        name: &str,
        create: impl Fn(Args) -> Result<Product, E> + Send + Sync + 'static,
    ) -> Result<(), Error<E>> {
        self.register_with(name, move |args, _| create(args))
    }

    /// The same, for a creator that also borrows the context.
    pub fn register_with(
        &mut self,
        name: &str,
        create: impl Fn(Args, &Context) -> Result<Product, E> + Send + Sync + 'static,
    ) -> Result<(), Error<E>> {
        self.insert(name, move |name, args, context| {
            create(args, context).map_err(|source| Error::Failed { name: name.to_owned(), source })
        })
    }

    /// Has the creator called `name` make a product, and lends it `context`.
    pub fn create_with(
        &self,
        name: &str,
        args: Args,
        context: &Context,
    ) -> Result<Product, Error<E>> {
        self.find("name", name)?(name, args, context)
    }

    /// The names in sorted order, whatever the order of registration.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.creators.keys().map(AsRef::as_ref)
    }

    pub(crate) fn insert(
        &mut self,
        name: &str,
        create: impl Fn(&str, Args, &Context) -> Result<Product, Error<E>> + Send + Sync + 'static,
    ) -> Result<(), Error<E>> {
        let folded = name::fold(name);
        if self.spellings.contains_key(&folded) {
            return Err(Error::Duplicate(name.to_owned()));
        }
        self.spellings.insert(folded, name.into());
        self.creators.insert(name.into(), Box::new(create));
        Ok(())
    }

    /// `noun` is what an error calls the name.
    pub(crate) fn find(
        &self,
        noun: &'static str,
        name: &str,
    ) -> Result<&BoxCreate<Product, Args, E, Context>, UnknownName> {
        // The exact spelling is the common case, and needs no folding.
        let loosely = || self.creators.get(self.spellings.get(&name::fold(name))?);
        let found = self.creators.get(name).or_else(loosely);
        found.ok_or_else(|| UnknownName::new(noun, name, self.names()))
    }
}

impl<Product, Args, E> Default for Registry<Product, Args, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Product, Args, E, Context: ?Sized> fmt::Debug for Registry<Product, Args, E, Context> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.names()).finish()
    }
}

/// Why a [`Registry`] refused. `E` is the creators' own error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<E = Infallible> {
    /// No creator has the name.
    #[error(transparent)]
    Unknown(#[from] UnknownName),
    /// A creator already has this name.
    #[error("a creator called {0:?} is already registered; choose another name")]
    Duplicate(String),
    /// The creator was found, and failed.
    #[error("the creator {name:?} failed")]
    Failed {
        /// The name that was asked for.
        name: String,
        /// What the creator said.
        source: E,
    },
    /// A configuration does not fit its kind.
    #[cfg(feature = "serde")]
    #[error(transparent)]
    Config(#[from] crate::ConfigError),
}
