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

/// The same, with each result at its own place. It takes eight at a time, as `Batch` does.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn scatter<S: Operation>(all: &[S], places: &[u32], input: f64, outputs: &mut [f64]) {
    let ((chunks, rest), (at_chunks, at_rest)) = (all.as_chunks::<8>(), places.as_chunks::<8>());
    for (chunk, places) in chunks.iter().zip(at_chunks) {
        let results = chunk.each_ref().map(|strategy| strategy.apply(&input));
        places.iter().zip(results).for_each(|(&place, result)| outputs[place as usize] = result);
    }
    for (&place, strategy) in at_rest.iter().zip(rest) {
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
