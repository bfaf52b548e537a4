//! What each column of a history holds, by its name.

use crate::lottery::prize::{NUMERALS, Tier};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Issue,
    /// The main balls, or all of them.
    Balls,
    BonusBalls,
    /// The pool that the draw left.
    Pool,
    Prize(Tier),
    ExtraPrize(Tier),
    FuyunBets,
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Header {
    names: Vec<String>,
    pub(super) columns: Vec<Column>,
}

impl Header {
    /// Reads a header that names the draw number and the balls, or a second row under `above`.
    pub(super) fn read(cells: &[String], above: Option<&Self>) -> Option<Self> {
        // A merged cell leaves its name in the first of its columns only.
        let mut name = String::new();
        let names = cells.iter().map(|cell| {
            if !cell.is_empty() {
                name = cell.to_lowercase();
            }
            name.clone()
        });
        Self::named(names.collect()).or_else(|| {
            let above = &above?.names;
            let joined = (0..cells.len().max(above.len())).map(|index| {
                let top = above.get(index).or(above.last()).map_or("", String::as_str);
                format!("{top} {}", cells.get(index).map_or("", String::as_str).to_lowercase())
            });
            Self::named(joined.collect())
        })
    }

    fn named(names: Vec<String>) -> Option<Self> {
        let columns: Vec<_> = names.iter().map(|name| column(name.trim())).collect();
        let usable = columns.contains(&Column::Issue) && columns.contains(&Column::Balls);
        usable.then_some(Self { names, columns })
    }
}

fn column(name: &str) -> Column {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let stem: String = name.chars().filter(|c| c.is_alphabetic()).collect();
    let is = |words: &[&str]| words.contains(&stem.as_str());
    let counts = has(&["注数", "count", "winners", "bets"]);

    if has(&["顺序", "order", "试机", "日期", "时间", "date", "time", "星期", "销售", "sales"])
    {
        Column::Other
    } else if has(&["奖池", "pool"]) {
        Column::Pool
    } else if has(&["福运", "fuyun"]) {
        if counts { Column::FuyunBets } else { Column::Other }
    } else if has(&["等奖", "prize"]) {
        let is_amount =
            !counts && has(&["奖金", "金额", "money", "amount"]) && !has(&["总", "total"]);
        match tier(name).filter(|_| is_amount) {
            Some(tier) if has(&["追加", "extra"]) => Column::ExtraPrize(tier),
            Some(tier) => Column::Prize(tier),
            None => Column::Other,
        }
    } else if has(&["期号", "期数", "期次", "issue"])
        || is(&[
            "期",
            "开奖期",
            "term",
            "period",
            "expect",
            "draw",
            "drawno",
            "drawnumber",
            "drawid",
        ])
    {
        Column::Issue
    } else if has(&["蓝", "篮", "后区", "特别", "特殊", "blue", "back", "special", "bonus"])
    {
        Column::BonusBalls
    } else if has(&["红", "前区", "基本", "号码", "球", "百位", "十位", "个位"])
        || has(&["front", "ball", "number", "result", "digit", "basic"])
        || is(&["red", "reds", "n", "r", "d", "num", "opencode", "开奖号", "奖号", "开奖结果"])
    {
        Column::Balls
    } else if is(&["b"]) {
        Column::BonusBalls
    } else {
        Column::Other
    }
}

fn tier(name: &str) -> Option<Tier> {
    let ordinal = ["first", "second", "third"].iter().position(|word| name.contains(word));
    let numeral = || NUMERALS.iter().position(|&numeral| name.contains(numeral));
    let digit = || ('1'..='9').position(|digit| name.contains(digit));
    ordinal.or_else(numeral).or_else(digit).map(|index| Tier(index as u8 + 1))
}
