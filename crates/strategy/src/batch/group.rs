//! The strategies of one type, and the loops that are compiled for it.

use std::{any::Any, array, marker::PhantomData};

use multiversion::multiversion;

use super::{
    fold::{CHUNK, Sink},
    slots::Slots,
};
use crate::Strategy;

/// How many results are computed before any is scattered, so that the compiler can use vector
/// instructions for the computing.
const LANES: usize = 8;

/// The largest output that is worth gathering on the stack.
const SMALL: usize = 32;

pub(super) struct Group<Input: ?Sized, Output> {
    /// A `Vec` of the type. It is kept apart from its loops so that a push makes only the one
    /// virtual call that a downcast needs.
    strategies: Box<dyn Any + Send + Sync>,
    slots: Slots,
    loops: Box<dyn Loops<Input, Output>>,
}

impl<Input: ?Sized, Output> Group<Input, Output> {
    pub(super) fn new<S: Strategy<Input, Output = Output> + Send + Sync + 'static>() -> Self {
        let loops = Box::new(PhantomData::<S>);
        Self { strategies: Box::new(Vec::<S>::new()), slots: Slots::default(), loops }
    }

    /// Adds `strategy`, or gives it back if it is not of this group's type.
    #[inline]
    pub(super) fn push<S: 'static>(&mut self, slot: usize, strategy: S) -> Result<(), S> {
        let Some(strategies) = self.strategies.downcast_mut::<Vec<S>>() else {
            return Err(strategy);
        };
        strategies.push(strategy);
        self.slots.push(slot);
        Ok(())
    }

    /// Writes each result where its strategy was pushed.
    pub(super) fn scatter(&self, input: &Input, outputs: &mut [Output]) {
        match self.slots.unbroken_from() {
            Some(first) => _ = self.fill(input, &mut outputs[first..]),
            None => self.loops.scatter(&*self.strategies, &self.slots, input, outputs),
        }
    }

    /// Writes the results at the start of `outputs`, and returns the rest.
    pub(super) fn fill<'a>(&self, input: &Input, outputs: &'a mut [Output]) -> &'a mut [Output] {
        let (own, rest) = outputs.split_at_mut(self.slots.len());
        self.loops.fill(&*self.strategies, input, own);
        rest
    }

    /// Hands the results to `sink`.
    pub(super) fn feed(&self, input: &Input, sink: &mut dyn Sink<Output>) {
        self.loops.feed(&*self.strategies, input, sink);
    }
}

/// The one virtual call for each type.
trait Loops<Input: ?Sized, Output>: Send + Sync {
    fn scatter(&self, strategies: &dyn Any, slots: &Slots, input: &Input, outputs: &mut [Output]);
    fn fill(&self, strategies: &dyn Any, input: &Input, outputs: &mut [Output]);
    fn feed(&self, strategies: &dyn Any, input: &Input, sink: &mut dyn Sink<Output>);
}

impl<S, Input: ?Sized> Loops<Input, S::Output> for PhantomData<S>
where
    S: Strategy<Input> + Send + Sync + 'static,
{
    fn scatter(&self, all: &dyn Any, slots: &Slots, input: &Input, outputs: &mut [S::Output]) {
        let strategies = typed::<S>(all);
        for run in slots.runs() {
            scatter(&strategies[run.indices], run.gaps, input, &mut outputs[run.first..]);
        }
    }

    fn fill(&self, all: &dyn Any, input: &Input, outputs: &mut [S::Output]) {
        fill(typed::<S>(all), input, outputs);
    }

    fn feed(&self, all: &dyn Any, input: &Input, sink: &mut dyn Sink<S::Output>) {
        let mut strategies = typed::<S>(all);
        if size_of::<S::Output>() <= SMALL {
            let chunks;
            (chunks, strategies) = strategies.as_chunks::<CHUNK>();
            chunks.iter().for_each(|chunk| sink.many(apply_all(chunk, input)));
        }
        strategies.iter().for_each(|strategy| sink.one(strategy.apply(input)));
    }
}

fn typed<S: 'static>(strategies: &dyn Any) -> &[S] {
    strategies.downcast_ref::<Vec<S>>().expect("a group's loops were made for its strategies")
}

/// A default x86-64 build has vectors of two `f64`s. This loop is compiled once more for AVX2,
/// which has four, and the processor picks. The results are the same to the bit.
#[multiversion(targets("x86_64+avx2"))]
fn fill<S: Strategy<Input>, Input: ?Sized>(
    strategies: &[S],
    input: &Input,
    outputs: &mut [S::Output],
) {
    for (output, strategy) in outputs.iter_mut().zip(strategies) {
        *output = strategy.apply(input);
    }
}

fn scatter<S: Strategy<Input>, Input: ?Sized>(
    strategies: &[S],
    gaps: &[u16],
    input: &Input,
    outputs: &mut [S::Output],
) {
    let mut slot = 0;
    let mut put = |gap: u16, output| {
        slot += usize::from(gap);
        outputs[slot] = output;
    };
    let mut done = 0;
    if size_of::<S::Output>() <= SMALL {
        let lanes = strategies.as_chunks::<LANES>().0.iter().zip(gaps.as_chunks::<LANES>().0);
        done = lanes.len() * LANES;
        for (strategies, gaps) in lanes {
            for (output, &gap) in apply_all(strategies, input).into_iter().zip(gaps) {
                put(gap, output);
            }
        }
    }
    for (strategy, &gap) in strategies[done..].iter().zip(&gaps[done..]) {
        put(gap, strategy.apply(input));
    }
}

#[inline]
fn apply_all<S: Strategy<Input>, Input: ?Sized, const N: usize>(
    strategies: &[S; N],
    input: &Input,
) -> [S::Output; N] {
    array::from_fn(|index| strategies[index].apply(input))
}
