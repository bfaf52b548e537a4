//! Session checks among a million sessions, and during 200 simultaneous logins.

#[path = "../support/mod.rs"]
mod support;

#[path = "accounts_site.rs"]
mod site;

use std::{sync::Arc, time::Instant};

use tokio::{runtime::Runtime, task::JoinSet};

use self::{
    site::{PASSWORD, Site},
    support::probe,
};

const LOGINS: u32 = 200;

fn main() {
    let runtime = Runtime::new().unwrap();
    if probe::role().is_some() {
        return runtime.block_on(rush());
    }
    probe::spawn("rush");
    runtime.block_on(scale());
}

/// The two sizes take turns, so that a change in the machine's speed falls on both.
async fn scale() {
    let (mut sizes, mut rng) = (Vec::new(), support::rng());
    for (name, count) in [("10,000", 10_000), ("1,000,000", 1_000_000)] {
        let site = Site::open(1).await;
        site.add_sessions(count).await;
        sizes.push((name, count, site, Vec::new()));
    }
    for _ in 0..100 {
        for (_, count, site, rounds) in &mut sizes {
            let started = Instant::now();
            for _ in 0..500 {
                site.check(rng.u32(..*count)).await;
            }
            rounds.push(started.elapsed().as_nanos() as f64 / 500.0);
        }
    }
    for (name, _, _, mut rounds) in sizes {
        probe::record("accounts/scale", name, quantile(&mut rounds, 0.5), "ns");
    }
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
        let started = Instant::now();
        site.check(0).await;
        waits.push(started.elapsed().as_nanos() as f64);
    }
    assert_eq!(logins.await.unwrap().len(), LOGINS as usize);
    probe::record("accounts/rush memory", "200 logins", probe::peak_memory(), "bytes");
    probe::record("accounts/rush checks", "200 logins", waits.len() as f64, "checks");
    for (group, share) in [("accounts/rush median", 0.5), ("accounts/rush slowest", 1.0)] {
        probe::record(group, "200 logins", quantile(&mut waits, share), "ns");
    }
}

fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share) as usize]
}
