//! Helpers for wrapping the products inside a result.

use std::{
    pin::Pin,
    task::{Context, Poll},
};

/// Converts each item.
#[inline]
pub fn map_vec<T, U>(items: Vec<T>, convert: impl FnMut(T) -> U) -> Vec<U> {
    items.into_iter().map(convert).collect()
}

/// Converts a future's output. An `async` block would do the same, but hold the future twice.
#[inline]
pub fn map_future<F: Future, M: FnMut(F::Output) -> U, U>(future: F, convert: M) -> Mapped<F, M> {
    Mapped { future, convert }
}

pin_project_lite::pin_project! {
    /// The future of [`map_future`].
    #[derive(Debug)]
    pub struct Mapped<F, M> {
        #[pin]
        future: F,
        convert: M,
    }
}

impl<F: Future, M: FnMut(F::Output) -> U, U> Future for Mapped<F, M> {
    type Output = U;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<U> {
        let this = self.project();
        this.future.poll(context).map(this.convert)
    }
}

/// Holds only of `T` itself. It is there for its message.
#[diagnostic::on_unimplemented(
    message = "this variant has `{Self}` for an associated type where the first has `{T}`",
    label = "an enum form needs one type for all variants",
    note = "to convert them into one, write `#[enum_form(Trait<Name = Type>)]`"
)]
pub trait SameAs<T: ?Sized> {}

impl<T: ?Sized> SameAs<T> for T {}
