//! Building a product from a configuration.

mod buffered;
mod reader;
mod value;

use std::{cell::RefCell, collections::BTreeSet, fmt};

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeOwned, Error as _},
};

use self::{
    reader::Reader,
    value::{Fields, Table, Value},
};
use crate::{Error, Registry};

/// A `kind`, and that kind's own fields. It is read from any format that describes itself, such as
/// TOML or JSON, alone or as a field of a larger configuration.
///
/// The fields are read as toml and serde_json read them, except that a field which the kind does not
/// know is an error, since it is most often a typo. So is one that it reads as `IgnoredAny`. To accept
/// any field, flatten a map into the settings.
///
/// Where serde hides unknown fields, as beside `#[serde(flatten)]` or in a tagged or untagged enum,
/// they are found by reading the settings again a few times for each field. That stops after a thousand
/// readings, or about 400 fields. It cannot see past code that picks out fields by itself, such as
/// `serde_with::with_prefix!`.
///
/// A `Config` keeps each value as the format gave it, before its type was known. So JSON's whole numbers
/// past 64 bits are floats, YAML's `8080` is no `String` unless it is quoted, and neither YAML's `!Tag`
/// nor `toml::Spanned` can be read.
///
/// ```
/// use factory_method::{Config, Registry};
///
/// #[derive(serde::Deserialize)]
/// struct Disk {
///     folder: String,
/// }
///
/// let mut stores = Registry::<String, Config>::new();
/// stores.register_kind("disk", |disk: Disk| Ok(format!("files in {}", disk.folder)))?;
///
/// let config = toml::from_str("kind = 'disk'\nfolder = 'data'")?;
/// assert_eq!(stores.build(config)?, "files in data");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Config {
    kind: String,
    fields: Table,
}

impl Config {
    /// The kind, as it was written.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    fn read<T: DeserializeOwned>(self) -> Result<T, ConfigError> {
        let (Self { kind, fields }, buffered) = (self, RefCell::default());
        // A kind with no settings may be a unit struct, which no map can be read into.
        let unit = || T::deserialize(Reader::new(&Value::Null, &buffered));
        if let Some(Ok(unit)) = fields.0.is_empty().then(unit) {
            return Ok(unit);
        }
        let (fields, mut unknown) = (Value::Table(fields), None);
        let mut note = |path: serde_ignored::Path<'_>| {
            // `?` stands for the inside of an `Option` or a newtype, which a file does not show.
            unknown.get_or_insert(path.to_string().replace(".?", ""));
        };
        let reader = serde_ignored::Deserializer::new(Reader::new(&fields, &buffered), &mut note);
        let read = serde_path_to_error::deserialize(reader);
        if read.is_ok() && unknown.is_none() {
            unknown = buffered::unknown_field::<T>(&fields, &buffered.borrow());
        }
        let (field, problem) = match (read, unknown) {
            (_, Some(field)) => (Some(field), "this kind has no such field".to_owned()),
            (Ok(settings), None) => return Ok(settings),
            (Err(error), None) => describe(&error),
        };
        Err(ConfigError { kind, field, problem })
    }
}

/// The field that an error is about, and what is wrong with it.
fn describe(error: &serde_path_to_error::Error<reader::Error>) -> (Option<String>, String) {
    let path = (error.path().iter().len() > 0).then(|| error.path().to_string());
    let field = match error.inner() {
        reader::Error::Missing(name) | reader::Error::Repeated(name) => {
            Some(path.map_or((*name).to_owned(), |parent| format!("{parent}.{name}")))
        }
        reader::Error::Other(_) => path,
    };
    (field, error.inner().to_string())
}

impl<'de> Deserialize<'de> for Config {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut fields = deserializer.deserialize_map(Fields)?;
        let is_kind =
            |(key, _): &mut (Value, Value)| matches!(key, Value::Text(key) if key == "kind");
        match &Vec::from_iter(fields.0.extract_if(.., is_kind))[..] {
            [(_, Value::Text(kind))] => Ok(Self { kind: kind.clone(), fields }),
            [_] => Err(D::Error::custom("`kind` must be a name in quotes")),
            [] => Err(D::Error::missing_field("kind")),
            _ => Err(D::Error::duplicate_field("kind")),
        }
    }
}

/// It leaves the values out, because a configuration often holds a password.
impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: BTreeSet<_> = self.fields.0.iter().map(|(key, _)| key.as_key()).collect();
        let fields = Vec::from_iter(names);
        f.debug_struct("Config").field("kind", &self.kind).field("fields", &fields).finish()
    }
}

impl<Product, E, Context: ?Sized> Registry<Product, Config, E, Context> {
    /// Adds a creator that takes a configuration's fields as its own `Settings`.
    pub fn register_kind<Settings: DeserializeOwned>(
        &mut self,
        kind: &str,
        create: impl Fn(Settings) -> Result<Product, E> + Send + Sync + 'static,
    ) -> Result<(), Error<E>> {
        self.register_kind_with(kind, move |settings, _| create(settings))
    }

    /// The same, for a creator that also borrows the context.
    pub fn register_kind_with<Settings: DeserializeOwned>(
        &mut self,
        kind: &str,
        create: impl Fn(Settings, &Context) -> Result<Product, E> + Send + Sync + 'static,
    ) -> Result<(), Error<E>> {
        self.insert(kind, move |kind, config: Config, context| {
            let failed = |source| Error::Failed { name: kind.to_owned(), source };
            create(config.read()?, context).map_err(failed)
        })
    }

    /// Has the creator that `config` names make a product, and lends it `context`.
    pub fn build_with(&self, config: Config, context: &Context) -> Result<Product, Error<E>> {
        let kind = config.kind.clone();
        self.find("kind", &kind)?(&kind, config, context)
    }
}

impl<Product, E> Registry<Product, Config, E> {
    /// Has the creator that `config` names make a product.
    pub fn build(&self, config: Config) -> Result<Product, Error<E>> {
        self.build_with(config, &())
    }
}

/// A configuration whose fields do not fit its kind.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ConfigError {
    kind: String,
    field: Option<String>,
    problem: String,
}

impl ConfigError {
    /// The kind, as it was written.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The field at fault, such as `limits.size`, unless the fault is in the whole.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "kind {:?}", self.kind)?;
        if let Some(field) = &self.field {
            write!(f, ", field {field:?}")?;
        }
        write!(f, ": {}", self.problem)
    }
}
