//! The enum that holds an enum form's products and futures.

use std::{
    convert::Infallible,
    error::Error,
    fmt,
    hash::{Hash, Hasher},
    io,
    panic::{RefUnwindSafe, UnwindSafe},
    pin::Pin,
    task::{Context, Poll},
};

pin_project_lite::pin_project! {
    /// One of up to eight types.
    ///
    /// One flat enum serves every count, so each trait needs one `impl` and each call one `match`.
    /// A variant that `N` does not use has a field that cannot exist, and the compiler drops it.
    #[project = Pinned]
    #[allow(missing_docs)]
    pub enum OneOf<N: Count, A, B, C, D, E, F, G, H> {
        A { #[pin] value: A, used: () },
        B { #[pin] value: B, used: () },
        C { #[pin] value: C, used: N::C },
        D { #[pin] value: D, used: N::D },
        E { #[pin] value: E, used: N::E },
        F { #[pin] value: F, used: N::F },
        G { #[pin] value: G, used: N::G },
        H { #[pin] value: H, used: N::H },
    }
}

/// Says which of [`OneOf`]'s variants are in use.
#[allow(missing_docs)]
pub trait Count: 'static {
    type C: Used;
    type D: Used;
    type E: Used;
    type F: Used;
    type G: Used;
    type H: Used;
}

/// `()` in a variant that is in use, and `Infallible` in one that is not.
pub trait Used: Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}

impl Used for () {}
impl Used for Infallible {}

/// The first `N` variants.
#[derive(Debug)]
pub struct First<const N: usize>;

// An unused variant repeats `A`, which has every trait and associated type that is asked for.
macro_rules! counts {
    ($($count:literal $alias:ident<$($used:ident)*> $($unused:ident)*;)*) => {$(
        impl Count for First<$count> {
            $(type $used = ();)*
            $(type $unused = Infallible;)*
        }

        #[allow(missing_docs)]
        pub type $alias<A, B, $($used),*> =
            OneOf<First<$count>, A, B, $($used,)* $(counts!(@first A $unused)),*>;
    )*};
    (@first $first:ident $unused:ident) => { $first };
}

counts! {
    2 OneOf2<> C D E F G H;
    3 OneOf3<C> D E F G H;
    4 OneOf4<C D> E F G H;
    5 OneOf5<C D E> F G H;
    6 OneOf6<C D E F> G H;
    7 OneOf7<C D E F G> H;
    8 OneOf8<C D E F G H>;
}

/// The standard traits that a product or an `impl Trait` is often bound by.
macro_rules! standard_traits {
    ($($V:ident)*) => {
        macro_rules! each {
            ($enum:ident, $subject:expr, $value:ident => $call:expr) => {
                match $subject { $($enum::$V { value: $value, .. } => $call,)* }
            };
        }

        impl<N: Count, $($V: Clone),*> Clone for OneOf<N, $($V),*> {
            fn clone(&self) -> Self {
                match self { $(Self::$V { value, used } => Self::$V { value: value.clone(), used: *used },)* }
            }
        }

        impl<N: Count, $($V: Copy),*> Copy for OneOf<N, $($V),*> {}

        impl<N: Count, $($V: PartialEq),*> PartialEq for OneOf<N, $($V),*> {
            fn eq(&self, other: &Self) -> bool {
                match (self, other) {
                    $((Self::$V { value, .. }, Self::$V { value: other, .. }) => value == other,)*
                    _ => false,
                }
            }
        }

        impl<N: Count, $($V: Eq),*> Eq for OneOf<N, $($V),*> {}

        impl<N: Count, $($V: Hash),*> Hash for OneOf<N, $($V),*> {
            fn hash<S: Hasher>(&self, state: &mut S) {
                each!(OneOf, self, value => value.hash(state));
            }
        }

        impl<N: Count, $($V: fmt::Debug),*> fmt::Debug for OneOf<N, $($V),*> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                each!(OneOf, self, value => value.fmt(f))
            }
        }

        impl<N: Count, $($V: fmt::Display),*> fmt::Display for OneOf<N, $($V),*> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                each!(OneOf, self, value => value.fmt(f))
            }
        }

        impl<N: Count, $($V: Error),*> Error for OneOf<N, $($V),*> {
            fn source(&self) -> Option<&(dyn Error + 'static)> {
                each!(OneOf, self, value => value.source())
            }
        }

        impl<T: ?Sized, N: Count, $($V: AsRef<T>),*> AsRef<T> for OneOf<N, $($V),*> {
            #[inline]
            fn as_ref(&self) -> &T {
                each!(OneOf, self, value => value.as_ref())
            }
        }

        impl<T, N: Count, $($V: Iterator<Item = T>),*> Iterator for OneOf<N, $($V),*> {
            type Item = T;

            #[inline]
            fn next(&mut self) -> Option<T> {
                each!(OneOf, self, value => value.next())
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                each!(OneOf, self, value => value.size_hint())
            }

            #[inline]
            fn fold<S, Step: FnMut(S, T) -> S>(self, start: S, step: Step) -> S {
                each!(OneOf, self, value => value.fold(start, step))
            }
        }

        impl<T, N: Count, $($V: DoubleEndedIterator<Item = T>),*> DoubleEndedIterator for OneOf<N, $($V),*> {
            #[inline]
            fn next_back(&mut self) -> Option<T> {
                each!(OneOf, self, value => value.next_back())
            }
        }

        impl<T, N: Count, $($V: ExactSizeIterator<Item = T>),*> ExactSizeIterator for OneOf<N, $($V),*> {}

        impl<T, N: Count, $($V: Future<Output = T>),*> Future for OneOf<N, $($V),*> {
            type Output = T;

            #[inline]
            fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
                each!(Pinned, self.project(), value => value.poll(context))
            }
        }

        impl<N: Count, $($V: io::Read),*> io::Read for OneOf<N, $($V),*> {
            #[inline]
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                each!(OneOf, self, value => value.read(buffer))
            }
        }

        impl<N: Count, $($V: io::Write),*> io::Write for OneOf<N, $($V),*> {
            #[inline]
            fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
                each!(OneOf, self, value => value.write(buffer))
            }

            fn flush(&mut self) -> io::Result<()> {
                each!(OneOf, self, value => value.flush())
            }
        }
    };
}

standard_traits!(A B C D E F G H);
