//! Shares a few cores among more methods. Each method has a thread, so that it keeps its place, but
//! runs only while it holds a core. They queue in a fixed order, so with one core nothing is left to chance.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::Method;

pub(super) struct Cores {
    queue: Mutex<Queue>,
    changed: Condvar,
}

struct Queue {
    idle_cores: usize,
    waiting: VecDeque<Method>,
}

/// A core, which is given back when this is dropped.
pub(super) struct Turn<'a> {
    cores: &'a Cores,
    method: Method,
}

impl Cores {
    pub(super) fn new(cores: usize, methods: &[Method]) -> Self {
        let queue = Queue { idle_cores: cores, waiting: methods.iter().copied().collect() };
        Cores { queue: Mutex::new(queue), changed: Condvar::new() }
    }

    /// Each of the methods must ask once, or else `withdraw`.
    pub(super) fn first_turn(&self, method: Method) -> Turn<'_> {
        self.wait(self.lock(), method);
        Turn { cores: self, method }
    }

    pub(super) fn withdraw(&self, method: Method) {
        self.lock().waiting.retain(|&waiting| waiting != method);
        self.changed.notify_all();
    }

    fn wait(&self, queue: MutexGuard<'_, Queue>, method: Method) {
        let must_wait = |queue: &mut Queue| queue.idle_cores == 0 || queue.waiting.front() != Some(&method);
        let mut queue = self.changed.wait_while(queue, must_wait).unwrap_or_else(PoisonError::into_inner);
        queue.idle_cores -= 1;
        queue.waiting.pop_front();
        self.changed.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Turn<'_> {
    /// Returns when all who were waiting have had a core.
    pub(super) fn give_way(&self) {
        let mut queue = self.cores.lock();
        if !queue.waiting.is_empty() {
            queue.idle_cores += 1;
            queue.waiting.push_back(self.method);
            self.cores.changed.notify_all();
            self.cores.wait(queue, self.method);
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.cores.lock().idle_cores += 1;
        self.cores.changed.notify_all();
    }
}
