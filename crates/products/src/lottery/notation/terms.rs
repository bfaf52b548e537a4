//! What is written beside a ticket's numbers: `5倍`, `3期`, `第26014期`, `追加`, `合计10元`.

use super::heading::{self, Named};
use crate::lottery::{Bets, Error, Game, Issue, Yuan, error::excerpt};

/// What a ticket says besides its numbers. On paper this often has a line of its own.
///
/// ```
/// use products::lottery::{Game, Terms, Ticket};
///
/// let heading = Terms::parse(Game::Dlt, "单式票 追加投注两倍 合计6元")?;
/// let ticket = Ticket::parse(Game::Dlt, "1 2 3 4 5 + 6 7")?.with_terms(&heading)?;
/// assert_eq!(ticket.to_string(), "01 02 03 04 05 + 06 07 追加 2倍");
/// assert_eq!(heading.amount().unwrap().get(), 6);
/// # Ok::<(), products::lottery::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    pub(super) play: Option<Named>,
    pub(in crate::lottery) multiple: Option<u8>,
    pub(in crate::lottery) draws: Option<u8>,
    pub(in crate::lottery) extra: Option<bool>,
    issue: Option<Issue>,
    amount: Option<Yuan>,
    bets: Option<Bets>,
}

const NUMERALS: &str = "零一二三四五六七八九";
const UNITS: [char; 5] = ['倍', '期', '注', '元', '块'];

impl Terms {
    /// Reads a line that has terms, or the name of a play, and no balls.
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        let text = super::normalized(text);
        // A draw's number comes with its date, and a heading with the number of the seller.
        let words = text.split(' ').filter(|word| !(text.contains('期') && is_date(word)));
        let words = words.filter(|word| !word.starts_with("机号:") && !word.starts_with("站号:"));
        let text = words.collect::<Vec<_>>().join(" ");
        let (play, rest) = heading::play(game, &text);
        let scan = super::lexer::scan(game, rest)?;
        match scan.tokens.iter().all(|token| token.is_sign()) {
            true => Ok(Self { play, ..scan.terms }),
            false => Err(Error::Unexpected(excerpt(rest.trim()))),
        }
    }

    /// Adds the multiple, the draws and the 追加 of `other`, unless they contradict these.
    #[inline]
    pub fn and(mut self, other: &Self) -> Result<Self, Error> {
        agree(&mut self.multiple, other.multiple, |number| format!("{number}倍"))?;
        agree(&mut self.draws, other.draws, |number| format!("{number}期"))?;
        agree(&mut self.extra, other.extra, |yes| if yes { "追加" } else { "不追加" }.to_owned())?;
        agree(&mut self.issue, other.issue, |issue| format!("第{issue}期"))?;
        Ok(self)
    }

    /// Whether there is anything for [`and`](Self::and) to add.
    #[inline]
    pub fn has_options(&self) -> bool {
        self.multiple.or(self.draws).is_some() || self.extra.is_some() || self.issue.is_some()
    }

    /// Whether a play is named, for [`Ticket::parse_under`](crate::lottery::Ticket::parse_under).
    pub fn has_play(&self) -> bool {
        self.play.is_some()
    }

    /// The first draw that the ticket is for.
    #[inline]
    pub fn issue(&self) -> Option<Issue> {
        self.issue
    }

    /// The price that is stated. Nothing has checked it.
    #[inline]
    pub fn amount(&self) -> Option<Yuan> {
        self.amount
    }

    /// The number of bets that is stated. Nothing has checked it.
    #[inline]
    pub fn bets(&self) -> Option<Bets> {
        self.bets
    }

    /// Takes a term off the front of `text` if one stands there, and returns the rest. `is_first`
    /// says that no ball came before.
    pub(super) fn take<'a>(
        &mut self,
        game: Game,
        text: &'a str,
        is_first: bool,
    ) -> Result<Option<&'a str>, Error> {
        let label = |words: &[&str]| {
            let rest = words.iter().find_map(|word| text.strip_prefix(word))?;
            Some(rest.trim_start_matches([':', ' ']))
        };
        let rest = if let Some(rest) = label(&["不追加", "未追加", "追加:否"]) {
            self.extra.replace(false).is_none_or(|old| !old).then_some(rest)
        } else if let Some(rest) = label(&["追加:是", "追加"]) {
            self.extra.replace(true).is_none_or(|old| old).then_some(rest)
        } else if let Some(rest) = label(&["倍数", "倍投", "倍", "x", "X", "×", "*"]) {
            let (number, rest) = number(rest).ok_or_else(|| unexpected(text))?;
            let rest = rest.strip_prefix('倍').unwrap_or(rest);
            // Between balls, an `x` is a slip and no multiple.
            let more = rest.trim_start_matches(|c: char| c.is_ascii_punctuation() || c == ' ');
            let is_slip = !is_first && starts_with_ball(more);
            (!is_slip && times(&mut self.multiple, number, '倍')?).then_some(rest)
        } else if let Some(rest) = label(&["开奖期号", "开奖期", "期号", "期次", "第"])
        {
            self.take_issue(game, rest)?
        } else if let Some(rest) = label(&["期数"]) {
            self.take_draws(game, rest)?
        } else if let Some(rest) =
            label(&["合计", "总计", "共计", "总金额", "总额", "金额", "¥", "￥"])
        {
            match money(rest) {
                Some((yuan, rest)) if !rest.trim_start().starts_with(['倍', '期', '注']) => {
                    self.take_amount(yuan, rest)
                }
                _ => Some(rest),
            }
        } else {
            return self.take_counted(game, text, is_first);
        };
        rest.map(Some).ok_or_else(|| unexpected(text))
    }

    /// Takes a number that has its unit after it.
    fn take_counted<'a>(
        &mut self,
        game: Game,
        text: &'a str,
        is_first: bool,
    ) -> Result<Option<&'a str>, Error> {
        if let Some((yuan, rest)) = money(text).filter(|(_, rest)| has_unit(rest, &['元', '块']))
        {
            return self.take_amount(yuan, rest).map(Some).ok_or_else(|| unexpected(text));
        }
        let Some((number, rest)) = number(text).filter(|(_, rest)| has_unit(rest, &UNITS)) else {
            return Ok(None);
        };
        let mut chars = rest.trim_start_matches(' ').chars();
        let (unit, after) = (chars.next(), chars.as_str());
        let rest = match unit {
            Some('期') => self.take_draws(game, text)?,
            Some('注') => self.bets.replace(Bets::new(number)).is_none().then_some(after),
            // In `06 倍:2` the word belongs to the number after it.
            Some('倍')
                if !is_first
                    && starts_with_ball(after.trim_start_matches([':', ' ']))
                    && (rest.starts_with(' ') || !after.starts_with(' ')) =>
            {
                return Ok(None);
            }
            Some('倍') => times(&mut self.multiple, number, '倍')?.then_some(after),
            _ => None,
        };
        rest.map(Some).ok_or_else(|| unexpected(text))
    }

    fn take_amount<'a>(&mut self, yuan: u64, rest: &'a str) -> Option<&'a str> {
        let rest = rest.trim_start_matches(' ').strip_prefix(['元', '块']).unwrap_or(rest);
        self.amount.replace(Yuan::new(yuan)).is_none().then_some(rest)
    }

    /// Takes the number of `3期` or of `26014期`: its length tells which it is.
    fn take_draws<'a>(&mut self, game: Game, text: &'a str) -> Result<Option<&'a str>, Error> {
        let Some((number, rest)) = number(text) else { return Ok(None) };
        match digits(text).0 {
            digits if digits.len() > 3 => self.take_issue(game, text),
            digits if digits.len() == 3 && digits.starts_with('0') => {
                Err(Error::DrawOrDraws(number as u8))
            }
            _ => Ok(times(&mut self.draws, number, '期')?.then(|| without_draw_unit(rest))),
        }
    }

    /// Takes `26014期`, or the range `26014-26016期`.
    fn take_issue<'a>(&mut self, game: Game, text: &'a str) -> Result<Option<&'a str>, Error> {
        let (first, mut rest) = digits(text);
        if first.is_empty() {
            return Ok(None);
        }
        let issue = Issue::parse(game, first)?;
        if let Some((last, after)) =
            without_draw_unit(rest).strip_prefix(['-', '~', '至']).map(digits)
            && last.len() == first.len()
        {
            let count =
                (Issue::parse(game, last)?.get().saturating_add(1)).saturating_sub(issue.get());
            self.draws.take_if(|draws| u64::from(*draws) == count);
            if !times(&mut self.draws, count, '期')? {
                return Ok(None);
            }
            rest = after;
        }
        Ok(self.issue.replace(issue).is_none().then(|| without_draw_unit(rest)))
    }
}

#[inline]
fn agree<T: Copy + PartialEq>(
    own: &mut Option<T>,
    other: Option<T>,
    show: fn(T) -> String,
) -> Result<(), Error> {
    match (*own, other) {
        (Some(a), Some(b)) if a != b => Err(Error::Contradiction(Box::new([show(a), show(b)]))),
        _ => {
            *own = own.or(other);
            Ok(())
        }
    }
}

/// Sets a multiple or a count of draws, and says whether this is the first time.
pub(super) fn times(option: &mut Option<u8>, number: u64, unit: char) -> Result<bool, Error> {
    match number {
        1..=99 => Ok(option.replace(number as u8).is_none()),
        _ => Err(Error::Times { number: number.try_into().unwrap_or(u32::MAX), unit }),
    }
}

/// Whether `text` starts with digits that have no unit.
pub(super) fn starts_with_ball(text: &str) -> bool {
    let (digits, rest) = digits(text);
    !digits.is_empty() && !has_unit(money(text).map_or(rest, |(_, rest)| rest), &UNITS)
}

/// Whether one of `units` comes next, and is not the start of a label such as 倍数 or 期号.
fn has_unit(text: &str, units: &[char]) -> bool {
    let after = text.trim_start_matches(' ').strip_prefix(units);
    after.is_some_and(|after| !after.starts_with(['数', '号', '次']))
}

fn without_draw_unit(text: &str) -> &str {
    if has_unit(text, &['期']) { &text.trim_start_matches(' ')['期'.len_utf8()..] } else { text }
}

/// A number in digits, or one below a hundred in Chinese numerals.
pub(super) fn number(text: &str) -> Option<(u64, &str)> {
    if let (digits, rest) = digits(text)
        && !digits.is_empty()
    {
        return Some((digits.parse().ok()?, rest));
    }
    let numeral = |text| {
        let mut chars = str::chars(text);
        let c = chars.next().map(|c| if c == '两' { '二' } else { c })?;
        Some((NUMERALS.chars().position(|numeral| numeral == c)? as u64, chars.as_str()))
    };
    let first = numeral(text);
    let (tens, rest) = first.unwrap_or((1, text));
    let Some(rest) = rest.strip_prefix('十') else { return first };
    let (ones, rest) = numeral(rest).unwrap_or((0, rest));
    Some((tens * 10 + ones, rest))
}

/// Whole yuan, perhaps written as `1,024.00`.
fn money(text: &str) -> Option<(u64, &str)> {
    let (mut yuan, mut rest) = number(text).filter(|_| !text.starts_with('0'))?;
    while let Some((group, after)) = rest.strip_prefix(',').map(digits)
        && group.len() == 3
    {
        (yuan, rest) = (yuan.checked_mul(1000)?.checked_add(group.parse().ok()?)?, after);
    }
    match rest.strip_prefix('.').map(digits) {
        Some(("0" | "00", after)) => Some((yuan, after)),
        _ => Some((yuan, rest)),
    }
}

fn is_date(word: &str) -> bool {
    let word = word.trim_start_matches(|c: char| c.is_alphabetic() || c == ':');
    let word = word.trim_end_matches("开奖").trim_end_matches('日');
    let parts: Vec<_> = word.split(['-', '/', '.', ':', '年', '月']).collect();
    matches!(parts[..], [year, _, _] if year.len() >= 2)
        && parts
            .iter()
            .all(|part| matches!(digits(part), (digits, "") if matches!(digits.len(), 1..=4)))
}

pub(super) fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

pub(super) fn unexpected(text: &str) -> Error {
    Error::Unexpected(excerpt(text.split([' ', ',']).next().unwrap_or(text)))
}
