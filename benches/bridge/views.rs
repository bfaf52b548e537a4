//! One frame of a list, beside other libraries.

#[path = "views/contenders.rs"]
mod contenders;

use std::hint::black_box;

use ratatui::buffer::Buffer;
use support::Bench;

use crate::contenders::{Data, Move, SCREEN, ftable, list, ours, texts, widget_list};

const ENGLISH: &str = "green tea with a little sugar and no ice, for table";
const CHINESE: &str = "杭州龙井绿茶，少糖，不加冰，送到桌号";

fn main() {
    support::run(&[
        |bench| frame(bench, "1,000 rows", ENGLISH, 1000),
        |bench| frame(bench, "1,000 rows of Chinese", CHINESE, 1000),
        |bench| frame(bench, "a million rows", ENGLISH, support::size(1_000_000)),
    ]);
}

fn frame(bench: &mut Bench, row: &str, words: &str, len: usize) {
    let data = Data { texts: &texts(words), len };
    let mut job = bench.job(&format!("views/{row}"), 1).seconds(if len > 1000 { 12 } else { 3 });
    let mut expected = None;
    for (name, mut contender) in [
        ("ListView", ours(data.adapter())),
        ("rat-ftable", ftable(data)),
        ("ratatui List", list(data)),
        ("tui-widget-list", widget_list(data)),
    ] {
        let mut buf = Buffer::empty(SCREEN);
        for step in [Move::Home, Move::End] {
            buf.reset();
            contender(step, &mut buf);
        }
        let shown: String = buf.content.iter().map(|cell| cell.symbol()).collect();
        assert!(shown.contains("0999 "), "{name} does not show the last row");
        assert_eq!(&shown, expected.get_or_insert_with(|| shown.clone()), "{name}");

        // Each frame scrolls by a row, but for the 50 in 1,000 that follow a return to the top.
        let mut moves = (0..1000).map(|n| if n == 0 { Move::Home } else { Move::Down }).cycle();
        job = job.with(name, move || contender(moves.next().unwrap(), black_box(&mut buf)));
    }
    job.run();
}
