use std::fmt;

use super::{Balls, Error, Game, Pool};

/// The numbers drawn in one draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Draw {
    game: Game,
    numbers: [u8; 8],
    main: Balls,
    bonus: Balls,
}

impl Draw {
    /// How many numbers a draw of `game` has: the main ones, and those announced after them.
    #[inline]
    pub fn shape(game: Game) -> (usize, usize) {
        match game {
            Game::Ssq => (6, 1),
            Game::Dlt => (5, 2),
            Game::Qlc => (7, 1),
            Game::Fc3d => (3, 0),
            Game::Fj115 => (5, 0),
        }
    }

    pub(super) fn new(game: Game, given: &[u32]) -> Result<Self, Error> {
        let (main_len, bonus_len) = Self::shape(game);
        if given.len() != main_len + bonus_len {
            return Err(Error::Draw(game));
        }
        let (mut numbers, mut seen) = ([0; 8], Balls::default());
        for (index, &number) in given.iter().enumerate() {
            let (pool, starts_afresh): (Pool, bool) = match game.pools() {
                [main, bonus] => (*if index < main_len { main } else { bonus }, index == main_len),
                pools => (pools[0], game == Game::Fc3d),
            };
            seen = if starts_afresh { Balls::default() } else { seen }.with(pool, number)?;
            numbers[index] = number as u8;
        }
        let (main, bonus) = numbers[..given.len()].split_at_mut(main_len);
        // Only the games without a bonus zone pay for the order.
        if bonus_len > 0 {
            main.sort_unstable();
            bonus.sort_unstable();
        }
        Ok(Self { game, main: Balls::of(main), bonus: Balls::of(bonus), numbers })
    }

    /// The game that was drawn.
    #[inline]
    pub fn game(&self) -> Game {
        self.game
    }

    /// All the numbers: in the order drawn for FC3D and FJ115, and otherwise sorted in each zone.
    #[inline]
    pub fn numbers(&self) -> &[u8] {
        let (main, bonus) = Self::shape(self.game);
        &self.numbers[..main + bonus]
    }

    /// The red, front or basic balls; for FC3D and FJ115, all the different numbers.
    #[inline]
    pub fn main(&self) -> Balls {
        self.main
    }

    /// The blue, back or special balls.
    #[inline]
    pub fn bonus(&self) -> Balls {
        self.bonus
    }

    /// The first `count` of [`numbers`](Self::numbers), as a set.
    #[inline]
    pub fn first(&self, count: usize) -> Balls {
        Balls::of(&self.numbers()[..count.min(self.numbers().len())])
    }
}

impl fmt::Display for Draw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = if self.game == Game::Fc3d { 1 } else { 2 };
        self.numbers().iter().enumerate().try_for_each(|(index, number)| {
            let gap = match index {
                0 => "",
                _ if index == Self::shape(self.game).0 => " + ",
                _ => " ",
            };
            write!(f, "{gap}{number:0width$}")
        })
    }
}
