//! The slow way to read a body, for one that has failed the quick way.

use std::marker::PhantomData;

use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Error as _};
use serde_path_to_error::Track;

use super::{
    Error, ResponseConverter,
    absent::{Absent, Filling},
};

/// Reads `body` again, to supply the empty lists that it left out or else to name the bad field.
pub(super) fn again<T: DeserializeOwned>(
    converter: &(impl ResponseConverter + ?Sized),
    body: &[u8],
    mut error: Error,
) -> Result<T, Error> {
    let (absent, mut is_first) = (Absent::default(), true);
    loop {
        let mut track = Track::new();
        match converter.decode_seed(body, Tracked(&mut track, &absent, PhantomData)) {
            Ok(value) => return Ok(value),
            // The first reading's own words are kept, since erasure blurs them.
            Err(later) if !is_first => error = later,
            Err(_) => {}
        }
        if !(converter.omits_empty_lists() && absent.learn()) {
            return Err(error.at(&track.path()));
        }
        is_first = false;
    }
}

/// Decodes a `T`, and leaves the path of any failure in the track.
struct Tracked<'a, T>(&'a mut Track, &'a Absent, PhantomData<T>);

impl<'de, T: DeserializeOwned> DeserializeSeed<'de> for Tracked<'_, T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        // Speed no longer matters, and erased, this is compiled once for all formats.
        let erased: &mut dyn erased_serde::Deserializer<'de> =
            &mut <dyn erased_serde::Deserializer>::erase(deserializer);
        T::deserialize(serde_path_to_error::Deserializer::new(Filling(erased, self.1), self.0))
            .map_err(D::Error::custom)
    }
}
