//! What the state equation can tell about one net: whether a goal is reachable, and how full a place gets.

use index_vec::{IndexVec, index_vec};

use super::cases::{self, End};
use super::certificate::Invariant;
use super::fractions::TOLERANCE;
use super::goal::{Bounds, Goal};
use super::solver::Solver;
use super::system::{Column, System, Window};
use crate::budget::Limit;
use crate::net::{Marking, PlaceId, TransitionId};
use crate::prove::task::Task;
use crate::prove::whole_run::LONGEST_RUN;

#[derive(Clone)]
pub(super) enum Finding {
    Impossible,
    /// It has been fired, and ends in the goal.
    Run(Vec<TransitionId>),
    /// More effort may tell.
    Open,
    Beyond,
}

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// For one goal in one window.
    pub(super) solutions: usize,
    /// Whether to look for a bound for each place of a goal first.
    pub(super) finds_bounds: bool,
}

pub(super) struct Oracle<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) system: System<'a>,
    bounds: Bounds,
    /// Whether a bound was looked for.
    is_examined: IndexVec<PlaceId, bool>,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(task: &'a Task<'a>, is_allowed: impl Fn(TransitionId) -> bool) -> Result<Self, Limit> {
        task.pace.spend(32 * task.net.element_count())?;
        let system = System::new(task.net, is_allowed);
        let constant = |place| system.touching[place].is_empty().then(|| system.tokens(place).into());
        let bounds = task.net.places.indices().map(constant).collect();
        Ok(Oracle { task, system, bounds, is_examined: index_vec![false; task.net.place_count()] })
    }

    /// `is_goal` has the last word on a marking that seems to meet the goal.
    pub(super) fn reach(
        &mut self,
        goal: &Goal,
        effort: Effort,
        is_goal: impl Fn(&Marking) -> bool,
    ) -> Result<Finding, Limit> {
        let places = goal.places();
        self.task.pace.spend(16 * places.len())?;
        if effort.finds_bounds {
            places.into_iter().try_for_each(|place| self.bound(place).map(drop))?;
        }
        let goal = goal.simplified(&self.bounds);
        if goal == Goal::FALSE {
            return Ok(Finding::Impossible);
        }
        let mut finding = Finding::Beyond;
        for margin in Window::MARGINS {
            let Some(window) = self.system.window(goal.places(), margin) else { break };
            match cases::decide(self.solver(&window), &goal, effort.solutions)? {
                End::Refuted(_) => return Ok(Finding::Impossible),
                End::Solved(firings) => {
                    if let Some((run, _)) = self.fire(&window, &firings)?.filter(|(_, end)| is_goal(end)) {
                        return Ok(Finding::Run(run));
                    }
                }
                End::OutOfEffort => finding = Finding::Open,
                End::Stuck => {}
            }
            if !window.has_outside {
                break;
            }
        }
        Ok(if effort.finds_bounds { finding } else { Finding::Open })
    }

    /// Not always the least.
    pub(super) fn bound(&mut self, place: PlaceId) -> Result<Option<i128>, Limit> {
        if self.bounds[place].is_none_or(|bound| bound > 1) && !std::mem::replace(&mut self.is_examined[place], true) {
            for margin in Window::MARGINS {
                let Some(window) = self.system.window([place], margin) else { break };
                let invariant = self.solver(&window).cover(|it| it == place, 0.0)?;
                if invariant.inspect(|invariant| self.learn(invariant)).is_some() || !window.has_outside {
                    break;
                }
            }
        }
        Ok(self.bounds[place])
    }

    pub(super) fn is_bounded(&mut self) -> Result<bool, Limit> {
        let mut places = self.task.net.places.indices();
        let Some(window) = self.system.window(places.clone(), 0) else {
            return places.try_fold(true, |so_far, place| Ok(so_far && self.bound(place)?.is_some()));
        };
        self.solver(&window).cover(|_| true, 0.0)?.inspect(|invariant| self.learn(invariant));
        Ok(self.bounds.iter().all(Option::is_some))
    }

    pub(super) fn terminates(&self) -> Result<bool, Limit> {
        let Some(window) = self.system.window(self.task.net.places.indices(), 0) else { return Ok(false) };
        Ok(self.solver(&window).cover(|_| false, 1.0)?.is_some_and(|invariant| invariant.runs_out(&self.system)))
    }

    fn learn(&mut self, invariant: &Invariant) {
        for (place, bound) in invariant.bounds() {
            self.bounds[place] = Some(self.bounds[place].map_or(bound, |known| known.min(bound)));
        }
    }

    fn solver<'s>(&'s self, window: &'s Window) -> Solver<'s> {
        Solver { task: self.task, system: &self.system, window }
    }

    /// As many of the firings as are enabled in turn.
    fn fire(
        &self,
        window: &Window,
        firings: &IndexVec<Column, f64>,
    ) -> Result<Option<(Vec<TransitionId>, Marking)>, Limit> {
        if firings.iter().sum::<f64>() > LONGEST_RUN as f64 {
            return Ok(None);
        }
        let counts =
            window.transitions.iter().zip(firings).map(|(&it, count)| (it, (count - TOLERANCE).ceil() as usize));
        let mut left: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
        left.sort_unstable();
        let (net, mut run) = (self.task.net, Vec::new());
        let mut marking = net.initial_marking();
        loop {
            self.task.pace.spend(4 * left.len() + if run.is_empty() { marking.len() } else { 0 })?;
            let before = run.len();
            left.retain_mut(|(transition, count)| {
                if net.enables(&marking, *transition) {
                    net.fire(&mut marking, *transition);
                    run.push(*transition);
                    *count -= 1;
                }
                *count > 0
            });
            if run.len() == before {
                return Ok(Some((run, marking)));
            }
        }
    }
}
