//! The ways to hold an adapter: by pointer, as one of two, erased, or not at all.

use std::{fmt, rc::Rc};

use super::{Adapter, Location};
use crate::{
    observer::Observers,
    position::{DataPosition, Position, RowId, ViewType},
    row::{DynView, OneOf},
};

/// One of two adapters with the same items, chosen at run time. Nest it for more.
#[derive(Debug)]
pub enum AnyAdapter<L, R> {
    /// The first.
    Left(L),
    /// The second.
    Right(R),
}

/// Any adapter of `Item`s, whatever its views are.
pub struct DynAdapter<'a, Item>(Box<dyn Adapter<Item = Item, View = DynView> + 'a>);

impl<'a, Item> DynAdapter<'a, Item> {
    /// Erases `adapter`. Pass a reference or an `Rc` to go on editing it.
    pub fn new(adapter: impl Adapter<Item = Item, View: 'static> + 'a) -> Self {
        Self(Box::new(Erased(adapter)))
    }
}

impl<Item> fmt::Debug for DynAdapter<'_, Item> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynAdapter").field("len", &self.len()).finish_non_exhaustive()
    }
}

struct Erased<A>(A);

/// Passes on every method but the two that make views.
macro_rules! forward {
    ($($arms:tt)+) => {
        forward_each! { [$($arms)+]
            len() -> usize = 0;
            item(position: Position) -> Option<Self::Item> = None;
            view_type(position: Position) -> ViewType = ViewType::default();
            is_enabled(position: Position) -> bool = false;
            is_empty() -> bool = true;
            id(position: Position) -> Option<RowId> = None;
            has_stable_ids() -> bool = false;
            locate(id: RowId, near: Position) -> Location = Location::Gone;
            data_position(position: Position) -> Option<DataPosition> = None;
            observers() -> Option<&Observers> = None;
            poll() -> () = ();
            is_busy() -> bool = false;
            retry() -> () = ();
        }
    };
}

/// Each method's `= value` is its answer when no arm holds an adapter.
macro_rules! forward_each {
    ($arms:tt $($name:ident($($arg:ident: $type:ty),*) -> $output:ty = $absent:expr;)+) => {$(
        #[inline]
        fn $name(&self, $($arg: $type),*) -> $output {
            call!(self, $arms, $name, ($($arg),*), $absent)
        }
    )+};
}

macro_rules! call {
    ($this:ident, [$($pattern:pat => $inner:expr),+], $name:ident, $args:tt, $absent:expr) => {
        match $this {
            $($pattern => $inner.$name $args,)+
            #[allow(unreachable_patterns, reason = "only `Option` can be without an adapter")]
            _ => $absent,
        }
    };
}

/// Passes on every method, for a form whose views are those of the adapter inside.
macro_rules! forward_all {
    ($($arms:tt)+) => {
        forward!($($arms)+);
        forward_each! { [$($arms)+]
            view(position: Position, old: Option<Self::View>) -> Option<Self::View> = None;
            drop_down_view(position: Position, old: Option<Self::View>) -> Option<Self::View> = None;
        }
    };
}

macro_rules! pointers {
    ($($pointer:ty),+) => {$(
        impl<A: Adapter + ?Sized> Adapter for $pointer {
            type Item = A::Item;
            type View = A::View;
            forward_all!(adapter => **adapter);
        }
    )+};
}

pointers!(&A, Box<A>, Rc<A>);

/// `None` has no rows, for a view that gets its adapter later.
impl<A: Adapter> Adapter for Option<A> {
    type Item = A::Item;
    type View = A::View;
    forward_all!(Some(adapter) => adapter);
}

impl<Item> Adapter for DynAdapter<'_, Item> {
    type Item = Item;
    type View = DynView;
    forward_all!(Self(adapter) => adapter);
}

impl<A: Adapter<View: 'static>> Adapter for Erased<A> {
    type Item = A::Item;
    type View = DynView;
    forward!(Self(adapter) => adapter);

    fn view(&self, position: Position, old: Option<DynView>) -> Option<DynView> {
        DynView::rebind(old, |old| self.0.view(position, old))
    }

    fn drop_down_view(&self, position: Position, old: Option<DynView>) -> Option<DynView> {
        DynView::rebind(old, |old| self.0.drop_down_view(position, old))
    }
}

macro_rules! either_view {
    ($($name:ident),+) => {$(
        fn $name(&self, at: Position, old: Option<Self::View>) -> Option<Self::View> {
            match self {
                Self::Left(left) => left.$name(at, old.and_then(OneOf::left)).map(OneOf::Left),
                Self::Right(right) => right.$name(at, old.and_then(OneOf::right)).map(OneOf::Right),
            }
        }
    )+};
}

impl<L: Adapter, R: Adapter<Item = L::Item>> Adapter for AnyAdapter<L, R> {
    type Item = L::Item;
    type View = OneOf<L::View, R::View>;
    forward!(Self::Left(adapter) => adapter, Self::Right(adapter) => adapter);
    either_view!(view, drop_down_view);
}
