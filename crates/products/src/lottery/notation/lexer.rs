//! From text to numbers, signs and labels. Options such as `5倍` are taken out on the way.

use crate::lottery::{Error, Game, error::excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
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

#[derive(Default)]
pub(super) struct Scan<'a> {
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) multiple: Option<u8>,
    pub(super) draws: Option<u8>,
    pub(super) extra: bool,
}

/// Words that add nothing to the numbers. 复试 is a common misspelling.
const FILLERS: [&str; 11] =
    ["单式", "复式", "复试", "胆拖", "不追加", "投注", "开奖", "号码", "号", "票", "码"];

/// Longer labels come first. 篮 is a common misspelling.
const ZONE_LABELS: [(&[&str], usize); 2] = [
    (&["红球", "红区", "红单", "红复", "红", "前区", "前", "基本"], 0),
    (&["蓝球", "蓝区", "蓝单", "蓝复", "蓝", "篮球", "篮", "后区", "后", "特别"], 1),
];

pub(super) fn scan(game: Game, text: &str) -> Result<Scan<'_>, Error> {
    let (mut scan, mut rest) = (Scan::default(), text);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        rest = match first {
            '0'..='9' => scan.number(rest)?,
            '倍' | 'x' | 'X' | '×' | '*' => {
                let label = after.strip_prefix('数').unwrap_or(after);
                let (digits, after) = digits(label.trim_start_matches([':', ' ']));
                // Between balls, an `x` is a slip and no multiple.
                let more = after.trim_start_matches(|c: char| c.is_ascii_punctuation() || c == ' ');
                if !scan.tokens.is_empty() && more.starts_with(is_digit) && !more.contains('期') {
                    return Err(unexpected(rest));
                }
                set(&mut scan.multiple, digits, '倍', rest)?;
                after
            }
            '(' => scan.parentheses(rest)?,
            // `1.5` is a mistake; `1.5.8` is a list.
            '.' if text.matches('.').count() == 1 && !after.trim().is_empty() => {
                return Err(unexpected(rest));
            }
            ' ' | ',' | '、' | '.' | '。' | '\'' | ')' | '\r' | '\n' => after,
            _ => {
                let (token, after) = match first {
                    '+' | '-' | '|' | ':' | '@' => (Some(Token::Mark(first)), after),
                    // Scanners read a plus as this character.
                    '十' => (Some(Token::Mark('+')), after),
                    '\t' | ';' | '"' | '[' | ']' | '【' | '】' => {
                        (Some(Token::Cell(first)), after)
                    }
                    '#' | '$' => (Some(Token::EndOfBankers), after),
                    _ => scan.word(game, rest)?,
                };
                scan.tokens.extend(token);
                after
            }
        };
    }
    Ok(scan)
}

impl<'a> Scan<'a> {
    fn number(&mut self, text: &'a str) -> Result<&'a str, Error> {
        let (digits, rest) = digits(text);
        let word = rest.trim_start_matches(' ');
        if let Some(after) = word.strip_prefix('期') {
            set(&mut self.draws, digits, '期', text)?;
            return Ok(after);
        }
        if let Some(after) = word.strip_prefix('倍').filter(|after| !after.starts_with('数')) {
            // In `06 倍:2` the word belongs to the number after it.
            let leads = after.trim_start_matches([':', ' ']).starts_with(is_digit);
            if !leads || self.tokens.is_empty() || (word == rest && after.starts_with(' ')) {
                set(&mut self.multiple, digits, '倍', text)?;
                return Ok(after);
            }
        }
        self.tokens.push(Token::Digits(digits));
        Ok(rest)
    }

    /// Paper tickets end in their multiple, as `(2)`. Elsewhere, numbers in parentheses may be
    /// bankers, so they are refused rather than read as ordinary numbers.
    fn parentheses(&mut self, text: &'a str) -> Result<&'a str, Error> {
        let (inside, after) = text[1..].split_once(')').ok_or_else(|| unexpected(text))?;
        match digits(inside.trim()) {
            (digits, "") if !self.tokens.is_empty() && !after.contains(is_digit) => {
                set(&mut self.multiple, digits, '倍', text)?;
                Ok(after)
            }
            _ if inside.is_ascii() && inside.starts_with(is_digit) => {
                Err(Error::Unexpected(excerpt(&text[..text.len() - after.len()])))
            }
            _ => Ok(&text[1..]),
        }
    }

    fn word(&mut self, game: Game, text: &'a str) -> Result<(Option<Token<'a>>, &'a str), Error> {
        let strip = |words: &[&str]| words.iter().find_map(|word| text.strip_prefix(word));
        let has_zones = matches!(game, Game::Ssq | Game::Dlt | Game::Qlc);
        let zone = ZONE_LABELS.iter().find_map(|&(words, zone)| Some((zone, strip(words)?)));
        if let Some(rest) = strip(&FILLERS) {
            Ok((None, rest.trim_start_matches(':')))
        } else if let Some((zone, rest)) = zone.filter(|_| has_zones) {
            Ok((Some(Token::Zone(zone)), rest))
        } else if let Some(rest) = text.strip_prefix('胆') {
            Ok((Some(Token::Bankers), rest))
        } else if let Some(rest) = text.strip_prefix('拖') {
            Ok((Some(Token::Drags), rest))
        } else if let Some(rest) = text.strip_prefix("追加") {
            self.extra = true;
            Ok((None, rest))
        } else {
            Err(unexpected(text))
        }
    }
}

/// Sets an option, which may be given once. `source` is where it was found.
fn set(option: &mut Option<u8>, digits: &str, unit: char, source: &str) -> Result<(), Error> {
    *option = match digits.parse() {
        Ok(number @ 1..=99) if option.is_none() => Some(number as u8),
        Ok(number @ (0 | 100..)) => return Err(Error::Times { number, unit }),
        _ => return Err(unexpected(source)),
    };
    Ok(())
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_digit(c)).unwrap_or(text.len()))
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn unexpected(text: &str) -> Error {
    Error::Unexpected(excerpt(text.split([' ', ',']).next().unwrap_or(text)))
}
