//! The strategies of one type, behind an interface that does not name it.

use std::{any::Any, ops::Range};

use super::{fold::Sink, loops, order::Piece};
use crate::Strategy;

/// One strategy of any type.
pub(super) type Erased<Input, Output> = dyn Strategy<Input, Output = Output> + Send + Sync;

/// A `Vec` of one type of strategy. One virtual call serves many strategies.
pub(super) trait Group<Input: ?Sized, Output>: Send + Sync {
    /// Writes a piece's results at their places among all the `outputs`.
    fn scatter(&self, piece: &Piece<'_>, input: &Input, outputs: &mut [Output]);

    /// Writes all the results side by side.
    fn fill(&self, input: &Input, outputs: &mut [Output]);

    /// Hands all the results to `sink`.
    fn feed(&self, input: &Input, sink: &mut dyn Sink<Output>);

    /// Writes a piece's results for `inputs[part]`. Each strategy has a row as long as `inputs`.
    fn sweep(&self, piece: &Piece<'_>, inputs: &[Input], part: Range<usize>, rows: &mut [Output])
    where
        Input: Sized;

    /// `Any` cannot be a supertrait, because an input or an output may borrow.
    fn as_any(&mut self) -> &mut dyn Any;

    fn get(&self, position: usize) -> &Erased<Input, Output>;

    fn remove(&mut self, position: usize) -> Box<Erased<Input, Output>>;

    /// Keeps the strategies whose verdict is true.
    fn retain(&mut self, verdicts: &[bool]);

    fn truncate(&mut self, len: usize);
}

impl<S, Input: ?Sized> Group<Input, S::Output> for Vec<S>
where
    S: Strategy<Input> + Send + Sync + 'static,
{
    fn scatter(&self, piece: &Piece<'_>, input: &Input, outputs: &mut [S::Output]) {
        let (strategies, block) = (&self[piece.first..], &mut outputs[piece.base..]);
        match piece.unbroken() {
            Some(places) => loops::fill(strategies, input, &mut block[places]),
            None => loops::scatter(strategies, piece.offsets, input, block),
        }
    }

    fn fill(&self, input: &Input, outputs: &mut [S::Output]) {
        loops::fill(self, input, outputs);
    }

    fn feed(&self, input: &Input, sink: &mut dyn Sink<S::Output>) {
        loops::feed(self, input, sink);
    }

    fn sweep(&self, piece: &Piece<'_>, inputs: &[Input], part: Range<usize>, rows: &mut [S::Output])
    where
        Input: Sized,
    {
        for (strategy, &offset) in self[piece.first..].iter().zip(piece.offsets) {
            let row = &mut rows[(piece.base + usize::from(offset)) * inputs.len()..];
            loops::sweep(strategy, &inputs[part.clone()], &mut row[part.clone()]);
        }
    }

    fn as_any(&mut self) -> &mut dyn Any {
        self
    }

    fn get(&self, position: usize) -> &Erased<Input, S::Output> {
        &self[position]
    }

    fn remove(&mut self, position: usize) -> Box<Erased<Input, S::Output>> {
        Box::new(self.remove(position))
    }

    fn retain(&mut self, verdicts: &[bool]) {
        let mut verdicts = verdicts.iter();
        self.retain(|_| verdicts.next() == Some(&true));
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}
