//! The quick way through the commonest lines, which allocates nothing.

use crate::lottery::{Balls, Game, Play, Pool, Ticket, Zone};

/// Reads numbers split by spaces or commas, with a `+` between zones. Anything else, faults
/// included, is left to the full parser.
#[inline(always)]
pub(super) fn ticket(game: Game, text: &str) -> Option<Ticket> {
    let (play, mut style) = (Play::only(game)?, Style::default());
    let (main, rest) = balls(text.as_bytes(), play.pools()[0], &mut style)?;
    let (bonus, rest) = match (play.pools().get(1), rest) {
        (Some(&pool), [b'+', rest @ ..]) => balls(rest, pool, &mut style)?,
        (Some(_), _) => return None,
        (None, _) => (Balls::default(), rest),
    };
    // Beside padded numbers, a lone digit or comma may mark a row's number or a multiple.
    let is_doubtful = style.is_padded && (style.has_lone_digit || style.commas == 1);
    let zones = [main, bonus, Balls::default()].map(|picks| Zone { picks, ..Zone::default() });
    (rest.is_empty() && !is_doubtful).then(|| Ticket::of_checked(play, zones))
}

/// How the numbers are written.
#[derive(Default)]
struct Style {
    is_padded: bool,
    has_lone_digit: bool,
    commas: usize,
}

/// The balls at the start of `text`, if they are enough for a bet, and what follows them.
#[inline(always)]
fn balls<'a>(mut text: &'a [u8], pool: Pool, style: &mut Style) -> Option<(Balls, &'a [u8])> {
    let (mut bits, mut repeats, mut count) = (0_u64, 0, 0);
    loop {
        let number;
        (number, text) = match text {
            [tens @ b'0'..=b'5', ones @ b'0'..=b'9', rest @ ..] => {
                style.is_padded |= *tens == b'0';
                ((tens - b'0') * 10 + (ones - b'0'), rest)
            }
            [ones @ b'0'..=b'9', rest @ ..] => {
                style.has_lone_digit = true;
                (ones - b'0', rest)
            }
            [sign @ (b' ' | b','), rest @ ..] => {
                style.commas += usize::from(*sign == b',');
                text = rest;
                continue;
            }
            _ if repeats != 0 || count < pool.picks() => return None,
            _ => return Some((Balls::within(pool, bits)?, text)),
        };
        (repeats, bits, count) = (repeats | bits & 1 << number, bits | 1 << number, count + 1);
        match text {
            [b' ', rest @ ..] => text = rest,
            [b'0'..=b'9', ..] => return None,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 4000, ..<_>::default() })]

        #[test]
        fn the_full_parser_agrees(text in "(([0-2]?[1-9])[ ,]{1,2}){5,8}(\\+ ?(0?[1-9] ){1,2})?") {
            for game in [Game::Ssq, Game::Dlt, Game::Qlc] {
                if let Some(quick) = ticket(game, &text) {
                    prop_assert_eq!(super::super::ticket(game, &text, None).map(|read| read.0), Ok(quick));
                }
            }
        }
    }
}
