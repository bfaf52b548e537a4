use dispatch_forms::forms;

use crate::Batch;

/// An algorithm from `Input` to [`Output`](Self::Output).
///
/// References, boxes and `Arc`s of a strategy are strategies too, so one generic function serves
/// static and dyn callers.
///
/// ```
/// use strategy::{Strategy, from_fn};
///
/// fn total(price: impl Strategy<u32, Output = u32>) -> u32 {
///     [100, 250].iter().map(|list| price.apply(list)).sum()
/// }
///
/// let half = from_fn(|list: &u32| list / 2);
/// assert_eq!(total(half), 175);
/// assert_eq!(total(&half as &dyn Strategy<u32, Output = u32>), 175);
/// ```
#[forms(pointers = [&, &mut, Rc, Arc])]
pub trait Strategy<Input: ?Sized> {
    /// What the algorithm yields.
    type Output;

    /// Runs the algorithm.
    fn apply(&self, input: &Input) -> Self::Output;

    /// Moves the strategy out of a box that [`boxed`] made, to `index` in `batch`. Says whether it
    /// did. It is no part of the API.
    #[doc(hidden)]
    #[forms(skip)]
    #[inline]
    fn __unbox(&mut self, _batch: &mut Batch<Input, Self::Output>, _index: usize) -> bool {
        false
    }
}

impl<S: Strategy<Input> + ?Sized, Input: ?Sized> Strategy<Input> for Box<S> {
    type Output = S::Output;

    #[inline]
    fn apply(&self, input: &Input) -> S::Output {
        (**self).apply(input)
    }

    #[inline]
    fn __unbox(&mut self, batch: &mut Batch<Input, S::Output>, index: usize) -> bool {
        (**self).__unbox(batch, index)
    }
}

/// Boxes a strategy so that a [`Batch`] can take it out again, and store it with others of its type.
///
/// Use it wherever strategies of several types must pass through one, such as a registry's product.
/// A batch cannot see into a box from `Box::new`, so to it all of those are one type.
///
/// ```
/// use strategy::{Batch, boxed, from_fn};
///
/// let rules = [boxed(from_fn(|n: &u32| n + 1)), boxed(from_fn(|n: &u32| n * 2))];
/// assert_eq!(Batch::from_iter(rules).types(), 2);
/// ```
pub fn boxed<S, Input: ?Sized>(
    strategy: S,
) -> Box<dyn Strategy<Input, Output = S::Output> + Send + Sync>
where
    S: Strategy<Input> + Send + Sync + 'static,
{
    Box::new(Unboxable(Some(strategy)))
}

/// It is empty only on its way into a batch.
struct Unboxable<S>(Option<S>);

impl<S: Strategy<Input> + Send + Sync + 'static, Input: ?Sized> Strategy<Input> for Unboxable<S> {
    type Output = S::Output;

    #[inline]
    fn apply(&self, input: &Input) -> S::Output {
        self.0.as_ref().expect("a batch drops the box that it empties").apply(input)
    }

    fn __unbox(&mut self, batch: &mut Batch<Input, S::Output>, index: usize) -> bool {
        self.0.take().is_some_and(|strategy| batch.insert(index, strategy).is_ok())
    }
}

/// Turns a closure into a [`Strategy`].
pub fn from_fn<F: Fn(&Input) -> Output, Input: ?Sized, Output>(apply: F) -> FromFn<F> {
    FromFn(apply)
}

/// The strategy that [`from_fn`] returns.
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F>(F);

impl<F: Fn(&Input) -> Output, Input: ?Sized, Output> Strategy<Input> for FromFn<F> {
    type Output = Output;

    #[inline]
    fn apply(&self, input: &Input) -> Output {
        (self.0)(input)
    }
}
