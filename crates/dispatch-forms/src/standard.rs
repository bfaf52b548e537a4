//! The standard library's traits, declared as anyone may declare a trait that is not theirs.
//!
//! Each lists the methods that an implementation can usefully override on stable Rust. A new trait
//! here also needs a row in the macros' `standard.rs`.

#![allow(missing_docs)]

pub mod clone {
    #[crate::forms(foreign = ::core::clone::Clone, product)]
    pub trait Clone: ::core::marker::Sized {
        fn clone(&self) -> Self;
    }
}

pub mod convert {
    #[crate::forms(foreign = ::core::convert::AsRef, product)]
    pub trait AsRef<T: ?::core::marker::Sized> {
        fn as_ref(&self) -> &T;
    }
}

pub mod error {
    #[crate::forms(foreign = ::core::error::Error, product)]
    pub trait Error: ::core::fmt::Debug + ::core::fmt::Display {
        fn source(&self) -> Option<&(dyn ::core::error::Error + 'static)>;
        fn description(&self) -> &str;
        fn cause(&self) -> Option<&dyn ::core::error::Error>;
    }
}

pub mod fmt {
    #[crate::forms(foreign = ::core::fmt::Debug, product)]
    pub trait Debug {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result;
    }

    #[crate::forms(foreign = ::core::fmt::Display, product)]
    pub trait Display {
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result;
    }

    #[crate::forms(foreign = ::core::fmt::Write, product)]
    pub trait Write {
        fn write_str(&mut self, text: &str) -> ::core::fmt::Result;
        fn write_char(&mut self, letter: char) -> ::core::fmt::Result;
        fn write_fmt(&mut self, arguments: ::core::fmt::Arguments<'_>) -> ::core::fmt::Result;
    }
}

pub mod future {
    #[crate::forms(foreign = ::core::future::Future, product)]
    pub trait Future {
        type Output;

        fn poll(
            self: ::core::pin::Pin<&mut Self>,
            context: &mut ::core::task::Context<'_>,
        ) -> ::core::task::Poll<Self::Output>;
    }
}

pub mod hash {
    #[crate::forms(foreign = ::core::hash::Hasher, product)]
    pub trait Hasher {
        fn finish(&self) -> u64;
        fn write(&mut self, bytes: &[u8]);
        fn write_u8(&mut self, number: u8);
        fn write_u16(&mut self, number: u16);
        fn write_u32(&mut self, number: u32);
        fn write_u64(&mut self, number: u64);
        fn write_u128(&mut self, number: u128);
        fn write_usize(&mut self, number: usize);
        fn write_i8(&mut self, number: i8);
        fn write_i16(&mut self, number: i16);
        fn write_i32(&mut self, number: i32);
        fn write_i64(&mut self, number: i64);
        fn write_i128(&mut self, number: i128);
        fn write_isize(&mut self, number: isize);
    }
}

#[cfg(not(any(target_os = "none", dispatch_forms_no_std)))]
pub mod io {
    #[crate::forms(foreign = ::std::io::Read, product)]
    pub trait Read {
        fn read(&mut self, buffer: &mut [u8]) -> ::std::io::Result<usize>;
        fn read_vectored(
            &mut self,
            buffers: &mut [::std::io::IoSliceMut<'_>],
        ) -> ::std::io::Result<usize>;
        fn read_to_end(&mut self, bytes: &mut ::std::vec::Vec<u8>) -> ::std::io::Result<usize>;
        fn read_to_string(&mut self, text: &mut ::std::string::String) -> ::std::io::Result<usize>;
        fn read_exact(&mut self, buffer: &mut [u8]) -> ::std::io::Result<()>;
    }

    #[crate::forms(foreign = ::std::io::BufRead, product)]
    pub trait BufRead: ::std::io::Read {
        fn fill_buf(&mut self) -> ::std::io::Result<&[u8]>;
        fn consume(&mut self, count: usize);
        fn read_until(
            &mut self,
            end: u8,
            bytes: &mut ::std::vec::Vec<u8>,
        ) -> ::std::io::Result<usize>;
        fn skip_until(&mut self, end: u8) -> ::std::io::Result<usize>;
        fn read_line(&mut self, line: &mut ::std::string::String) -> ::std::io::Result<usize>;
    }

    #[crate::forms(foreign = ::std::io::Seek, product)]
    pub trait Seek {
        fn seek(&mut self, place: ::std::io::SeekFrom) -> ::std::io::Result<u64>;
        fn rewind(&mut self) -> ::std::io::Result<()>;
        fn stream_position(&mut self) -> ::std::io::Result<u64>;
        fn seek_relative(&mut self, offset: i64) -> ::std::io::Result<()>;
    }

    #[crate::forms(foreign = ::std::io::Write, product)]
    pub trait Write {
        fn write(&mut self, buffer: &[u8]) -> ::std::io::Result<usize>;
        fn write_vectored(
            &mut self,
            buffers: &[::std::io::IoSlice<'_>],
        ) -> ::std::io::Result<usize>;
        fn flush(&mut self) -> ::std::io::Result<()>;
        fn write_all(&mut self, buffer: &[u8]) -> ::std::io::Result<()>;
        fn write_fmt(&mut self, arguments: ::core::fmt::Arguments<'_>) -> ::std::io::Result<()>;
    }
}

// A body, here an empty one, marks a method that a dyn form may do without.
#[rustfmt::skip]
pub mod iter {
    #[crate::forms(foreign = ::core::iter::Iterator, product)]
    pub trait Iterator {
        type Item;

        fn next(&mut self) -> Option<Self::Item>;
        fn size_hint(&self) -> (usize, Option<usize>);
        fn nth(&mut self, skipped: usize) -> Option<Self::Item>;
        fn count(self) -> usize where Self: Sized {}
        fn last(self) -> Option<Self::Item> where Self: Sized {}
        fn min(self) -> Option<Self::Item> where Self: Sized, Self::Item: Ord {}
        fn max(self) -> Option<Self::Item> where Self: Sized, Self::Item: Ord {}
        fn fold<S, F: FnMut(S, Self::Item) -> S>(self, start: S, step: F) -> S where Self: Sized {}
        fn for_each<F: FnMut(Self::Item)>(self, visit: F) where Self: Sized {}
        fn collect<C: FromIterator<Self::Item>>(self) -> C where Self: Sized {}
        fn sum<S: ::core::iter::Sum<Self::Item>>(self) -> S where Self: Sized {}
        fn product<P: ::core::iter::Product<Self::Item>>(self) -> P where Self: Sized {}
        fn all<F: FnMut(Self::Item) -> bool>(&mut self, test: F) -> bool where Self: Sized {}
        fn any<F: FnMut(Self::Item) -> bool>(&mut self, test: F) -> bool where Self: Sized {}
        fn find<F: FnMut(&Self::Item) -> bool>(&mut self, test: F) -> Option<Self::Item>
            where Self: Sized {}
        fn find_map<T, F: FnMut(Self::Item) -> Option<T>>(&mut self, test: F) -> Option<T>
            where Self: Sized {}
        fn position<F: FnMut(Self::Item) -> bool>(&mut self, test: F) -> Option<usize>
            where Self: Sized {}
    }

    #[crate::forms(foreign = ::core::iter::DoubleEndedIterator, product)]
    pub trait DoubleEndedIterator: ::core::iter::Iterator {
        fn next_back(&mut self) -> Option<Self::Item>;
        fn nth_back(&mut self, skipped: usize) -> Option<Self::Item>;
        fn rfold<S, F: FnMut(S, Self::Item) -> S>(self, start: S, step: F) -> S where Self: Sized {}
        fn rfind<F: FnMut(&Self::Item) -> bool>(&mut self, test: F) -> Option<Self::Item>
            where Self: Sized {}
    }

    #[crate::forms(foreign = ::core::iter::ExactSizeIterator, product)]
    pub trait ExactSizeIterator: ::core::iter::Iterator {
        fn len(&self) -> usize;
    }

    #[crate::forms(foreign = ::core::iter::FusedIterator, product)]
    pub trait FusedIterator: ::core::iter::Iterator {}
}
