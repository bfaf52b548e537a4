//! The implementor: what a view may ask about the data.

mod filter;
mod forms;
mod from_fn;
mod headed;
mod paged;
mod search;
mod vec;

use dispatch_forms::forms;

pub use self::{
    filter::{Filter, Query},
    forms::{AnyAdapter, DynAdapter},
    from_fn::{FromFn, from_fn},
    headed::{Entry, Headed},
    paged::{PageSource, Paged},
    vec::{Delegating, VecAdapter},
};
use crate::{
    observer::Observers,
    position::{DataPosition, Position, RowId, ViewType},
    row::RowView,
};

/// Rows, as a view sees them. Three methods are required, and none may panic past the end.
#[forms]
pub trait Adapter {
    /// What a row holds. It is handed out by value, so wrap a large one in `Rc`.
    type Item;
    /// What draws a row.
    type View: RowView;

    /// How many rows there are.
    fn len(&self) -> usize;

    /// The item at `position`, unless that is past the end or has yet to load.
    fn item(&self, position: Position) -> Option<Self::Item>;

    /// Binds `recycled` to the row at `position`, or makes a view if none is on offer. Only a
    /// view of the row's own [type](Self::view_type) is offered.
    fn view(&self, position: Position, recycled: Option<Self::View>) -> Option<Self::View>;

    /// The same for a spinner's open list.
    fn drop_down_view(&self, position: Position, old: Option<Self::View>) -> Option<Self::View> {
        self.view(position, old)
    }

    /// Which views may be recycled for this row.
    fn view_type(&self, _position: Position) -> ViewType {
        ViewType::default()
    }

    /// Whether the user may select this row.
    fn is_enabled(&self, _position: Position) -> bool {
        true
    }

    /// Whether a view should show its empty view instead.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The row's id, unless it is past the end or has yet to load. By default, its position.
    fn id(&self, position: Position) -> Option<RowId> {
        (position.0 < self.len()).then_some(RowId::of_index(position.0))
    }

    /// Whether an item keeps its id when it moves.
    fn has_stable_ids(&self) -> bool {
        false
    }

    /// Where the row with `id` is now. Of several, the one nearest to `near`, where it last was.
    ///
    /// By default this reads ids outwards from `near`, so an adapter that knows should say.
    fn locate(&self, id: RowId, near: Position) -> Location {
        search::outwards(self.len(), near, |position| self.id(position) == Some(id))
    }

    /// The row that is nearest to where the [hidden](Location::Hidden) row with `id` would be.
    fn nearest(&self, _id: RowId, _near: Position) -> Option<Position> {
        None
    }

    /// Whether rows may be hidden just now. A view then keeps the focus although it is empty, so
    /// that a user whose text matches nothing can go on typing.
    fn is_filtered(&self) -> bool {
        false
    }

    /// Where the row's item is in the data. A header or footer is nowhere.
    fn data_position(&self, position: Position) -> Option<DataPosition> {
        (position.0 < self.len()).then_some(DataPosition(position.0))
    }

    /// Where it announces changes, if it ever changes.
    fn observers(&self) -> Option<&Observers> {
        None
    }

    /// Whether the [`Edit`](crate::Edit)s that its observers hear are in this adapter's positions.
    /// They are not if it passes on another's observers, and adds or reorders rows. Unless this is
    /// true, an edit counts as a change to any row.
    fn reports_edits(&self) -> bool {
        false
    }

    /// Takes in background work, briefly. A view calls this before each frame.
    fn poll(&self) {}

    /// Whether there is background work, so that another frame should follow soon.
    fn is_busy(&self) -> bool {
        false
    }

    /// Tries again whatever failed to load. A view calls this when such a row is clicked.
    fn retry(&self) {}
}

/// An adapter's answer to where a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// It is here.
    At(Position),
    /// It exists but is filtered away. It keeps its check.
    Hidden,
    /// The adapter is finding out, and will notify its observers.
    Pending,
    /// There is no such row.
    Gone,
}
