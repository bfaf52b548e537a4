//! The workspace forbids `unsafe`, so this is a program of its own.

#![deny(warnings)]

use dispatch_forms::{enum_form, forms, forward};

#[forms(dyn = DynBytes)]
trait Bytes {
    /// `index` must be in bounds.
    unsafe fn at(&self, index: usize) -> u8;
}

impl Bytes for Vec<u8> {
    unsafe fn at(&self, index: usize) -> u8 {
        unsafe { *self.get_unchecked(index) }
    }
}

#[enum_form(Bytes)]
enum AnyBytes {
    Plain(Vec<u8>),
    Other(DynBytes),
}

#[forms]
unsafe trait Sure {
    fn one(&self) -> u8;
}

unsafe impl Sure for u8 {
    fn one(&self) -> u8 {
        *self
    }
}

struct Passed(u8);

#[forward(Self(inner) => inner)]
unsafe impl Sure for Passed {}

fn main() {
    let bytes = Box::new(AnyBytes::from(DynBytes::new(vec![4, 5])));
    assert_eq!(unsafe { Bytes::at(&bytes, 1) }, 5);
    assert_eq!(Passed(1).one(), 1);
}
