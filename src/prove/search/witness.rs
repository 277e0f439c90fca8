//! The run that shows the verdict of a formula, as far as one run can.

use index_vec::IndexVec;

use super::routes::Route;
use super::states::Truth;
use super::view::{INITIAL, View};
use crate::budget::Limit;
use crate::lts::StateId;
use crate::net::claim::{Formula, Node, NodeId, Paths};
use crate::prove::condition::predicates;
use crate::prove::query::{Answer, Path};

/// The outermost temporal word gives the path, and those inside it the way onward.
pub(super) fn show(
    view: &View<'_>,
    formula: &Formula,
    truths: &IndexVec<NodeId, Truth>,
    holds: bool,
) -> Result<Answer, Limit> {
    let teller = Teller::new(view, formula, truths);
    let mut answer = Answer::plain(holds);
    let Some(outermost) = teller.decisive(INITIAL, (formula.root(), holds)) else { return Ok(answer) };
    let Some((first, mut claim)) = teller.leg(INITIAL, outermost)? else { return Ok(answer) };
    let (mut state, before) = (first.end(), first.last_but_one());
    answer.path = Some(first.into_path());
    while let Some(next) = claim.and_then(|claim| teller.decisive(state, claim)) {
        if let (Node::Finally(Paths::Some, _), false, None) = (&formula.nodes[next.0], next.1, &answer.onward) {
            answer.lost = Some(before.is_some_and(|before| truths[next.0].sure.contains(before)));
            answer.onward = view.fate(state)?.map(Route::into_path);
        }
        let Some((leg, rest)) = teller.leg(state, next)? else { break };
        (state, claim) = (leg.end(), rest);
        let (onward, Path { steps, cycle }) = (answer.onward.get_or_insert_default(), leg.into_path());
        onward.steps.extend(steps);
        onward.cycle = cycle;
    }
    Ok(answer)
}

/// A node, and the value that it is known to have.
type Fact = (NodeId, bool);

struct Teller<'a> {
    view: &'a View<'a>,
    formula: &'a Formula,
    truths: &'a IndexVec<NodeId, Truth>,
    is_predicate: IndexVec<NodeId, bool>,
}

impl<'a> Teller<'a> {
    fn new(view: &'a View<'a>, formula: &'a Formula, truths: &'a IndexVec<NodeId, Truth>) -> Self {
        Teller { view, formula, truths, is_predicate: predicates(formula) }
    }

    /// A temporal fact that `fact` rests on in `state`: one that a run can show, if there is such a one.
    fn decisive(&self, state: StateId, fact: Fact) -> Option<Fact> {
        let (mut pending, mut fallback) = (vec![fact], None);
        let mut seen = foldhash::HashSet::default();
        while let Some((id, value)) = pending.pop() {
            if self.is_predicate[id] || self.truths[id].at(state) != Some(value) || !seen.insert(id) {
                continue;
            }
            match self.formula.nodes[id] {
                Node::Not(only) => pending.push((only, !value)),
                Node::And(left, right) | Node::Or(left, right) => pending.extend([(right, value), (left, value)]),
                Node::Implies(left, right) => pending.extend([(left, !value), (right, value)]),
                Node::Next(paths, _) | Node::Finally(paths, _) | Node::Globally(paths, _) | Node::Until(paths, ..)
                    if (paths == Paths::Some) == value =>
                {
                    return Some((id, value));
                }
                _ => fallback = fallback.or(Some((id, value))),
            }
        }
        fallback
    }

    /// The route that shows a temporal fact, and what is left to show at its end.
    fn leg(&self, state: StateId, (id, value): Fact) -> Result<Option<(Route, Option<Fact>)>, Limit> {
        let view = self.view;
        let is = |operand: NodeId, state| self.truths[operand].at(state) == Some(value);
        let then = |route: Option<Route>, operand: Option<NodeId>| Some((route?, operand.map(|it| (it, value))));
        Ok(match (&self.formula.nodes[id], value) {
            (&Node::Next(Paths::Some, only), true) | (&Node::Next(Paths::All, only), false) => {
                let step = view.graph.edges(state).iter().find(|edge| is(only, edge.target));
                then(step.map(|&edge| Route { start: state, edges: vec![edge], cycle: None }), Some(only))
            }
            (&Node::Finally(Paths::Some, only), true) | (&Node::Globally(Paths::All, only), false) => {
                then(view.route_by(state, |_, _| true, |end| is(only, end))?, Some(only))
            }
            (&Node::Until(Paths::Some, through, goal), true) => {
                then(view.route(state, &self.truths[through].sure, |end| is(goal, end))?, Some(goal))
            }
            (&Node::Globally(Paths::Some, only), true) | (&Node::Finally(Paths::All, only), false) => {
                then(view.whole_run(state, &self.truths[only].known(value))?, None)
            }
            (&Node::Until(Paths::All, through, goal), false) => {
                let waiting = self.truths[goal].known(false);
                match view.route(state, &waiting, |end| is(through, end) && is(goal, end))? {
                    None => then(view.whole_run(state, &waiting)?, None),
                    broken => then(broken, Some(through)),
                }
            }
            _ => None,
        })
    }
}
