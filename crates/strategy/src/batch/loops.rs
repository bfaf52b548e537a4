//! The inner loops, which are compiled for each type of strategy.
//!
//! A default x86-64 build has vectors of two `f64`s. `multiversion` compiles a loop once more for
//! AVX2, which has four, and the processor picks. The results are the same to the bit.

use std::array;

use multiversion::multiversion;

use super::fold::{CHUNK, Sink};
use crate::Strategy;

/// How many results are computed before any is scattered, so that they share one turn of the loop.
const LANES: usize = 8;

/// The largest output that is worth gathering on the stack.
const SMALL: usize = 32;

/// Many strategies on one input, with the results side by side.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn fill<S: Strategy<Input>, Input: ?Sized>(
    strategies: &[S],
    input: &Input,
    outputs: &mut [S::Output],
) {
    for (output, strategy) in outputs.iter_mut().zip(strategies) {
        *output = strategy.apply(input);
    }
}

/// One strategy on many inputs.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn sweep<S: Strategy<Input>, Input>(
    strategy: &S,
    inputs: &[Input],
    outputs: &mut [S::Output],
) {
    for (output, input) in outputs.iter_mut().zip(inputs) {
        *output = strategy.apply(input);
    }
}

/// A strategy for each offset, with its result at that offset.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn scatter<S: Strategy<Input>, Input: ?Sized>(
    strategies: &[S],
    offsets: &[u16],
    input: &Input,
    outputs: &mut [S::Output],
) {
    let mut done = 0;
    if size_of::<S::Output>() <= SMALL {
        let lanes = strategies.as_chunks::<LANES>().0.iter().zip(offsets.as_chunks::<LANES>().0);
        done = lanes.len() * LANES;
        for (strategies, offsets) in lanes {
            for (output, &offset) in apply_all(strategies, input).into_iter().zip(offsets) {
                outputs[usize::from(offset)] = output;
            }
        }
    }
    for (strategy, &offset) in strategies[done..].iter().zip(&offsets[done..]) {
        outputs[usize::from(offset)] = strategy.apply(input);
    }
}

/// Many strategies on one input, with the results handed to `sink`.
pub(super) fn feed<S: Strategy<Input>, Input: ?Sized>(
    mut strategies: &[S],
    input: &Input,
    sink: &mut dyn Sink<S::Output>,
) {
    if size_of::<S::Output>() <= SMALL {
        let chunks;
        (chunks, strategies) = strategies.as_chunks::<CHUNK>();
        chunks.iter().for_each(|chunk| sink.many(apply_all(chunk, input)));
    }
    strategies.iter().for_each(|strategy| sink.one(strategy.apply(input)));
}

#[inline]
fn apply_all<S: Strategy<Input>, Input: ?Sized, const N: usize>(
    strategies: &[S; N],
    input: &Input,
) -> [S::Output; N] {
    array::from_fn(|index| strategies[index].apply(input))
}
