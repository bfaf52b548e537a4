//! Building a product from a configuration.

use std::{collections::BTreeMap, fmt};

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeOwned, Error as _},
};
use serde_value::Value;

use crate::{Error, Registry};

/// A `kind`, and that kind's own fields. It is read from any format that describes itself, such as
/// TOML or JSON, alone or as a field of a larger configuration.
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
    fields: BTreeMap<String, Value>,
}

impl Config {
    /// The kind, as it was written.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Reads the fields. One that `T` does not know is an error, since it is most often a typo.
    fn read<T: DeserializeOwned>(self) -> Result<T, ConfigError> {
        let Self { kind, fields } = self;
        // A kind with no settings may be a unit struct, which no map can be read into.
        if let Some(Ok(unit)) = fields.is_empty().then(|| T::deserialize(Value::Unit)) {
            return Ok(unit);
        }
        let map = fields.into_iter().map(|(name, value)| (Value::String(name), value)).collect();
        let mut unknown = None;
        let mut note = |path: serde_ignored::Path<'_>| {
            // `?` stands for the inside of an `Option` or a newtype, which a file does not show.
            unknown.get_or_insert(path.to_string().replace(".?", ""));
        };
        let read = serde_path_to_error::deserialize(serde_ignored::Deserializer::new(
            Value::Map(map),
            &mut note,
        ));
        let (field, problem) = match (read, unknown) {
            (_, Some(field)) => (Some(field), "this kind has no such field".to_owned()),
            (Ok(settings), None) => return Ok(settings),
            (Err(error), None) => describe(error),
        };
        Err(ConfigError { kind, field, problem })
    }
}

/// The field that an error is about, and what is wrong with it.
fn describe(
    error: serde_path_to_error::Error<serde_value::DeserializerError>,
) -> (Option<String>, String) {
    let path = (error.path().iter().len() > 0).then(|| error.path().to_string());
    match error.into_inner() {
        serde_value::DeserializerError::MissingField(name) => {
            let field = path.map_or(name.to_owned(), |parent| format!("{parent}.{name}"));
            (Some(field), "it is missing".to_owned())
        }
        other => (path, other.into_error::<serde::de::value::Error>().to_string()),
    }
}

impl<'de> Deserialize<'de> for Config {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut fields = BTreeMap::<String, Value>::deserialize(deserializer)?;
        match fields.remove("kind") {
            Some(Value::String(kind)) => Ok(Self { kind, fields }),
            Some(_) => Err(D::Error::custom("`kind` must be a name in quotes")),
            None => Err(D::Error::missing_field("kind")),
        }
    }
}

/// It leaves the values out, because a configuration often holds a password.
impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = self.fields.keys();
        f.debug_struct("Config").field("kind", &self.kind).field("fields", &fields).finish()
    }
}

impl<Product, E> Registry<Product, Config, E> {
    /// Adds a creator that takes a configuration's fields as its own `Settings`.
    pub fn register_kind<Settings: DeserializeOwned>(
        &mut self,
        kind: &str,
        create: impl Fn(Settings) -> Result<Product, E> + Send + Sync + 'static,
    ) -> Result<(), Error<E>> {
        self.insert(kind, move |kind, config: Config| {
            create(config.read()?).map_err(|source| Error::Failed { name: kind.to_owned(), source })
        })
    }

    /// Has the creator that `config` names make a product.
    pub fn build(&self, config: Config) -> Result<Product, Error<E>> {
        let kind = config.kind.clone();
        self.find("kind", &kind)?(&kind, config)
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
