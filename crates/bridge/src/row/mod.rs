//! What an adapter makes for a row, and a view draws.

mod text;
mod widgets;

use std::{any::Any, fmt};

use dispatch_forms::{enum_form, forms, forward};
use ratatui::{buffer::Buffer, layout::Rect};

pub use self::{
    text::TextView,
    widgets::{IntoRowView, RichText},
};

/// One row, bound to its data and ready to draw. Once it leaves the screen it is offered back to
/// the adapter, to be bound to another.
#[forms]
pub trait RowView {
    /// Draws the whole row. `area` is not empty, lies within `buf` and is as tall as asked for.
    fn render(&self, area: Rect, buf: &mut Buffer);

    /// How many lines it needs at `width`. Zero counts as one.
    fn height(&self, _width: u16) -> u16 {
        1
    }

    /// Draws as much as fits, leaving out the first `skip` lines. By default the whole row is
    /// drawn aside and a part copied, so a very tall view should do better.
    fn render_part(&self, skip: u16, area: Rect, buf: &mut Buffer) {
        let mut whole = Buffer::empty(Rect::new(0, 0, area.width, self.height(area.width).max(1)));
        let height = whole.area.height;
        let lines = || (skip..height).zip(area.top()..area.bottom());
        let cells = || lines().flat_map(|y| (0..area.width).map(move |x| (x, y)));
        // What lies beneath, such as a background, must show through as it does for whole rows.
        for (x, (inner, outer)) in cells() {
            whole[(x, inner)].clone_from(&buf[(area.x + x, outer)]);
        }
        self.render(whole.area, &mut whole);
        for (x, (inner, outer)) in cells() {
            buf[(area.x + x, outer)].clone_from(&whole[(x, inner)]);
        }
    }

    /// What a view calls to draw the row. Override it to look different when selected or checked.
    /// By default it calls [`render`](Self::render), or [`render_part`](Self::render_part) for a
    /// row that is partly off screen.
    fn render_with(&self, state: RowState, area: Rect, buf: &mut Buffer) {
        match state.is_cut {
            true => self.render_part(state.skip, area, buf),
            false => self.render(area, buf),
        }
    }
}

/// How a row stands as it is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowState {
    pub(crate) is_selected: bool,
    pub(crate) is_checked: bool,
    pub(crate) skip: u16,
    pub(crate) is_cut: bool,
}

impl RowState {
    /// Whether the highlight is on it.
    pub fn is_selected(self) -> bool {
        self.is_selected
    }

    /// Whether it is checked.
    pub fn is_checked(self) -> bool {
        self.is_checked
    }

    /// How many of its lines are above the top edge, and must be left out.
    pub fn skip(self) -> u16 {
        self.skip
    }
}

/// Which of a row's two looks is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Face {
    /// In a list, a grid or a closed spinner.
    #[default]
    Normal,
    /// In a spinner's open list.
    DropDown,
}

/// The view of an adapter that has rows of two sorts.
#[enum_form(RowView)]
#[derive(Clone, Debug)]
pub enum OneOf<L, R> {
    /// The first sort.
    Left(L),
    /// The second sort.
    Right(R),
}

impl<L, R> OneOf<L, R> {
    pub(crate) fn left(self) -> Option<L> {
        if let Self::Left(view) = self { Some(view) } else { None }
    }

    pub(crate) fn right(self) -> Option<R> {
        if let Self::Right(view) = self { Some(view) } else { None }
    }
}

/// Any view, with its type erased.
pub struct DynView(Box<dyn Held>);

/// An `Option` of a view, so that the view can be rebound by value and its box kept.
trait Held: Any {
    fn view(&self) -> &dyn RowView;
}

impl<V: RowView + 'static> Held for Option<V> {
    fn view(&self) -> &dyn RowView {
        self.as_ref().expect("`rebind` refills the box or drops it")
    }
}

impl DynView {
    /// Calls `bind` with the view in `recycled`, if that is a `V`.
    pub(crate) fn rebind<V: RowView + 'static>(
        mut recycled: Option<Self>,
        bind: impl FnOnce(Option<V>) -> Option<V>,
    ) -> Option<Self> {
        let held = recycled.as_mut().map(|view| &mut *view.0 as &mut dyn Any);
        match held.and_then(|held| held.downcast_mut::<Option<V>>()) {
            Some(held) => {
                *held = Some(bind(held.take())?);
                recycled
            }
            None => Some(Self(Box::new(Some(bind(None)?)))),
        }
    }
}

impl fmt::Debug for DynView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynView").finish_non_exhaustive()
    }
}

#[forward(Self(held) => held.view())]
impl RowView for DynView {}

/// Draws `view` in as much of `area` as it needs and `buf` has.
pub(crate) fn draw(
    view: &impl RowView,
    height: u16,
    state: RowState,
    area: Rect,
    buf: &mut Buffer,
) {
    let area = Rect { height: area.height.min(height.saturating_sub(state.skip)), ..area };
    let area = area.intersection(buf.area);
    if !area.is_empty() {
        view.render_with(RowState { is_cut: area.height != height, ..state }, area, buf);
    }
}
