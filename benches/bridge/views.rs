//! One frame of a list: as the rows grow, beside other libraries, and in each form.

#[path = "views/contenders.rs"]
mod contenders;

use std::hint::black_box;

use bridge::{
    Adapter, AnyAdapter, DataPosition, Displayed, DynAdapter, Filter, ListLayout, ListView,
    Transcript, VecAdapter,
};
use ratatui::{buffer::Buffer, widgets::Widget};
use support::Bench;

use crate::contenders::{Contender, Data, Move, SCREEN, ftable, list, ours, texts, widget_list};

const ENGLISH: &str = "green tea with a little sugar and no ice, for table";
const CHINESE: &str = "杭州龙井绿茶，少糖，不加冰，送到桌号";

/// Each frame scrolls by a row, but for the 50 in 1,000 that follow a return to the top.
fn scroll(frame: usize) -> Move {
    if frame.is_multiple_of(1000) { Move::Home } else { Move::Down }
}

/// Each frame shows 50 rows that the last did not.
fn jump(frame: usize) -> Move {
    if frame.is_multiple_of(2) { Move::Home } else { Move::End }
}

fn main() {
    support::run(&[sizes, edits, peers, forms]);
}

fn sizes(bench: &mut Bench) {
    let texts = &texts(ENGLISH);
    for (job, moves) in [("size, scrolling", scroll as fn(_) -> _), ("size, jumping", jump)] {
        let sizes = [("1,000 rows", 1000), ("10 million rows", 10_000_000)];
        let all = sizes.map(|(name, len)| (name, ours(Data { texts, len }.adapter())));
        compare(bench, job, moves, all);
    }
}

type Log<'a> = VecAdapter<&'a str, Displayed>;

fn edits(bench: &mut Bench) {
    fn roll<'a>(log: &Log<'a>) {
        log.push(log.remove(DataPosition::new(0)).unwrap());
    }
    fn roll_back<'a>(log: &Log<'a>) {
        let last = log.remove(DataPosition::new(log.len() - 1)).unwrap();
        log.insert(DataPosition::new(0), last).unwrap();
    }
    fn update(log: &Log<'_>) {
        log.update(DataPosition::new(log.len() / 2), |_| ()).unwrap();
    }

    let texts = &texts(ENGLISH);
    for (job, edit, is_filtered) in [
        ("edit, log", roll as fn(&Log<'_>), false),
        ("edit, filtered log", roll, true),
        ("edit, filtered feed", roll_back, true),
        ("edit, filtered update", update, true),
    ] {
        let mut timed = bench.job(&format!("views/{job}"), 1).seconds(3);
        // Under `cargo test` the build is not optimised, and only the results matter.
        let most = if cfg!(debug_assertions) { 10_000 } else { 10_000_000 };
        for (name, len) in [("1,000 rows", 1000), ("10 million rows", most)] {
            let filter = Filter::new(Log::new(
                texts.iter().map(String::as_str).cycle().take(len),
                Displayed,
            ));
            if is_filtered {
                filter.set(|text| text.ends_with('7'));
            }
            let mut list =
                ListView::with_layout(filter, ListLayout::default().transcript(Transcript::Always));
            let mut buf = Buffer::empty(SCREEN);
            while list.is_busy() {
                list.render(SCREEN, &mut buf);
            }
            edit(list.adapter().source());
            assert_eq!(
                (list.count(), list.is_busy()),
                (if is_filtered { len / 10 } else { len }, false)
            );
            timed = timed.with(name, move || {
                edit(list.adapter().source());
                list.render(SCREEN, black_box(&mut buf));
            });
        }
        timed.run();
    }
}

fn peers(bench: &mut Bench) {
    let (english, chinese) = (texts(ENGLISH), texts(CHINESE));
    for (job, len) in [("a thousand rows", 1000), ("a million rows", 1_000_000)] {
        let data = Data { texts: &english, len };
        let all = [
            ("ListView", ours(data.adapter())),
            ("rat-ftable", ftable(data)),
            ("ratatui List", list(data)),
            ("tui-widget-list", widget_list(data)),
        ];
        compare(bench, job, scroll, all);
    }
    for (job, texts, moves) in [
        ("English, scrolling", &english, scroll as fn(_) -> _),
        ("English, jumping", &english, jump),
        ("Chinese, scrolling", &chinese, scroll),
        ("Chinese, jumping", &chinese, jump),
    ] {
        let data = Data { texts, len: 10_000_000 };
        compare(
            bench,
            job,
            moves,
            [("ListView", ours(data.adapter())), ("rat-ftable", ftable(data))],
        );
    }
}

fn forms(bench: &mut Bench) {
    let data = Data { texts: &texts(ENGLISH), len: 10_000_000 };
    for (job, moves) in [("form, scrolling", scroll as fn(_) -> _), ("form, jumping", jump)] {
        let either = match black_box(true) {
            true => AnyAdapter::Left(data.adapter()),
            false => AnyAdapter::Right(Some(data.adapter())),
        };
        let all = [
            ("static", ours(data.adapter())),
            ("enum", ours(either)),
            ("dyn", ours(black_box(DynAdapter::new(data.adapter())))),
        ];
        compare(bench, job, moves, all);
    }
}

fn compare<const N: usize>(
    bench: &mut Bench,
    job: &str,
    moves: fn(usize) -> Move,
    contenders: [(&str, Contender<'_>); N],
) {
    let mut timed = bench.job(&format!("views/{job}"), 1).seconds(3);
    let mut expected = None;
    for (name, mut contender) in contenders {
        let mut buf = Buffer::empty(SCREEN);
        for step in [Move::Home, Move::End] {
            buf.reset();
            contender(step, &mut buf);
        }
        let shown: String = buf.content.iter().map(|cell| cell.symbol()).collect();
        assert!(shown.contains("0999 "), "{name} does not show the last row");
        assert_eq!(&shown, expected.get_or_insert_with(|| shown.clone()), "{name}");

        let mut frame = 0;
        timed = timed.with(name, move || {
            contender(moves(frame), black_box(&mut buf));
            frame += 1;
        });
    }
    timed.run();
}
