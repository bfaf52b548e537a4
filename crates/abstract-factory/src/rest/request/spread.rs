//! Takes an argument apart: an `Option` into nothing or one value, a list into its elements, a map
//! into its entries. It is a serializer that looks only at the outermost layer.

use std::fmt;

use erased_serde::Serialize as Value;
use serde::{
    Serialize, Serializer,
    ser::{self, Impossible},
};

use crate::{
    converter::{DynStringConverter, StringConverter},
    rest::error::Error,
};

/// Calls `visit` with each value in `value`: none for `None`, and each element of a list.
pub(crate) fn each(
    value: &dyn Value,
    visit: &mut dyn FnMut(&dyn Value) -> Result<(), Error>,
) -> Result<(), Error> {
    let shape = open(value, Depth::Lists, &mut |piece| match piece {
        Piece::Element(element) if !is_none(element) => visit(element),
        _ => Ok(()),
    })?;
    if matches!(shape, Shape::Single | Shape::Bytes) { visit(value) } else { Ok(()) }
}

pub(crate) fn is_none(value: &dyn Value) -> bool {
    matches!(open(value, Depth::Options, &mut |_| Ok(())), Ok(Shape::None))
}

/// A value that a struct declares, or one that is data in a map or a list of pairs.
pub(crate) enum Entry<'a> {
    /// It spreads as an argument does.
    Declared(&'a dyn Value),
    /// It is one value, even if it is a list, and is never `None`.
    Data(&'a dyn Value),
}

/// Calls `visit` with each entry of a map, of a list of pairs, or of a struct.
pub(crate) fn entries(
    map: &dyn Value,
    strings: &DynStringConverter,
    visit: &mut dyn FnMut(&str, Entry<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    const NOT_A_MAP: Error =
        Error::Request("a map argument must be a map, a struct or a list of pairs, and not None");
    let mut key = None;
    let mut half =
        |half: &dyn Value, is_declared, visit: &mut dyn FnMut(&str, Entry<'_>) -> _| match key
            .take()
        {
            None => text("a map's key", half, strings).map(|text| key = Some(text)),
            Some(key) if is_declared => visit(&key, Entry::Declared(half)),
            Some(key) if is_none(half) => Err(Error::argument(&key, NONE)),
            Some(key) => visit(&key, Entry::Data(half)),
        };
    let shape = open(map, Depth::Maps, &mut |piece| match piece {
        Piece::Field(name, value) => visit(name, Entry::Declared(value)),
        Piece::KeyOrValue { half: value, is_declared } => half(value, is_declared, visit),
        Piece::Element(pair) => {
            let mut halves = 0;
            open(pair, Depth::Lists, &mut |piece| {
                halves += 1;
                if let Piece::Element(value) = piece { half(value, false, visit) } else { Ok(()) }
            })?;
            if halves == 2 { Ok(()) } else { Err(NOT_A_MAP) }
        }
    })?;
    if shape == Shape::Opened { Ok(()) } else { Err(NOT_A_MAP) }
}

const NONE: &str = "it is None, and needs a value";

/// Writes one value that must be there.
pub(crate) fn text(
    name: &str,
    value: &dyn Value,
    strings: &DynStringConverter,
) -> Result<String, Error> {
    if is_none(value) { Err(Error::argument(name, NONE)) } else { stringify(name, value, strings) }
}

/// Writes a value that [`each`] or [`entries`] gave.
pub(crate) fn stringify(
    name: &str,
    value: &dyn Value,
    strings: &DynStringConverter,
) -> Result<String, Error> {
    if matches!(open(value, Depth::Options, &mut |_| Ok(())), Ok(Shape::Bytes)) {
        return Err(Error::argument(
            name,
            "bytes are not text; send them as a Body, or encode them",
        ));
    }
    strings.stringify(value).map_err(|reason| Error::argument(name, reason))
}

enum Piece<'a> {
    Element(&'a dyn Value),
    KeyOrValue { half: &'a dyn Value, is_declared: bool },
    Field(&'static str, &'a dyn Value),
}

/// The most that is opened. Anything else is a single value.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Depth {
    Options,
    Lists,
    Maps,
}

#[derive(PartialEq)]
enum Shape {
    None,
    Single,
    Bytes,
    Opened,
}

type Visit<'a> = dyn FnMut(Piece<'_>) -> Result<(), Error> + 'a;

fn open(value: &dyn Value, depth: Depth, visit: &mut Visit<'_>) -> Result<Shape, Error> {
    let mut opener = Opener { depth, visit, is_flattened: false, outcome: Ok(Shape::Single) };
    match (value.serialize(&mut opener), opener.outcome) {
        // The value's own `Serialize` gave up part way.
        (Err(Stop(Some(reason))), Ok(Shape::Opened)) => Err(Error::argument("a list", reason)),
        (_, outcome) => outcome,
    }
}

struct Opener<'a, 'b> {
    depth: Depth,
    visit: &'a mut Visit<'b>,
    is_flattened: bool,
    // Kept here because erasure turns a serializer's errors into text.
    outcome: Result<Shape, Error>,
}

impl Opener<'_, '_> {
    fn enter(&mut self, depth: Depth) -> Result<&mut Self, Stop> {
        if depth > self.depth {
            return Err(Stop(None));
        }
        self.outcome = Ok(Shape::Opened);
        Ok(self)
    }

    fn give(&mut self, piece: Piece<'_>) -> Result<(), Stop> {
        (self.visit)(piece).map_err(|error| {
            self.outcome = Err(error);
            Stop(None)
        })
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{}", .0.as_deref().unwrap_or_default())]
struct Stop(Option<String>);

impl ser::Error for Stop {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self(Some(reason.to_string()))
    }
}

macro_rules! single {
    ($($method:ident($($argument:ty),*))*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<(), Stop> {
            Ok(())
        }
    )*};
}

macro_rules! opened {
    ($($method:ident($($argument:ty),*) at $depth:ident)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<Self, Stop> {
            self.enter(Depth::$depth)
        }
    )*};
}

macro_rules! variant {
    ($($method:ident)*) => {$(
        fn $method(self, _: &str, _: u32, _: &str, _: usize) -> Result<Impossible<(), Stop>, Stop> {
            Err(Stop(None))
        }
    )*};
}

impl Serializer for &mut Opener<'_, '_> {
    type Ok = ();
    type Error = Stop;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeTupleVariant = Impossible<(), Stop>;
    type SerializeStructVariant = Impossible<(), Stop>;

    single! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_i128(i128) serialize_u128(u128) serialize_f32(f32) serialize_f64(f64)
        serialize_unit_struct(&str) serialize_unit_variant(&str, u32, &str)
    }

    opened! {
        serialize_seq(Option<usize>) at Lists
        serialize_tuple(usize) at Lists
        serialize_tuple_struct(&str, usize) at Lists
        serialize_struct(&str, usize) at Maps
    }

    variant!(serialize_tuple_variant serialize_struct_variant);

    // A struct with a `#[serde(flatten)]` field arrives as a map that does not know its length.
    fn serialize_map(self, length: Option<usize>) -> Result<Self, Stop> {
        self.is_flattened = length.is_none();
        self.enter(Depth::Maps)
    }

    fn serialize_bytes(self, _: &[u8]) -> Result<(), Stop> {
        self.outcome = Ok(Shape::Bytes);
        Ok(())
    }

    fn serialize_none(self) -> Result<(), Stop> {
        self.outcome = Ok(Shape::None);
        Ok(())
    }

    // A JSON null arrives as a unit.
    fn serialize_unit(self) -> Result<(), Stop> {
        self.serialize_none()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Stop> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &str,
        value: &T,
    ) -> Result<(), Stop> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: ?Sized>(
        self,
        _: &str,
        _: u32,
        _: &str,
        _: &T,
    ) -> Result<(), Stop> {
        Ok(())
    }
}

macro_rules! compound {
    ($($kind:ident { $method:ident($($name:ident)?) => $piece:ident })*) => {$(
        impl ser::$kind for &mut Opener<'_, '_> {
            type Ok = ();
            type Error = Stop;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                value: &T,
            ) -> Result<(), Stop> {
                self.give(Piece::$piece($($name,)? &value))
            }

            fn end(self) -> Result<(), Stop> {
                Ok(())
            }
        }
    )*};
}

compound! {
    SerializeSeq { serialize_element() => Element }
    SerializeTuple { serialize_element() => Element }
    SerializeTupleStruct { serialize_field() => Element }
    SerializeStruct { serialize_field(name) => Field }
}

impl ser::SerializeMap for &mut Opener<'_, '_> {
    type Ok = ();
    type Error = Stop;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Stop> {
        self.serialize_value(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Stop> {
        self.give(Piece::KeyOrValue { half: &value, is_declared: self.is_flattened })
    }

    fn end(self) -> Result<(), Stop> {
        Ok(())
    }
}
