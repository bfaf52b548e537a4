//! Every strategy on many inputs.

use std::array;

use super::{Batch, Error};

/// How many bytes of inputs every strategy sees before any goes on, so that they stay in the cache.
const INPUT_BLOCK: usize = 32 << 10;

/// How many unsized inputs are lent to the strategies at once.
const LENT: usize = 256;

impl<Input: ?Sized, Output> Batch<Input, Output> {
    /// Applies every strategy to every input. With `n` inputs, `outputs[s * n + i]` is the result
    /// of strategy `s`, in the order pushed, on input `i`.
    ///
    /// This is the way to use a few strategies on many inputs. The loop over inputs is innermost,
    /// so the compiler can use vector instructions for it. A `Batch<str, _>` takes `&str`s or
    /// `String`s, and a `Batch<[T], _>` takes slices or `Vec`s.
    ///
    /// ```
    /// use strategy::{Batch, from_fn};
    ///
    /// let mut offers = Batch::new();
    /// offers.push(from_fn(|price: &u32| price / 2));
    /// offers.push(from_fn(|price: &u32| price.saturating_sub(30)));
    ///
    /// let mut prices = [0; 6];
    /// offers.apply_many_into(&[20, 100, 200], &mut prices)?;
    /// assert_eq!(prices, [10, 50, 100, 0, 70, 170]);
    /// # Ok::<(), strategy::Error>(())
    /// ```
    pub fn apply_many_into<T>(&self, inputs: &[T], outputs: &mut [Output]) -> Result<(), Error>
    where
        Self: Takes<T, Output>,
    {
        if self.len().checked_mul(inputs.len()) != Some(outputs.len()) {
            let (strategies, inputs, outputs) = (self.len(), inputs.len(), outputs.len());
            return Err(Error::Shape { strategies, inputs, outputs });
        }
        self.sweep(inputs, outputs);
        Ok(())
    }

    fn sweep_lent<T: AsRef<Input>>(&self, inputs: &[T], outputs: &mut [Output]) {
        for (part, start) in inputs.chunks(LENT).zip((0..).step_by(LENT)) {
            let lent: [&Input; LENT] = array::from_fn(|at| part[at.min(part.len() - 1)].as_ref());
            self.order.pieces().for_each(|piece| {
                let rows = Rows { outputs: &mut outputs[start..], length: inputs.len() };
                self.groups[piece.group].sweep_lent(&piece, &lent[..part.len()], rows);
            });
        }
    }
}

/// The outputs from some column on. Each strategy has a row of this length.
pub(super) struct Rows<'a, Output> {
    outputs: &'a mut [Output],
    length: usize,
}

impl<Output> Rows<'_, Output> {
    /// The row of the strategy at `index`, and the rows after it.
    #[inline]
    pub(super) fn starting_at(&mut self, index: usize) -> &mut [Output] {
        &mut self.outputs[index * self.length..]
    }
}

/// A batch that takes a slice of `T` as its inputs. No other crate can name this trait.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be applied to inputs of type `{T}`")]
#[allow(unreachable_pub, reason = "it is in the bounds of a public method")]
pub trait Takes<T, Output> {
    #[doc(hidden)]
    fn sweep(&self, inputs: &[T], outputs: &mut [Output]);
}

impl<Input, Output> Takes<Input, Output> for Batch<Input, Output> {
    fn sweep(&self, inputs: &[Input], outputs: &mut [Output]) {
        let step = INPUT_BLOCK.div_ceil(size_of::<Input>().max(1));
        for (part, start) in inputs.chunks(step).zip((0..).step_by(step)) {
            self.order.pieces().for_each(|piece| {
                let rows = Rows { outputs: &mut outputs[start..], length: inputs.len() };
                self.groups[piece.group].sweep(&piece, part, rows);
            });
        }
    }
}

impl<T: AsRef<str>, Output> Takes<T, Output> for Batch<str, Output> {
    fn sweep(&self, inputs: &[T], outputs: &mut [Output]) {
        self.sweep_lent(inputs, outputs);
    }
}

impl<T: AsRef<[Item]>, Item, Output> Takes<T, Output> for Batch<[Item], Output> {
    fn sweep(&self, inputs: &[T], outputs: &mut [Output]) {
        self.sweep_lent(inputs, outputs);
    }
}
