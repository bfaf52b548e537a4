//! What the request builder accepts.

use serde::Serialize;

use crate::rest::body::Body;

/// A value for a path, a query or a form: anything `Serialize`, or that inside [`Encoded`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as text",
    note = "derive `serde::Serialize` for it"
)]
pub trait Argument {
    #[doc(hidden)]
    fn text(&self) -> Text<'_>;
}

/// Marks a value that is already percent-encoded, so that its `%` and `+` pass, and in a path its
/// `/`. It still cannot add a pair or leave the base path.
#[derive(Clone, Copy, Debug)]
pub struct Encoded<T>(pub T);

/// It cannot be named outside, which seals [`Argument`].
#[expect(missing_debug_implementations, reason = "the value may be a secret")]
pub struct Text<'a> {
    pub(crate) value: &'a dyn erased_serde::Serialize,
    pub(crate) encoded: bool,
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Argument for T {
    fn text(&self) -> Text<'_> {
        Text { value: self, encoded: false }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Argument for Encoded<T> {
    fn text(&self) -> Text<'_> {
        Text { value: &self.0, encoded: true }
    }
}

/// A body or a named part: anything `Serialize`, which is converted, or a [`Body`], which is not.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a body or a named part",
    note = "derive `serde::Serialize` for it, or pass a `Body`",
    note = "a ready-made `Part` has its own name: mark it with a bare `#[part]`"
)]
pub trait Payload {
    #[doc(hidden)]
    fn content(self) -> Content<impl Serialize>;
}

/// It cannot be named outside, which seals [`Payload`].
#[expect(missing_debug_implementations, reason = "the value may be a secret")]
pub enum Content<T> {
    Value(T),
    Raw(Body),
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Payload for T {
    fn content(self) -> Content<impl Serialize> {
        Content::Value(self)
    }
}

#[diagnostic::do_not_recommend]
impl Payload for Body {
    fn content(self) -> Content<impl Serialize> {
        Content::<()>::Raw(self)
    }
}
