//! Write a factory's trait once, and get its static, enum and dyn forms.
//!
//! Every form implements the *same* trait, so client code is written once and the caller chooses
//! the form. That includes abstract factories: an enum of families makes an enum of products, and
//! a boxed family makes boxed products. The enum form is a plain `match` and does not allocate.
//! The dyn form makes one virtual call for each call, and allocates once for each product or future.
//!
//! ```
//! use dispatch_forms::{enum_form, forms};
//!
//! #[forms(dyn = DynReader)]
//! trait Reader {
//!     fn read(&mut self) -> u8;
//! }
//!
//! #[forms(dyn = DynStore)]
//! trait Store {
//!     #[forms(dyn = DynReader)]
//!     type Reader: Reader;
//!
//!     fn open(&self) -> Self::Reader;
//! }
//!
//! #[enum_form(Store)]
//! enum AnyStore {
//!     Disk(Disk),
//!     Memory(Memory),
//! }
//!
//! fn first_byte(store: &impl Store) -> u8 {
//!     store.open().read()
//! }
//! # struct Disk; struct Memory; struct File; struct Slice;
//! # impl Reader for File { fn read(&mut self) -> u8 { 1 } }
//! # impl Reader for Slice { fn read(&mut self) -> u8 { 2 } }
//! # impl Store for Disk { type Reader = File; fn open(&self) -> File { File } }
//! # impl Store for Memory { type Reader = Slice; fn open(&self) -> Slice { Slice } }
//!
//! assert_eq!(first_byte(&Disk), first_byte(&AnyStore::from(Disk)));
//! assert_eq!(first_byte(&Memory), first_byte(&DynStore::new(Memory)));
//! ```
//!
//! # Associated types
//!
//! | It is | When | In the enum form | In the dyn form |
//! |---|---|---|---|
//! | a product | it is bound by a trait of your own, or has `#[forms(dyn = ...)]` or `#[forms(product)]` | an enum of each variant's product | the type that `dyn` names |
//! | converted | it is bound by `Into<T>`, or has `#[forms(into = T)]` | `T` | `T` |
//! | the same for all | it has no bounds or only ones such as `Debug`, `Error` and `Send`, or has `#[forms(same)]` | that type | a parameter of the wrapper |
//!
//! A method may return a product alone or in an `Option`, a `Result`, a `Vec` or a tuple, at once or
//! from a future. The product's trait needs `#[forms]` too, unless it is `Iterator`, `Future`,
//! `io::Read` or `io::Write`.
//!
//! # Limits
//!
//! - The code that is written for an enum repeats the trait's signatures. So a type that they name
//!   without a full path must be in scope at the enum, or be public in the module that the
//!   attribute names, as `api` is in `#[enum_form(api::Store)]`. It must also be in scope at a
//!   `#[forward]`, and at a dyn form that has the trait as a supertrait. A trait that writes
//!   `crate::Key` and `std::path::Path` asks nothing of its users. The dependency must keep the
//!   name `dispatch_forms`.
//! - A method with a default body and `where Self: Sized` keeps that default in a form that cannot
//!   forward it. That is always so behind a pointer, so that `Box<dyn Trait>` has the trait.
//! - In the dyn form, the future of an `async fn` is not `Send`, because the trait does not promise
//!   it. Write `-> impl Future<Output = T> + Send`. If such a method borrows from more than `self`,
//!   the dyn form calls it when the future is first polled.

#![no_std]

extern crate self as dispatch_forms;
// It is no cargo feature, because `default-features = false` must not take `io::Read` away.
#[cfg(not(any(target_os = "none", dispatch_forms_no_std)))]
extern crate std;

mod convert;
mod one_of;
mod standard;
mod wrong_variant;

/// Implements a trait for an enum whose variants each hold an implementation.
///
/// It also implements `From` for each type that only one variant holds. The trait needs
/// [`#[forms]`](macro@forms), and may be in any module or crate. A variant without a field stands
/// for the unit struct of the same name.
///
/// | Write | For |
/// |---|---|
/// | `#[enum_form(Named, api::Store)]` | several traits, such as a trait and its supertraits |
/// | `#[enum_form(Codec)]` | a generic trait, for every argument that all variants accept |
/// | `#[enum_form(Codec<u8>)]` | a generic trait, for one argument |
/// | `#[enum_form(Store<Error = AppError>)]` | converting each variant's `Error` with `Into` |
pub use dispatch_forms_macros::enum_form;
/// Implements a trait for pointers, prepares it for [`#[enum_form]`](macro@enum_form), and can
/// write its dyn form.
///
/// `&T`, `Rc<T>` and `Arc<T>` get a trait whose methods all take `&self`. `&mut T` also gets one
/// with `&mut self`, and `Box<T>` one with `self`.
///
/// | On the trait | Gives |
/// |---|---|
/// | `dyn = DynStore` | a wrapper with `new`, which is `Send` and `Sync` when the trait is |
/// | `dyn = DynStore + Send` | a wrapper that asks for more than the trait does |
/// | `dyn = DynStore<Error = io::Error>` | a wrapper with this type instead of a parameter for it |
/// | `shared` | an `Arc` instead of a `Box` inside, so that the wrapper is `Clone` |
/// | `debug = name` | a `Debug` that shows what the method `name` returns |
///
/// On an associated type, `dyn` names a wrapper, any type with such a `new`, or a `Box<dyn Trait>`.
/// On a method, `#[forms(future)]` says that the `impl Trait` it returns is a future by another name.
///
/// The wrapper also implements the trait's supertraits. They need `#[forms]`, except for the marker
/// traits, `Debug`, `Display`, `Error`, `Clone`, `Iterator`, `io::Read` and `io::Write`.
pub use dispatch_forms_macros::forms;
/// Fills in the methods that an `impl` leaves out, by passing each call on.
///
/// It is for a form that does something special in a few methods. Each arm matches `self` and gives
/// the receiver. A product in a result is converted with `Into`.
///
/// ```
/// use dispatch_forms::{forms, forward};
///
/// #[forms]
/// trait Shelf {
///     fn len(&self) -> usize;
///     fn label(&self) -> String;
/// }
///
/// struct Loud<S>(S);
///
/// #[forward(Self(shelf) => shelf)]
/// impl<S: Shelf> Shelf for Loud<S> {
///     fn label(&self) -> String {
///         self.0.label().to_uppercase()
///     }
/// }
/// ```
pub use dispatch_forms_macros::forward;

pub use crate::wrong_variant::WrongVariant;

/// What generated code needs. It is no part of the API.
#[doc(hidden)]
pub mod __private {
    pub use dispatch_forms_macros::resume;

    pub use crate::{__no_definition as unknown, convert::*, one_of::*};

    pub mod standard {
        pub use crate::standard::*;
    }
}

/// Answers in the place of a trait that has no `#[forms]`.
#[doc(hidden)]
#[macro_export]
macro_rules! __no_definition {
    ([$($resume:tt)*] $($task:tt)*) => { $($resume)*! { $($task)* {} } };
}
