//! A hand-written enum of operators against `enum_dispatch` and `dyn`, in an unpredictable order.

#[path = "operator/forms.rs"]
mod forms;

use support::Bench;

use crate::forms::{ITEMS, JOBS};

fn main() {
    support::run(&[shuffled]);
}

fn shuffled(bench: &mut Bench) {
    let mut rng = support::rng();
    let symbols = Vec::from_iter((0..ITEMS).map(|_| ["+", "-", "*", "/"][rng.usize(..4)]));
    let mut forms = forms::run_time_forms(&symbols);
    for (index, name) in JOBS.into_iter().enumerate() {
        let job = bench.job(&format!("operator/{name}"), ITEMS);
        forms.iter_mut().fold(job, |job, (name, passes)| job.with(name, &mut passes[index])).run();
    }
}
