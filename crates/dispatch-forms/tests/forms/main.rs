//! Each kind of trait, in every form that it can have.

mod associated;
mod conversions;
mod families;
mod futures;
mod inline;
mod lifetimes;
mod methods;
mod naming;
mod overrides;
mod pointers;
mod products;
mod receivers;
mod standard;
mod supertraits;

use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

fn sent<T: Send>(value: T) -> T {
    value
}

#[test]
fn odd_programs_build_and_what_cannot_work_is_refused_on_the_users_own_line() {
    // With programs to run, trybuild builds the others too, and so sees errors that `check` misses.
    let programs = trybuild::TestCases::new();
    programs.pass("tests/accepted/*.rs");
    programs.compile_fail("tests/refused/*.rs");
}
