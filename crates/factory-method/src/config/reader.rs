//! Reads a [`Value`] into a type, as the format itself would have.

use std::{cell::RefCell, collections::HashSet, fmt};

use serde::{
    de::{
        self, Deserializer, IntoDeserializer, Unexpected, Visitor,
        value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer},
    },
    forward_to_deserialize_any,
};

use super::{buffered, value::Value};

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    value: &'a Value,
    /// The table in which `value` is a key.
    key_of: Option<&'a Value>,
    /// Whether that table was asked for as a map, and not as a struct or an enum.
    is_in_map: bool,
    /// The tables that serde has copied into a buffer of its own, out of our sight.
    buffered: &'a RefCell<HashSet<*const Value>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(value: &'a Value, buffered: &'a RefCell<HashSet<*const Value>>) -> Self {
        Self { value, key_of: None, is_in_map: false, buffered }
    }

    fn at(self, value: &'a Value) -> Self {
        Self { value, key_of: None, is_in_map: false, ..self }
    }

    fn note_buffered(self, value: &Value) {
        if matches!(value, Value::Table(_)) {
            self.buffered.borrow_mut().insert(value);
        }
    }

    fn entries(
        self,
        entries: &'a [(Value, Value)],
    ) -> MapDeserializer<'a, impl Iterator<Item = (Self, Self)>, Error> {
        let key = move |key| Self { value: key, key_of: Some(self.value), ..self };
        MapDeserializer::new(entries.iter().map(move |(name, value)| (key(name), self.at(value))))
    }

    fn visit<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            &Value::Unsigned(number) => match number.try_into() {
                Ok(narrow) => visitor.visit_u64(narrow),
                Err(_) => visitor.visit_u128(number),
            },
            &Value::Signed(number) => match number.try_into() {
                Ok(narrow) => visitor.visit_i64(narrow),
                Err(_) => visitor.visit_i128(number),
            },
            Value::Float(bits) => visitor.visit_f64(f64::from_bits(*bits)),
            Value::Text(text) => visitor.visit_str(text),
            Value::Bytes(bytes) => visitor.visit_bytes(bytes),
            // These two refuse what the visitor leaves unread.
            Value::List(items) => SeqDeserializer::new(items.iter().map(|item| self.at(item)))
                .deserialize_any(visitor),
            Value::Table(table) => self.entries(&table.0).deserialize_any(visitor),
        }
    }
}

/// TOML and JSON have only text for keys, and parse it into the type that is asked for.
macro_rules! parse_keys {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
            match (self.value, self.key_of) {
                (Value::Text(key), Some(_)) if let Ok(parsed) = key.parse() => visitor.$visit(parsed),
                _ => self.visit(visitor),
            }
        }
    )*};
}

impl<'a> Deserializer<'a> for Reader<'a> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        self.note_buffered(self.value);
        self.visit(visitor)
    }

    /// A struct with a flattened field asks for a map, and then for its keys as identifiers.
    fn deserialize_identifier<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        if let (Some(table), true) = (self.key_of, self.is_in_map) {
            self.note_buffered(table);
        }
        self.visit(visitor)
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        Self { is_in_map: true, ..self }.visit(visitor)
    }

    parse_keys! {
        deserialize_bool visit_bool  deserialize_f32 visit_f32    deserialize_f64 visit_f64
        deserialize_u8 visit_u64     deserialize_u16 visit_u64    deserialize_u32 visit_u64
        deserialize_u64 visit_u64    deserialize_u128 visit_u128  deserialize_i8 visit_i64
        deserialize_i16 visit_i64    deserialize_i32 visit_i64    deserialize_i64 visit_i64
        deserialize_i128 visit_i128
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value {
            Value::Text(variant) => visitor.visit_enum(variant.as_str().into_deserializer()),
            Value::Table(table) if table.0.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.entries(&table.0)))
            }
            Value::Table(_) => {
                Err(de::Error::invalid_value(Unexpected::Map, &"a map with one key"))
            }
            _ => self.visit(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.visit(visitor)
    }

    forward_to_deserialize_any! {
        <W: Visitor<'a>>
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct
    }
}

impl<'a> IntoDeserializer<'a, Error> for Reader<'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Error {
    #[error("it is missing")]
    Missing(&'static str),
    #[error("it is given twice")]
    Repeated(&'static str),
    #[error("{0}")]
    Other(String),
}

impl de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        buffered::note_refusal(found);
        Self::Other(format!("invalid type: {found}, expected {expected}"))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        buffered::note_refusal(found);
        Self::Other(format!("invalid value: {found}, expected {expected}"))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }

    fn duplicate_field(name: &'static str) -> Self {
        buffered::note_repeat();
        Self::Repeated(name)
    }
}
