//! The strategies of one type, behind an interface that does not name it.

use std::any::Any;

use super::{fold::Sink, loops, many::Rows, order::Piece};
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

    /// Writes a piece's results for `inputs`, at the start of each strategy's row.
    fn sweep(&self, piece: &Piece<'_>, inputs: &[Input], rows: Rows<'_, Output>)
    where
        Input: Sized;

    /// The same for inputs that cannot stand side by side.
    fn sweep_lent(&self, piece: &Piece<'_>, inputs: &[&Input], rows: Rows<'_, Output>);

    /// `Any` cannot be a supertrait, because an input or an output may borrow.
    fn as_any(&mut self) -> &mut dyn Any;

    fn get(&self, position: usize) -> &Erased<Input, Output>;

    fn remove(&mut self, position: usize) -> Box<Erased<Input, Output>>;

    /// Keeps the strategies whose verdict is true, and gives the others back to be dropped.
    fn retain(&mut self, verdicts: &[bool]) -> Box<dyn Any>;

    /// The same for the first `len`.
    fn truncate(&mut self, len: usize) -> Box<dyn Any>;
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

    fn sweep(&self, piece: &Piece<'_>, inputs: &[Input], mut rows: Rows<'_, S::Output>)
    where
        Input: Sized,
    {
        for (strategy, &offset) in self[piece.first..].iter().zip(piece.offsets) {
            loops::sweep(strategy, inputs, rows.starting_at(piece.base + usize::from(offset)));
        }
    }

    fn sweep_lent(&self, piece: &Piece<'_>, inputs: &[&Input], mut rows: Rows<'_, S::Output>) {
        for (strategy, &offset) in self[piece.first..].iter().zip(piece.offsets) {
            let row = rows.starting_at(piece.base + usize::from(offset));
            row.iter_mut().zip(inputs).for_each(|(output, input)| *output = strategy.apply(input));
        }
    }

    fn as_any(&mut self) -> &mut dyn Any {
        self
    }

    fn get(&self, position: usize) -> &Erased<Input, S::Output> {
        &self[position]
    }

    fn remove(&mut self, position: usize) -> Box<Erased<Input, S::Output>> {
        crate::boxed(self.remove(position))
    }

    fn retain(&mut self, verdicts: &[bool]) -> Box<dyn Any> {
        let mut verdicts = verdicts.iter();
        Box::new(Vec::from_iter(self.extract_if(.., |_| verdicts.next() != Some(&true))))
    }

    fn truncate(&mut self, len: usize) -> Box<dyn Any> {
        Box::new(Vec::from_iter(self.drain(len..)))
    }
}
