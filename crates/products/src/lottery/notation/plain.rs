//! The quick way through the commonest lines, which allocates nothing.

use crate::lottery::{Game, Play, Ticket, Zone};

/// Reads numbers split by spaces or commas, with a `+` between zones. Anything else, faults
/// included, is left to the full parser.
#[inline]
pub(super) fn ticket(game: Game, text: &str) -> Option<Ticket> {
    let play = Play::only(game)?;
    let (mut zones, mut index) = ([Zone::default(); 3], 0);
    let (mut rest, mut padded, mut has_lone_digit) = (text.as_bytes(), false, false);
    let mut pool = play.pools()[0];
    loop {
        let number;
        (number, rest) = match rest {
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] => {
                padded |= *tens == b'0';
                ((tens - b'0') * 10 + (ones - b'0'), rest)
            }
            [ones @ b'0'..=b'9', rest @ ..] => {
                has_lone_digit = true;
                (ones - b'0', rest)
            }
            [b' ' | b',', after @ ..] => {
                rest = after;
                continue;
            }
            [b'+', after @ ..] => {
                (rest, index) = (after, index + 1);
                pool = *play.pools().get(index)?;
                continue;
            }
            [] => break,
            _ => return None,
        };
        zones[index].picks = zones[index].picks.with(pool, number.into()).ok()?;
        match rest {
            [b' ', after @ ..] => rest = after,
            [b'0'..=b'9', ..] => return None,
            _ => {}
        }
    }
    // A lone digit beside padded numbers may be a row's number or a multiple.
    if padded && has_lone_digit {
        return None;
    }
    Ticket::new(play, zones).ok()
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
