//! Telling what a line is, when it is not simply a ticket.

use products::lottery::{Game, Terms, Ticket};

use crate::lottery::NumbersError;

/// Words that change what a ticket costs or wins.
const MONEY_WORDS: [&str; 15] = [
    "倍", "追加", "胆", "拖", "全包", "直选", "单选", "组选", "组三", "组六", "任选", "和值",
    "和数", "前二", "前三",
];

/// How the small print of a paper ticket starts.
const SMALL_PRINT: [&str; 18] = [
    "中国",
    "体彩",
    "福彩",
    "福利彩票",
    "体育彩票",
    "感谢",
    "公益",
    "站号",
    "站点",
    "站地址",
    "地址",
    "机号",
    "流水号",
    "序列号",
    "销售",
    "开奖日",
    "开奖时间",
    "兑奖",
];

/// The label that starts one line of a ticket which takes several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label {
    pub(super) zone: Option<usize>,
    pub(super) role: Option<char>,
}

impl Label {
    pub(super) fn of(text: &str) -> Option<Self> {
        const ZONES: [&[&str]; 3] = [
            &["红", "前区", "基本", "百位", "第一位"],
            &["蓝", "篮", "后区", "十位", "第二位", "+"],
            &["个位", "第三位"],
        ];
        let is_row_label = |c: char| (c.is_ascii() && c != '+') || matches!(c, '①'..='⑳' | '【');
        let words = text.trim_start_matches(is_row_label);
        if text[..text.len() - words.len()].matches(|c: char| c.is_ascii_digit()).count() > 2 {
            return None;
        }
        let words = words.split(|c: char| c.is_ascii_digit()).next()?;
        let words =
            words.split_once('注').map_or(words, |(_, rest)| rest.trim_start_matches([' ', ':']));
        let zone = ZONES.iter().position(|names| names.iter().any(|name| words.starts_with(name)));
        let role = words.chars().find(|c| matches!(c, '胆' | '拖'));
        let has_label =
            zone.is_some() || (words.starts_with(['胆', '拖']) && !words.contains("胆拖"));
        has_label.then_some(Self { zone, role })
    }
}

/// The tickets on a line, of which `;` and `^` may split several.
pub(super) fn tickets(
    game: Game,
    text: &str,
    play: &Terms,
) -> Result<Vec<(Ticket, Terms)>, NumbersError> {
    Ticket::parse_under(game, text, play).map(|one| vec![one]).or_else(|error| {
        let parts =
            text.split([';', '^', '；']).filter(|part| part.contains(char::is_alphanumeric));
        let several: Result<Vec<_>, _> =
            parts.map(|part| Ticket::parse_under(game, part, play)).collect();
        several.ok().filter(|tickets| !tickets.is_empty()).ok_or(error)
    })
}

/// What follows the mark of a comment.
pub(super) fn comment(text: &str) -> Option<&str> {
    text.strip_prefix('#').or_else(|| text.strip_prefix("//"))
}

/// The rest of a row whose first cell counts the rows, as `#12` does.
pub(super) fn after_row_number(text: &str) -> Option<&str> {
    let digits = text.strip_prefix('#')?;
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_cell =
        rest.starts_with('\t') || (rest.starts_with([',', ';']) && rest.contains([' ', '"']));
    (is_cell && rest.len() < digits.len()).then(|| &rest[1..])
}

/// Whether this is a row of a paper ticket that holds no bet, such as `B. -- -- --`.
pub(super) fn is_unused_row(text: &str) -> bool {
    text.contains("--") && text.matches(char::is_alphanumeric).count() == 1
}

pub(super) fn is_bare_numbers(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_digit() || " \t,、".contains(c))
}

/// Whether this is the result of a draw, which a paper ticket may quote.
pub(super) fn is_result(text: &str) -> bool {
    ["上期", "开奖号码", "中奖号码"].iter().any(|word| text.contains(word))
}

/// Whether these words start a paper ticket.
pub(super) fn opens_paper(game: Game, text: &str) -> bool {
    ["单式", "复式", "胆拖", "玩法", game.name(), game.short_name()]
        .iter()
        .any(|word| text.contains(word))
}

pub(super) fn is_small_print(text: &str) -> bool {
    let is_serial = text.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | ' '))
        && text.split('-').filter(|group| group.len() >= 4 && !group.contains(' ')).count() >= 3;
    let is_known = SMALL_PRINT.iter().any(|word| text.starts_with(word));
    (is_serial
        || (is_known && (numbers(text).count() < 7 || text.contains(':')) && !text.contains('+')))
        && !changes_money(text)
}

/// Whether the line is too far from a ticket to be a mistyped one.
pub(super) fn is_title(game: Game, text: &str) -> bool {
    let text = &text.replace(game.short_name(), "game");
    let is_year = |run: &str| matches!(run.len(), 4 | 5 | 7) && run.starts_with('2');
    // A month and a day, unless one number can be a whole ticket.
    let allowed =
        if matches!(game, Game::Fc3d | Game::Fj115) && !text.contains('年') { 0 } else { 2 };
    let others: Vec<_> = numbers(text).filter(|run| !is_year(run)).collect();
    text.matches(char::is_alphabetic).count() >= 2
        && others.len() <= allowed
        && others.iter().all(|run| run.len() <= 2)
        && !changes_money(text)
}

/// The draw that a title names, as terms.
pub(super) fn draw_in_title(game: Game, text: &str) -> Option<Terms> {
    let named = |(at, _)| {
        let before: &str = &text[..at];
        let digits = before.rsplit(|c: char| !c.is_ascii_digit()).next()?;
        Terms::parse(game, &format!("第{digits}期")).ok()
    };
    text.match_indices('期').find_map(named)
}

fn changes_money(text: &str) -> bool {
    let is_count = |c: char| c.is_ascii_digit() || "一二两三四五六七八九十".contains(c);
    let counts_draws = text.match_indices('期').any(|(at, _)| {
        let before = text[..at].trim_end();
        let head = before.trim_end_matches(is_count);
        matches!(before[head.len()..].chars().count(), 1..=3) && !head.ends_with(['第', '年'])
    });
    let is_times = |word: &str| {
        let number = word.strip_prefix(['x', 'X', '×', '*']).or(word.strip_suffix(['x', 'X']));
        number.is_some_and(|number| number.parse::<u8>().is_ok())
    };
    let mut words = text.split(|c: char| !(c.is_ascii_alphanumeric() || "×*".contains(c)));
    counts_draws || words.any(is_times) || MONEY_WORDS.iter().any(|word| text.contains(word))
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty())
}
