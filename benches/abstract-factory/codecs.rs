//! The three forms of a converter family, against its codec called directly.

use std::{fmt::Debug, hint::black_box};

use abstract_factory::converter::{
    AnyFactory, DynFactory, Factory, RequestConverter, ResponseConverter,
};
use serde::{Serialize, de::DeserializeOwned};
use support::Bench;

pub(crate) struct Codec<T> {
    pub(crate) encode: fn(&T) -> Vec<u8>,
    pub(crate) decode: fn(&[u8]) -> T,
}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Codec<T> {
    /// Times the jobs that `job` names for `encode` and for `decode`.
    pub(crate) fn compare<F>(
        &self,
        bench: &mut Bench,
        job: impl Fn(&str) -> String,
        value: &T,
        factory: F,
        any: AnyFactory,
    ) where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Copy + Send + Sync + 'static,
    {
        let body = &(self.encode)(value);
        let fixed = jobs(factory, value, body);
        let chosen = jobs(black_box(any), value, body);
        let erased = jobs(DynFactory::new(factory), value, body);
        bench
            .job(&job("encode"), 1)
            .with("direct", || (self.encode)(black_box(value)))
            .with("static", fixed.0)
            .with("enum", chosen.0)
            .with("dyn", erased.0)
            .run();
        bench
            .job(&job("decode"), 1)
            .with("direct", || (self.decode)(black_box(body)))
            .with("static", fixed.1)
            .with("enum", chosen.1)
            .with("dyn", erased.1)
            .run();
    }
}

/// Encoding and decoding, in one form.
fn jobs<T>(factory: impl Factory, value: &T, body: &[u8]) -> (impl FnMut(), impl FnMut())
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let request = factory.request_converter(&factory.media_type()).unwrap();
    let response = factory.response_converter(&factory.media_type()).unwrap();
    assert_eq!(request.encode(value).unwrap(), body);
    assert_eq!(&response.decode::<T>(body).unwrap(), value);
    (
        move || drop(black_box(request.encode(black_box(value)).unwrap())),
        move || drop(black_box(response.decode::<T>(black_box(body)).unwrap())),
    )
}
