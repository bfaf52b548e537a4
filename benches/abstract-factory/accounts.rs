//! The account system against the bare work inside it, and its three forms against one another.

#[path = "../support/mod.rs"]
mod support;

#[path = "accounts_site.rs"]
mod site;

use std::{
    hint::black_box,
    pin::pin,
    task::{Context, Poll, Waker},
    time::Duration,
};

use abstract_factory::accounts::{
    AnyFactory, DynFactory, Factory, Fields, FromFields, Login, Step, Token, Visitor,
};
use criterion::{Criterion, SamplingMode};
use tokio::runtime::Runtime;

use self::site::{PASSWORD, Site};

fn main() {
    support::run(&[forms, login, session]);
}

fn forms(c: &mut Criterion) {
    fn form(c: &mut Criterion, name: &str, factory: impl Factory) {
        c.benchmark_group("accounts/make").bench_function(name, |b| {
            b.iter(|| {
                let factory = black_box(&factory);
                (factory.login(), factory.registration(), factory.recovery(), factory.profile())
            });
        });
        let (login, visitor) = (factory.login(), Visitor::new(&Token::random()));
        // Beginning a password login waits for nothing, so one poll times the dispatch alone.
        let call = || {
            let request = FromFields::from_fields(black_box(&Fields::default())).unwrap();
            let future = pin!(black_box(&login).begin(&visitor, request));
            future.poll(&mut Context::from_waker(Waker::noop()))
        };
        assert!(matches!(call(), Poll::Ready(Ok(Step::Ready))));
        c.benchmark_group("accounts/call").bench_function(name, |b| b.iter(call));
    }
    let runtime = Runtime::new().unwrap();
    let site = runtime.block_on(Site::open(0));
    form(c, "static", site.passwords.clone());
    form(c, "enum", AnyFactory::Password(site.passwords.clone()));
    form(c, "dyn", DynFactory::new(site.passwords.clone()));
}

fn login(c: &mut Criterion) {
    let runtime = Runtime::new().unwrap();
    let (site, bare) = (runtime.block_on(Site::open(1)), site::bare_check());
    let mut group = c.benchmark_group("accounts/login");
    group.sampling_mode(SamplingMode::Flat).measurement_time(Duration::from_secs(8));
    group.bench_function("bare Argon2id", |b| b.iter(&bare));
    group
        .bench_function("login", |b| b.iter(|| runtime.block_on(site.login(0, PASSWORD)).unwrap()));
}

fn session(c: &mut Criterion) {
    let runtime = Runtime::new().unwrap();
    let site = runtime.block_on(Site::open(1));
    let (count, mut rng) = (10_000, support::rng());
    runtime.block_on(site.add_sessions(count));
    let mut bare = site.bare_query(&runtime);

    let mut group = c.benchmark_group("accounts/session");
    group.measurement_time(Duration::from_secs(4));
    group.bench_function("bare query", |b| b.iter(|| bare(rng.u32(..count))));
    group.bench_function("check", |b| b.iter(|| runtime.block_on(site.check(rng.u32(..count)))));
}
