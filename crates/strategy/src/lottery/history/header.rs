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
    /// It is known to be of no use.
    Other,
    Unknown,
}

/// Words that mean something only under a name in the row above.
const QUALIFIERS: [&str; 9] =
    ["注数", "奖金", "金额", "基本", "追加", "count", "winners", "amount", "money"];

/// The columns that `cells` name, as the second row under `above` if that is not empty.
pub(super) fn read(above: &[String], cells: &[String]) -> Option<Vec<Column>> {
    let (mut top, mut name, mut columns) = (String::new(), String::new(), Vec::new());
    let text = |cells: &[String], index: usize| {
        let cell = cells.get(index).map_or(String::new(), |cell| cell.to_lowercase());
        // pandas writes this for an empty name.
        if cell.starts_with("unnamed:") { String::new() } else { cell }
    };
    let mut counted = Vec::new();
    for index in 0..cells.len().max(above.len()) {
        let (upper, own) = (text(above, index), text(cells, index));
        // A merged cell leaves its name in the first of its columns only.
        if !upper.is_empty() {
            top.clone_from(&upper);
            name.clear();
        }
        let is_count = matches!(own.parse(), Ok(1..=8));
        let is_qualifier =
            QUALIFIERS.iter().any(|word| own.starts_with(word)) && !own.contains("号码");
        if !own.is_empty() && !is_count {
            name.clone_from(&own);
        }
        let found = match column(&name) {
            _ if !top.is_empty() && (name.is_empty() || is_qualifier) => {
                column(&format!("{top} {name}"))
            }
            found => found,
        };
        let is_ball = matches!(found, Column::Balls | Column::BonusBalls);
        counted.extend((is_count && !is_ball).then_some(index));
        let is_repeat = own.is_empty() && upper.is_empty() || is_count;
        columns.push(if is_repeat && !is_ball { Column::Unknown } else { found });
    }
    // Balls may be named by their number alone, beside columns that have names.
    let has_names =
        columns.iter().any(|column| matches!(column, Column::Issue | Column::BonusBalls));
    if has_names && !columns.contains(&Column::Balls) {
        counted.into_iter().for_each(|index| columns[index] = Column::Balls);
    }
    columns.contains(&Column::Balls).then_some(columns)
}

fn column(name: &str) -> Column {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let stem: String = name.chars().filter(|c| c.is_alphabetic()).collect();
    let is = |words: &[&str]| words.contains(&stem.as_str());
    let counts = has(&["注数", "count", "winners", "bets"]);

    if name.matches(|c: char| c.is_ascii_digit()).count() > 2 && !has(&["奖"]) {
        Column::Unknown
    } else if has(&[
        "顺序", "order", "试机", "日期", "时间", "date", "time", "星期", "销售", "sales",
    ]) || has(&["和值", "跨度", "比", "sum", "span", "投注", "双色球"]) && !has(&["号码"])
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
            "drawnum",
            "lotterydrawnum",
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
        Column::Unknown
    }
}

fn tier(name: &str) -> Option<Tier> {
    let ordinal = ["first", "second", "third"].iter().position(|word| name.contains(word));
    let numeral = || NUMERALS.iter().position(|&numeral| name.contains(numeral));
    let digit = || ('1'..='9').position(|digit| name.contains(digit));
    ordinal.or_else(numeral).or_else(digit).map(|index| Tier(index as u8 + 1))
}
