//! The converters against their codecs, timed in turns.

mod codecs;
mod order;
#[path = "../support/mod.rs"]
mod support;

const JOBS: usize = 50;
const ROUNDS: usize = 500;

fn main() {
    codecs::each_job(&mut |job, contenders| {
        let names = Vec::from_iter(contenders.iter().map(|(name, _)| *name));
        support::turns::record(&format!("converter/turns {job}"), &names, ROUNDS, JOBS, |at| {
            (0..JOBS).for_each(|_| (contenders[at].1)());
        });
    });
}
