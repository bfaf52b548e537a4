//! From text to numbers, signs and labels. Terms such as `5倍` are taken out on the way.

use super::terms::{Terms, digits, starts_with_ball, times, unexpected};
use crate::lottery::{Error, Game, error::excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A run of digits, or [`ALL`].
    Digits(&'a str),
    /// A sign that splits zones or positions.
    Mark(char),
    /// The edge of a spreadsheet's cell, which splits zones if nothing else does.
    Cell(char),
    /// A label that names a zone by its index.
    Zone(usize),
    /// 胆
    Bankers,
    /// 拖
    Drags,
    /// `#` or `$`
    EndOfBankers,
}

/// Stands for every number of its zone.
pub(super) const ALL: &str = "全包";

/// What a ticket calls itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Single,
    Compound,
    Bankers,
}

#[derive(Default)]
pub(super) struct Scan<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) terms: Terms,
    pub(super) kind: Option<Kind>,
}

/// 复试 is a common misspelling.
const KINDS: [(&str, Kind); 4] = [
    ("单式", Kind::Single),
    ("复式", Kind::Compound),
    ("复试", Kind::Compound),
    ("胆拖", Kind::Bankers),
];

/// Words that add nothing to the numbers.
const FILLERS: [&str; 10] =
    ["投注", "开奖", "号码", "号", "票", "码", "共", "机选", "自选", "连续"];

/// Longer labels come first. 篮 is a common misspelling.
const ZONE_LABELS: [&[&str]; 2] = [
    &["红色球", "红球", "红区", "红单", "红复", "红", "前区", "前", "基本"],
    &["蓝色球", "蓝球", "蓝区", "蓝单", "蓝复", "蓝", "篮球", "篮", "后区", "后", "特别"],
];

const POSITION_LABELS: [&[&str]; 3] =
    [&["百位", "第一位"], &["十位", "第二位"], &["个位", "第三位"]];

impl Token<'_> {
    pub(super) fn is_sign(self) -> bool {
        matches!(self, Self::Mark(_) | Self::Cell(_))
    }
}

pub(super) fn scan(game: Game, text: &str) -> Result<Scan<'_>, Error> {
    let (mut scan, mut rest) = (Scan::default(), text);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let token;
        (token, rest) = match first {
            // `1.5` is a mistake; `1.5.8` is a list.
            '.' if text.matches('.').count() == 1 && !after.trim().is_empty() => {
                return Err(unexpected(rest));
            }
            ' ' | ',' | '、' | '.' | '。' | '\'' | ')' | '\r' | '\n' => (None, after),
            '+' | '-' | '|' | ':' | '@' => (Some(Token::Mark(first)), after),
            '\t' | ';' | '"' | '[' | ']' | '【' | '】' => (Some(Token::Cell(first)), after),
            '#' | '$' => (Some(Token::EndOfBankers), after),
            '(' => (None, scan.parentheses(rest)?),
            _ => scan.word(game, rest)?,
        };
        scan.tokens.extend(token);
    }
    Ok(scan)
}

impl<'a> Scan<'a> {
    /// Numbers in parentheses are bankers at the start of a zone. After the last ball they are the
    /// multiple, as paper tickets print it.
    fn parentheses(&mut self, text: &'a str) -> Result<&'a str, Error> {
        let (inside, after) = text[1..].split_once(')').ok_or_else(|| unexpected(text))?;
        if !inside.replace('、', " ").is_ascii() || !starts_with_ball(inside.trim()) {
            return Ok(&text[1..]);
        }
        let runs: Vec<_> = inside.split([' ', ',', '、']).filter(|run| !run.is_empty()).collect();
        let last = self.tokens.iter().rfind(|token| !matches!(token, Token::Cell(_)));
        let is_last = !starts_with_ball(after.trim_start_matches(|c: char| !c.is_alphanumeric()));
        match (last, &runs[..]) {
            _ if !runs.iter().all(|run| digits(run).1.is_empty()) => {}
            (Some(Token::Digits(_)), [run]) if is_last => {
                if times(&mut self.terms.multiple, run.parse().unwrap_or(u64::MAX), '倍')? {
                    return Ok(after);
                }
            }
            (Some(Token::Digits(_)), _) => {}
            _ => {
                self.tokens.push(Token::Bankers);
                self.tokens.extend(runs.into_iter().map(Token::Digits));
                self.tokens.push(Token::Drags);
                return Ok(after);
            }
        }
        Err(Error::Unexpected(excerpt(&text[..text.len() - after.len()])))
    }

    fn word(&mut self, game: Game, text: &'a str) -> Result<(Option<Token<'a>>, &'a str), Error> {
        let strip = |words: &[&str]| words.iter().find_map(|word| text.strip_prefix(word));
        let labels: &[_] = match game {
            Game::Ssq | Game::Dlt | Game::Qlc => &ZONE_LABELS,
            Game::Fc3d | Game::Fj115 => &POSITION_LABELS,
        };
        let zone =
            || labels.iter().enumerate().find_map(|(zone, words)| Some((zone, strip(words)?)));
        let kind = || KINDS.iter().find_map(|&(word, kind)| Some((kind, strip(&[word])?)));
        Ok(if starts_with_ball(text) {
            let (digits, rest) = digits(text);
            (Some(Token::Digits(digits)), rest)
        } else if let Some((zone, rest)) = zone() {
            (Some(Token::Zone(zone)), rest)
        } else if let Some(rest) = self.terms.take(game, text, self.tokens.is_empty())? {
            (None, rest)
        } else if let Some((kind, rest)) = kind() {
            self.kind = Some(kind);
            (None, rest.trim_start_matches(':'))
        } else if let Some(rest) = strip(&FILLERS) {
            (None, rest.trim_start_matches(':'))
        } else if let Some(rest) = strip(&["全拖"]) {
            self.tokens.push(Token::Drags);
            (Some(Token::Digits(ALL)), rest)
        } else if let Some(rest) = strip(&[ALL, "全选", "全"]) {
            (Some(Token::Digits(ALL)), rest)
        } else if let Some(rest) = text.strip_prefix('胆') {
            (Some(Token::Bankers), rest)
        } else if let Some(rest) = text.strip_prefix('拖') {
            (Some(Token::Drags), rest)
        } else if let Some(rest) = text.strip_prefix('十') {
            // Scanners read a plus as this character.
            (Some(Token::Mark('+')), rest)
        } else {
            match digits(text) {
                ("", _) => return Err(unexpected(text)),
                (digits, rest) => (Some(Token::Digits(digits)), rest),
            }
        })
    }
}
