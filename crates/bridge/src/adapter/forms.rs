//! The ways to hold an adapter: as one of two, erased, or not at all.
//!
//! A recycled view comes back as an argument, so these forms are written with `#[forward]`.

use std::{fmt, marker::PhantomData};

use dispatch_forms::forward;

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

#[forward(Self::Left(adapter) => adapter, Self::Right(adapter) => adapter)]
impl<L: Adapter, R: Adapter<Item = L::Item>> Adapter for AnyAdapter<L, R> {
    type Item = L::Item;
    type View = OneOf<L::View, R::View>;

    fn view(&self, at: Position, old: Option<Self::View>) -> Option<Self::View> {
        match self {
            Self::Left(left) => left.view(at, old.and_then(OneOf::left)).map(OneOf::Left),
            Self::Right(right) => right.view(at, old.and_then(OneOf::right)).map(OneOf::Right),
        }
    }

    fn drop_down_view(&self, at: Position, old: Option<Self::View>) -> Option<Self::View> {
        match self {
            Self::Left(left) => left.drop_down_view(at, old.and_then(OneOf::left)).map(OneOf::Left),
            Self::Right(right) => {
                right.drop_down_view(at, old.and_then(OneOf::right)).map(OneOf::Right)
            }
        }
    }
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

#[forward(Self(adapter) => adapter)]
impl<Item> Adapter for DynAdapter<'_, Item> {
    type Item = Item;
    type View = DynView;
}

/// Boxes the views of its adapter.
struct Erased<A>(A);

#[forward(Self(adapter) => adapter)]
impl<A: Adapter<View: 'static>> Adapter for Erased<A> {
    type Item = A::Item;
    type View = DynView;

    fn view(&self, position: Position, old: Option<DynView>) -> Option<DynView> {
        DynView::rebind(old, |old| self.0.view(position, old))
    }

    fn drop_down_view(&self, position: Position, old: Option<DynView>) -> Option<DynView> {
        DynView::rebind(old, |old| self.0.drop_down_view(position, old))
    }
}

/// `None` has no rows, for a view that gets its adapter later.
#[forward(Some(adapter) => adapter, None => &Absent::<A>(PhantomData))]
impl<A: Adapter> Adapter for Option<A> {
    type Item = A::Item;
    type View = A::View;
}

/// Answers in place of an `A` that is not there.
struct Absent<A>(PhantomData<A>);

impl<A: Adapter> Adapter for Absent<A> {
    type Item = A::Item;
    type View = A::View;

    fn len(&self) -> usize {
        0
    }

    fn item(&self, _: Position) -> Option<A::Item> {
        None
    }

    fn view(&self, _: Position, _: Option<A::View>) -> Option<A::View> {
        None
    }

    fn is_enabled(&self, _: Position) -> bool {
        false
    }
}
