//! Password hashes as they are stored: this crate's own, and those of other systems.

use std::str::FromStr;

use argon2::{
    Algorithm, Argon2, Block, Params, Version,
    password_hash::phc::{self, Output, Salt},
};
use secrecy::SecretString;

use crate::accounts::Error;

/// Another system's hash of a password, for an [`Import`](crate::accounts::Import).
///
/// It is Argon2 (`$argon2id$…`, `$argon2i$…` or `$argon2d$…`) of at most 1 GiB and 64 passes, or
/// bcrypt (`$2a$…`, `$2b$…` or `$2y$…`) with a cost of at most 16.
#[derive(Clone, Debug)]
pub struct PasswordHash(pub(crate) SecretString);

impl FromStr for PasswordHash {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        // Anyone can make the server compute it, by trying to sign in as its user.
        let problem = match Stored::read(text) {
            None => "must be Argon2 or bcrypt, and start with $argon2 or $2",
            Some(Stored::Bcrypt { cost: 17.., .. }) => {
                "costs too much: bcrypt may have a cost of 16"
            }
            Some(Stored::Argon2 { recipe, .. })
                if recipe.params.m_cost() > 1 << 20 || recipe.params.t_cost() > 64 =>
            {
                "costs too much: Argon2 may have 1 GiB and 64 passes"
            }
            Some(_) => return Ok(Self(text.into())),
        };
        Err(Error::invalid("password hash", problem))
    }
}

pub(super) enum Stored<'a> {
    Argon2 { recipe: Recipe, expected: Output },
    Bcrypt { text: &'a str, cost: u32 },
}

/// Everything that an Argon2 hash is made with, but the password.
pub(super) struct Recipe {
    pub(super) algorithm: Algorithm,
    pub(super) version: Version,
    pub(super) params: Params,
    pub(super) salt: Salt,
}

impl<'a> Stored<'a> {
    pub(super) fn read(text: &'a str) -> Option<Self> {
        if ["$2a$", "$2b$", "$2y$"].iter().any(|prefix| text.starts_with(prefix)) {
            let cost = text.parse::<bcrypt::HashParts>().ok()?.get_cost();
            return (cost >= 4).then_some(Self::Bcrypt { text, cost });
        }
        let hash = phc::PasswordHash::new(text).ok()?;
        let recipe = Recipe {
            algorithm: hash.algorithm.as_str().parse().ok()?,
            // The first version of Argon2 did not name itself.
            version: hash.version.map_or(Ok(Version::V0x10), Version::try_from).ok()?,
            params: Params::try_from(&hash).ok()?,
            salt: hash.salt?,
        };
        Some(Self::Argon2 { recipe, expected: hash.hash? })
    }

    /// Both comparisons take constant time.
    pub(super) fn matches(&self, password: &str, area: &mut Vec<Block>) -> Result<bool, Error> {
        match self {
            Self::Argon2 { recipe, expected } => Ok(recipe.derive(password, area)? == *expected),
            Self::Bcrypt { text, .. } => bcrypt::verify(password, text).map_err(damaged),
        }
    }

    /// Whether it is what would be stored now, at the cost `params`.
    pub(super) fn is_current(&self, params: &Params) -> bool {
        let cost = |params: &Params| (params.m_cost(), params.t_cost(), params.p_cost());
        matches!(self, Self::Argon2 { recipe, .. }
            if (recipe.algorithm, recipe.version) == (Algorithm::Argon2id, Version::V0x13)
                && cost(&recipe.params) == cost(params))
    }
}

impl Recipe {
    pub(super) fn derive(&self, password: &str, area: &mut Vec<Block>) -> Result<Output, Error> {
        let blocks = self.params.block_count();
        area.try_reserve_exact(blocks.saturating_sub(area.len()))
            .map_err(|_| Error::invalid("hashing cost", "needs more memory than there is"))?;
        area.resize(blocks, Block::new());
        let mut output = vec![0; self.params.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN)];
        Argon2::new(self.algorithm, self.version, self.params.clone())
            .hash_password_into_with_memory(
                password.as_bytes(),
                &self.salt,
                &mut output,
                &mut area[..],
            )
            .map_err(damaged)?;
        // A lane's first two blocks come straight from the password, and would let a reader of this
        // memory test guesses cheaply. A second pass overwrites them, but there may be only one.
        for lane in area.chunks_mut(blocks / self.params.p_cost() as usize) {
            lane[..2].fill(Block::new());
        }
        Output::new(&output).map_err(damaged)
    }
}

pub(super) fn damaged<E>(_: E) -> Error {
    Error::store("a stored password hash is damaged")
}
