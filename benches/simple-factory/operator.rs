//! Direct construction against the static, enum and dyn factories.

#[path = "operator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

use criterion::{Criterion, Throughput};

fn main() {
    support::run(&[
        |c| time(c, "uniform", forms::uniform()),
        |c| time(c, "shuffled", forms::shuffled()),
    ]);
}

fn time(c: &mut Criterion, order: &str, mut forms: Vec<forms::Form>) {
    for (index, job) in forms::JOBS.into_iter().enumerate() {
        let mut group = c.benchmark_group(format!("operator/{job} {order}"));
        group.throughput(Throughput::Elements(forms::ITEMS as u64));
        for form in &mut forms {
            group.bench_function(form.name, |b| b.iter(&mut form.passes[index]));
        }
    }
}
