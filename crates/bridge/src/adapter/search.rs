use super::Location;
use crate::position::Position;

/// The match nearest to `near` among `len` rows. Of two as near, the one above wins.
pub(super) fn outwards(len: usize, near: Position, is_it: impl Fn(Position) -> bool) -> Location {
    let start = near.0.min(len.saturating_sub(1));
    let (mut below, mut above) = (start..len, (0..start).rev());
    loop {
        let pair = [below.next(), above.next()];
        if let Some(found) = pair.into_iter().flatten().map(Position).find(|&at| is_it(at)) {
            return Location::At(found);
        } else if pair == [None, None] {
            return Location::Gone;
        }
    }
}
