//! `std` has another name here, so generated code cannot lean on it or on its prelude.

#![no_std]
#![deny(warnings)]

extern crate std as _;

use dispatch_forms::{enum_form, forms};

#[forms(dyn = DynPin)]
trait Pin: core::fmt::Debug {
    fn is_high(&self) -> bool;
}

#[forms(dyn = DynBoard, shared)]
trait Board {
    #[forms(dyn = DynPin)]
    type Pin: Pin;
    fn pin(&self) -> Option<Self::Pin>;
}

impl Pin for bool {
    fn is_high(&self) -> bool {
        *self
    }
}

impl Board for u8 {
    type Pin = bool;
    fn pin(&self) -> Option<bool> {
        Some(*self > 0)
    }
}

#[enum_form(Board, try_from)]
enum AnyBoard {
    Small(u8),
    Other(DynBoard),
}

fn main() {
    assert!(AnyBoard::from(DynBoard::new(1)).pin().unwrap().is_high());
}
