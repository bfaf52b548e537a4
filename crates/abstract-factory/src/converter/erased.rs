//! The dyn form. The converters have generic methods, which bar `dyn`, so each is wrapped in a
//! closure that takes erased values.

use std::{fmt, sync::Arc};

use serde::{
    Serialize,
    de::{DeserializeSeed, Deserializer, Error as _},
};

use super::{Error, Factory, MediaType, RequestConverter, ResponseConverter, StringConverter};

/// The dyn form: any family, from any crate.
#[derive(Clone)]
pub struct DynFactory(Arc<ErasedFactory>);

impl DynFactory {
    /// Erases the type of `factory` and of its products.
    pub fn new<F>(factory: F) -> Self
    where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Send + Sync + 'static,
    {
        Self(Arc::new(Boxing(factory)))
    }
}

/// The request converter that [`DynFactory`] makes.
pub struct DynRequestConverter(Box<Encode<Vec<u8>>>);

/// The response converter that [`DynFactory`] makes.
pub struct DynResponseConverter(Box<Decode>);

/// The string converter that [`DynFactory`] makes.
pub struct DynStringConverter(Box<Encode<String>>);

type Encode<T> = dyn Fn(&dyn erased_serde::Serialize) -> Result<T, Error> + Send + Sync;
type Decode = dyn Fn(&[u8], Seed<'_>) -> Result<(), Error> + Send + Sync;
type Visit<'a> =
    dyn FnMut(&mut dyn erased_serde::Deserializer<'_>) -> erased_serde::Result<()> + 'a;

impl Factory for DynFactory {
    type Request = DynRequestConverter;
    type Response = DynResponseConverter;
    type String = DynStringConverter;

    fn name(&self) -> &str {
        self.0.name()
    }

    fn media_type(&self) -> MediaType {
        self.0.media_type()
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<DynRequestConverter> {
        self.0.request_converter(media_type)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<DynResponseConverter> {
        self.0.response_converter(media_type)
    }

    fn string_converter(&self) -> Option<DynStringConverter> {
        self.0.string_converter()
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
        (self.0)(
            body,
            Seed(&mut |deserializer| {
                value = seed.take().map(|seed| seed.deserialize(deserializer)).transpose()?;
                Ok(())
            }),
        )?;
        value.ok_or_else(|| Error::decode("the body", "the converter never used its seed"))
    }
}

impl StringConverter for DynStringConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        (self.0)(&value)
    }
}

/// Once its products are boxed, a factory can be a trait object.
type ErasedFactory = dyn Factory<
        Request = DynRequestConverter,
        Response = DynResponseConverter,
        String = DynStringConverter,
    > + Send
    + Sync;

struct Boxing<F>(F);

impl<F> Factory for Boxing<F>
where
    F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync> + 'static,
{
    type Request = DynRequestConverter;
    type Response = DynResponseConverter;
    type String = DynStringConverter;

    fn name(&self) -> &str {
        self.0.name()
    }

    fn media_type(&self) -> MediaType {
        self.0.media_type()
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<DynRequestConverter> {
        let converter = self.0.request_converter(media_type)?;
        Some(DynRequestConverter(Box::new(move |value| converter.encode(value))))
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<DynResponseConverter> {
        let converter = self.0.response_converter(media_type)?;
        Some(DynResponseConverter(Box::new(move |body, seed| converter.decode_seed(body, seed))))
    }

    fn string_converter(&self) -> Option<DynStringConverter> {
        let converter = self.0.string_converter()?;
        Some(DynStringConverter(Box::new(move |value| converter.stringify(value))))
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

impl fmt::Debug for DynFactory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("DynFactory").field(&self.name()).finish()
    }
}

macro_rules! opaque_debug {
    ($($name:ident),*) => {$(
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque_debug!(DynRequestConverter, DynResponseConverter, DynStringConverter);
