//! The account system against the bare work inside it, and its three forms against one another.

#[path = "accounts_site.rs"]
mod site;

use std::{
    hint::black_box,
    pin::pin,
    task::{Context, Poll, Waker},
    time::{Duration, Instant},
};

use abstract_factory::accounts::{
    AnyFactory, DynFactory, Error, Factory, Fields, FromFields, Login, Step, Token, Visitor,
};
use support::Bench;
use tokio::runtime::Runtime;

use self::site::{PASSWORD, Site};

fn main() {
    support::run(&[forms, login, session]);
}

fn forms(bench: &mut Bench) {
    fn make<F: Factory>(factory: &F) -> impl Sized + use<F> {
        let factory = black_box(factory);
        (factory.login(), factory.registration(), factory.recovery(), factory.profile())
    }
    /// Beginning a password login waits for nothing, so one poll times the dispatch alone.
    fn call(factory: &impl Factory) -> impl Fn() {
        let (login, visitor) = (factory.login(), Visitor::new(&Token::random()));
        move || {
            let request = FromFields::from_fields(black_box(&Fields::default())).unwrap();
            let future = pin!(black_box(&login).begin(&visitor, request));
            let step = future.poll(&mut Context::from_waker(Waker::noop()));
            assert!(matches!(step, Poll::Ready(Ok(Step::Ready))));
        }
    }
    let runtime = Runtime::new().unwrap();
    let site = runtime.block_on(Site::open(0));
    let fixed = &site.passwords;
    let (chosen, erased) = (AnyFactory::Password(fixed.clone()), DynFactory::new(fixed.clone()));
    bench
        .job("accounts/make", 1)
        .with("static", || make(fixed))
        .with("enum", || make(&chosen))
        .with("dyn", || make(&erased))
        .run();
    let job = bench.job("accounts/call", 1);
    job.with("static", call(fixed)).with("enum", call(&chosen)).with("dyn", call(&erased)).run();
}

fn login(bench: &mut Bench) {
    let runtime = Runtime::new().unwrap();
    let site = runtime.block_on(Site::open(1));
    bench
        .job("accounts/login", 1)
        .seconds(8)
        .with("bare Argon2id", site::bare_check())
        .with("login", || runtime.block_on(site.login(0, PASSWORD)).unwrap())
        .run();

    let refuse = |user| {
        // Otherwise the failures would soon be throttled.
        site.skip(Duration::from_hours(31 * 24));
        let start = Instant::now();
        assert!(matches!(runtime.block_on(site.login(user, "a guess")), Err(Error::Denied)));
        start.elapsed()
    };
    bench
        .job("accounts/refusal", 1)
        .seconds(8)
        .with_own_clock("known account", || refuse(0))
        .with_own_clock("unknown account", || refuse(1))
        .run();
}

fn session(bench: &mut Bench) {
    let runtime = Runtime::new().unwrap();
    let (site, count) = (runtime.block_on(Site::open(1)), 10_000);
    runtime.block_on(site.add_sessions(count));
    let (mut bare, mut rngs) = (site.bare_query(&runtime), (support::rng(), support::rng()));
    bench
        .job("accounts/session", 1)
        .seconds(4)
        .with("bare query", || bare(rngs.0.u32(..count)))
        .with("check", || runtime.block_on(site.check(rngs.1.u32(..count))))
        .run();
}
