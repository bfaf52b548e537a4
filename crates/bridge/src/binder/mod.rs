//! Turning an item into a view. The built-in adapters hold the data, and leave this to a binder.

mod delegates;

use std::fmt::{self, Display};

use dispatch_forms::forms;

pub use self::delegates::{Delegate, Delegates};
use crate::{
    position::ViewType,
    row::{IntoRowView, RowView, TextView},
};

/// Knows how items look, and nothing of where they are kept.
#[forms]
pub trait Binder<Item: ?Sized> {
    /// What it makes.
    type View: RowView;

    /// Binds `recycled` to `item`, or makes a view if none is on offer.
    fn view(&self, item: &Item, recycled: Option<Self::View>) -> Self::View;

    /// The same for a spinner's open list.
    fn drop_down_view(&self, item: &Item, recycled: Option<Self::View>) -> Self::View {
        self.view(item, recycled)
    }

    /// Which views may be recycled for `item`.
    fn view_type(&self, _item: &Item) -> ViewType {
        ViewType::default()
    }

    /// Whether the user may select `item`.
    fn is_enabled(&self, _item: &Item) -> bool {
        true
    }
}

/// Shows each item as one line, as [`Display`] writes it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Displayed;

impl<Item: Display + ?Sized> Binder<Item> for Displayed {
    type View = TextView;

    fn view(&self, item: &Item, recycled: Option<TextView>) -> TextView {
        let mut view = TextView::reuse(recycled);
        view.push(item);
        view
    }
}

/// A binder that calls `write` with each item and an empty [`TextView`].
///
/// ```
/// let menu = bridge::VecAdapter::new(
///     [("green tea", 4)],
///     bridge::text_fn(|(name, yuan): &(&str, u32), view| {
///         view.push(name).new_line().push(format_args!("{yuan} yuan"));
///     }),
/// );
/// ```
pub fn text_fn<Item: ?Sized, F: Fn(&Item, &mut TextView)>(write: F) -> TextFn<F> {
    TextFn(write)
}

/// What [`text_fn`] returns.
#[derive(Clone, Copy)]
pub struct TextFn<F>(F);

impl<Item: ?Sized, F: Fn(&Item, &mut TextView)> Binder<Item> for TextFn<F> {
    type View = TextView;

    fn view(&self, item: &Item, recycled: Option<TextView>) -> TextView {
        let mut view = TextView::reuse(recycled);
        self.0(item, &mut view);
        view
    }
}

impl<F> fmt::Debug for TextFn<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextFn").finish_non_exhaustive()
    }
}

/// Shows items that are views themselves, such as ratatui's `Line` and `Text`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Itself;

impl<Item: IntoRowView + Clone> Binder<Item> for Itself {
    type View = Item::View;

    fn view(&self, item: &Item, _: Option<Item::View>) -> Item::View {
        item.clone().into_row_view()
    }
}

/// A binder that makes a new view of each item, such as a `Line` or a `Text`.
///
/// ```
/// use ratatui::{style::Stylize, text::Line};
///
/// let bold = bridge::view_fn(|yuan: &u32| Line::from(vec![yuan.to_string().bold(), " yuan".into()]));
/// let prices = bridge::VecAdapter::new([4, 5], bold);
/// ```
pub fn view_fn<Item: ?Sized, V: IntoRowView, F: Fn(&Item) -> V>(make: F) -> ViewFn<F> {
    ViewFn(make)
}

/// What [`view_fn`] returns.
#[derive(Clone, Copy)]
pub struct ViewFn<F>(F);

impl<Item: ?Sized, V: IntoRowView, F: Fn(&Item) -> V> Binder<Item> for ViewFn<F> {
    type View = V::View;

    fn view(&self, item: &Item, _: Option<V::View>) -> V::View {
        self.0(item).into_row_view()
    }
}

impl<F> fmt::Debug for ViewFn<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ViewFn").finish_non_exhaustive()
    }
}
