//! The situations that decide between generics, an enum and `dyn`.
//!
//! In each, the client is one generic function, and only the type that it is given differs.
//! `black_box` hides which variant or which implementation that value holds.

mod calls;
mod generic;
mod product;
mod work;

fn main() {
    support::run(&[
        product::make,
        calls::one,
        calls::in_a_loop,
        calls::shuffled,
        work::count_words,
        generic::decode,
    ]);
}
