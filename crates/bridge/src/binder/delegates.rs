use std::{any, fmt, rc::Rc};

use ratatui::style::Style;

use super::Binder;
use crate::{
    error::Error,
    position::ViewType,
    row::{DynView, RowView, TextView},
};

/// The binder of one kind of row, in a list of many kinds.
pub trait Delegate<Item>: Binder<Item> {
    /// Whether `item` is of its kind.
    fn handles(&self, item: &Item) -> bool;
}

/// A binder that gives each item to the first delegate that handles it, or else to the fallback.
///
/// Each delegate has view types of its own, and never sees another's views. An item that nothing
/// takes is drawn as a disabled row that says so.
pub struct Delegates<Item> {
    kinds: Vec<Kind<Item>>,
    fallback: Option<Box<DynBinder<Item>>>,
}

type DynBinder<Item> = dyn Binder<Item, View = DynView>;

struct Kind<Item> {
    handles: Box<dyn Fn(&Item) -> bool>,
    binder: Box<DynBinder<Item>>,
}

impl<Item: 'static> Delegates<Item> {
    /// No delegates yet.
    pub fn new() -> Self {
        Self { kinds: Vec::new(), fallback: None }
    }

    /// Adds a kind of row.
    #[must_use]
    pub fn with(self, delegate: impl Delegate<Item, View: 'static> + 'static) -> Self {
        let delegate = Rc::new(delegate);
        let asked = Rc::clone(&delegate);
        self.add_kind(move |item| asked.handles(item), delegate)
    }

    /// Adds a kind of row, from a test and any binder.
    #[must_use]
    pub fn when(
        self,
        handles: impl Fn(&Item) -> bool + 'static,
        binder: impl Binder<Item, View: 'static> + 'static,
    ) -> Self {
        self.add_kind(handles, Rc::new(binder))
    }

    /// Sets the binder of every item that no delegate handles.
    #[must_use]
    pub fn fallback(self, binder: impl Binder<Item, View: 'static> + 'static) -> Self {
        Self { fallback: Some(Box::new(Erased(Rc::new(binder)))), ..self }
    }

    fn add_kind(
        mut self,
        handles: impl Fn(&Item) -> bool + 'static,
        binder: Rc<impl Binder<Item, View: 'static> + 'static>,
    ) -> Self {
        self.kinds.push(Kind { handles: Box::new(handles), binder: Box::new(Erased(binder)) });
        self
    }

    /// Tells beforehand whether anything takes `item`.
    pub fn check(&self, item: &Item) -> Result<(), Error> {
        match self.kinds.iter().any(|kind| (kind.handles)(item)) || self.fallback.is_some() {
            true => Ok(()),
            false => Err(no_delegate::<Item>()),
        }
    }

    /// The binder of `item`, and its number.
    fn choose(&self, item: &Item) -> (usize, &DynBinder<Item>) {
        match self.kinds.iter().position(|kind| (kind.handles)(item)) {
            Some(index) => (index, &*self.kinds[index].binder),
            None => (self.kinds.len(), self.fallback.as_deref().unwrap_or(&Unhandled)),
        }
    }
}

impl<Item: 'static> Binder<Item> for Delegates<Item> {
    type View = DynView;

    fn view(&self, item: &Item, recycled: Option<DynView>) -> DynView {
        self.choose(item).1.view(item, recycled)
    }

    fn drop_down_view(&self, item: &Item, recycled: Option<DynView>) -> DynView {
        self.choose(item).1.drop_down_view(item, recycled)
    }

    fn view_type(&self, item: &Item) -> ViewType {
        let (index, binder) = self.choose(item);
        binder.view_type(item).nested(index, self.kinds.len() + 1)
    }

    fn is_enabled(&self, item: &Item) -> bool {
        self.choose(item).1.is_enabled(item)
    }
}

impl<Item: 'static> Default for Delegates<Item> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Item> fmt::Debug for Delegates<Item> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Delegates").field("kinds", &self.kinds.len()).finish_non_exhaustive()
    }
}

struct Erased<B>(Rc<B>);

impl<Item, B: Binder<Item, View: 'static>> Binder<Item> for Erased<B> {
    type View = DynView;

    fn view(&self, item: &Item, recycled: Option<DynView>) -> DynView {
        erase(recycled, |view| self.0.view(item, view))
    }

    fn drop_down_view(&self, item: &Item, recycled: Option<DynView>) -> DynView {
        erase(recycled, |view| self.0.drop_down_view(item, view))
    }

    fn view_type(&self, item: &Item) -> ViewType {
        self.0.view_type(item)
    }

    fn is_enabled(&self, item: &Item) -> bool {
        self.0.is_enabled(item)
    }
}

struct Unhandled;

impl<Item> Binder<Item> for Unhandled {
    type View = DynView;

    fn view(&self, _: &Item, recycled: Option<DynView>) -> DynView {
        erase(recycled, |view| {
            let mut view = TextView::reuse(view);
            view.styled(Style::new().red(), no_delegate::<Item>());
            view
        })
    }

    fn is_enabled(&self, _: &Item) -> bool {
        false
    }
}

fn no_delegate<Item>() -> Error {
    Error::NoDelegate { item: any::type_name::<Item>() }
}

fn erase<V: RowView + 'static>(old: Option<DynView>, bind: impl FnOnce(Option<V>) -> V) -> DynView {
    DynView::rebind(old, |view| Some(bind(view))).expect("the closure always gives a view")
}
