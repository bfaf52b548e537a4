use std::fmt;

use super::{Game, Pool};

macro_rules! plays {
    ($($(#[$doc:meta])* $play:ident: $game:ident $name:literal $pools:expr, $example:literal;)*) => {
        /// A way to bet on a game. SSQ, DLT and QLC have one each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Play {
            $(#[doc = concat!($name, ":")] $(#[$doc])* $play,)*
        }

        impl Play {
            /// Every play of every game.
            pub const ALL: &[Self] = &[$(Self::$play),*];

            /// The game that this is a play of.
            #[inline]
            pub fn game(self) -> Game {
                match self {
                    $(Self::$play => Game::$game,)*
                }
            }

            /// The Chinese name, as a ticket prints it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$play => $name,)*
                }
            }

            /// For each zone or position of a ticket, its numbers and how many a bet takes.
            #[inline]
            pub fn pools(self) -> &'static [Pool] {
                match self {
                    $(Self::$play => const { &$pools },)*
                }
            }

            pub(super) fn example(self) -> &'static str {
                match self {
                    $(Self::$play => $example,)*
                }
            }
        }
    };
}

plays! {
    /// six red balls and a blue one.
    Ssq: Ssq "双色球" [Pool::RED, Pool::BLUE], "01 02 03 04 05 06 + 07";
    /// five front balls and two back ones.
    Dlt: Dlt "超级大乐透" [Pool::FRONT, Pool::BACK], "01 02 03 04 05 + 06 07";
    /// seven balls.
    Qlc: Qlc "七乐彩" [Pool::THIRTY], "01 02 03 04 05 06 07";
    /// three digits in order. Also called 直选.
    Straight: Fc3d "单选" [Pool::DIGIT; 3], "单选 1 2 | 3 | 4";
    /// two digits, as two bets, since either may be the doubled one.
    Group3: Fc3d "组三" [Pool::DIGIT.taking(2)], "组三 1 2 3";
    /// one bet, such as 112. Its zones are the doubled digit and the other.
    Group3Single: Fc3d "组三" [Pool::DIGIT; 2], "组三 1 1 2";
    /// three different digits in any order.
    Group6: Fc3d "组六" [Pool::DIGIT.taking(3)], "组六 1 2 3 4";
    /// every 单选 bet whose digits have this sum.
    StraightSum: Fc3d "直选和值" [Pool::sums(0, 27)], "直选和值 10 11";
    /// every 组三 bet whose digits have this sum.
    Group3Sum: Fc3d "组三和值" [Pool::sums(1, 26)], "组三和值 10 11";
    /// every 组六 bet whose digits have this sum.
    Group6Sum: Fc3d "组六和值" [Pool::sums(3, 24)], "组六和值 10 11";
    /// every 组三 and 组六 bet whose digits have this sum.
    GroupSum: Fc3d "组选和值" [Pool::sums(1, 26)], "组选和值 10 11";
    /// one bet on the sum itself, with a prize of its own.
    Sum: Fc3d "和数" [Pool::sums(0, 27)], "和数 10 11";
    /// the first ball drawn. Also called 前一.
    Any1: Fj115 "任选一" [Pool::ELEVEN.taking(1)], "任选一 01";
    /// two of the balls drawn.
    Any2: Fj115 "任选二" [Pool::ELEVEN.taking(2)], "任选二 01 02";
    /// three of the balls drawn.
    Any3: Fj115 "任选三" [Pool::ELEVEN.taking(3)], "任选三 01 02 03";
    /// four of the balls drawn.
    Any4: Fj115 "任选四" [Pool::ELEVEN.taking(4)], "任选四 01 02 03 04";
    /// the five balls drawn.
    Any5: Fj115 "任选五" [Pool::ELEVEN], "任选五 01 02 03 04 05";
    /// six balls, among them the five drawn.
    Any6: Fj115 "任选六" [Pool::ELEVEN.taking(6)], "任选六 01 02 03 04 05 06";
    /// seven balls, among them the five drawn.
    Any7: Fj115 "任选七" [Pool::ELEVEN.taking(7)], "任选七 01 02 03 04 05 06 07";
    /// eight balls, among them the five drawn.
    Any8: Fj115 "任选八" [Pool::ELEVEN.taking(8)], "任选八 01 02 03 04 05 06 07 08";
    /// the first two balls, in order.
    First2Straight: Fj115 "前二直选" [Pool::ELEVEN.taking(1); 2], "前二直选 01 02 | 03";
    /// the first two balls, in any order.
    First2Group: Fj115 "前二组选" [Pool::ELEVEN.taking(2)], "前二组选 01 02";
    /// the first three balls, in order.
    First3Straight: Fj115 "前三直选" [Pool::ELEVEN.taking(1); 3], "前三直选 01 02 | 03 | 04";
    /// the first three balls, in any order.
    First3Group: Fj115 "前三组选" [Pool::ELEVEN.taking(3)], "前三组选 01 02 03";
}

impl Play {
    /// The play of a game that has only one.
    #[inline]
    pub(super) fn only(game: Game) -> Option<Self> {
        match game {
            Game::Ssq => Some(Self::Ssq),
            Game::Dlt => Some(Self::Dlt),
            Game::Qlc => Some(Self::Qlc),
            Game::Fc3d | Game::Fj115 => None,
        }
    }

    pub(super) fn names(game: Game) -> String {
        let plays = Self::ALL.iter().filter(|play| play.game() == game);
        let mut names: Vec<_> = plays.map(|play| play.name()).collect();
        names.dedup();
        names.join(", ")
    }
}

impl fmt::Display for Play {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
