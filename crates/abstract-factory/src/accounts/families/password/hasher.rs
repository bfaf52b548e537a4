//! Argon2id, off the async threads and a few at a time.

use std::{
    fmt,
    num::NonZeroUsize,
    sync::{Arc, Mutex, PoisonError},
    thread,
};

use argon2::{
    Algorithm, Argon2, Block, Params, PasswordHash, Version,
    password_hash::phc::{Output, Salt},
};
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Semaphore;

use super::credentials::Password;
use crate::accounts::{error::Error, model::secret::random};

/// What a hash costs, and how many run at once. The most memory that hashing takes is the
/// product of the two.
#[derive(Clone, Debug)]
pub struct Hashing {
    params: Params,
    at_once: NonZeroUsize,
    queue: usize,
}

impl Default for Hashing {
    /// OWASP's 19 MiB and two passes; one hash a core, up to four; 1,024 waiting.
    fn default() -> Self {
        Self::new(19 * 1024, 2).expect("Argon2 allows this cost")
    }
}

impl Hashing {
    /// Makes each hash fill `memory_kib` kibibytes, `passes` times over.
    pub fn new(memory_kib: u32, passes: u32) -> Result<Self, Error> {
        let params = Params::new(memory_kib, passes, 1, None)
            .map_err(|_| Error::invalid("hashing cost", "must be at least 8 KiB and one pass"))?;
        let cores = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Ok(Self { params, at_once: cores.min(NonZeroUsize::MIN.saturating_add(3)), queue: 1024 })
    }

    /// Sets how many hashes run at once.
    pub fn at_once(mut self, hashes: NonZeroUsize) -> Self {
        self.at_once = hashes;
        self
    }

    /// Sets how many more may wait. The next is [`Error::Busy`].
    pub fn queue(mut self, waiting: usize) -> Self {
        self.queue = waiting;
        self
    }
}

pub(super) struct Hasher {
    params: Params,
    admitted: Semaphore,
    running: Arc<Semaphore>,
    /// One working area for each hash that has run at once. Left to the allocator, one would stay
    /// behind in every thread that ever hashed, and each hash would fault its pages in anew.
    areas: Mutex<Vec<Vec<Block>>>,
}

impl Hasher {
    pub(super) fn new(Hashing { params, at_once, queue }: Hashing) -> Self {
        let permits = |count: usize| Semaphore::new(count.min(Semaphore::MAX_PERMITS));
        let admitted = permits(at_once.get().saturating_add(queue));
        Self {
            params,
            admitted,
            running: Arc::new(permits(at_once.get())),
            areas: Mutex::default(),
        }
    }

    pub(super) async fn hash(self: &Arc<Self>, password: Password) -> Result<SecretString, Error> {
        self.run(move |hasher, area| hasher.encode(&password, area)).await
    }

    /// Checks `password`, and gives a new hash of it if the stored one has another cost. With no
    /// stored hash it does the same work, and denies.
    pub(super) async fn verify(
        self: &Arc<Self>,
        password: Password,
        stored: Option<SecretString>,
    ) -> Result<Option<SecretString>, Error> {
        self.run(move |hasher, area| {
            let Some(stored) = stored else {
                return hasher.encode(&password, area).and(Err(Error::Denied));
            };
            let stored = PasswordHash::new(stored.expose_secret()).map_err(damaged)?;
            let params = Params::try_from(&stored).map_err(damaged)?;
            let (salt, expected) = stored.salt.zip(stored.hash).ok_or_else(|| damaged(()))?;
            let cost = |params: &Params| (params.m_cost(), params.t_cost(), params.p_cost());
            // `Output` compares in constant time.
            if derive(&params, &password, &salt, area)? != expected {
                return Err(Error::Denied);
            }
            let is_outdated = cost(&params) != cost(&hasher.params);
            is_outdated.then(|| hasher.encode(&password, area)).transpose()
        })
        .await
    }

    fn encode(&self, password: &Password, area: &mut Vec<Block>) -> Result<SecretString, Error> {
        let salt = Salt::new(&random::<16>()).expect("a salt may have 16 bytes");
        let hash = PasswordHash {
            algorithm: Algorithm::Argon2id.ident(),
            version: Some(Version::V0x13.into()),
            params: (&self.params).try_into().expect("three numbers fit"),
            hash: Some(derive(&self.params, password, &salt, area)?),
            salt: Some(salt),
        };
        Ok(hash.to_string().into())
    }

    async fn run<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, &mut Vec<Block>) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let _place = self.admitted.try_acquire().map_err(|_| Error::Busy)?;
        let turn = self.running.clone().acquire_owned().await.expect("it is never closed");
        let hasher = Arc::clone(self);
        let task = tokio::task::spawn_blocking(move || {
            // The turn ends with the work, even if the caller has stopped waiting for it.
            let _turn = turn;
            let areas = || hasher.areas.lock().unwrap_or_else(PoisonError::into_inner);
            let mut area = areas().pop().unwrap_or_default();
            let outcome = work(&hasher, &mut area);
            areas().push(area);
            outcome
        });
        // The task fails only when the runtime is shutting down.
        task.await.unwrap_or(Err(Error::Busy))
    }
}

impl fmt::Debug for Hasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hasher").field("params", &self.params).finish_non_exhaustive()
    }
}

fn derive(
    params: &Params,
    password: &Password,
    salt: &[u8],
    area: &mut Vec<Block>,
) -> Result<Output, Error> {
    area.try_reserve_exact(params.block_count().saturating_sub(area.len()))
        .map_err(|_| Error::invalid("hashing cost", "needs more memory than there is"))?;
    area.resize(params.block_count(), Block::new());
    let mut output = [0; Params::DEFAULT_OUTPUT_LEN];
    let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params.clone());
    let password = password.expose().as_bytes();
    argon2
        .hash_password_into_with_memory(password, salt, &mut output, &mut area[..])
        .map_err(damaged)?;
    // A lane's first two blocks come straight from the password, and would let a reader of this
    // memory test guesses cheaply. A second pass overwrites them, but there may be only one.
    area[..2].fill(Block::new());
    Output::new(&output).map_err(damaged)
}

fn damaged<E>(_: E) -> Error {
    Error::store("a stored password hash is damaged")
}
