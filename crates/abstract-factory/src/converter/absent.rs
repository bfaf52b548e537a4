//! Supplies the empty lists that a format leaves out.
//!
//! Only a type's own `Deserialize` knows which of its fields have a default, and it says so only by
//! failing. So each reading notes the field that was missed, and the next offers it an empty list.

use std::{any::type_name, cell::RefCell, fmt, iter};

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor, value::SeqDeserializer,
};

/// The name of a struct's visitor, and of one of its fields.
type Field = (&'static str, String);

#[derive(Default)]
pub(super) struct Absent {
    offered: RefCell<Vec<Field>>,
    missed: RefCell<Option<Field>>,
}

impl Absent {
    /// Takes in what the last reading missed, and says whether another reading could get further.
    pub(super) fn learn(&self) -> bool {
        let mut offered = self.offered.borrow_mut();
        let new = self.missed.take().filter(|field| !offered.contains(field));
        new.map(|field| offered.push(field)).is_some()
    }

    /// The innermost struct is the first to see an error, and so is the one that is noted.
    fn note(&self, owner: &'static str, error: &dyn fmt::Display) {
        let text = error.to_string();
        let name = text.split_once("missing field `").and_then(|(_, rest)| rest.split_once('`'));
        if let Some((name, _)) = name {
            self.missed.borrow_mut().get_or_insert((owner, name.to_owned()));
        }
    }

    fn offered_to(&self, owner: &str) -> Vec<String> {
        let offered = self.offered.borrow();
        offered.iter().filter(|(known, _)| *known == owner).map(|(_, name)| name.clone()).collect()
    }
}

/// Wraps a deserializer, and everything that it hands out, so that nested structs are reached.
pub(super) struct Filling<'a, T>(pub(super) T, pub(super) &'a Absent);

macro_rules! wrap_visitor {
    ($($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.0.$method($($name,)* Filling(visitor, self.1))
        }
    )*};
}

macro_rules! keep_visitor {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            self.0.$method(visitor)
        }
    )*};
}

type Names = &'static [&'static str];

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Filling<'_, D> {
    type Error = D::Error;

    // What describes itself, such as a `serde_json::Value`, has no fields to miss.
    keep_visitor! {
        deserialize_any deserialize_ignored_any deserialize_identifier deserialize_unit
        deserialize_bool deserialize_char deserialize_str deserialize_string
        deserialize_bytes deserialize_byte_buf deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    wrap_visitor! {
        deserialize_option() deserialize_seq() deserialize_map() deserialize_tuple(length: usize)
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: Names)
        deserialize_enum(name: &'static str, variants: Names)
    }

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}

macro_rules! keep_value {
    ($($method:ident($($name:ident: $type:ty)?))*) => {$(
        fn $method<E: de::Error>(self $(, $name: $type)?) -> Result<V::Value, E> {
            self.0.$method($($name)?)
        }
    )*};
}

macro_rules! wrap_access {
    ($($method:ident($access:ident))*) => {$(
        fn $method<A: $access<'de>>(self, access: A) -> Result<V::Value, A::Error> {
            self.0.$method(Filling(access, self.1))
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Filling<'_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    keep_value! {
        visit_none() visit_unit() visit_bool(value: bool) visit_str(value: &str)
        visit_bytes(value: &[u8]) visit_i64(value: i64) visit_u64(value: u64) visit_f64(value: f64)
    }

    wrap_access! {
        visit_some(Deserializer) visit_newtype_struct(Deserializer)
        visit_seq(SeqAccess) visit_enum(EnumAccess)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        let (absent, owner) = (self.1, type_name::<V>());
        let fields = Fields { map: Some(map), absent, unseen: absent.offered_to(owner) };
        self.0.visit_map(fields).inspect_err(|error| absent.note(owner, error))
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Filling<'_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Filling(deserializer, self.1))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Filling<'_, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(Filling(seed, self.1))
    }
}

impl<'a, 'de, A: EnumAccess<'de>> EnumAccess<'de> for Filling<'a, A> {
    type Error = A::Error;
    type Variant = Filling<'a, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        self.0.variant_seed(seed).map(|(name, variant)| (name, Filling(variant, self.1)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Filling<'_, A> {
    type Error = A::Error;

    wrap_visitor!(tuple_variant(length: usize) struct_variant(fields: Names));

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(Filling(seed, self.1))
    }
}

/// A struct's fields, and after them an empty list for each of `unseen`.
struct Fields<'a, A> {
    /// `None` once it has ended.
    map: Option<A>,
    absent: &'a Absent,
    unseen: Vec<String>,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Fields<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let key = match &mut self.map {
            Some(map) if self.unseen.is_empty() => return map.next_key_seed(seed),
            Some(map) => map.next_key::<String>()?,
            None => None,
        };
        match &key {
            Some(key) => self.unseen.retain(|name| name != key),
            None => self.map = None,
        }
        let key = key.or_else(|| self.unseen.last().cloned());
        key.map(|key| seed.deserialize(key.into_deserializer())).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        if let Some(map) = &mut self.map {
            return map.next_value_seed(Filling(seed, self.absent));
        }
        let name = self.unseen.pop().unwrap_or_default();
        let missing = |_| de::Error::custom(format_args!("missing field `{name}`"));
        seed.deserialize(EmptyList).map_err(missing)
    }
}

struct EmptyList;

impl<'de> Deserializer<'de> for EmptyList {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_seq(SeqDeserializer::new(iter::empty::<()>()))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        visitor.visit_newtype_struct(self)
    }

    // A struct whose fields all have defaults would accept an empty list too.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: Names,
        _: V,
    ) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("it is not a list"))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
