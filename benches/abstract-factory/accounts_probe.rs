//! Session checks among a million sessions, and during 200 simultaneous logins.

#[path = "accounts_site.rs"]
mod site;

use std::{sync::Arc, time::Instant};

use support::{Bench, Unit, probe};
use tokio::{runtime::Runtime, task::JoinSet};

use self::site::{PASSWORD, Site};

const LOGINS: u32 = 200;

fn main() {
    support::run(&[|bench| {
        let runtime = Runtime::new().unwrap();
        if probe::role().is_some() {
            return runtime.block_on(rush());
        }
        probe::spawn("rush");
        scale(bench, &runtime);
    }]);
}

fn scale(bench: &mut Bench, runtime: &Runtime) {
    let checks = |count| {
        let (site, mut rng) = (runtime.block_on(Site::open(1)), support::rng());
        runtime.block_on(site.add_sessions(count));
        move || runtime.block_on(site.check(rng.u32(..count)))
    };
    let job = bench.job("accounts/scale", 1).seconds(4);
    job.with("10,000", checks(10_000)).with("1,000,000", checks(1_000_000)).run();
}

async fn rush() {
    let site = Arc::new(Site::open(LOGINS).await);
    site.add_sessions(1).await;
    let login = |user| {
        let site = Arc::clone(&site);
        async move { site.login(user, PASSWORD).await.unwrap() }
    };
    let logins = tokio::spawn((0..LOGINS).map(login).collect::<JoinSet<_>>().join_all());
    let mut waits = Vec::new();
    while !logins.is_finished() {
        waits.push(nanos(site.check(0)).await);
    }
    assert_eq!(logins.await.unwrap().len(), LOGINS as usize);
    probe::record("accounts/rush memory", "200 logins", probe::peak_memory(), Unit::Bytes);
    probe::record("accounts/rush checks", "200 logins", waits.len() as f64, Unit::Count);
    for (group, share) in [("accounts/rush median", 0.5), ("accounts/rush slowest", 1.0)] {
        probe::record(group, "200 logins", quantile(&mut waits, share), Unit::Nanos);
    }
}

async fn nanos(work: impl Future) -> f64 {
    let started = Instant::now();
    work.await;
    started.elapsed().as_nanos() as f64
}

fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share) as usize]
}
