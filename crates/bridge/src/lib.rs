//! Bridge: views that lay out and navigate, over adapters that know the data.
//!
//! An [`AdapterView`] never owns rows. It asks an [`Adapter`] for the few that are on screen, so a
//! frame costs the same for ten rows and ten million, and it remembers rows by [`RowId`], so the
//! user keeps their place when the data changes. [`ListView`], [`GridView`] and [`Spinner`] work
//! with every adapter, and either side can be extended from outside.
//!
//! The price is shared, mutable state: the program and its views hold the same adapter, by `&` or
//! `Rc`, and edit it through `&self`. So both stay on one thread; [`Paged`] fetches on another.
//!
//! ```
//! use bridge::{Displayed, Input, ListView, VecAdapter};
//! use ratatui::{buffer::Buffer, layout::Rect, widgets::Widget};
//!
//! let teas = VecAdapter::new(["oolong", "green", "black"], Displayed);
//! let mut list = ListView::new(&teas);
//! list.handle(Input::End);
//! teas.sort_by(Ord::cmp);
//! assert_eq!(list.selected_item(), Some("black"));
//!
//! // In an application: `frame.render_widget(&mut list, area)`.
//! let mut screen = Buffer::empty(Rect::new(0, 0, 10, 3));
//! list.render(screen.area, &mut screen);
//! assert_eq!(screen[(0, 0)].symbol(), "b");
//! ```

mod adapter;
mod binder;
mod edit;
mod error;
mod observer;
mod position;
mod row;
mod view;

#[cfg(feature = "example")]
#[doc(hidden)]
#[path = "../examples/bridge.rs"]
pub mod example;

pub use self::{
    adapter::{
        Adapter, AnyAdapter, Delegating, DynAdapter, Entry, Filter, FromFn, Headed, Location,
        PageSource, Paged, Query, VecAdapter, from_fn,
    },
    binder::{Binder, Delegate, Delegates, Displayed, Itself, TextFn, ViewFn, text_fn, view_fn},
    edit::Edit,
    error::Error,
    observer::{Change, Observers, Subscription},
    position::{DataPosition, Position, Row, RowId, ViewType},
    row::{DynView, Face, IntoRowView, OneOf, RichText, RowState, RowView, TextView},
    view::{
        AdapterView, AnyLayout, ChoiceMode, GridLayout, GridView, Input, ListLayout, ListView,
        Outcome, Rows, SelectionEvent, Spinner, SpinnerLayout, Stretch, Transcript, Update,
        ViewLayout,
    },
};
