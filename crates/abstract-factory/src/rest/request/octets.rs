//! Tells bytes from other values. To serde, a `Vec<u8>` is only a list of numbers.

use std::{fmt, slice};

use serde::{
    Serialize, Serializer,
    ser::{self, Impossible},
};

/// The bytes of `value`, if it is a slice, a vector or an array of `u8`, or says that it is bytes.
pub(super) fn of<T: Serialize + ?Sized>(value: &T) -> Option<Vec<u8>> {
    let mut reader = Reader { bytes: Vec::new(), in_list: false };
    value.serialize(&mut reader).ok().map(|()| reader.bytes)
}

struct Reader {
    bytes: Vec<u8>,
    in_list: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("the value is not bytes")]
struct NotBytes;

impl ser::Error for NotBytes {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self
    }
}

impl Reader {
    fn outermost(&mut self) -> Result<&mut Self, NotBytes> {
        if self.in_list { Err(NotBytes) } else { Ok(self) }
    }

    fn list(&mut self) -> Result<&mut Self, NotBytes> {
        self.outermost()?.in_list = true;
        Ok(self)
    }
}

macro_rules! not_bytes {
    ($($method:ident($($argument:ty),*) $(-> $kind:ident)?)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<not_bytes!(@ $($kind)?), NotBytes> {
            Err(NotBytes)
        }
    )*};
    (@) => { () };
    (@ $kind:ident) => { Self::$kind };
}

impl Serializer for &mut Reader {
    type Ok = ();
    type Error = NotBytes;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Impossible<(), NotBytes>;
    type SerializeTupleVariant = Impossible<(), NotBytes>;
    type SerializeMap = Impossible<(), NotBytes>;
    type SerializeStruct = Impossible<(), NotBytes>;
    type SerializeStructVariant = Impossible<(), NotBytes>;

    not_bytes! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_f32(f32) serialize_f64(f64) serialize_none() serialize_unit()
        serialize_unit_struct(&str) serialize_unit_variant(&str, u32, &str)
        serialize_map(Option<usize>) -> SerializeMap
        serialize_struct(&str, usize) -> SerializeStruct
        serialize_tuple_struct(&str, usize) -> SerializeTupleStruct
        serialize_tuple_variant(&str, u32, &str, usize) -> SerializeTupleVariant
        serialize_struct_variant(&str, u32, &str, usize) -> SerializeStructVariant
    }

    fn serialize_u8(self, byte: u8) -> Result<(), NotBytes> {
        self.in_list.then(|| self.bytes.push(byte)).ok_or(NotBytes)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), NotBytes> {
        self.outermost().map(|reader| reader.bytes.extend(bytes))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), NotBytes> {
        value.serialize(self.outermost()?)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &str,
        value: &T,
    ) -> Result<(), NotBytes> {
        value.serialize(self.outermost()?)
    }

    fn serialize_newtype_variant<T: ?Sized>(
        self,
        _: &str,
        _: u32,
        _: &str,
        _: &T,
    ) -> Result<(), NotBytes> {
        Err(NotBytes)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self, NotBytes> {
        self.list()
    }

    fn serialize_tuple(self, _: usize) -> Result<Self, NotBytes> {
        self.list()
    }

    // Only the type can tell an empty file from an empty list, or a set of numbers from bytes.
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, list: I) -> Result<(), NotBytes> {
        if typeid::of::<I::IntoIter>() != typeid::of::<slice::Iter<'_, u8>>() {
            return Err(NotBytes);
        }
        let reader = self.list()?;
        list.into_iter().try_for_each(|byte| byte.serialize(&mut *reader))
    }
}

macro_rules! lists {
    ($($kind:ident)*) => {$(
        impl ser::$kind for &mut Reader {
            type Ok = ();
            type Error = NotBytes;

            fn serialize_element<T: Serialize + ?Sized>(&mut self, byte: &T) -> Result<(), NotBytes> {
                byte.serialize(&mut **self)
            }

            fn end(self) -> Result<(), NotBytes> {
                if self.bytes.is_empty() { Err(NotBytes) } else { Ok(()) }
            }
        }
    )*};
}

lists!(SerializeSeq SerializeTuple);
