mod cache;
mod worker;

use std::{cell::RefCell, fmt, num::NonZeroUsize};

use ratatui::style::Style;

use self::cache::Cache;
pub use self::worker::PageSource;
use super::{Adapter, Location};
use crate::{
    binder::Binder,
    error::Error,
    observer::{Change, Observers},
    position::{Position, RowId, ViewType},
    row::{OneOf, TextView},
};

/// Rows fetched from a [`PageSource`] on another thread, a page at a time, as they are shown.
///
/// A row that has yet to come is a placeholder, with no item and no id. One that failed shows the
/// error, and Enter or a click tries again. Until the count is known there is one such row.
pub struct Paged<T, B> {
    cache: RefCell<Cache<T>>,
    binder: B,
    observers: Observers,
}

type View<V> = OneOf<TextView, V>;

impl<T, B: Binder<T>> Paged<T, B> {
    /// Starts a thread for `source`. It ends when the adapter is dropped.
    pub fn new(source: impl PageSource<Item = T>, binder: B) -> Self {
        let cache = RefCell::new(Cache::new(worker::spawn(source)));
        Self { cache, binder, observers: Observers::default() }
    }

    /// Sets how many rows are fetched at once. The default is 256.
    #[must_use]
    pub fn page_size(mut self, rows: NonZeroUsize) -> Self {
        self.cache.get_mut().page_size = rows;
        self
    }

    /// Sets how many pages are kept. The one used longest ago goes first. The default is 32.
    #[must_use]
    pub fn cached_pages(mut self, pages: NonZeroUsize) -> Self {
        self.cache.get_mut().capacity = pages;
        self
    }

    /// Says that the source's data has changed, so that it is counted and fetched again.
    pub fn refresh(&self) {
        self.cache.borrow_mut().refresh();
        self.observers.notify(Change::Changed);
    }

    /// A failure that awaits [`retry`](Adapter::retry), if there is one.
    pub fn error(&self) -> Option<Error> {
        self.cache.borrow().error().cloned()
    }

    /// Reads a row if it is here, without fetching it.
    fn peek<R>(&self, position: Position, read: impl FnOnce(&(RowId, T)) -> R) -> Option<R> {
        self.cache.borrow_mut().get(position).map(read)
    }

    fn bind(
        &self,
        position: Position,
        recycled: Option<View<B::View>>,
        bind: fn(&B, &T, Option<B::View>) -> B::View,
    ) -> Option<View<B::View>> {
        let mut cache = self.cache.borrow_mut();
        if let Some((_, item)) = cache.get(position) {
            return Some(OneOf::Right(bind(&self.binder, item, recycled.and_then(OneOf::right))));
        } else if position.0 >= cache.count.unwrap_or(1) {
            return None;
        }
        let mut view = TextView::reuse(recycled.and_then(OneOf::left));
        match cache.fetch(position) {
            Some(error) => view.styled(Style::new().red(), error).push(" (Enter retries)"),
            None => view.styled(Style::new().dim(), "loading…"),
        };
        Some(OneOf::Left(view))
    }
}

impl<T: Clone, B: Binder<T>> Adapter for Paged<T, B> {
    type Item = T;
    type View = View<B::View>;

    fn len(&self) -> usize {
        self.cache.borrow().count.unwrap_or(1)
    }

    fn item(&self, position: Position) -> Option<T> {
        let item = self.peek(position, |(_, item)| item.clone());
        if item.is_none() {
            self.cache.borrow_mut().fetch(position);
        }
        item
    }

    fn view(&self, position: Position, recycled: Option<Self::View>) -> Option<Self::View> {
        self.bind(position, recycled, B::view)
    }

    fn drop_down_view(&self, position: Position, old: Option<Self::View>) -> Option<Self::View> {
        self.bind(position, old, B::drop_down_view)
    }

    fn view_type(&self, position: Position) -> ViewType {
        let loaded = self.peek(position, |(_, item)| self.binder.view_type(item).nested(1, 2));
        loaded.unwrap_or_default()
    }

    fn is_enabled(&self, position: Position) -> bool {
        let loaded = self.peek(position, |(_, item)| self.binder.is_enabled(item));
        loaded.unwrap_or(position.0 < self.len())
    }

    fn id(&self, position: Position) -> Option<RowId> {
        self.peek(position, |&(id, _)| id)
    }

    fn has_stable_ids(&self) -> bool {
        true
    }

    fn locate(&self, id: RowId, near: Position) -> Location {
        self.cache.borrow_mut().locate(id, near)
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn poll(&self) {
        let change = self.cache.borrow_mut().receive();
        change.inspect(|&change| self.observers.notify(change));
    }

    fn is_busy(&self) -> bool {
        self.cache.borrow().is_busy()
    }

    fn retry(&self) {
        if self.cache.borrow_mut().retry() {
            self.observers.notify(Change::Loaded);
        }
    }
}

impl<T, B> fmt::Debug for Paged<T, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paged").field("count", &self.cache.borrow().count).finish_non_exhaustive()
    }
}
