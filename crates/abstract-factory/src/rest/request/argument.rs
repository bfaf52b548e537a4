//! What the request builder accepts.

use serde::Serialize;

use super::octets;
use crate::rest::body::Body;

/// A value for a path, a query, a header or a form: anything `Serialize`, or that inside
/// [`Encoded`] or [`CommaSeparated`].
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

/// Marks a list that is sent as one value, `a,b`, instead of repeating its name. In a URL or a
/// form, a comma inside an element is escaped. Around a struct, it marks each list in it.
#[derive(Clone, Copy, Debug)]
pub struct CommaSeparated<T>(pub T);

/// It cannot be named outside, which seals [`Argument`].
#[expect(missing_debug_implementations, reason = "the value may be a secret")]
pub struct Text<'a> {
    pub(crate) value: &'a dyn erased_serde::Serialize,
    pub(crate) encoded: bool,
    pub(crate) joined: bool,
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Argument for T {
    fn text(&self) -> Text<'_> {
        Text { value: self, encoded: false, joined: false }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Argument for Encoded<T> {
    fn text(&self) -> Text<'_> {
        Text { value: &self.0, encoded: true, joined: false }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Argument> Argument for CommaSeparated<T> {
    fn text(&self) -> Text<'_> {
        Text { joined: true, ..self.0.text() }
    }
}

/// A body or a named part: anything `Serialize`, which is converted, or a [`Body`] or bytes
/// such as a `Vec<u8>`, which are not.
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
    Bytes(Vec<u8>),
    Raw(Body),
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Payload for T {
    fn content(self) -> Content<impl Serialize> {
        octets::of(&self).map_or(Content::Value(self), Content::Bytes)
    }
}

#[diagnostic::do_not_recommend]
impl Payload for Body {
    fn content(self) -> Content<impl Serialize> {
        Content::<()>::Raw(self)
    }
}
