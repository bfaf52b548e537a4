//! One strategy for each game's counting: a [`Ticket`] in, its number of bets (注) out.
//!
//! The count leaves out the multiple. A ticket of another game is [`Error::WrongGame`].

use dispatch_forms::enum_form;
use products::lottery::{Bets, Game, Play, Ticket};

use super::{
    combinatorics::{bets_with_sum, distinct_tuples, selections},
    error::Error,
};
use crate::Strategy;

macro_rules! counts {
    ($($(#[$doc:meta])* $game:ident = $count:ident;)*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub struct $game;

            impl Strategy<Ticket> for $game {
                type Output = Result<Bets, Error>;

                #[inline]
                fn apply(&self, ticket: &Ticket) -> Self::Output {
                    Error::unless_same(Game::$game, ticket.game())?;
                    Ok(Bets::new($count(ticket)))
                }
            }
        )*

        /// The enum form: the counting of a game that is chosen at run time.
        #[enum_form(Strategy<Ticket>)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum AnyCount {
            $(#[doc = concat!("[`", stringify!($game), "`]")] $game,)*
        }

        impl From<Game> for AnyCount {
            #[inline]
            fn from(game: Game) -> Self {
                match game {
                    $(Game::$game => Self::$game,)*
                    _ => unreachable!("this crate pins the exact version that defines the games"),
                }
            }
        }
    };
}

counts! {
    /// Counts 双色球: every six red balls with every blue.
    Ssq = combinations;
    /// Counts 超级大乐透: every five front balls with every two back ones.
    Dlt = combinations;
    /// Counts 七乐彩: every seven balls.
    Qlc = combinations;
    /// Counts the plays of 福彩3D.
    Fc3d = digits;
    /// Counts the plays of 福建11选5.
    Fj115 = five_of_eleven;
}

#[inline]
fn combinations(ticket: &Ticket) -> u64 {
    let zones = ticket.zones().iter().zip(ticket.play().pools());
    zones.map(|(&zone, &pool)| selections(zone, pool)).product()
}

fn digits(ticket: &Ticket) -> u64 {
    match ticket.play() {
        // Either digit of each pair may be the doubled one.
        Play::Group3 => 2 * combinations(ticket),
        play @ (Play::StraightSum | Play::Group3Sum | Play::Group6Sum | Play::GroupSum) => {
            ticket.zones()[0].picks().iter().map(|sum| bets_with_sum(play, sum)).sum()
        }
        _ => combinations(ticket),
    }
}

fn five_of_eleven(ticket: &Ticket) -> u64 {
    match ticket.play() {
        Play::First2Straight | Play::First3Straight => distinct_tuples(ticket.zones()),
        _ => combinations(ticket),
    }
}
