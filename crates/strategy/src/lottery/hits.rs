//! Sorting a ticket's bets by how they match a draw.

use products::lottery::{Balls, Bets, Draw, Game, Play, Ticket, Zone};

use super::{combinatorics::Matches, error::Error};

/// How one bet matches a draw: the input of a prize table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hit {
    /// An SSQ bet.
    Ssq {
        /// How many of its red balls were drawn.
        red: u8,
        /// 1 if its blue ball was drawn.
        blue: u8,
    },
    /// A DLT bet.
    Dlt {
        /// How many of its front balls were drawn.
        front: u8,
        /// How many of its back balls were drawn.
        back: u8,
    },
    /// A QLC bet.
    Qlc {
        /// How many of its balls are among the seven basic ones.
        basic: u8,
        /// 1 if it holds the special ball.
        special: u8,
    },
    /// An FC3D or FJ115 bet that came true. FC3D's are all [`Play::Straight`], [`Play::Group3`]
    /// or [`Play::Group6`], however the ticket abbreviated them.
    Play(Play),
    /// An FC3D 和数 bet on this sum, which came true.
    Sum(u8),
}

impl Hit {
    /// Every hit that a bet in `game` can have, and a few that it cannot.
    pub(super) fn all(game: Game) -> impl Iterator<Item = Self> {
        let pairs = (0..=7).flat_map(|main| (0..=2).map(move |bonus| (main, bonus)));
        let balls = pairs.filter_map(move |(main, bonus)| Self::of_balls(game, main, bonus));
        let plays = Play::ALL.iter().filter(move |play| play.game() == game);
        let sums = (0..=27).filter(move |_| game == Game::Fc3d);
        balls.chain(plays.map(|&play| Self::Play(play))).chain(sums.map(Self::Sum))
    }

    #[inline]
    fn of_balls(game: Game, main: u8, bonus: u8) -> Option<Self> {
        match game {
            Game::Ssq => Some(Self::Ssq { red: main, blue: bonus }),
            Game::Dlt => Some(Self::Dlt { front: main, back: bonus }),
            Game::Qlc => Some(Self::Qlc { basic: main, special: bonus }),
            _ => None,
        }
    }
}

/// Calls `found` with each hit that some of the ticket's bets have, and how many do.
#[inline]
pub(super) fn each(
    ticket: &Ticket,
    draw: &Draw,
    mut found: impl FnMut(Hit, Bets) -> Result<(), Error>,
) -> Result<(), Error> {
    Error::unless_same(draw.game(), ticket.game())?;
    let (zones, pools) = (ticket.zones(), ticket.play().pools());
    let main = Matches::new(zones[0], pools[0], draw.main());
    let mut with_bonus = |main: Matches, bonus: u8, ways: u64| {
        main.iter().try_for_each(|(main, count)| {
            let hit = Hit::of_balls(draw.game(), main, bonus).expect("the game is one of balls");
            found(hit, Bets::new(count * ways))
        })
    };
    match ticket.play() {
        Play::Ssq | Play::Dlt => Matches::new(zones[1], pools[1], draw.bonus())
            .iter()
            .try_for_each(|(bonus, ways)| with_bonus(main, bonus, ways)),
        // The special ball comes from the same pool, so it takes the place of a miss.
        Play::Qlc if zones[0].picks().covers(draw.bonus()) => {
            let (without, with) = main.split_on_a_miss();
            with_bonus(without, 0, 1)?;
            with_bonus(with, 1, 1)
        }
        Play::Qlc => with_bonus(main, zones[0].bankers().covers(draw.bonus()).into(), 1),
        _ if ticket.game() == Game::Fc3d => {
            digits(ticket, draw).map_or(Ok(()), |hit| found(hit, Bets::new(1)))
        }
        play => match five_of_eleven(ticket, draw, main) {
            0 => Ok(()),
            bets => found(Hit::Play(play), Bets::new(bets)),
        },
    }
}

/// No two bets of an FC3D ticket win together.
fn digits(ticket: &Ticket, draw: &Draw) -> Option<Hit> {
    let (zone, digits) = (ticket.zones()[0], draw.numbers());
    let sum = digits.iter().sum();
    let group = match draw.main().len() {
        2 => Some(Play::Group3),
        3 => Some(Play::Group6),
        _ => None,
    };
    let has_sum = zone.picks().contains(sum);
    let won = match ticket.play() {
        Play::Sum => return has_sum.then_some(Hit::Sum(sum)),
        Play::Straight => in_order(ticket, draw).then_some(Play::Straight),
        Play::StraightSum => has_sum.then_some(Play::Straight),
        Play::GroupSum => group.filter(|_| has_sum),
        Play::Group3Sum => group.filter(|&group| group == Play::Group3 && has_sum),
        Play::Group6Sum => group.filter(|&group| group == Play::Group6 && has_sum),
        Play::Group3Single => {
            let times = |zone: &Zone| digits.iter().filter(|&&d| zone.picks().contains(d)).count();
            ticket.zones().iter().map(times).eq([2, 1]).then_some(Play::Group3)
        }
        play => group.filter(|&group| group == play && holds(zone, draw.main())),
    };
    won.map(Hit::Play)
}

/// How many bets of an FJ115 ticket win.
fn five_of_eleven(ticket: &Ticket, draw: &Draw, matches: Matches) -> u64 {
    let size = ticket.play().pools()[0].picks();
    match ticket.play() {
        Play::Any1 | Play::First2Straight | Play::First3Straight => in_order(ticket, draw).into(),
        Play::First2Group | Play::First3Group => holds(ticket.zones()[0], draw.first(size)).into(),
        _ => matches.iter().find(|&(hit, _)| usize::from(hit) == size.min(5)).map_or(0, |m| m.1),
    }
}

/// Whether each position holds the number that was drawn for it.
fn in_order(ticket: &Ticket, draw: &Draw) -> bool {
    ticket.zones().iter().zip(draw.numbers()).all(|(zone, &number)| zone.picks().contains(number))
}

/// Whether `bet` is one of the zone's selections.
fn holds(zone: Zone, bet: Balls) -> bool {
    bet.covers(zone.bankers()) && (zone.bankers() | zone.picks()).covers(bet)
}
