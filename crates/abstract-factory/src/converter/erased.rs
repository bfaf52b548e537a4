//! The products of the dyn form. A converter has generic methods, which bar `dyn`, so each is
//! wrapped in a closure that takes erased values.

use std::fmt;

use serde::{
    Serialize,
    de::{DeserializeSeed, Deserializer, Error as _},
};

use super::{Error, RequestConverter, ResponseConverter, StringConverter};

/// The request converter that [`DynFactory`](super::DynFactory) makes.
pub struct DynRequestConverter(Box<Encode<Vec<u8>>>);

/// The response converter that [`DynFactory`](super::DynFactory) makes.
pub struct DynResponseConverter {
    decode: Box<Decode>,
    omits_empty_lists: bool,
}

/// The string converter that [`DynFactory`](super::DynFactory) makes.
pub struct DynStringConverter(Box<Encode<String>>);

type Encode<T> = dyn Fn(&dyn erased_serde::Serialize) -> Result<T, Error> + Send + Sync;
type Decode = dyn Fn(&[u8], Seed<'_>) -> Result<(), Error> + Send + Sync;
type Visit<'a> =
    dyn FnMut(&mut dyn erased_serde::Deserializer<'_>) -> erased_serde::Result<()> + 'a;

impl DynRequestConverter {
    pub(super) fn new(converter: impl RequestConverter + Send + Sync + 'static) -> Self {
        Self(Box::new(move |value| converter.encode(value)))
    }
}

impl DynResponseConverter {
    pub(super) fn new(converter: impl ResponseConverter + Send + Sync + 'static) -> Self {
        Self {
            omits_empty_lists: converter.omits_empty_lists(),
            decode: Box::new(move |body, seed| converter.decode_seed(body, seed)),
        }
    }
}

impl DynStringConverter {
    pub(super) fn new(converter: impl StringConverter + Send + Sync + 'static) -> Self {
        Self(Box::new(move |value| converter.stringify(value)))
    }
}

impl RequestConverter for DynRequestConverter {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        (self.0)(&value)
    }
}

impl ResponseConverter for DynResponseConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let (mut seed, mut value) = (Some(seed), None);
        (self.decode)(
            body,
            Seed(&mut |deserializer| {
                value = seed.take().map(|seed| seed.deserialize(deserializer)).transpose()?;
                Ok(())
            }),
        )?;
        value.ok_or_else(|| Error::decode("the body", "the converter never used its seed"))
    }

    fn omits_empty_lists(&self) -> bool {
        self.omits_empty_lists
    }
}

impl StringConverter for DynStringConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        (self.0)(&value)
    }
}

/// Erases whichever deserializer it is given, and passes it to the caller's typed code.
struct Seed<'a>(&'a mut Visit<'a>);

impl<'de> DeserializeSeed<'de> for Seed<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        (self.0)(&mut <dyn erased_serde::Deserializer>::erase(deserializer))
            .map_err(D::Error::custom)
    }
}

impl fmt::Debug for DynRequestConverter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynRequestConverter").finish_non_exhaustive()
    }
}

impl fmt::Debug for DynResponseConverter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynResponseConverter").finish_non_exhaustive()
    }
}

impl fmt::Debug for DynStringConverter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynStringConverter").finish_non_exhaustive()
    }
}
