//! Who works when. A few short tries on the caller's thread settle a small net. After those, all
//! the methods take turns on the cores until nothing is open.

use std::cell::Cell;
use std::num::NonZero;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::cores::{Cores, Turn};
use super::ledger::Ledger;
use super::pace::Pace;
use super::polish::polish;
use super::query::{Answer, Queries, QueryId};
use super::task::{Client, Task};
use super::{Doubt, Method, Settings};
use crate::budget::{Budget, Exhausted, Limit};
use crate::limits::PROVER_BYTES;
use crate::net::{Net, PlaceId};

/// The short tries, each with its units of work, and more for each element of the net.
const OPENING: [(Method, u64, u64); 5] = [
    (Method::Search, 1 << 18, 0),
    (Method::Reduction, 1 << 18, 128),
    (Method::Stubborn, 1 << 19, 128),
    (Method::Walk, 1 << 18, 16),
    (Method::BestFirst, 1 << 19, 128),
];

/// A turn is counted in work where the output must be reproducible, and otherwise by the clock, which is fairer.
const TURN_WORK: u64 = 1 << 21;
const TURN_TIME: Duration = Duration::from_millis(10);

const POLISH_BYTES: usize = 32 << 20;

/// Decision diagrams recurse once for each place.
const STACK_BYTES: usize = 256 << 20;

/// Returns the reason for what is left open.
pub(super) fn run(net: &Net, queries: &Queries, ledger: &mut Ledger<'_>, settings: Settings, budget: &Budget) -> Doubt {
    let (ledger, seen) = (Mutex::new(ledger), Mutex::new((0, None)));
    let schedule = Schedule { net, queries, ledger, seen, budget: budget.share() };
    if settings.method.is_none() {
        for (method, fixed, each) in OPENING {
            let work = fixed + each * net.element_count() as u64;
            _ = schedule.run(method, Company::None, |spent| if spent < work { Ok(()) } else { Err(Limit::Time) });
        }
    }
    let is_settled = lock(&schedule.ledger).is_settled();
    let limit = match settings.method {
        _ if is_settled => None,
        Some(only) if !only.recurses() => schedule.run(only, Company::None, |_| Ok(())).err(),
        Some(only) => schedule.take_turns(&[only], settings.threads),
        None => schedule.take_turns(&Method::ALL, settings.threads),
    };
    let (states, growing) = *lock(&schedule.seen);
    match budget.check().err().or(limit) {
        Some(limit) => {
            // A method that lists no markings gets work in proportion to the same limit.
            let states = if limit == Limit::States { budget.states() } else { states };
            Doubt::Exhausted { exhausted: Exhausted { states, limit }, growing }
        }
        None => Doubt::BeyondMethod(settings.method.unwrap_or(Method::Search)),
    }
}

/// The methods that answer everything once they finish get longer turns than those that answer early or never.
fn turns(method: Method) -> u32 {
    match method {
        Method::Diagrams => 6,
        Method::Search => 2,
        _ => 1,
    }
}

/// Its part of the memory is one in so many. Walks and the state equation keep little.
fn memory_divisor(method: Method) -> u64 {
    match method {
        Method::Search => 2,
        Method::Diagrams => 4,
        _ => 16,
    }
}

/// Who else is at work.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    None,
    All,
}

struct Schedule<'a, 'b> {
    net: &'a Net,
    queries: &'a Queries,
    ledger: Mutex<&'a mut Ledger<'b>>,
    /// The most markings that a method has listed, and a place that was seen to be unbounded.
    seen: Mutex<(usize, Option<PlaceId>)>,
    /// It is cancelled once nothing is open.
    budget: Budget,
}

impl Schedule<'_, '_> {
    /// Returns the limit that stopped plain search, or else one that stopped another method.
    fn take_turns(&self, methods: &[Method], threads: Option<NonZero<usize>>) -> Option<Limit> {
        let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let is_reproducible = threads == 1 && self.budget.time_left().is_none();
        let company = if methods.len() > 1 { Company::All } else { Company::None };
        let cores = &Cores::new(threads, methods);
        thread::scope(|scope| {
            let start = |&method: &Method| {
                let work = move || self.run_in_turns(method, company, &cores.first_turn(method), is_reproducible);
                let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
                (method, worker.inspect_err(|_| cores.withdraw(method)))
            };
            let workers: Vec<_> = methods.iter().map(start).collect();
            let ends = workers.into_iter().filter_map(|(method, worker)| {
                let end = worker.map_or(Ok(Err(Limit::Memory)), |worker| worker.join());
                Some((method, end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)).err()?))
            });
            ends.max_by_key(|&(method, _)| method == Method::Search).map(|(_, limit)| limit)
        })
    }

    fn run_in_turns(
        &self,
        method: Method,
        company: Company,
        turn: &Turn<'_>,
        is_reproducible: bool,
    ) -> Result<(), Limit> {
        let began = Cell::new((0, Instant::now()));
        let turns = turns(method);
        self.run(method, company, |spent| {
            let (work, time) = began.get();
            if if is_reproducible {
                spent - work >= TURN_WORK * u64::from(turns)
            } else {
                time.elapsed() >= TURN_TIME * turns
            } {
                turn.give_way();
                began.set((spent, Instant::now()));
            }
            Ok(())
        })
    }

    fn run(&self, method: Method, company: Company, pause: impl Fn(u64) -> Result<(), Limit>) -> Result<(), Limit> {
        self.budget.check()?;
        let pace = Pace::new(|spent| pause(spent).and_then(|()| self.budget.check()));
        let client = Desk { schedule: self, method };
        let bytes = PROVER_BYTES / if company == Company::All { memory_divisor(method) } else { 1 };
        let bytes = usize::try_from(bytes).unwrap_or(usize::MAX);
        let Schedule { net, queries, ref budget, .. } = *self;
        let task = Task { net, queries, budget, bytes, pace: &pace, client: &client };
        match company {
            _ if !task.has_open() => Ok(()),
            Company::All => method.run_in_company(&task),
            Company::None => method.run(&task),
        }
    }
}

/// Enters the answers of one method.
struct Desk<'s, 'a, 'b> {
    schedule: &'s Schedule<'a, 'b>,
    method: Method,
}

impl Client for Desk<'_, '_, '_> {
    fn is_open(&self, query: QueryId) -> bool {
        lock(&self.schedule.ledger).is_open(query)
    }

    fn accept(&self, mut answers: Vec<(QueryId, Answer)>) {
        let Schedule { net, queries, ref budget, .. } = *self.schedule;
        let pace = Pace::new(|_| budget.check());
        let task = Task { net, queries, budget, bytes: POLISH_BYTES, pace: &pace, client: self };
        for (query, answer) in &mut answers {
            if self.method != Method::Search && self.is_open(*query) {
                polish(&task, &queries[*query], answer);
            }
        }
        let mut ledger = lock(&self.schedule.ledger);
        ledger.enter(answers, self.method);
        if ledger.is_settled() {
            self.schedule.budget.cancel();
        }
    }

    fn note_progress(&self, states: usize, growing: Option<PlaceId>) {
        let mut seen = lock(&self.schedule.seen);
        *seen = (seen.0.max(states), seen.1.or(growing));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
