//! Splits a goal into cases until each is refuted (Esparza and Melzer, 2000). A solution says what to do next: split a
//! choice that it does not meet, mark a trap that it empties, or split at a fraction of a token.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::certificate::Inequality;
use super::fractions::is_whole;
use super::goal::Goal;
use super::solver::{Equation, Solver};
use super::system::Column;
use super::traps;
use crate::budget::Limit;

/// How many splits were made before something was assumed.
type Depth = usize;

pub(super) enum End {
    /// By what was assumed at these depths.
    Refuted(BTreeSet<Depth>),
    /// So many firings meet the goal, if they can be put in order.
    Solved(IndexVec<Column, f64>),
    OutOfEffort,
    /// The solver has no solution and no proof.
    Stuck,
}

/// It recurses once for each unit of `effort`, which is a solution that is looked for.
pub(super) fn decide(solver: Solver<'_>, goal: &Goal, effort: usize) -> Result<End, Limit> {
    let (assumed, choices, traps) = Default::default();
    Cases { solver, effort, assumed, choices, traps, equation: None }.case(goal.clone(), 0)
}

struct Cases<'a> {
    solver: Solver<'a>,
    effort: usize,
    assumed: Vec<(Depth, Inequality)>,
    /// One of each list is assumed.
    choices: Vec<(Depth, Vec<Goal>)>,
    traps: Vec<Inequality>,
    /// With all the traps, and so many of the assumptions.
    equation: Option<(Equation, usize)>,
}

/// From so many new inequalities on, solving again is cheaper than adding each.
const MOST_ADDED: usize = 6;

impl Cases<'_> {
    fn case(&mut self, goal: Goal, depth: Depth) -> Result<End, Limit> {
        let (before, mut pending) = ((self.assumed.len(), self.choices.len()), vec![goal]);
        while let Some(goal) = pending.pop() {
            match goal {
                Goal::Holds(inequality) => self.assumed.push((depth, inequality)),
                Goal::All(parts) => pending.extend(parts),
                Goal::Any(parts) => self.choices.push((depth, parts)),
            }
        }
        let end = self.refine(depth);
        self.assumed.truncate(before.0);
        self.choices.truncate(before.1);
        self.equation = None;
        end
    }

    fn refine(&mut self, depth: Depth) -> Result<End, Limit> {
        let Solver { system, window, task } = self.solver;
        while self.effort > 0 {
            self.effort -= 1;
            let Some(equation) = self.solve()? else { return self.refute() };
            let tokens = equation.tokens();
            task.pace.spend(8 * (window.size() + self.choices.iter().map(|choice| choice.1.len()).sum::<usize>()))?;
            let is_met = |goal: &Goal| goal.is_met_by(&|place| tokens[window.slots[&place]]);
            let unmet = self.choices.iter().filter(|(_, options)| !options.iter().any(is_met));
            let (reason, options) = if let Some((reason, options)) = unmet.min_by_key(|(_, options)| options.len()) {
                (*reason, options.clone())
            } else if let Some(trap) = traps::emptied(system, window, &tokens) {
                self.equation = self.solver.add(equation, &trap)?.map(|it| (it, self.assumed.len()));
                self.traps.push(trap);
                continue;
            } else if let Some(slot) = tokens.position(|&count| !is_whole(count)) {
                let more = Goal::at_least(window.places[slot], tokens[slot].ceil() as i128);
                (0, vec![more.clone(), more.not()])
            } else {
                return Ok(End::Solved(equation.firings()));
            };
            self.equation = Some((equation, self.assumed.len()));
            return self.split(reason, options, depth + 1);
        }
        Ok(End::OutOfEffort)
    }

    /// A refutation that does not need its own option serves the others too.
    fn split(&mut self, reason: Depth, options: Vec<Goal>, depth: Depth) -> Result<End, Limit> {
        let mut reasons = BTreeSet::from([reason]);
        for option in options {
            match self.case(option, depth)? {
                End::Refuted(mut more) if more.contains(&depth) => reasons.append(&mut more),
                end => return Ok(end),
            }
        }
        reasons.remove(&depth);
        Ok(End::Refuted(reasons))
    }

    fn solve(&mut self) -> Result<Option<Equation>, Limit> {
        let assumed = self.assumed.iter().map(|(_, inequality)| inequality);
        match self.equation.take() {
            Some((equation, known)) if assumed.len() - known <= MOST_ADDED => assumed
                .skip(known)
                .try_fold(Some(equation), |equation, next| equation.map_or(Ok(None), |it| self.solver.add(it, next))),
            _ => self.solver.solve(assumed.chain(&self.traps)),
        }
    }

    fn refute(&self) -> Result<End, Limit> {
        let all: Vec<_> = self.assumed.iter().map(|(_, inequality)| inequality).chain(&self.traps).collect();
        let Some(is_used) = self.solver.refute(&all)? else { return Ok(End::Stuck) };
        Ok(End::Refuted(self.assumed.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(it, _)| it.0).collect()))
    }
}
