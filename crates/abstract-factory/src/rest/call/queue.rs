//! How many enqueued calls of one client fly at once.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError, Weak},
};

use tokio::sync::Semaphore;

const IN_ALL: usize = 64;
const PER_HOST: usize = 5;

pub(crate) struct Queue {
    all: Arc<Semaphore>,
    hosts: Mutex<HashMap<String, Weak<Semaphore>>>,
}

impl Queue {
    pub(crate) fn new() -> Self {
        Self { all: Arc::new(Semaphore::new(IN_ALL)), hosts: Mutex::default() }
    }

    /// Waits for a turn, which lasts until the result is dropped.
    pub(crate) fn turn(&self, host: &str) -> impl Future<Output = impl Send + use<>> + use<> {
        let mut hosts = self.hosts.lock().unwrap_or_else(PoisonError::into_inner);
        let lane = hosts.get(host).and_then(Weak::upgrade).unwrap_or_else(|| {
            let lane = Arc::new(Semaphore::new(PER_HOST));
            // Sweeping only when the map is about to grow keeps a crawl of many hosts linear.
            if hosts.len() == hosts.capacity() {
                hosts.retain(|_, lane| lane.strong_count() > 0);
            }
            hosts.insert(host.to_owned(), Arc::downgrade(&lane));
            lane
        });
        let all = self.all.clone();
        async { (lane.acquire_owned().await, all.acquire_owned().await) }
    }
}
