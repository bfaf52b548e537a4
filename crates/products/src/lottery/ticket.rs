use std::fmt::{self, Write};

use super::{Balls, Error, Game, Play, Pool, Terms};

/// A ticket that keeps its game's rules. It prints in one canonical form, which parses back.
///
/// ```
/// use products::lottery::{Game, Ticket};
///
/// let ticket = Ticket::parse(Game::Dlt, "A. 前区胆:１、２ 前区拖:0304050607 后区:8,9 追加 [5倍]")?;
/// assert_eq!(ticket.to_string(), "01 02 # 03 04 05 06 07 + 08 09 追加 5倍");
/// # Ok::<(), products::lottery::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ticket {
    play: Play,
    zones: [Zone; 3],
    multiple: u8,
    draws: u8,
    extra: bool,
}

/// The numbers chosen in one zone or position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Zone {
    pub(super) bankers: Balls,
    pub(super) picks: Balls,
}

impl Ticket {
    /// A ticket for one draw, with no multiple.
    #[inline]
    pub(super) fn new(play: Play, zones: [Zone; 3]) -> Result<Self, Error> {
        for (zone, &pool) in zones.iter().zip(play.pools()) {
            zone.check(pool)?;
        }
        let [a, b, c] = zones.map(|zone| zone.picks);
        let differ = |x: Balls, y: Balls| (x | y).len() >= 2;
        let has_bet = match play {
            Play::First2Straight => differ(a, b),
            Play::First3Straight => {
                differ(a, b) && differ(a, c) && differ(b, c) && (a | b | c).len() >= 3
            }
            _ => true,
        };
        if has_bet { Ok(Self::of_checked(play, zones)) } else { Err(Error::NoBet) }
    }

    /// The same, for zones that are known to keep the rules.
    #[inline]
    pub(super) fn of_checked(play: Play, zones: [Zone; 3]) -> Self {
        Self { play, zones, multiple: 1, draws: 1, extra: false }
    }

    /// The ticket with the multiple, the count of draws and the 追加 that `terms` gives, if any.
    #[inline]
    pub fn with_terms(self, terms: &Terms) -> Result<Self, Error> {
        if terms.extra == Some(true) && self.play != Play::Dlt {
            return Err(Error::NoExtra(self.game()));
        }
        Ok(Self {
            multiple: terms.multiple.unwrap_or(self.multiple),
            draws: terms.draws.unwrap_or(self.draws),
            extra: terms.extra.unwrap_or(self.extra),
            ..self
        })
    }

    /// The game that the ticket is for.
    #[inline]
    pub fn game(&self) -> Game {
        self.play.game()
    }

    /// How the ticket bets on its game.
    #[inline]
    pub fn play(&self) -> Play {
        self.play
    }

    /// The numbers chosen from each of [`Play::pools`].
    #[inline]
    pub fn zones(&self) -> &[Zone] {
        &self.zones[..self.play.pools().len()]
    }

    /// How many times each bet is placed (倍), from 1 to 99.
    #[inline]
    pub fn multiple(&self) -> u8 {
        self.multiple
    }

    /// How many draws the ticket is bought for (期), from 1 to 99.
    #[inline]
    pub fn draws(&self) -> u8 {
        self.draws
    }

    /// Whether the ticket has DLT's 追加, which costs a yuan more a bet and raises some prizes.
    #[inline]
    pub fn has_extra(&self) -> bool {
        self.extra
    }
}

impl Zone {
    /// The numbers that are in every bet (胆).
    #[inline]
    pub fn bankers(self) -> Balls {
        self.bankers
    }

    /// The numbers that complete each bet. Beside bankers they are called drags (拖).
    #[inline]
    pub fn picks(self) -> Balls {
        self.picks
    }

    #[inline]
    fn check(self, pool: Pool) -> Result<(), Error> {
        match (self.bankers.len(), self.picks.len()) {
            (0, found) if found < pool.picks() => Err(Error::TooFew { pool, found }),
            (0, _) => Ok(()),
            (found, _) if found >= pool.picks() => Err(Error::TooManyBankers { pool, found }),
            (bankers, drags) if bankers + drags <= pool.picks() => Err(Error::TooFewDrags(pool)),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Ticket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::with_capacity(48);
        let named = Play::only(self.game()).is_none();
        let push = |text: &mut String, balls: Balls| {
            for number in balls.iter() {
                if number >= 10 || self.game() != Game::Fc3d {
                    text.push(char::from(b'0' + number / 10));
                }
                text.push(char::from(b'0' + number % 10));
                text.push(' ');
            }
        };
        if named {
            text.extend([self.play.name(), " "]);
        }
        for (index, zone) in self.zones().iter().enumerate() {
            match self.play {
                Play::Group3Single if index == 0 => push(&mut text, zone.picks),
                Play::Group3Single => {}
                _ if index > 0 => text += if named { "| " } else { "+ " },
                _ => {}
            }
            if !zone.bankers.is_empty() {
                push(&mut text, zone.bankers);
                text += "# ";
            }
            push(&mut text, zone.picks);
        }
        if self.extra {
            text += "追加 ";
        }
        for (number, unit) in [(self.multiple, '倍'), (self.draws, '期')] {
            if number > 1 {
                write!(text, "{number}{unit} ")?;
            }
        }
        f.pad(text.trim_end())
    }
}
