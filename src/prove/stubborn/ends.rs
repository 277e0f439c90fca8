//! Finds where runs can end up, by a depth-first search that fires only stubborn sets.
//!
//! Where a component has no way out and a transition was put off all the way round it, that one is fired
//! too (Valmari, 1991). Then every transition that can fire does, each component without a way out lies
//! in one of the whole graph, and every marking of the whole graph can reach one of them.

use index_vec::{IndexVec, index_vec};

use super::sets::{Keeps, StubbornSets};
use crate::budget::Limit;
use crate::lts::{Moves, Navigator, StateId};
use crate::net::TransitionId;
use crate::prove::task::Task;

/// What the search stops to report. It concerns the marking at the end of `Descent::path`.
pub(super) enum Sight {
    /// It is new.
    Marking,
    /// The step leads back to the marking after so many steps of the path.
    Cycle { step: TransitionId, after: usize },
    /// It can be reached again from every marking that it can reach.
    End,
}

/// The states are numbered in the order of the search. Its clock is the number of states seen.
pub(super) struct Descent<'a> {
    pub(super) navigator: Navigator<'a>,
    pub(super) sets: StubbornSets<'a>,
    frames: Vec<Frame>,
    /// The steps that the frames have yet to try.
    untried: Vec<TransitionId>,
    /// The states whose component is not complete, and the first state of each such component (Gabow, 2000).
    open: Vec<StateId>,
    roots: Vec<StateId>,
    is_open: IndexVec<StateId, bool>,
    /// When a complete component was last entered or left.
    last_exit: usize,
    /// When each transition last fired, or 0.
    last_fired: IndexVec<TransitionId, usize>,
    /// A state to enter before anything else.
    arrival: Option<(StateId, Option<TransitionId>)>,
    is_end_reported: bool,
}

struct Frame {
    state: StateId,
    entered_by: Option<TransitionId>,
    /// Where its steps start in `untried`.
    first_untried: usize,
}

impl<'a> Descent<'a> {
    pub(super) fn new(task: &Task<'_>, moves: &'a Moves<'a>, keeps: Keeps) -> Self {
        Descent {
            navigator: task.navigator(moves, &task.net.initial_marking()),
            sets: StubbornSets::new(moves, keeps),
            frames: Vec::new(),
            untried: Vec::new(),
            open: Vec::new(),
            roots: Vec::new(),
            is_open: IndexVec::new(),
            last_exit: 0,
            last_fired: index_vec![0; task.net.transition_count()],
            arrival: Some((Navigator::START, None)),
            is_end_reported: false,
        }
    }

    /// `None` once the search is complete.
    pub(super) fn next(&mut self, task: &Task<'_>) -> Result<Option<Sight>, Limit> {
        loop {
            task.pace.spend(32 + self.sets.take_work() + 2 * self.navigator.marked().len())?;
            if let Some((state, entered_by)) = self.arrival.take() {
                self.enter(state, entered_by)?;
                return Ok(Some(Sight::Marking));
            }
            let Some(&Frame { state, first_untried, .. }) = self.frames.last() else { return Ok(None) };
            let sight = match self.untried.len() > first_untried {
                true => self.fire_next(state)?,
                false => self.leave(state),
            };
            if sight.is_some() {
                return Ok(sight);
            }
        }
    }

    fn enter(&mut self, state: StateId, entered_by: Option<TransitionId>) -> Result<(), Limit> {
        self.navigator.go_to(state);
        self.frames.push(Frame { state, entered_by, first_untried: self.untried.len() });
        self.open.push(state);
        self.roots.push(state);
        self.is_open.push(true);
        let enabled: Vec<_> = self.navigator.enabled().collect();
        let steps = self.sets.smallest(self.navigator.tokens(), &enabled);
        self.navigator.keep_also(size_of_val(&steps[..]));
        self.untried.try_reserve(steps.len()).map_err(|_| Limit::Memory)?;
        self.untried.extend(steps.iter().rev());
        Ok(())
    }

    fn fire_next(&mut self, state: StateId) -> Result<Option<Sight>, Limit> {
        let Some(step) = self.untried.pop() else { return Ok(None) };
        self.navigator.go_to(state);
        self.last_fired[step] = self.navigator.len();
        let (next, is_new) = self.navigator.successor(step)?;
        if is_new {
            self.arrival = Some((next, Some(step)));
        } else if self.is_open[next] {
            self.roots.truncate(self.roots.partition_point(|&root| root <= next));
            let on_path = self.frames.binary_search_by_key(&next, |frame| frame.state);
            return Ok(on_path.ok().map(|after| Sight::Cycle { step, after }));
        } else {
            self.last_exit = self.navigator.len();
        }
        Ok(None)
    }

    fn leave(&mut self, state: StateId) -> Option<Sight> {
        if self.roots.last() == Some(&state) {
            if self.last_exit <= state.index() && !std::mem::take(&mut self.is_end_reported) {
                self.navigator.go_to(state);
                let Some(ignored) = self.navigator.enabled().find(|&step| !self.fires_here(step)) else {
                    self.is_end_reported = true;
                    return Some(Sight::End);
                };
                self.sets.start();
                self.sets.add(ignored);
                self.untried.extend(self.sets.close(self.navigator.tokens(), usize::MAX).unwrap_or_default());
                return None;
            }
            self.roots.pop();
            let first = self.open.partition_point(|&member| member < state);
            self.open.drain(first..).for_each(|member| self.is_open[member] = false);
            self.last_exit = self.navigator.len();
        }
        self.frames.pop();
        None
    }

    pub(super) fn path(&self) -> Vec<TransitionId> {
        self.frames.iter().filter_map(|frame| frame.entered_by).collect()
    }

    /// Whether it has fired since the search came to the end of the path.
    pub(super) fn fires_here(&self, transition: TransitionId) -> bool {
        self.frames.last().is_some_and(|frame| self.last_fired[transition] > frame.state.index())
    }

    pub(super) fn has_fired(&self, transition: TransitionId) -> bool {
        self.last_fired[transition] > 0
    }
}
