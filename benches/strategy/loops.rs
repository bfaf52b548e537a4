//! The loops that `Batch` competes with.
//!
//! `Batch` compiles its loops a second time for AVX2, and picks at run time. Each of these does the
//! same, unless its name says `plain`. None is inlined, since only at a function's boundary does the
//! compiler learn that the outputs overlap nothing, which it must know to vectorise.

use multiversion::multiversion;
use strategy::Strategy;

pub(crate) trait Operation: Strategy<f64, Output = f64> {}

impl<S: Strategy<f64, Output = f64>> Operation for S {}

/// Many strategies on one input.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn fill<S: Operation>(all: &[S], input: f64, outputs: &mut [f64]) {
    for (output, strategy) in outputs.iter_mut().zip(all) {
        *output = strategy.apply(&input);
    }
}

#[inline(never)]
pub(crate) fn fill_plain<S: Operation>(all: &[S], input: f64, outputs: &mut [f64]) {
    for (output, strategy) in outputs.iter_mut().zip(all) {
        *output = strategy.apply(&input);
    }
}

/// The same, with each result at its own place.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn scatter<S: Operation>(all: &[S], places: &[u32], input: f64, outputs: &mut [f64]) {
    for (&place, strategy) in places.iter().zip(all) {
        outputs[place as usize] = strategy.apply(&input);
    }
}

/// One strategy on many inputs.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn sweep<S: Operation>(one: &S, inputs: &[f64], outputs: &mut [f64]) {
    for (output, input) in outputs.iter_mut().zip(inputs) {
        *output = one.apply(input);
    }
}

#[inline(never)]
pub(crate) fn sweep_plain<S: Operation>(one: &S, inputs: &[f64], outputs: &mut [f64]) {
    for (output, input) in outputs.iter_mut().zip(inputs) {
        *output = one.apply(input);
    }
}
