//! What it costs to make a converter and to use one, in each form.

mod codecs;
mod order;
#[path = "../support/mod.rs"]
mod support;

use std::hint::black_box;

use abstract_factory::converter::{AnyFactory, DynFactory, Factory, Json};
use criterion::Criterion;

fn main() {
    support::run(&[make, call]);
}

fn make(c: &mut Criterion) {
    fn form<F: Factory>(c: &mut Criterion, name: &str, factory: F) {
        let media_type = factory.media_type();
        c.benchmark_group("converter/make").bench_function(name, |b| {
            b.iter(|| black_box(&factory).response_converter(black_box(&media_type)));
        });
    }
    c.benchmark_group("converter/make").bench_function("direct", |b| {
        b.iter(abstract_factory::converter::JsonConverter::default);
    });
    form(c, "static", Json);
    form(c, "enum", AnyFactory::Json);
    form(c, "dyn", DynFactory::new(Json));
}

fn call(c: &mut Criterion) {
    codecs::each_job(&mut |job, contenders| {
        let mut group = c.benchmark_group(format!("converter/{job}"));
        for (name, contender) in contenders {
            group.bench_function(*name, |b| b.iter(&mut *contender));
        }
    });
}
