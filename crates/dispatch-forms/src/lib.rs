//! Write a factory's trait once, and get its static, enum and dyn forms.
//!
//! Every form implements the *same* trait, so client code is written once and the caller chooses
//! the form. That includes abstract factories: an enum of families makes an enum of products, and
//! a boxed family makes boxed products. The enum form is a plain `match` and does not allocate.
//! The dyn form makes one virtual call for each call, and allocates once for each product or future
//! that it does not hold inline.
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
//! A method may return a product alone, or in an `Option`, a `Result`, a `Poll`, a `Box`, a `Vec`,
//! an array, a tuple, an iterator or a future. The product's trait needs `#[forms]` too, unless it
//! is one of [std's](macro@enum_form#traits-from-std). An enum takes a type that it cannot wrap, such
//! as one that a method takes as an argument, to be the same for all.
//!
//! A product may share its factory's error, as in `type Conn: Conn<Error = Self::Error>`. Where a
//! form converts the factory's error, it converts the product's too.
//!
//! # Which code a call reaches
//!
//! A call through any form reaches the code that a direct call reaches, or it does not compile. The
//! exceptions are all methods with a default body and `where Self: Sized`. Their default runs, and
//! an override is **not** reached, in these cases:
//!
//! - The form is a dyn wrapper, and no virtual call can be made: the method is generic, takes
//!   another `Self` or returns one where it cannot be reached, or the wrapper is `shared` and the method does not take `&self`.
//! - The form is a pointer to a `dyn Trait`, which has no such method.
//! - The method has no `self`, and the form is an enum, a wrapper or a `#[forward]`.
//! - The default only wraps `self` in another type, as that of `Iterator::map` does.
//! - The method has `#[forms(skip)]`.
//!
//! Any other such method that a form cannot pass on, such as one that takes `self` from a `&T`, fails
//! the build where it is called. `cargo check` does not see that error, and `cargo build` does. If no
//! implementation overrides the method, put `#[forms(skip)]` on it.
//!
//! Two things follow from Rust's own rules. Once `Box<T>` has the trait, `boxed.name()` means the
//! trait's `name` even if `T` has a method of its own by that name. And a wrapper tracks its caller only
//! if `#[track_caller]` is on the trait's method, as a `dyn Trait` does.
//!
//! # Limits
//!
//! - The code that is written for an enum repeats the trait's signatures. So a type that they name
//!   without a full path must be in scope at the enum, or be public in the module that the
//!   attribute names, as `api` is in `#[enum_form(api::Store)]`. It must also be in scope at a
//!   `#[forward]`, and at a dyn form that has the trait as a supertrait. A trait that writes
//!   `crate::Key` and `std::path::Path` asks nothing of its users. The dependency must keep the
//!   name `dispatch_forms`.
//! - In the dyn form, the future of an `async fn` is not `Send`, because the trait does not promise
//!   it. Write `-> impl Future<Output = T> + Send`.
//! - An enum or a `#[forward]` calls an `async fn` when its future is first polled. So does a wrapper
//!   with `inline_futures`, and any wrapper for a future that borrows from more than one argument,
//!   counting `self`.
//! - In a trait that has a default with `where Self: Sized`, pointers lead to sized types, `str`,
//!   slices, and `dyn Trait` with or without `Send` and `Sync`. `dyn Trait` is left out if a
//!   supertrait has no forms. With `#[forms(skip)]` on each such method, they lead to any type.
//! - If a method asks more of `Self`, as in `where Self: Clone`, each form asks it of what it holds.
//! - `#[forms]` also defines a macro with the trait's name, so no other macro in that module, such as
//!   an imported derive, can have that name. It cannot see `Self` inside a macro call in a signature.
//!
//! # Without `std`
//!
//! Generated code needs only `core`, and `alloc` where it boxes: in a dyn form, and in the impls for
//! `Box`, `Rc` and `Arc`. With no allocator, write `pointers = [&, &mut]`. This crate links `std`,
//! for the `io` traits, unless the target has no operating system (`target_os = "none"`) or
//! `RUSTFLAGS` has `--cfg dispatch_forms_no_std`.

#![no_std]

extern crate self as dispatch_forms;
// It is no cargo feature, because `default-features = false` must not take `io::Read` away.
#[cfg(not(any(target_os = "none", dispatch_forms_no_std)))]
extern crate std;

mod convert;
#[cfg(feature = "inline")]
mod inline;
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
/// | `#[enum_form(Store, try_from)]` | `TryFrom` back to each variant's type, with [`WrongVariant`] |
///
/// For a method that takes `Pin<&mut Self>`, each variant must be `Unpin`, as a `Pin<Box<T>>` is. For
/// one that takes `Arc<Self>` or `Rc<Self>`, each variant must hold that pointer.
///
/// # Traits from std
///
/// These need no declaration: `Read`, `Write`, `Seek` and `BufRead` from `io`; `Display`, `Debug` and
/// `fmt::Write`; `Iterator`, `DoubleEndedIterator`, `ExactSizeIterator` and `FusedIterator`; and
/// `Future`, `Error`, `Hasher`, `AsRef` and `Clone`, without its `clone_from`. A bare `Write` is
/// taken for `io::Write`.
///
/// ```
/// use std::{fs::File, io};
///
/// #[dispatch_forms::enum_form(io::Write)]
/// enum Out {
///     File(File),
///     Memory(Vec<u8>),
/// }
/// ```
pub use dispatch_forms_macros::enum_form;
/// Implements a trait for pointers, prepares it for [`#[enum_form]`](macro@enum_form), and can
/// write its dyn form.
///
/// `&T`, `Rc<T>` and `Arc<T>` get a trait whose methods all take `&self`. `&mut T` also gets one
/// with `&mut self`, and `Box<T>` one with `self`. A trait that takes `Pin<&mut Self>` is also
/// implemented for `Pin<Box<T>>`. An impl that cannot be written is left out.
///
/// | On the trait | Gives |
/// |---|---|
/// | `dyn = DynStore` | a wrapper with `new`, which is `Send` and `Sync` when the trait is |
/// | `dyn = DynStore + Send` | a wrapper that asks for more than the trait does |
/// | `dyn = DynStore<Error = io::Error>` | a wrapper with this type instead of a parameter for it |
/// | `dyn = DynStore<'a>` | a wrapper whose contents may borrow for `'a` |
/// | `shared` | an `Arc` instead of a `Box` inside, so that the wrapper is `Clone` and can call a method that takes `Arc<Self>` |
/// | `inline = 32` | a wrapper that holds up to 32 bytes itself, and boxes only what is larger or aligned to more than 8 |
/// | `inline_futures = 128` | the same for the futures of its methods, unless they are bound by more than `Future` and `Send` |
/// | `debug = name` | a `Debug` that shows what the method `name` returns |
/// | `pointers = [&, &mut, Box, Rc, Arc]` | only these pointer impls, for a trait that has some of its own |
/// | `pointers = []` | no impl that could collide with a blanket impl |
/// | `pointers = [], product` | the same, but the trait can still be that of a product in an enum form |
/// | `foreign = other::Trait` | [the forms of a trait that is not yours](#a-trait-that-is-not-yours) |
///
/// On an associated type, `dyn` names a wrapper, any type with such a `new`, a `Box<dyn Trait>` or a
/// `Pin<Box<dyn Trait>>`. On a method, `#[forms(future)]` says that the `impl Trait` it returns is a
/// future by another name, and `#[forms(skip)]` has every form run its default body.
///
/// The wrapper also implements the trait's supertraits. They need `#[forms]`, except for the marker
/// traits and [std's](macro@enum_form#traits-from-std). Its parameters are the trait's, with one for
/// each associated type that is the same for all; those with defaults come last. With `Any` among
/// its bounds, it has `downcast_ref` and, unless it pins its contents, `downcast_mut`.
///
/// The two `inline` options need the cargo feature `inline`. A wrapper that is `shared` or that borrows
/// can have only the second. With the first, a trait that takes `Pin<&mut Self>` needs `Unpin` contents.
///
/// `#[async_trait]` may stand above or below. An `unsafe fn` is passed on in an `unsafe` block, which
/// is the only one in any generated code.
///
/// # A trait that is not yours
///
/// Repeat its methods, without their bodies, and give its full path. A method that you leave out
/// keeps its default, so list them all. This declares no trait: it gives `#[enum_form]`, `#[forward]`
/// and `dyn` what they need. Rust lets only the trait's own crate implement it for pointers and for
/// an enum of products.
///
/// ```
/// use dispatch_forms::{enum_form, forms};
///
/// #[forms(foreign = std::net::ToSocketAddrs)]
/// trait ToSocketAddrs {
///     type Iter: Iterator<Item = std::net::SocketAddr>;
///     fn to_socket_addrs(&self) -> std::io::Result<Self::Iter>;
/// }
///
/// #[enum_form(ToSocketAddrs)]
/// enum Address {
///     Known(std::net::SocketAddr),
///     Named(String),
/// }
/// ```
pub use dispatch_forms_macros::forms;
/// Fills in the methods that an `impl` leaves out, by passing each call on.
///
/// It is for a form that does something special in a few methods. Each arm matches `self` and gives
/// the receiver. A product in a result is converted with `Into`. Methods with a default body are
/// passed on too, so they do not call the methods that you wrote here. Constants are not passed on,
/// and keep their defaults.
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

    #[cfg(feature = "inline")]
    pub use crate::inline::*;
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
