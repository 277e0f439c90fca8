//! The linear programmes. One looks for a marking that solves the state equation, and its dual for the reason that
//! there is none.

use std::time::Duration;

use index_vec::{IndexVec, index_vec};
use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, Solution, SolveOutcome, Variable};

use super::certificate::{Inequality, Invariant};
use super::fractions::whole_multiple;
use super::system::{Column, Slot, System, Window};
use crate::budget::Limit;
use crate::net::PlaceId;
use crate::prove::task::Task;

/// The solver can only be interrupted by the clock.
const SLICE: Duration = Duration::from_millis(20);
/// The work of setting a programme up, for each of its terms.
const SETUP_WORK: usize = 128;
const NOT_NEGATIVE: (f64, f64) = (0.0, f64::INFINITY);

#[derive(Clone, Copy)]
pub(super) struct Solver<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) system: &'a System<'a>,
    pub(super) window: &'a Window,
}

/// A solved state equation, which can take more inequalities.
pub(super) struct Equation {
    solution: Solution,
    tokens: IndexVec<Slot, Variable>,
    firings: IndexVec<Column, Variable>,
}

impl Equation {
    pub(super) fn tokens(&self) -> IndexVec<Slot, f64> {
        self.tokens.iter().map(|&variable| self.solution.var_value(variable)).collect()
    }

    pub(super) fn firings(&self) -> IndexVec<Column, f64> {
        self.firings.iter().map(|&variable| self.solution.var_value(variable)).collect()
    }
}

impl Solver<'_> {
    /// With the fewest firings. `None` if the solver finds no solution, which proves nothing.
    pub(super) fn solve<'i>(
        &self,
        inequalities: impl Iterator<Item = &'i Inequality>,
    ) -> Result<Option<Equation>, Limit> {
        let (mut problem, window) = (Problem::new(OptimizationDirection::Minimize), self.window);
        let tokens: IndexVec<Slot, _> = window.places.iter().map(|_| problem.add_var(0.0, NOT_NEGATIVE)).collect();
        let firings: IndexVec<Column, _> = window.columns.keys().map(|_| problem.add_var(1.0, NOT_NEGATIVE)).collect();
        let mut rows: IndexVec<Slot, _> = tokens.iter().map(|&variable| vec![(variable, 1.0)]).collect();
        window.columns.pairs().for_each(|(column, (slot, change))| rows[slot].push((firings[column], -change as f64)));
        for (row, &place) in rows.into_iter().zip(&window.places) {
            let comparison = if self.system.is_reset[place] { ComparisonOp::Le } else { ComparisonOp::Eq };
            problem.add_constraint(row, comparison, self.system.tokens(place).into());
        }
        for inequality in inequalities {
            problem.add_constraint(self.row(&tokens, inequality), ComparisonOp::Ge, inequality.least as f64);
        }
        Ok(self.run(problem)?.map(|solution| Equation { solution, tokens, firings }))
    }

    /// Far cheaper than solving again.
    pub(super) fn add(&self, equation: Equation, inequality: &Inequality) -> Result<Option<Equation>, Limit> {
        let (row, before) = (self.row(&equation.tokens, inequality), equation.solution.stats().lp_iterations);
        self.task.pace.spend(SETUP_WORK / 4 * self.window.size())?;
        let outcome = equation.solution.add_constraint(row, ComparisonOp::Ge, inequality.least as f64);
        Ok(self.finish(outcome, before)?.map(|solution| Equation { solution, ..equation }))
    }

    /// Which of the inequalities are proved to hold together in no reachable marking.
    pub(super) fn refute(&self, inequalities: &[&Inequality]) -> Result<Option<Vec<bool>>, Limit> {
        let (mut problem, window) = (Problem::new(OptimizationDirection::Minimize), self.window);
        let factors: Vec<_> = inequalities.iter().map(|_| problem.add_var(1.0, NOT_NEGATIVE)).collect();
        let mut needs: IndexVec<Slot, Vec<_>> = index_vec![Vec::new(); window.places.len()];
        for (inequality, &factor) in inequalities.iter().zip(&factors) {
            inequality
                .sum
                .iter()
                .for_each(|&(place, weight)| needs[window.slots[&place]].push((factor, -weight as f64)));
        }
        let weights = self.add_weights(&mut problem, 0.0, |slot, place| {
            let may_be_negative = !self.system.is_reset[place] && needs[slot].iter().any(|&(_, need)| need > 0.0);
            (0.0, if may_be_negative { f64::NEG_INFINITY } else { 0.0 })
        });
        for (needs, &weight) in needs.into_iter().zip(&weights).filter(|(needs, _)| !needs.is_empty()) {
            problem.add_constraint(needs.into_iter().chain([(weight, 1.0)]), ComparisonOp::Ge, 0.0);
        }
        let needed = factors.iter().zip(inequalities).map(|(&factor, inequality)| (factor, inequality.least as f64));
        let held =
            weights.iter().zip(&window.places).map(|(&weight, &place)| (weight, -f64::from(self.system.tokens(place))));
        problem.add_constraint(needed.chain(held).filter(|term| term.1 != 0.0), ComparisonOp::Ge, 1.0);
        let Some(numbers) = self.whole_solution(problem, weights.iter().chain(&factors))? else { return Ok(None) };
        let (weights, factors) = numbers.split_at(weights.len());
        let multiples = factors.iter().copied().zip(inequalities.iter().copied());
        let is_proof = self.invariant(weights).is_some_and(|invariant| invariant.refutes(multiples));
        Ok(is_proof.then(|| factors.iter().map(|&factor| factor != 0).collect()))
    }

    /// The invariant with the least sum that counts the chosen places, and that each step lowers by at least `fall`.
    pub(super) fn cover(&self, is_chosen: impl Fn(PlaceId) -> bool, fall: f64) -> Result<Option<Invariant>, Limit> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let weights = self
            .add_weights(&mut problem, fall, |_, place| (self.system.tokens(place).into(), is_chosen(place).into()));
        Ok(self.whole_solution(problem, weights.iter())?.and_then(|weights| self.invariant(&weights)))
    }

    /// A variable for each place, with the cost and the least value that `terms` gives.
    fn add_weights(
        &self,
        problem: &mut Problem,
        fall: f64,
        terms: impl Fn(Slot, PlaceId) -> (f64, f64),
    ) -> IndexVec<Slot, Variable> {
        let (terms, columns) =
            (self.window.places.iter_enumerated().map(|(slot, &place)| terms(slot, place)), &self.window.columns);
        let weights: IndexVec<Slot, _> =
            terms.map(|(cost, least)| problem.add_var(cost, (least, f64::INFINITY))).collect();
        for column in columns.keys().filter(|&column| !columns[column].is_empty()) {
            let row = columns[column].iter().map(|&(slot, change)| (weights[slot], change as f64));
            problem.add_constraint(row, ComparisonOp::Le, -fall);
        }
        weights
    }

    fn invariant(&self, weights: &[i128]) -> Option<Invariant> {
        Invariant::check(self.system, self.window.places.iter().copied().zip(weights.iter().copied()))
    }

    fn row(&self, tokens: &IndexVec<Slot, Variable>, inequality: &Inequality) -> Vec<(Variable, f64)> {
        inequality.sum.iter().map(|&(place, weight)| (tokens[self.window.slots[&place]], weight as f64)).collect()
    }

    fn whole_solution<'v>(
        &self,
        problem: Problem,
        variables: impl Iterator<Item = &'v Variable>,
    ) -> Result<Option<Vec<i128>>, Limit> {
        let values = self.run(problem)?.map(|solution| variables.map(|&it| solution.var_value(it)).collect::<Vec<_>>());
        Ok(values.and_then(|values| whole_multiple(&values)))
    }

    fn run(&self, mut problem: Problem) -> Result<Option<Solution>, Limit> {
        self.task.pace.spend(SETUP_WORK * self.window.size())?;
        problem.set_time_limit(SLICE);
        self.finish(problem.solve(), 0)
    }

    fn finish(&self, mut outcome: Result<SolveOutcome, Error>, pivots_before: u64) -> Result<Option<Solution>, Limit> {
        loop {
            let Ok(so_far) = outcome else { return Ok(None) };
            if so_far.is_optimal() {
                let pivots = so_far.stats().lp_iterations.saturating_sub(pivots_before);
                self.task.pace.spend(pivots as usize * self.window.size() / 4)?;
                return Ok(so_far.into_solution().ok());
            }
            // Without a deadline the work that is reported must not depend on the clock.
            match self.task.budget.time_left() {
                Some(_) => self.task.pace.spend(1 << 20)?,
                None => self.task.budget.check()?,
            }
            outcome = so_far.resume();
        }
    }
}
