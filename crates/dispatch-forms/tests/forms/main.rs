//! Each kind of trait, in every form that it can have.

mod associated;
mod futures;
mod methods;
mod naming;
mod products;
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
fn what_cannot_work_is_refused_on_the_users_own_line() {
    trybuild::TestCases::new().compile_fail("tests/refused/*.rs");
}
