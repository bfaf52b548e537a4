//! `#[forms]` alone builds on any trait. What cannot be written is left out.

#![allow(dead_code, async_fn_in_trait)]
#![deny(warnings)]
#![forbid(non_snake_case, unused_extern_crates, unused_variables)]

use std::{borrow::Borrow, collections::HashMap, fmt::Debug, ops::Add, pin::Pin, rc::Rc, sync::Arc};

use dispatch_forms::forms;

/// It stands for another crate's trait, which has no forms.
trait Stream {
    type Item;
}

trait Serialize {
    fn write<W>(&self, out: W);
}

mod nb {
    pub struct Error<E>(E);
    pub type Result<T, E> = core::result::Result<T, Error<E>>;
}

#[forms]
trait Transaction {
    type Error: Debug;
    fn commit(self) -> Result<(), Self::Error>;
}

#[forms]
trait Opaque {
    fn stream(&self) -> impl Stream<Item = u8>;
    fn fallible(&self) -> Result<impl Iterator<Item = u8>, ()>;
    fn closure(&self) -> impl Fn(u8) -> u8;
    async fn later(&self) -> impl Into<String>;
    fn owned(&self) -> impl Debug + use<Self>;
}

#[forms]
trait LeavesTypesOpen {
    fn items(&self) -> impl Iterator;
    fn begin(&self) -> impl Transaction;
}

#[forms]
trait ReturnsARefusedTrait {
    fn opaque(&self) -> impl Opaque;
}

#[forms]
trait TakesProductsBack {
    type Tx: Transaction;
    fn run<T>(&self, job: impl FnOnce(&Self::Tx) -> T) -> T;
    fn each<F: Fn(&Self::Tx)>(&self, job: F);
    fn by_name(&self) -> HashMap<String, Self::Tx>;
}

#[forms]
trait BoundsAProduct {
    type Tx: Transaction;
    fn twice(&self) -> [Self::Tx; 2]
    where
        Self::Tx: Clone;
}

#[forms]
trait Lends {
    type Error: Debug;
    type Tx<'a>: Transaction<Error = Self::Error>
    where
        Self: 'a;
    type Events<'a>: Stream
    where
        Self: 'a;
    fn begin(&mut self) -> Result<Self::Tx<'_>, Self::Error>;
}

#[forms]
trait MentionsSelf: Sized {
    const ZERO: Self;
    type Owned: Borrow<Self>;
    fn merge(self, other: Self) -> Self;
    fn chain(&mut self) -> &mut Self;
    fn all(&self) -> impl Iterator<Item = Self>;
    fn from_any<T: Into<Self>>(&self, value: T);
}

#[forms]
trait Arithmetic<Rhs = Self>: Add<Rhs, Output = Self> + Copy
where
    Self: Debug,
{
    fn halve(self) -> Self;
}

#[forms]
trait AsksMoreOfSelf {
    fn cloned(&self) -> u8
    where
        Self: Clone;
    fn shown(&self) -> String
    where
        Self: Debug + 'static;
    fn first(&mut self) -> Option<Self::Item>
    where
        Self: Iterator;
}

#[forms]
trait OddReceivers {
    fn counted(self: Rc<Self>);
    fn shared(self: Arc<Self>);
    fn pinned(self: Pin<&Self>);
    fn both(self: Pin<Box<Self>>);
}

#[forms]
trait SizedDefaultWithoutDyn: Serialize {
    fn check(&self)
    where
        Self: Sized,
    {
    }
}

#[forms]
trait Middle: Transaction {}

#[forms]
trait SizedDefaultWithGrandparent: Middle {
    fn check(&self)
    where
        Self: Sized,
    {
    }
}

#[forms]
trait Copied: Clone {}

#[forms]
trait SizedDefaultOfASizedTrait: Copied {
    fn check(&self)
    where
        Self: Sized,
    {
    }
}

#[forms]
trait SizedDefaultWithTwoErrors: Transaction + NonBlocking {
    fn finish(self, _: u8)
    where
        Self: Sized,
    {
    }
}

#[forms]
trait Text: std::ops::Deref<Target = str> {
    fn words(&self) -> usize;
}

#[forms]
trait Table
where
    for<'a> &'a Self: IntoIterator,
{
    fn rows(&self) -> usize;
}

#[forms]
trait NonBlocking {
    type Error;
    fn read(&mut self) -> nb::Result<u8, Self::Error>;
}

#[forms]
trait BoxesProducts<Key> {
    type Tx: Transaction;
    fn all<T>(&self, key: Key, other: T) -> Box<dyn Iterator<Item = Self::Tx>>;
    fn soon(&self) -> impl Future<Output = Self::Tx> + 'static;
}

#[forms]
trait Tree {
    type Label;
    type Children: Iterator<Item = Self::Children>;
    type Child: Tree;
}

#[forms]
trait Unsized {
    type Target: ?Sized + Stream;
    type Builder
    where
        Self: Sized;
    fn get(&self) -> &Self::Target;
}

#[forms]
unsafe trait Vouched {
    fn len(&self) -> usize;
}

macro_rules! member {
    () => {
        fn hidden(&self);
    };
}

#[forms]
trait FromAMacro {
    member!();
}

struct Pointee;

#[forms]
trait NamesThePointee {
    fn get(&self) -> Pointee;
}

fn main() {}
