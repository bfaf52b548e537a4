//! The enum that holds an enum form's products and futures.

use core::{
    convert::Infallible,
    hash::{Hash, Hasher},
    marker::PhantomData,
    panic::{RefUnwindSafe, UnwindSafe},
    pin::Pin,
};

pin_project_lite::pin_project! {
    /// One of up to eight types. `Errors` is [`Kept`] or [`Converted`].
    ///
    /// One flat enum serves every count, so each trait needs one `impl` and each call one `match`.
    /// A variant that `N` does not use has a field that cannot exist, and the compiler drops it.
    #[project = Pinned]
    #[allow(missing_docs)]
    pub enum OneOf<N: Count, Errors, A, B, C, D, E, F, G, H> {
        A { #[pin] value: A, used: PhantomData<fn() -> Errors> },
        B { #[pin] value: B, used: N::B },
        C { #[pin] value: C, used: N::C },
        D { #[pin] value: D, used: N::D },
        E { #[pin] value: E, used: N::E },
        F { #[pin] value: F, used: N::F },
        G { #[pin] value: G, used: N::G },
        H { #[pin] value: H, used: N::H },
    }
}

/// The variants all have one error type, which is the enum's too.
#[derive(Debug)]
pub enum Kept {}

/// Each variant's error is converted into `E`.
#[derive(Debug)]
pub struct Converted<E>(PhantomData<E>);

/// Says which of [`OneOf`]'s variants are in use.
#[allow(missing_docs)]
pub trait Count: 'static {
    type B: Used;
    type C: Used;
    type D: Used;
    type E: Used;
    type F: Used;
    type G: Used;
    type H: Used;
}

/// `()` in a variant that is in use, and `Infallible` in one that is not.
pub trait Used: Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {
    /// Generated code calls this only for the variant that it has just matched.
    fn witness() -> Self;
}

impl Used for () {
    #[inline]
    fn witness() {}
}

impl<T> Used for PhantomData<fn() -> T> {
    #[inline]
    fn witness() -> Self {
        Self
    }
}

impl Used for Infallible {
    #[inline]
    fn witness() -> Self {
        unreachable!("no value of an unused variant can be matched")
    }
}

/// The first `N` variants. The name is for whoever reads that a `OneOf` lacks a trait.
#[derive(Debug)]
pub struct NeedsFormsOnItsTrait<const N: usize>;

// An unused variant repeats `A`, which has every trait and associated type that is asked for.
macro_rules! counts {
    ($($count:literal $alias:ident<$($used:ident)*> $($unused:ident)*;)*) => {$(
        impl Count for NeedsFormsOnItsTrait<$count> {
            $(type $used = ();)*
            $(type $unused = Infallible;)*
        }

        #[allow(missing_docs)]
        pub type $alias<Errors, A, $($used),*> =
            OneOf<NeedsFormsOnItsTrait<$count>, Errors, A, $($used,)* $(counts!(@first A $unused)),*>;
    )*};
    (@first $first:ident $unused:ident) => { $first };
}

counts! {
    1 OneOf1<> B C D E F G H;
    2 OneOf2<B> C D E F G H;
    3 OneOf3<B C> D E F G H;
    4 OneOf4<B C D> E F G H;
    5 OneOf5<B C D E> F G H;
    6 OneOf6<B C D E F> G H;
    7 OneOf7<B C D E F G> H;
    8 OneOf8<B C D E F G H>;
}

/// What looks at the variant as well as at its value. The other traits come from `standard`.
macro_rules! for_variants {
    ($($V:ident)*) => {
        /// The same variant, with a pinned reference to its value.
        #[inline]
        pub fn pinned<N: Count, Errors, $($V),*>(
            one_of: Pin<&mut OneOf<N, Errors, $($V),*>>,
        ) -> OneOf<N, Errors, $(Pin<&mut $V>),*> {
            match one_of.project() {
                $(Pinned::$V { value, used } => OneOf::$V { value, used: *used },)*
            }
        }

        impl<N: Count, Errors, $($V: Copy),*> Copy for OneOf<N, Errors, $($V),*> {}

        impl<N: Count, Errors, $($V: PartialEq),*> PartialEq for OneOf<N, Errors, $($V),*> {
            fn eq(&self, other: &Self) -> bool {
                match (self, other) {
                    $((Self::$V { value, .. }, Self::$V { value: other, .. }) => value == other,)*
                    _ => false,
                }
            }
        }

        impl<N: Count, Errors, $($V: Eq),*> Eq for OneOf<N, Errors, $($V),*> {}

        impl<N: Count, Errors, $($V: Hash),*> Hash for OneOf<N, Errors, $($V),*> {
            fn hash<S: Hasher>(&self, state: &mut S) {
                match self { $(Self::$V { value, .. } => value.hash(state),)* }
            }
        }
    };
}

for_variants!(A B C D E F G H);
