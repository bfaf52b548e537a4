//! What steady scrolling makes: views, and allocations of any kind.

#[path = "views/contenders.rs"]
mod contenders;

use std::{alloc::System, cell::Cell};

use bridge::{Binder, Displayed, DynAdapter, TextView};
use ratatui::buffer::Buffer;
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use support::{Bench, Unit, probe};

use crate::contenders::{Data, Move, SCREEN, ftable, list, ours, texts, widget_list};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const FRAMES: usize = 500;

/// Counts the times that there was no view to recycle.
struct Counting(Cell<usize>);

impl Binder<usize> for Counting {
    type View = TextView;

    fn view(&self, item: &usize, recycled: Option<TextView>) -> TextView {
        self.0.set(self.0.get() + usize::from(recycled.is_none()));
        Displayed.view(item, recycled)
    }
}

fn main() {
    support::run(&[scrolling]);
}

fn scrolling(_: &mut Bench) {
    let mut buf = Buffer::empty(SCREEN);
    let made = Counting(Cell::new(0));
    let mut counted = ours(bridge::from_fn(10_000_000, |n| n, &made));
    (0..100).for_each(|_| counted(Move::Down, &mut buf));
    made.0.set(0);
    (0..10_000).for_each(|_| counted(Move::Down, &mut buf));
    probe::record("views/new views", "ListView", made.0.get() as f64, Unit::Count);

    let data = Data { texts: &texts("green tea"), len: 1000 };
    for (name, mut contender) in [
        ("ListView", ours(data.adapter())),
        ("ListView, dyn", ours(DynAdapter::new(data.adapter()))),
        ("rat-ftable", ftable(data)),
        ("ratatui List", list(data)),
        ("tui-widget-list", widget_list(data)),
    ] {
        let mut scroll = |frames| (0..frames).for_each(|_| contender(Move::Down, &mut buf));
        scroll(200);
        let allocations = probe::allocations(ALLOCATOR, || scroll(FRAMES));
        probe::record("views/allocations", name, allocations as f64 / FRAMES as f64, Unit::Count);
    }
}
