//! Judges a fact in a marking. Each question has a deadline, in units of work, and gives a share of what is
//! left to each of its parts. So a part that is too hard stays unknown, and another may still decide.

use std::cmp::Reverse;

use fastrand::Rng;
use foldhash::HashMap;

use crate::budget::Limit;
use crate::lts::{Moves, Navigator, StateId};
use crate::net::TransitionId;
use crate::net::claim::NodeId;
use crate::prove::condition::{ConditionId, Conditions, Gauge};
use crate::prove::facts::{Course, Fact, Facts, Shape};
use crate::prove::query::Path;
use crate::prove::rounds;
use crate::prove::stubborn::Seeker;
use crate::prove::task::Task;

const FIRST_WORK: u64 = 1 << 14;
/// What an entry of a table takes, with its share of the table's room to grow.
const ENTRY_BYTES: usize = 32;

/// `None` is unknown.
type Judged = Result<Option<bool>, Limit>;

pub(super) struct Judge<'a> {
    task: &'a Task<'a>,
    moves: &'a Moves<'a>,
    conditions: &'a Conditions<'a>,
    facts: Facts<'a>,
    /// The condition of each predicate.
    leaves: HashMap<Fact, ConditionId>,
    navigator: Navigator<'a>,
    gauges: HashMap<ConditionId, Gauge<'a>>,
    seekers: HashMap<ConditionId, Seeker<'a>>,
    /// Whether the run that a temporal word speaks of starts in a marking.
    known: HashMap<(NodeId, StateId), bool>,
    random: Rng,
    /// The formula without its first negations, and the run that it speaks of once that is found.
    outermost: NodeId,
    shown: Option<Path>,
}

/// A marking on the run that is being tried.
struct Stop {
    state: StateId,
    entered_by: Option<TransitionId>,
    untried: Vec<TransitionId>,
}

/// What a marking means for the run that is being tried.
enum Prospect {
    Done,
    Onward,
    Barred,
}

/// Hands out the work that is left. Each part that wastes its share makes the later shares smaller.
struct Shares {
    deadline: u64,
    wasted: u64,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        moves: &'a Moves<'a>,
        conditions: &'a Conditions<'a>,
        facts: Facts<'a>,
        leaves: HashMap<Fact, ConditionId>,
    ) -> Self {
        let navigator = task.navigator(moves, &task.net.initial_marking());
        let mut whole = facts.whole(true);
        while let Shape::Same(inner) = facts.shape(whole) {
            whole = inner;
        }
        let (random, outermost) = (Rng::with_seed(0), whole.0);
        let (gauges, seekers, known, shown) = Default::default();
        Judge { task, moves, conditions, facts, leaves, navigator, gauges, seekers, known, random, outermost, shown }
    }

    /// The verdict of the formula, with a run if one shows it. `None` once nobody wants it.
    pub(super) fn decide(mut self, is_wanted: impl Fn() -> bool) -> Result<Option<(bool, Option<Path>)>, Limit> {
        let mut work = FIRST_WORK;
        while is_wanted() {
            let deadline = self.task.pace.spent().saturating_add(work);
            if let Some(holds) = self.judge(self.facts.whole(true), Navigator::START, deadline)? {
                return Ok(Some((holds, self.shown)));
            }
            work = work.checked_mul(2).ok_or(Limit::States)?;
        }
        Ok(None)
    }

    fn judge(&mut self, fact: Fact, state: StateId, deadline: u64) -> Judged {
        if self.facts.is_predicate(fact) {
            return self.meets(self.leaves[&fact], state).map(Some);
        }
        let denied = |verdict: Option<bool>| verdict.map(|holds| !holds);
        match self.facts.shape(fact) {
            Shape::Atom(..) => Ok(None),
            Shape::Same(other) => self.judge(other, state, deadline),
            Shape::Both(first, second) => self.both(first, second, state, deadline),
            Shape::Either(first, second) => self.both(first.opposite(), second.opposite(), state, deadline).map(denied),
            Shape::SomeRun(course) => self.has_run(fact.0, course, state, deadline),
            Shape::NoRun(course) => self.has_run(fact.0, course, state, deadline).map(denied),
        }
    }

    fn part(&mut self, fact: Fact, state: StateId, shares: &mut Shares) -> Judged {
        let now = self.task.pace.spent();
        let verdict = self.judge(fact, state, now + shares.deadline.saturating_sub(now) / (2 + shares.wasted))?;
        if verdict.is_none() {
            shares.wasted = (shares.wasted + 2 + shares.wasted / 4).min(1 << 40);
        }
        Ok(verdict)
    }

    fn meets(&mut self, condition: ConditionId, state: StateId) -> Result<bool, Limit> {
        self.navigator.go_to(state);
        let gauge = self.gauges.entry(condition).or_insert_with(|| Gauge::new(self.conditions, condition));
        self.task.pace.spend(gauge.cost + self.navigator.marked().len())?;
        gauge.load(self.navigator.marked().iter().copied());
        Ok(gauge.measure(|| self.navigator.enabled().take(1).count()) == 0)
    }

    fn both(&mut self, first: Fact, second: Fact, state: StateId, deadline: u64) -> Judged {
        match self.part(first, state, &mut Shares { deadline, wasted: 0 })? {
            Some(false) => Ok(Some(false)),
            first => Ok(self.judge(second, state, deadline)?.filter(|&second| !second || first.is_some())),
        }
    }

    fn has_run(&mut self, node: NodeId, course: Course, state: StateId, deadline: u64) -> Judged {
        let now = self.task.pace.spent();
        match (self.known.get(&(node, state)), course) {
            (Some(&known), _) => Ok(Some(known)),
            _ if now >= deadline => Ok(None),
            (_, Course::Next(then)) => self.next(node, then, state, deadline),
            // A plain `possibly` has a better search of its own, unless what is known nearby settles it at once.
            (_, Course::Until { through: None, goal })
                if self.facts.is_predicate(goal) && deadline - now > FIRST_WORK =>
            {
                let mut verdict = self.descend(node, course, state, now + FIRST_WORK / 4)?;
                if verdict.is_none() {
                    verdict = self.seek(node, self.leaves[&goal], state, (deadline - now) / 2)?;
                }
                if verdict.is_none() { self.descend(node, course, state, deadline) } else { Ok(verdict) }
            }
            _ => self.descend(node, course, state, deadline),
        }
    }

    fn next(&mut self, node: NodeId, then: Fact, state: StateId, deadline: u64) -> Judged {
        let mut shares = Shares { deadline, wasted: 0 };
        for step in self.steps(state, None)? {
            let next = self.successor(state, step)?;
            if self.part(then, next, &mut shares)? == Some(true) {
                self.show(node, || vec![step].into());
                return Ok(self.learn(node, [state], true));
            }
        }
        Ok(if shares.wasted > 0 { None } else { self.learn(node, [state], false) })
    }

    fn seek(&mut self, node: NodeId, goal: ConditionId, state: StateId, work: u64) -> Judged {
        let seeker = self.seekers.entry(goal).or_insert_with(|| Seeker::new(self.moves, self.conditions, goal));
        self.navigator.go_to(state);
        let start = self.navigator.tokens();
        let Some(Ok(found)) = rounds::limited(self.task, work, |task| seeker.seek(task, start))? else {
            return Ok(None);
        };
        let verdict = self.learn(node, [state], found.is_some());
        found.into_iter().for_each(|steps| self.show(node, || steps.into()));
        Ok(verdict)
    }

    fn descend(&mut self, node: NodeId, course: Course, start: StateId, deadline: u64) -> Judged {
        let (mut shares, may_last) = (Shares { deadline, wasted: 0 }, matches!(course, Course::Forever { .. }));
        // A fixed order of the transitions soon comes round in a cycle, and a fresh one in each marking roams.
        let ranking = self.random.bool().then(|| self.random.u64(..));
        let mut stops: Vec<Stop> = Vec::new();
        // Each marking that was seen, with the length of the run when it was.
        let mut seen: HashMap<StateId, usize> = HashMap::default();
        let (mut state, mut entered_by, mut held_bytes) = (start, None, 0);
        let cycle_from = loop {
            if let Some(&depth) = seen.get(&state) {
                if may_last && stops.get(depth).is_some_and(|stop| stop.state == state) {
                    break Some(depth);
                }
            } else {
                seen.insert(state, stops.len());
                match self.prospect(node, course, state, &mut shares)? {
                    Prospect::Done => break None,
                    Prospect::Barred => {}
                    Prospect::Onward => {
                        let untried = self.steps(state, ranking)?;
                        if untried.is_empty() && may_last {
                            break None;
                        }
                        held_bytes += 3 * ENTRY_BYTES + size_of_val(&untried[..]);
                        self.navigator.check_room(held_bytes)?;
                        stops.push(Stop { state, entered_by, untried });
                    }
                }
            }
            while stops.pop_if(|stop| stop.untried.is_empty()).is_some() {}
            let Some((source, step)) = stops.last_mut().and_then(|stop| Some((stop.state, stop.untried.pop()?))) else {
                return Ok(if shares.wasted > 0 { None } else { self.learn(node, seen.into_keys(), false) });
            };
            if self.task.pace.spent() >= deadline {
                return Ok(None);
            }
            (state, entered_by) = (self.successor(source, step)?, Some(step));
        };
        self.show(node, || {
            let mut steps: Vec<_> = stops.iter().filter_map(|stop| stop.entered_by).chain(entered_by).collect();
            let cycle = cycle_from.map(|depth| steps.split_off(depth));
            Path { steps, cycle }
        });
        Ok(self.learn(node, stops.iter().map(|stop| stop.state).chain([state]), true))
    }

    /// An operand that stays unknown counts as false, and `shares` tells of it.
    fn prospect(
        &mut self,
        node: NodeId,
        course: Course,
        state: StateId,
        shares: &mut Shares,
    ) -> Result<Prospect, Limit> {
        if let Some(&known) = self.known.get(&(node, state)) {
            return Ok(if known { Prospect::Done } else { Prospect::Barred });
        }
        let mut holds = |fact| self.part(fact, state, shares).map(|verdict| verdict == Some(true));
        Ok(match course {
            Course::Until { goal, .. } if holds(goal)? => Prospect::Done,
            Course::Until { through: Some(stay), .. } | Course::Forever { stay, .. } if !holds(stay)? => {
                Prospect::Barred
            }
            Course::Forever { release: Some(release), .. } if holds(release)? => Prospect::Done,
            _ => Prospect::Onward,
        })
    }

    /// What the marking enables, in an order that is drawn anew unless there is a ranking.
    fn steps(&mut self, state: StateId, ranking: Option<u64>) -> Result<Vec<TransitionId>, Limit> {
        self.navigator.go_to(state);
        let mut steps: Vec<_> = self.navigator.enabled().collect();
        match ranking {
            Some(seed) => steps.sort_by_cached_key(|step| Reverse(Rng::with_seed(seed ^ step.index() as u64).u32(..))),
            None => self.random.shuffle(&mut steps),
        }
        self.task.pace.spend(16 + 4 * (steps.len() + self.navigator.marked().len()))?;
        Ok(steps)
    }

    fn successor(&mut self, state: StateId, step: TransitionId) -> Result<StateId, Limit> {
        self.navigator.go_to(state);
        self.task.pace.spend(32 + self.navigator.marked().len())?;
        Ok(self.navigator.successor(step)?.0)
    }

    fn learn(&mut self, node: NodeId, states: impl IntoIterator<Item = StateId>, verdict: bool) -> Option<bool> {
        let before = self.known.len();
        self.known.extend(states.into_iter().map(|state| ((node, state), verdict)));
        self.navigator.keep_also(ENTRY_BYTES * (self.known.len() - before));
        Some(verdict)
    }

    fn show(&mut self, node: NodeId, path: impl FnOnce() -> Path) {
        if node == self.outermost {
            self.shown = Some(path());
        }
    }
}
