//! How far a piece of work may go, and how another thread stops it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::support::text::counted;

/// How far a search may go. A clone shares its cancellation with the original.
///
/// By default it ends after 10 million states or 4 GiB of them, however long that takes.
///
/// ```
/// let net: pnetc::Net = "place p = 4000000000; transition t: p -> ;".parse()?;
/// let budget = pnetc::Budget::default().with_max_states(u32::MAX);
/// let found = std::thread::scope(|scope| {
///     let search = scope.spawn(|| pnetc::explore(&net, &budget));
///     budget.cancel();
///     search.join().unwrap()
/// });
/// assert_eq!(found.stop, Some(pnetc::Stop::Limit(pnetc::Limit::Cancelled)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Budget {
    pub(crate) max_states: Option<u32>,
    max_bytes: Option<u64>,
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    /// The flags of the budgets that this one is a share of.
    inherited: Vec<Arc<AtomicBool>>,
    progress: Option<Arc<dyn Fn(usize) + Send + Sync>>,
}

impl Budget {
    pub(crate) fn new(max_states: Option<u32>) -> Self {
        Budget { max_states, ..Budget::default() }
    }

    /// Replaces both default limits.
    ///
    /// ```
    /// let net: pnetc::Net = "place p = 4000000000; transition t: p -> ;".parse()?;
    /// assert!(pnetc::explore(&net, &pnetc::Budget::default().with_max_states(100)).stop.is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_max_states(self, max_states: u32) -> Self {
        Budget { max_states: Some(max_states), ..self }
    }

    /// Ends the work after `timeout` from now, or earlier if the budget already does.
    ///
    /// ```
    /// let budget = pnetc::Budget::default().with_timeout(std::time::Duration::from_secs(5));
    /// ```
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now().checked_add(timeout).into_iter().chain(self.deadline).min();
        self
    }

    /// The same time and cancellation, for a search that is worth only so many states and bytes.
    pub(crate) fn at_most(&self, states: u32, bytes: u64) -> Self {
        Budget { max_states: Some(states), max_bytes: Some(bytes), ..self.clone() }
    }

    /// `listener` hears, now and then, how many states a search has found.
    pub(crate) fn with_progress(mut self, listener: impl Fn(usize) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(listener));
        self
    }

    /// Is also cancelled once `flag` is raised.
    pub(crate) fn with_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.inherited.push(flag);
        self
    }

    /// A budget that ends when this one does, and can also be cancelled alone.
    pub(crate) fn share(&self) -> Self {
        let mut share = self.clone();
        share.inherited.push(std::mem::take(&mut share.cancelled));
        share
    }

    /// Ends the work of this budget and of its clones, from any thread.
    ///
    /// ```
    /// let budget = pnetc::Budget::default();
    /// let remote = budget.clone();
    /// std::thread::spawn(move || remote.cancel());
    /// ```
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails once the work is cancelled or its time is up. It reads the clock, so an inner loop asks seldom.
    pub(crate) fn check(&self) -> Result<(), Limit> {
        if self.inherited.iter().chain([&self.cancelled]).any(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) { Err(Limit::Time) } else { Ok(()) }
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn report(&self, states: usize) {
        self.progress.iter().for_each(|listener| listener(states));
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.max_bytes.unwrap_or(if self.max_states.is_some() { u64::MAX } else { limits::EXPLORED_BYTES })
    }

    pub(crate) fn states(&self) -> usize {
        self.max_states.unwrap_or(limits::EXPLORED_STATES) as usize
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("max_states", &self.max_states).field("deadline", &self.deadline).finish()
    }
}

/// A search has ended early, with so many states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted {
    pub(crate) states: usize,
    pub(crate) limit: Limit,
}

/// What has ended a search.
///
/// ```
/// use pnetc::{Budget, Limit, Stop};
///
/// let net: pnetc::Net = "place p = 4000000000; transition t: p -> ;".parse()?;
/// assert_eq!(pnetc::explore(&net, &Budget::default().with_max_states(9)).stop, Some(Stop::Limit(Limit::States)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The limit on the number of states.
    States,
    /// The limit on their size in all.
    Bytes,
    /// The system has no more memory.
    Memory,
    /// The timeout.
    Time,
    /// [`Budget::cancel`].
    Cancelled,
}

impl Exhausted {
    pub(crate) fn diagnostic(self, subject: &str) -> Diagnostic {
        const RAISE: &str = "raise the limit on states";
        let states = counted(self.states, "state");
        let (message, help) = match self.limit {
            Limit::States => (format!("{subject} has more than the limit of {states}"), RAISE),
            Limit::Bytes => (format!("{subject} passes the limit of 4 GiB of states, after {states}"), RAISE),
            Limit::Memory => (format!("{subject} does not fit in memory, after {states}"), "try a smaller instance"),
            Limit::Time => (format!("the time for {subject} ran out, after {states}"), "allow more time"),
            Limit::Cancelled => (format!("the work on {subject} was cancelled, after {states}"), "let it run longer"),
        };
        let error = Diagnostic::new(Code::TooManyStates, message).help(help);
        if help == RAISE { error.with_flag_help("`--max-states N` sets another limit") } else { error }
    }
}
