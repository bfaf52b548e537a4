use super::{Game, Play, Pool};

/// A ticket, a draw or a draw number that cannot be read, or that breaks its game's rules.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is not in its pool.
    #[error("{pool} {number} is out of range: choose from {}", pool.range())]
    OutOfRange {
        /// The pool that it should come from.
        pool: Pool,
        /// The number given.
        number: u32,
    },
    /// A number stands twice.
    #[error("{pool} {number} is repeated: choose each of {} at most once", pool.range())]
    Repeated {
        /// The pool that it comes from.
        pool: Pool,
        /// The number given.
        number: u32,
    },
    /// A zone has too few numbers for one bet.
    #[error("too few {pool}s: a bet needs {}, and there are {found}", pool.picks())]
    TooFew {
        /// The zone's pool.
        pool: Pool,
        /// How many were given.
        found: usize,
    },
    /// A zone has as many bankers as a bet has numbers, or more.
    #[error("too many bankers: at most {} {pool}s can be, and {found} are", pool.picks() - 1)]
    TooManyBankers {
        /// The zone's pool.
        pool: Pool,
        /// How many were given.
        found: usize,
    },
    /// A zone's bankers and drags leave nothing to choose.
    #[error("too few drags: with the bankers there must be over {} {pool}s", .0.picks(), pool = .0)]
    TooFewDrags(Pool),
    /// The numbers are not split as the play needs.
    #[error("the numbers are not split as in {}", .0.example())]
    Zones(Play),
    /// The positions can only be filled by repeating a ball.
    #[error("a ball is repeated in every bet: give each position a ball of its own")]
    NoBet,
    /// An FC3D or FJ115 ticket does not name its play.
    #[error("an {0} ticket starts with its play, one of {plays}", plays = Play::names(*.0))]
    NoPlay(Game),
    /// The text has these two readings, each in its canonical form.
    #[error("this is ambiguous: it can mean \"{}\" or \"{}\"; write the one you mean", .0[0], .0[1])]
    Ambiguous(Box<[String; 2]>),
    /// Something is not part of the notation.
    #[error("{0:?} is not a number or a label that belongs here")]
    Unexpected(String),
    /// Digits that run together cannot be split in pairs.
    #[error("{0} is out of range as one ball, and as several it needs two digits for each")]
    OddDigits(String),
    /// A multiple (倍) or a count of draws (期) is out of range.
    #[error("{number}{unit} is out of range: choose from 1 to 99")]
    Times {
        /// The number given.
        number: u32,
        /// 倍 or 期.
        unit: char,
    },
    /// A ticket of another game than DLT asks for 追加.
    #[error("{0} has no 追加; only DLT does")]
    NoExtra(Game),
    /// The numbers are not those of one draw.
    #[error("this is not one {0} draw, which looks like {example}", example = example_draw(*.0))]
    Draw(Game),
    /// The text is not a draw number.
    #[error("{0:?} is not a draw number, which looks like 2026014 or 26014")]
    Issue(String),
    /// A total does not fit in 64 bits.
    #[error("the total is too large: the limit is {}", u64::MAX)]
    Overflow,
    /// A number such as `020期` may name a draw or count them.
    #[error(
        "{0:03}期 is ambiguous: it can mean draw {0:03} of some year, or {0} draws; write the draw with \
         its year, as in 2026{0:03}期, or the count as {0}期"
    )]
    DrawOrDraws(u8),
    /// Two things that are said of one ticket cannot both be true.
    #[error("{} and {} contradict each other; keep the one you mean", .0[0], .0[1])]
    Contradiction(Box<[String; 2]>),
}

/// As much of a user's text as an error should repeat.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(24) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn example_draw(game: Game) -> &'static str {
    match game {
        Game::Ssq => "01 02 03 04 05 06 + 07",
        Game::Dlt => "01 02 03 04 05 + 06 07",
        Game::Qlc => "01 02 03 04 05 06 07 + 08",
        Game::Fc3d => "1 5 4",
        Game::Fj115 => "09 02 11 04 05",
    }
}
