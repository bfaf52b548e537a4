//! Finding the field at which decoding failed.

use std::marker::PhantomData;

use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Error as _};
use serde_path_to_error::Track;

/// Decodes a `T`, and leaves the path of any failure in the track.
pub(super) struct Tracked<'a, T>(&'a mut Track, PhantomData<T>);

impl<'a, T> Tracked<'a, T> {
    pub(super) fn new(track: &'a mut Track) -> Self {
        Self(track, PhantomData)
    }
}

impl<'de, T: DeserializeOwned> DeserializeSeed<'de> for Tracked<'_, T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        // Speed no longer matters, and erased, this is compiled once for all formats.
        let erased: &mut dyn erased_serde::Deserializer<'de> =
            &mut <dyn erased_serde::Deserializer>::erase(deserializer);
        T::deserialize(serde_path_to_error::Deserializer::new(erased, self.0))
            .map_err(D::Error::custom)
    }
}
