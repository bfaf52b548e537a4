use dispatch_forms::forms;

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
#[forms]
pub trait Strategy<Input: ?Sized> {
    /// What the algorithm yields.
    type Output;

    /// Runs the algorithm.
    fn apply(&self, input: &Input) -> Self::Output;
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
