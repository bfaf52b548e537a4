//! Helpers for wrapping the products inside a result.

use core::{
    iter::FusedIterator,
    pin::Pin,
    task::{Context, Poll},
};

/// Converts each item of a collection.
#[inline]
pub fn map_all<All: FromIterator<U>, I: IntoIterator, U>(
    items: I,
    convert: impl FnMut(I::Item) -> U,
) -> All {
    items.into_iter().map(convert).collect()
}

/// Converts what a future or an iterator yields.
#[inline]
pub fn mapped<S, M: FnMut(T) -> U, T, U>(source: S, convert: M) -> Mapped<S, M> {
    Mapped { source, convert }
}

/// As [`mapped`], with a type that can be named.
#[inline]
pub fn mapped_by_pointer<S, T, U>(source: S, convert: fn(T) -> U) -> Mapped<S, fn(T) -> U> {
    Mapped { source, convert }
}

pin_project_lite::pin_project! {
    /// An `async` block would hold the future twice, and `Iterator::map` would not reach `nth`.
    #[derive(Clone, Debug)]
    pub struct Mapped<S, M> {
        #[pin]
        source: S,
        convert: M,
    }
}

impl<F: Future, M: FnMut(F::Output) -> U, U> Future for Mapped<F, M> {
    type Output = U;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<U> {
        let this = self.project();
        this.source.poll(context).map(this.convert)
    }
}

impl<I: Iterator, M: FnMut(I::Item) -> U, U> Iterator for Mapped<I, M> {
    type Item = U;

    #[inline]
    fn next(&mut self) -> Option<U> {
        self.source.next().map(&mut self.convert)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.source.size_hint()
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<U> {
        self.source.nth(skipped).map(&mut self.convert)
    }

    #[inline]
    fn count(self) -> usize {
        self.source.count()
    }

    #[inline]
    fn last(self) -> Option<U> {
        self.source.last().map(self.convert)
    }

    #[inline]
    fn fold<S, Step: FnMut(S, U) -> S>(mut self, start: S, mut step: Step) -> S {
        self.source.fold(start, |state, item| step(state, (self.convert)(item)))
    }
}

impl<I: DoubleEndedIterator, M: FnMut(I::Item) -> U, U> DoubleEndedIterator for Mapped<I, M> {
    #[inline]
    fn next_back(&mut self) -> Option<U> {
        self.source.next_back().map(&mut self.convert)
    }

    #[inline]
    fn nth_back(&mut self, skipped: usize) -> Option<U> {
        self.source.nth_back(skipped).map(&mut self.convert)
    }
}

impl<I: ExactSizeIterator, M: FnMut(I::Item) -> U, U> ExactSizeIterator for Mapped<I, M> {
    #[inline]
    fn len(&self) -> usize {
        self.source.len()
    }
}

impl<I: FusedIterator, M: FnMut(I::Item) -> U, U> FusedIterator for Mapped<I, M> {}

/// Holds only of `T` itself. It is there for its message.
#[diagnostic::on_unimplemented(
    message = "this variant has `{Self}` for an associated type where the first has `{T}`",
    label = "an enum form needs one type for all variants",
    note = "to convert them into one, write `#[enum_form(Trait<Name = Type>)]`"
)]
pub trait SameAs<T: ?Sized> {}

impl<T: ?Sized> SameAs<T> for T {}
