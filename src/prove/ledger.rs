//! Adds the answers to queries up to the outcomes of assertions.

use index_vec::{IndexVec, index_vec};

use super::query::{Answer, Plan, Queries, QueryId, Role};
use super::{Doubt, Method, Outcome, Verdict, evidence};
use crate::net::Net;
use crate::support::rows::Rows;

pub(super) struct Ledger<'a> {
    net: &'a Net,
    queries: &'a Queries,
    plans: Vec<Plan>,
    /// The assertions that ask each query.
    askers: Rows<QueryId, usize>,
    answers: IndexVec<QueryId, Option<(Answer, Method)>>,
    outcomes: Vec<Option<Outcome>>,
    /// How many assertions wait for a query.
    waiting: usize,
    listener: &'a mut (dyn FnMut(usize, &Outcome) + Send),
}

impl<'a> Ledger<'a> {
    pub(super) fn new(
        net: &'a Net,
        queries: &'a Queries,
        plans: Vec<Plan>,
        listener: &'a mut (dyn FnMut(usize, &Outcome) + Send),
    ) -> Self {
        let asked = plans.iter().enumerate().flat_map(|(at, plan)| plan.iter().map(move |&(_, query)| (query, at)));
        let askers = Rows::group(queries.len(), asked);
        let (answers, outcomes) = (index_vec![None; queries.len()], vec![None; plans.len()]);
        let waiting = plans.iter().filter(|plan| !plan.is_empty()).count();
        Ledger { net, queries, plans, askers, answers, outcomes, waiting, listener }
    }

    /// Whether an assertion still waits for the query.
    pub(super) fn is_open(&self, query: QueryId) -> bool {
        self.answers[query].is_none() && self.askers[query].iter().any(|&asker| self.outcomes[asker].is_none())
    }

    pub(super) fn is_settled(&self) -> bool {
        self.waiting == 0
    }

    pub(super) fn enter(&mut self, answers: Vec<(QueryId, Answer)>, method: Method) {
        let mut askers = Vec::new();
        for (query, answer) in answers {
            self.answers[query].get_or_insert((answer, method));
            askers.extend_from_slice(&self.askers[query]);
        }
        for asker in askers {
            if self.outcomes[asker].is_none()
                && let Some(outcome) = self.weigh(asker, false)
            {
                (self.listener)(asker, &outcome);
                self.outcomes[asker] = Some(outcome);
                self.waiting -= 1;
            }
        }
    }

    /// `doubt` is the reason for all that is still open.
    pub(super) fn close(mut self, doubt: Doubt) -> Vec<Outcome> {
        let outcomes = std::mem::take(&mut self.outcomes).into_iter().enumerate();
        let finish = |(asker, known): (usize, Option<Outcome>)| {
            known.unwrap_or_else(|| {
                let outcome = self.weigh(asker, true).unwrap_or(Outcome::unknown(doubt));
                (self.listener)(asker, &outcome);
                outcome
            })
        };
        outcomes.map(finish).collect()
    }

    fn weigh(&self, asker: usize, is_last_chance: bool) -> Option<Outcome> {
        let plan = &self.plans[asker];
        let is_whole = plan.iter().all(|&(role, query)| role == Role::Consequence || self.answers[query].is_some());
        let answered = plan.iter().filter_map(|&(role, query)| Some((role, query, self.answers[query].as_ref()?)));
        let mut failures = answered.clone().filter(|(_, _, (answer, _))| !answer.holds);
        let (role, query, (answer, method)) = match failures.next() {
            _ if plan.is_empty() => return Some(Outcome::unknown(Doubt::NoFinalMarking)),
            Some(failure) if failure.0 != Role::LastResort || is_whole || is_last_chance => failure,
            None if is_whole => answered.rev().find(|entry| entry.0 == Role::Whole)?,
            _ => return None,
        };
        Some(match evidence::examine(self.net, role, &self.queries[query], answer) {
            Some((run, fault)) => {
                let verdict = if answer.holds { Verdict::Holds } else { Verdict::Fails };
                Outcome { verdict, method: Some(*method), run, fault }
            }
            None => Outcome::unknown(Doubt::BadRun(*method)),
        })
    }
}
