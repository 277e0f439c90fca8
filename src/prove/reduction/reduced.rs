//! A reduced net with its queries, and the way back from its answers to the net as read.

use index_vec::{IndexVec, index_vec};

use super::draft::Side;
use super::focus::Focus;
use super::recipes::{Recipe, Recipes};
use super::reducer::Reducer;
use crate::net::claim::{Atom, Comparison, Formula, Node, NodeId};
use crate::net::{Arc, Label, Net, PlaceId, Special, Transition, TransitionId};
use crate::prove::condition::{Condition, ConditionId, Literal, predicates};
use crate::prove::query::{Answer, Path, Queries, Query};
use crate::source::Span;

/// A run of more steps is not written out.
const LONGEST_RUN: u64 = 1 << 25;

pub(super) struct Reduced<'a> {
    original: &'a Net,
    /// It has no labels and no final markings: the queries say all that in tokens.
    pub(super) net: Net,
    pub(super) queries: Queries,
    /// Transitions as read that never fire, if a query asks for that.
    pub(super) dead: Vec<TransitionId>,
    recipe_of: IndexVec<TransitionId, Recipe>,
    idle: Vec<Recipe>,
    recipes: Recipes,
}

impl<'a> Reduced<'a> {
    /// `None` if a number of a query has grown too large.
    pub(super) fn new(reducer: Reducer<'a>, focus: &Focus<'_>, queries: &[&Query]) -> Option<Self> {
        let net = build_net(&reducer);
        let mut sums: IndexVec<ConditionId, Vec<(PlaceId, i64)>> = index_vec![Vec::new(); reducer.sums.bounds.len()];
        for (old, new) in reducer.draft.places().zip(net.places.indices()) {
            for &(id, weight) in reducer.sums.weights(old).iter().filter(|entry| entry.1 != 0) {
                sums[id].push((new, weight.try_into().ok()?));
            }
        }
        let compare = |id: ConditionId| {
            let bound = reducer.sums.bounds[id].try_into().ok()?;
            Some(match &sums[id][..] {
                [] => Atom::Constant(bound <= 0),
                sum => Atom::Compare { sum: sum.to_vec(), comparison: Comparison::AtLeast, bound },
            })
        };
        let restate = |(query, literals): (&&Query, &Vec<_>)| match query {
            Query::Formula(formula) => restate(formula, literals, focus, compare).map(Query::Formula),
            _ => Some((*query).clone()),
        };
        let queries = queries.iter().zip(&focus.literals).map(restate).collect::<Option<_>>()?;
        let recipe_of = reducer.draft.transitions().map(|step| reducer.steps[step].recipe).collect();
        let Reducer { net: original, recipes, dead, idle, .. } = reducer;
        let dead = first_steps(&recipes, dead.into_iter().filter(|_| focus.needs.firings));
        Some(Reduced { original, net, queries, dead, recipe_of, idle, recipes })
    }

    /// `None` if its run is too long.
    pub(super) fn map_back(&self, mut answer: Answer) -> Option<Answer> {
        answer.culprits = first_steps(&self.recipes, answer.culprits.iter().map(|&step| self.recipe_of[step]));
        let Some(path) = &answer.path else { return Some(answer) };
        let ends_simply = path.steps.last().is_some_and(|&last| self.recipes.len(self.recipe_of[last]) == 1);
        let (path, mut onward) = (self.expand_path(path)?, answer.onward.and_then(|onward| self.expand_path(&onward)));
        if let Some(onward) = onward.as_mut().filter(|onward| answer.lost.is_some() && onward.cycle.is_none()) {
            onward.cycle = self.idling_after(&[&path.steps[..], &onward.steps].concat());
        }
        let lost = answer.lost.map(|by_last_step| by_last_step && ends_simply);
        Some(Answer { path: Some(path), onward, lost, ..answer })
    }

    fn expand_path(&self, path: &Path) -> Option<Path> {
        let length = |&step: &TransitionId| u64::from(self.recipes.len(self.recipe_of[step]));
        let expand = |steps: &Vec<_>| steps.iter().flat_map(|&step| self.recipes.steps(self.recipe_of[step])).collect();
        let fits = path.steps.iter().chain(path.cycle.iter().flatten()).map(length).sum::<u64>() <= LONGEST_RUN;
        fits.then(|| Path { steps: expand(&path.steps), cycle: path.cycle.as_ref().map(expand) })
    }

    /// Where the reduced net stops, the net as read may go round and round.
    fn idling_after(&self, steps: &[TransitionId]) -> Option<Vec<TransitionId>> {
        let end = self.original.replay(self.original.initial_marking(), steps)?;
        let starts = |recipe| self.recipes.steps(recipe).next().is_some_and(|first| self.original.enables(&end, first));
        self.idle.iter().find(|&&recipe| starts(recipe)).map(|&recipe| self.recipes.steps(recipe).collect())
    }
}

/// Where firings matter no step was put off, so a fused step is enabled just when its first part is.
fn first_steps(recipes: &Recipes, fused: impl Iterator<Item = Recipe>) -> Vec<TransitionId> {
    let mut firsts: Vec<_> = fused.filter_map(|recipe| recipes.steps(recipe).next()).collect();
    firsts.sort_unstable();
    firsts.dedup();
    firsts
}

fn build_net(reducer: &Reducer<'_>) -> Net {
    let old = reducer.net;
    let mut net = Net { symbols: old.symbols.without_table(), ..Net::default() };
    let mut renamed: IndexVec<PlaceId, PlaceId> = index_vec![PlaceId::new(0); old.place_count()];
    reducer.draft.places().for_each(|place| renamed[place] = net.places.push(old.places[place]));
    if reducer.needs.rooms {
        net.complements = old.complements.iter().map(|&(place, room)| (renamed[place], renamed[room])).collect();
    }
    for id in reducer.draft.transitions() {
        let step = reducer.steps[id];
        for &(kind, arc) in step.special.iter().flat_map(|&source| &old.special[source]) {
            if !matches!(kind, Special::Read { .. }) {
                net.special.push((kind, Arc { place: renamed[arc.place], ..arc }));
            }
        }
        let arc = |(place, weight): (PlaceId, u32)| Arc { place: renamed[place], weight, span: Span::default() };
        let [inputs, outputs] = Side::BOTH.map(|side| reducer.weights(id, side).map(arc));
        // Nobody sees its name, so a copy may have any.
        let model = old.transitions[id.min(old.transitions.last_idx())];
        net.add_transition(Transition { label: Label::Silent, ..model }, inputs, outputs);
    }
    net
}

/// The formula, with each predicate said again by the condition of one of its literals.
fn restate(
    formula: &Formula,
    literals: &[(Literal, ConditionId)],
    focus: &Focus<'_>,
    compare: impl Fn(ConditionId) -> Option<Atom>,
) -> Option<Formula> {
    let chosen: foldhash::HashMap<NodeId, (bool, ConditionId)> =
        literals.iter().rev().map(|&((node, value), condition)| (node, (value, condition))).collect();
    let roots: Vec<_> = chosen.values().map(|&(_, condition)| condition).collect();
    let mut nodes: IndexVec<NodeId, Node> = IndexVec::new();
    let mut said: IndexVec<ConditionId, NodeId> = index_vec![NodeId::new(0); focus.conditions.list.len()];
    for id in focus.conditions.parts_of(&roots) {
        let condition = &focus.conditions.list[id];
        let is_all = matches!(condition, Condition::All(_));
        let join = |left, right| nodes.push(if is_all { Node::And(left, right) } else { Node::Or(left, right) });
        let joined = condition.operands().iter().map(|&operand| said[operand]).reduce(join);
        said[id] = match (joined, condition) {
            (Some(joined), _) => joined,
            (_, Condition::AtLeast { .. }) => nodes.push(Node::Atom(compare(id)?)),
            (_, Condition::Dead(_)) => nodes.push(Node::Atom(Atom::Deadlock)),
            _ => nodes.push(Node::Atom(Atom::Constant(is_all))),
        };
    }
    let is_predicate = predicates(formula);
    let mut new: IndexVec<NodeId, NodeId> = index_vec![NodeId::new(0); formula.nodes.len()];
    for (id, node) in formula.nodes.iter_enumerated() {
        new[id] = match (chosen.get(&id), node) {
            (Some(&(true, condition)), _) => said[condition],
            (Some(&(false, condition)), _) => nodes.push(Node::Not(said[condition])),
            (_, Node::Atom(_)) => continue,
            _ if is_predicate[id] => continue,
            (_, &Node::Not(only)) => nodes.push(Node::Not(new[only])),
            (_, &Node::And(left, right)) => nodes.push(Node::And(new[left], new[right])),
            (_, &Node::Or(left, right)) => nodes.push(Node::Or(new[left], new[right])),
            (_, &Node::Implies(left, right)) => nodes.push(Node::Implies(new[left], new[right])),
            (_, &Node::Next(paths, only)) => nodes.push(Node::Next(paths, new[only])),
            (_, &Node::Finally(paths, only)) => nodes.push(Node::Finally(paths, new[only])),
            (_, &Node::Globally(paths, only)) => nodes.push(Node::Globally(paths, new[only])),
            (_, &Node::Until(paths, left, right)) => nodes.push(Node::Until(paths, new[left], new[right])),
        };
    }
    Some(Formula { nodes })
}
