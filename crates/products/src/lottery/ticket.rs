use super::{Balls, Error, Game};

/// A single or compound (复式) ticket.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ticket {
    zones: Vec<Balls>,
}

impl Ticket {
    /// Reads numbers split by spaces, with `+` between zones.
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        if text.split('+').count() != game.pools().len() {
            return Err(Error::Zones(game));
        }
        let zones = text.split('+').zip(game.pools()).map(|(zone, &pool)| {
            let balls = zone.split_whitespace().try_fold(Balls::default(), |balls, word| {
                balls.with(pool, word.parse().map_err(|_| Error::Number(word.to_owned()))?)
            })?;
            match balls.len() {
                found if found < pool.picks() => Err(Error::TooFew { pool, found }),
                _ => Ok(balls),
            }
        });
        Ok(Self { zones: zones.collect::<Result<_, _>>()? })
    }

    /// The numbers chosen in each of the game's pools.
    pub fn zones(&self) -> &[Balls] {
        &self.zones
    }
}
