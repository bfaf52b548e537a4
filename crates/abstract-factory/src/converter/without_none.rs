//! Leaves out the fields that are `None`, at any depth. The XML codec writes an empty element for
//! each, which reads back as an empty string or not at all.

use std::fmt;

use serde::{Serialize, Serializer, ser};

/// Wraps a value, a serializer, or what a serializer hands out.
pub(super) struct WithoutNone<T>(pub(super) T);

impl<T: Serialize + ?Sized> Serialize for WithoutNone<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(WithoutNone(serializer))
    }
}

fn is_none<T: Serialize + ?Sized>(value: &T) -> bool {
    value.serialize(Probe).is_ok()
}

macro_rules! methods {
    (plain $($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method(self, $($name: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
    (nested $($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<T: Serialize + ?Sized>(self, $($name: $type,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($name,)* &WithoutNone(value))
        }
    )*};
    (compound $($method:ident($($name:ident: $type:ty),*) -> $kind:ident)*) => {$(
        type $kind = WithoutNone<S::$kind>;

        fn $method(self, $($name: $type),*) -> Result<Self::$kind, S::Error> {
            self.0.$method($($name),*).map(WithoutNone)
        }
    )*};
}

type Name = &'static str;

impl<S: Serializer> Serializer for WithoutNone<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    methods! { plain
        serialize_bool(v: bool) serialize_char(v: char) serialize_str(v: &str)
        serialize_i8(v: i8) serialize_i16(v: i16) serialize_i32(v: i32) serialize_i64(v: i64)
        serialize_u8(v: u8) serialize_u16(v: u16) serialize_u32(v: u32) serialize_u64(v: u64)
        serialize_i128(v: i128) serialize_u128(v: u128) serialize_f32(v: f32) serialize_f64(v: f64)
        serialize_bytes(v: &[u8]) serialize_unit() serialize_unit_struct(name: Name)
        serialize_unit_variant(name: Name, index: u32, variant: Name)
    }

    methods! { nested
        serialize_some() serialize_newtype_struct(name: Name)
        serialize_newtype_variant(name: Name, index: u32, variant: Name)
    }

    methods! { compound
        serialize_seq(length: Option<usize>) -> SerializeSeq
        serialize_tuple(length: usize) -> SerializeTuple
        serialize_map(length: Option<usize>) -> SerializeMap
        serialize_struct(name: Name, length: usize) -> SerializeStruct
        serialize_tuple_struct(name: Name, length: usize) -> SerializeTupleStruct
        serialize_tuple_variant(name: Name, index: u32, variant: Name, length: usize)
            -> SerializeTupleVariant
        serialize_struct_variant(name: Name, index: u32, variant: Name, length: usize)
            -> SerializeStructVariant
    }

    fn serialize_none(self) -> Result<S::Ok, S::Error> {
        Err(ser::Error::custom("only a field can be None, since an empty element is not"))
    }
}

macro_rules! compounds {
    ($($kind:ident::$method:ident($($name:ident)?))*) => {$(
        impl<S: ser::$kind> ser::$kind for WithoutNone<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Result<(), S::Error> {
                $(if is_none(value) {
                    return self.0.skip_field($name);
                })?
                self.0.$method($($name,)? &WithoutNone(value))
            }

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element() SerializeTuple::serialize_element()
    SerializeTupleStruct::serialize_field() SerializeTupleVariant::serialize_field()
    SerializeStruct::serialize_field(name) SerializeStructVariant::serialize_field(name)
}

impl<S: ser::SerializeMap> ser::SerializeMap for WithoutNone<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), S::Error> {
        self.0.serialize_key(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), S::Error> {
        self.0.serialize_value(&WithoutNone(value))
    }

    // A struct with a flattened field is written as a map.
    fn serialize_entry<K, V>(&mut self, key: &K, value: &V) -> Result<(), S::Error>
    where
        K: Serialize + ?Sized,
        V: Serialize + ?Sized,
    {
        if is_none(value) { Ok(()) } else { self.0.serialize_entry(key, &WithoutNone(value)) }
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        self.0.end()
    }
}

/// Accepts `None`, and nothing else.
struct Probe;

macro_rules! refuse {
    ($($method:ident $(<$value:ident>)? ($($argument:ty),*) $(-> $kind:ident)?)*) => {$(
        $(type $kind = ser::Impossible<(), fmt::Error>;)?

        fn $method$(<$value: ?Sized>)?(self, $(_: $argument),*) -> Result<refuse!(@ $($kind)?), fmt::Error> {
            Err(fmt::Error)
        }
    )*};
    (@) => { () };
    (@ $kind:ident) => { Self::$kind };
}

impl Serializer for Probe {
    type Ok = ();
    type Error = fmt::Error;

    refuse! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_f32(f32) serialize_f64(f64) serialize_unit() serialize_unit_struct(&str)
        serialize_unit_variant(&str, u32, &str) serialize_newtype_variant<T>(&str, u32, &str, &T)
        serialize_seq(Option<usize>) -> SerializeSeq
        serialize_tuple(usize) -> SerializeTuple
        serialize_map(Option<usize>) -> SerializeMap
        serialize_struct(&str, usize) -> SerializeStruct
        serialize_tuple_struct(&str, usize) -> SerializeTupleStruct
        serialize_tuple_variant(&str, u32, &str, usize) -> SerializeTupleVariant
        serialize_struct_variant(&str, u32, &str, usize) -> SerializeStructVariant
    }

    fn serialize_none(self) -> fmt::Result {
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> fmt::Result {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> fmt::Result {
        value.serialize(self)
    }
}
