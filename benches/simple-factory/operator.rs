//! Direct construction against the static, enum and dyn factories.

#[path = "operator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

use criterion::{Criterion, Throughput};

fn main() {
    support::run(&[
        |c| time(c, "uniform", forms::uniform),
        |c| time(c, "shuffled", forms::shuffled),
    ]);
}

fn time(c: &mut Criterion, order: &str, forms: fn(forms::Visit<'_>)) {
    forms(&mut |job, name, pass| {
        let mut group = c.benchmark_group(format!("operator/{job} {order}"));
        group.throughput(Throughput::Elements(forms::ITEMS as u64));
        group.bench_function(name, |b| b.iter(&mut *pass));
    });
}
