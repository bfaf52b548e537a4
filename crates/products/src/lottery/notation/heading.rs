//! What stands before the numbers: a row label, the game's name and the play's.

use super::terms::{digits, number};
use crate::lottery::{Game, Play};

/// What a ticket says of its play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Named {
    Play(Play),
    /// FC3D's 组选, with no size.
    Group,
    /// Not enough to choose among these.
    Either(&'static [Play]),
}

/// Drops a label such as `A.`, `①`, `1)`, `(1)` or `第1注`.
pub(super) fn without_row_label(text: &str) -> &str {
    let text = text.trim_start_matches([' ', '\t', '"']);
    if let Some(rest) = text.strip_prefix(|c| matches!(c, '①'..='⑳')) {
        return rest;
    }
    let ordinal = text.strip_prefix('第').and_then(|rest| number(rest.trim_start()));
    if let Some(rest) = ordinal.and_then(|(_, rest)| rest.trim_start().strip_prefix(['注', '组']))
    {
        return rest;
    }
    let inner = text.strip_prefix('(').unwrap_or(text);
    let after_digits = inner.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after_digits.len() == inner.len() {
        // An `x` is a multiple.
        let after = inner.strip_prefix(|c: char| c.is_ascii_alphabetic() && !"xX".contains(c));
        after.and_then(|after| after.strip_prefix(['.', ':', ')', '、', ' ', '\t', ',', ';']))
    } else {
        match after_digits.chars().next() {
            // `(01)` is how some sellers write a banker.
            Some(')') if text.starts_with("(0") => None,
            Some(')') => after_digits.strip_prefix(')'),
            // The same sign after the next number too is only a separator.
            Some(end @ ('.' | ':')) => after_digits.strip_prefix(end).filter(|rest| {
                !rest.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with(end)
                    || rest.trim_start().split(end).next().is_some_and(|next| next.len() > 2)
            }),
            _ => None,
        }
    };
    rest.unwrap_or(text)
}

/// Drops a first number that is written unlike the rest, and so may count the rows. The flag says
/// that it has a list's punctuation, and can be dropped if it cannot be a ball.
pub(super) fn without_likely_row_number(game: Game, text: &str) -> Option<(&str, bool)> {
    let text = text.trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = text.len() - rest.len();
    if digits == 0 || text.starts_with('0') {
        return None;
    }
    if let Some(rest) = rest.strip_prefix('、').filter(|rest| !rest.contains('、')) {
        return Some((rest, true));
    }
    let rest = rest.strip_prefix([' ', '\t', ',', ';'])?;
    if Play::only(game).is_none() {
        return Some((rest, true));
    }
    let numbers = || rest.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let padded = numbers().all(|run| run.len() > 1) && numbers().any(|run| run.starts_with('0'));
    (digits == 1 && padded).then_some((rest, false))
}

/// Rewrites a last number as the multiple, if it is set apart and written unlike the rest, as a
/// column beside the ticket would be.
pub(super) fn with_likely_multiple(text: &str) -> Option<String> {
    let (rest, last) = text.trim_end().rsplit_once([',', '\t', ';'])?;
    let numbers = || rest.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let padded = numbers().all(|run| run.len() > 1) && numbers().any(|run| run.starts_with('0'));
    let is_only_cell = !rest.contains([',', '\t', ';']) && rest.contains('+');
    let is_apart = match digits(last.trim()) {
        (digit, "") if digit.len() == 1 => padded || (is_only_cell && text.contains('\t')),
        (number, "") => number.len() == 2 && !number.starts_with('0') && padded && is_only_cell,
        _ => false,
    };
    is_apart.then(|| format!("{rest} 倍:{last}"))
}

/// Takes the game's name and the play's off the front of `text`.
pub(super) fn play(game: Game, text: &str) -> (Option<Named>, &str) {
    let mut rest = text;
    while take(&mut rest, &["玩法", game.name(), game.short_name(), game.code(), "-"]) {}
    if Play::only(game).is_some() {
        return (None, rest);
    }
    let (named, after) = one_of_many(game, rest);
    (Some(named).filter(|_| after.len() < rest.len()), after)
}

/// The play of a ticket that names none.
pub(super) fn unnamed(game: Game, text: &str) -> Named {
    match Play::only(game) {
        Some(play) => Named::Play(play),
        None if game != Game::Fc3d => Named::Either(&[]),
        None if text.contains("百位") => Named::Play(Play::Straight),
        None => Named::Either(&[Play::Straight, Play::Group6, Play::Group3]),
    }
}

fn one_of_many(game: Game, mut rest: &str) -> (Named, &str) {
    use Play::*;

    let sum_first = take(&mut rest, &["和值"]);
    let first = take(&mut rest, &["前"]).then(|| size(&mut rest));
    let straight = take(&mut rest, &["直选", "单选", "直"]);
    let group =
        take(&mut rest, &["组选", "组"]).then(|| first.map_or_else(|| size(&mut rest), |_| 0));
    let any = take(&mut rest, &["任选", "任"]).then(|| size(&mut rest));
    let sum = sum_first || take(&mut rest, &["和值"]);
    let sum_prize = take(&mut rest, &["和数"]);

    let play = match (game, first, straight, group, any, sum, sum_prize) {
        (Game::Fc3d, None, _, _, None, _, false) => match (straight, group, sum) {
            (true, None, false) => Straight,
            (true, None, true) => StraightSum,
            (false, Some(3), false) => Group3,
            (false, Some(3), true) => Group3Sum,
            (false, Some(6), false) => Group6,
            (false, Some(6), true) => Group6Sum,
            (false, Some(0), false) => return (Named::Group, rest),
            (false, Some(0), true) => GroupSum,
            (false, None, true) => return (Named::Either(&[StraightSum, Sum]), rest),
            _ => return (Named::Either(&[]), rest),
        },
        (Game::Fc3d, None, false, None, None, false, true) => Sum,
        (Game::Fj115, None, false, None, Some(size @ 1..=8), false, false) => {
            [Any1, Any2, Any3, Any4, Any5, Any6, Any7, Any8][size - 1]
        }
        (Game::Fj115, Some(size), _, _, None, false, false) => match (size, straight, group) {
            (1, _, None) => Any1,
            (2, true, None) => First2Straight,
            (2, false, Some(_)) => First2Group,
            (2, false, None) => return (Named::Either(&[First2Straight, First2Group]), rest),
            (3, true, None) => First3Straight,
            (3, false, Some(_)) => First3Group,
            (3, false, None) => return (Named::Either(&[First3Straight, First3Group]), rest),
            _ => return (Named::Either(&[]), rest),
        },
        _ => return (Named::Either(&[]), rest),
    };
    (Named::Play(play), rest)
}

/// Takes the first of `words` that `text` starts with, in any letter case.
fn take(text: &mut &str, words: &[&str]) -> bool {
    let rest = text.trim_start_matches([' ', '\t', '"', ':', ',', ';', '[', '【']);
    let found = words.iter().find_map(|word| {
        rest.split_at_checked(word.len()).filter(|(head, _)| head.eq_ignore_ascii_case(word))
    });
    found.map(|(_, rest)| *text = rest).is_some()
}

/// Takes the 三 of 组三 or the 3 of 组3, or gives 0. The 3 of 组选345 is a bet's digit.
fn size(text: &mut &str) -> usize {
    let mut chars = text.chars();
    let size = match chars.next() {
        Some(digit @ '1'..='9') if digits(chars.as_str()).0.is_empty() => {
            Some(digit as usize - '1' as usize)
        }
        Some(numeral) => "一二三四五六七八九".chars().position(|known| known == numeral),
        None => None,
    };
    size.map_or(0, |index| {
        *text = chars.as_str();
        index + 1
    })
}
