//! The generated forms, against the same forms by hand and from other crates.

mod contenders;

fn main() {
    support::run(&[|bench| {
        for (name, contenders) in contenders::jobs() {
            let job = bench.job(name, contenders::ITEMS);
            contenders.into_iter().fold(job, |job, (name, pass)| job.with(name, pass)).run();
        }
    }]);
}
