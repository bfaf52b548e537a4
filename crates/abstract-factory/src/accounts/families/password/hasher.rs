//! Argon2id, off the async threads and a few at a time.

use std::{
    fmt,
    num::NonZeroUsize,
    sync::{Arc, Mutex, PoisonError},
    thread,
};

use argon2::{Algorithm, Block, Params, PasswordHash, Version, password_hash::phc::Salt};
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Semaphore;

use super::{
    credentials::Password,
    stored::{Recipe, Stored, damaged},
};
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
        self.run(move |hasher, area| hasher.encode(password.expose(), area)).await
    }

    /// Checks `password`, and gives a new hash of it if the stored one has another kind or cost. With no
    /// stored hash it does the same work, and denies.
    pub(super) async fn verify(
        self: &Arc<Self>,
        password: Password,
        stored: Option<SecretString>,
    ) -> Result<Option<SecretString>, Error> {
        self.run(move |hasher, area| {
            let stored = stored
                .as_ref()
                .map(|text| Stored::read(text.expose_secret()).ok_or_else(|| damaged(())));
            let stored = stored.transpose()?;
            for spelling in password.spellings() {
                match &stored {
                    None => drop(hasher.encode(spelling, area)?),
                    Some(stored) if stored.matches(spelling, area)? => {
                        let is_current =
                            stored.is_current(&hasher.params) && spelling == password.expose();
                        return (!is_current)
                            .then(|| hasher.encode(password.expose(), area))
                            .transpose();
                    }
                    Some(_) => {}
                }
            }
            Err(Error::Denied)
        })
        .await
    }

    fn encode(&self, password: &str, area: &mut Vec<Block>) -> Result<SecretString, Error> {
        let recipe = Recipe {
            algorithm: Algorithm::Argon2id,
            version: Version::V0x13,
            params: self.params.clone(),
            salt: Salt::new(&random::<16>()).expect("a salt may have 16 bytes"),
        };
        let hash = PasswordHash {
            algorithm: recipe.algorithm.ident(),
            version: Some(recipe.version.into()),
            params: (&recipe.params).try_into().expect("three numbers fit"),
            hash: Some(recipe.derive(password, area)?),
            salt: Some(recipe.salt),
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
            // An imported hash may have needed far more.
            area.truncate(hasher.params.block_count());
            area.shrink_to(hasher.params.block_count());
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
