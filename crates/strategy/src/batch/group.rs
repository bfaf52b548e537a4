//! The strategies of one type, and the loops that are compiled for it.

use std::{any::Any, array};

use super::fold::{CHUNK, Sink};
use crate::Strategy;

/// How many results are computed before any is scattered, so that the compiler can use vector
/// instructions for the computing.
const LANES: usize = 8;

/// The largest output that is worth gathering on the stack.
const SMALL: usize = 32;

pub(super) trait Group<Input: ?Sized, Output>: Send + Sync {
    /// `Any` as a supertrait would bar inputs and outputs that borrow.
    fn as_any(&mut self) -> &mut dyn Any;

    /// Writes each result where its strategy was pushed.
    fn scatter(&self, input: &Input, outputs: &mut [Output]);

    /// Writes the results at the start of `outputs`, and returns the rest.
    fn fill<'a>(&self, input: &Input, outputs: &'a mut [Output]) -> &'a mut [Output];

    /// Hands the results to `sink`.
    fn feed(&self, input: &Input, sink: &mut dyn Sink<Output>);
}

pub(super) struct Typed<S> {
    strategies: Vec<S>,
    /// For each strategy, how many were in the batch before it. Wider slots would be felt:
    /// scattering is bound by memory.
    slots: Vec<u32>,
}

impl<S> Typed<S> {
    pub(super) fn new() -> Self {
        Self { strategies: Vec::new(), slots: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, slot: u32, strategy: S) {
        self.strategies.push(strategy);
        self.slots.push(slot);
    }
}

impl<S, Input: ?Sized> Group<Input, S::Output> for Typed<S>
where
    S: Strategy<Input> + Send + Sync + 'static,
{
    fn as_any(&mut self) -> &mut dyn Any {
        self
    }

    fn scatter(&self, input: &Input, outputs: &mut [S::Output]) {
        let (mut strategies, mut slots) = (&self.strategies[..], &self.slots[..]);
        // Strategies that were pushed one after another need no slots.
        if let [first, .., last] = *slots
            && (last - first) as usize + 1 == slots.len()
        {
            self.fill(input, &mut outputs[first as usize..]);
            return;
        }
        if size_of::<S::Output>() <= SMALL {
            let (strategy_lanes, slot_lanes);
            (strategy_lanes, strategies) = strategies.as_chunks::<LANES>();
            (slot_lanes, slots) = slots.as_chunks::<LANES>();
            scatter_lanes(strategy_lanes, slot_lanes, input, outputs);
        }
        for (strategy, &slot) in strategies.iter().zip(slots) {
            outputs[slot as usize] = strategy.apply(input);
        }
    }

    fn fill<'a>(&self, input: &Input, outputs: &'a mut [S::Output]) -> &'a mut [S::Output] {
        let (own, rest) = outputs.split_at_mut(self.strategies.len());
        for (output, strategy) in own.iter_mut().zip(&self.strategies) {
            *output = strategy.apply(input);
        }
        rest
    }

    fn feed(&self, input: &Input, sink: &mut dyn Sink<S::Output>) {
        let mut strategies = &self.strategies[..];
        if size_of::<S::Output>() <= SMALL {
            let chunks;
            (chunks, strategies) = strategies.as_chunks::<CHUNK>();
            chunks.iter().for_each(|chunk| sink.many(apply_all(chunk, input)));
        }
        strategies.iter().for_each(|strategy| sink.one(strategy.apply(input)));
    }
}

#[inline]
fn scatter_lanes<S: Strategy<Input>, Input: ?Sized>(
    strategies: &[[S; LANES]],
    slots: &[[u32; LANES]],
    input: &Input,
    outputs: &mut [S::Output],
) {
    for (strategies, slots) in strategies.iter().zip(slots) {
        for (output, &slot) in apply_all(strategies, input).into_iter().zip(slots) {
            outputs[slot as usize] = output;
        }
    }
}

#[inline]
fn apply_all<S: Strategy<Input>, Input: ?Sized, const N: usize>(
    strategies: &[S; N],
    input: &Input,
) -> [S::Output; N] {
    array::from_fn(|index| strategies[index].apply(input))
}
