//! The lottery game for a code or a Chinese name.
//!
//! ```
//! use simple_factory::lottery::{self, Game};
//!
//! assert_eq!(lottery::from_name("双色球")?, Game::Ssq);
//! assert_eq!(lottery::from_name("fc3d")?.name(), "福彩3D");
//! # Ok::<(), simple_factory::UnknownName>(())
//! ```

pub use products::lottery::Game;
use products::name::{self, UnknownName};

/// Picks the game with this code or Chinese name, in any letter case.
pub fn from_name(name: &str) -> Result<Game, UnknownName> {
    let names = || Game::ALL.iter().flat_map(|&game| [(game.code(), game), (game.name(), game)]);
    let short_names = Game::ALL.iter().map(|&game| (game.short_name(), game));
    match names().chain(short_names).find(|(known, _)| name::matches(name, known)) {
        Some((_, game)) => Ok(game),
        None => Err(UnknownName::new("game", name, names().map(|(known, _)| known))),
    }
}
