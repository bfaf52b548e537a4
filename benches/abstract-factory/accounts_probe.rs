//! Logins timed turn by turn, and session checks among a million sessions and during 200
//! simultaneous logins. Contenders take turns so that a change in the machine's speed falls on all.

#[path = "../support/mod.rs"]
mod support;

#[path = "accounts_site.rs"]
mod site;

use std::{
    iter,
    sync::Arc,
    time::{Duration, Instant},
};

use abstract_factory::accounts::Error;
use tokio::{runtime::Runtime, task::JoinSet};

use self::{
    site::{PASSWORD, Site},
    support::{probe, turns},
};

const LOGINS: u32 = 200;

fn main() {
    let runtime = Runtime::new().unwrap();
    if probe::role().is_some() {
        return runtime.block_on(rush());
    }
    probe::spawn("rush");
    runtime.block_on(logins());
    session(&runtime);
    runtime.block_on(scale());
}

async fn logins() {
    let (site, bare) = (Site::open(1).await, site::bare_check());
    let refuse =
        async |user| assert!(matches!(site.login(user, "a guess").await, Err(Error::Denied)));
    let mut times = [const { Vec::new() }; 4];
    for _ in 0..120 {
        times[0].push(nanos(async { bare() }).await);
        times[1].push(nanos(async { site.login(0, PASSWORD).await.unwrap() }).await);
        times[2].push(nanos(refuse(0)).await);
        times[3].push(nanos(refuse(1)).await);
        // Otherwise the failures would soon be throttled.
        site.skip(Duration::from_hours(31 * 24));
    }
    let figures = [
        ("accounts/login in turns", "bare Argon2id"),
        ("accounts/login in turns", "login"),
        ("accounts/refusal", "known account"),
        ("accounts/refusal", "unknown account"),
    ];
    for ((group, name), mut times) in figures.into_iter().zip(times) {
        probe::record(group, name, quantile(&mut times, 0.5), "ns");
    }
}

fn session(runtime: &Runtime) {
    const CHECKS: usize = 50;
    let (site, count) = (runtime.block_on(Site::open(1)), 10_000);
    runtime.block_on(site.add_sessions(count));
    let (mut bare, mut rng) = (site.bare_query(runtime), support::rng());
    turns::record("accounts/session in turns", &["bare query", "check"], 500, CHECKS, |at| {
        for session in iter::repeat_with(|| rng.u32(..count)).take(CHECKS) {
            match at {
                0 => _ = bare(session),
                _ => _ = runtime.block_on(site.check(session)),
            }
        }
    });
}

async fn scale() {
    let (mut sizes, mut rng) = (Vec::new(), support::rng());
    for (name, count) in [("10,000", 10_000), ("1,000,000", 1_000_000)] {
        let site = Site::open(1).await;
        site.add_sessions(count).await;
        sizes.push((name, count, site, Vec::new()));
    }
    for _ in 0..100 {
        for (_, count, site, times) in &mut sizes {
            for _ in 0..300 {
                times.push(nanos(site.check(rng.u32(..*count))).await);
            }
        }
    }
    for (name, _, _, mut times) in sizes {
        probe::record("accounts/scale", name, quantile(&mut times, 0.5), "ns");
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
        waits.push(nanos(site.check(0)).await);
    }
    assert_eq!(logins.await.unwrap().len(), LOGINS as usize);
    probe::record("accounts/rush memory", "200 logins", probe::peak_memory(), "bytes");
    probe::record("accounts/rush checks", "200 logins", waits.len() as f64, "checks");
    for (group, share) in [("accounts/rush median", 0.5), ("accounts/rush slowest", 1.0)] {
        probe::record(group, "200 logins", quantile(&mut waits, share), "ns");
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
