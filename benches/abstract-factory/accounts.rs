//! The account system against the bare work inside it.

#[path = "accounts_site.rs"]
mod site;

use support::Bench;
use tokio::runtime::Runtime;

use self::site::Site;

const SESSIONS: u32 = 10_000;

fn main() {
    support::run(&[accounts]);
}

fn accounts(bench: &mut Bench) {
    let runtime = Runtime::new().unwrap();
    let site = runtime.block_on(Site::open());
    runtime.block_on(site.add_sessions(SESSIONS));
    bench
        .job("accounts/a password login", 1)
        .seconds(6)
        .with("the bare work", site::bare_check())
        .with("Accounts", || runtime.block_on(site.login()))
        .run();

    let (mut bare, mut rngs) = (site.bare_query(&runtime), (support::rng(), support::rng()));
    bench
        .job("accounts/a session check", 1)
        .seconds(4)
        .with("the bare work", || bare(rngs.0.u32(..SESSIONS)))
        .with("Accounts", || runtime.block_on(site.check(rngs.1.u32(..SESSIONS))))
        .run();
}
