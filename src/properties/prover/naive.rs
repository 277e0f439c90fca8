//! The meaning of a claim, straight from its definition and with no thought of speed.

use std::collections::{BTreeMap, BTreeSet};

use crate::net::claim::{Atom, Claim, Formula, Node, NodeId, Paths, Property};
use crate::net::{Arc, Label, Marking, Net, TransitionId};
use crate::support::symbols::Symbol;

const MOST_MARKINGS: usize = 400;

/// Whether something holds in each marking.
pub(super) type Set = Vec<bool>;

pub(super) struct Graph<'a> {
    net: &'a Net,
    markings: Vec<Marking>,
    numbers: BTreeMap<Vec<u64>, usize>,
    edges: Vec<Vec<(TransitionId, usize)>>,
}

impl<'a> Graph<'a> {
    /// `None` for a net with many markings.
    pub(super) fn of(net: &'a Net) -> Option<Self> {
        let (markings, numbers) = (vec![net.initial_marking()], [(net.initial_marking().raw, 0)].into());
        let mut graph = Graph { net, markings, numbers, edges: Vec::new() };
        while let Some(marking) = graph.markings.get(graph.edges.len()).cloned() {
            let edges = net.enabled(&marking).map(|step| {
                let next = net.replay(marking.clone(), &[step]).unwrap();
                let number = graph.numbers.entry(next.raw.clone()).or_insert_with(|| {
                    graph.markings.push(next);
                    graph.markings.len() - 1
                });
                (step, *number)
            });
            graph.edges.push(edges.collect());
            (graph.markings.len() <= MOST_MARKINGS).then_some(())?;
        }
        Some(graph)
    }

    pub(super) fn state_after(&self, steps: &[TransitionId]) -> usize {
        self.numbers[&self.net.replay(self.net.initial_marking(), steps).unwrap().raw]
    }

    pub(super) fn holds(&self, claim: &Claim) -> bool {
        match *claim {
            Claim::Formula(ref formula) => self.formula(formula, formula.root())[0],
            Claim::Property(property) => self.has(property),
            Claim::Before { earlier, later } => {
                let early = self.spread([0].into(), |label| label != Label::Visible(earlier));
                !early.into_iter().any(|state| self.can_do(later)[state])
            }
            Claim::Follows { response, trigger } => {
                let owing = self.after((0..self.edges.len()).collect(), trigger);
                let possible = self.possibly(&self.can_do(response));
                self.spread(owing, |label| label != Label::Visible(response)).into_iter().all(|state| possible[state])
            }
            Claim::Trace(ref labels) => {
                let step = |states, &label| self.after(self.spread(states, |it| it == Label::Silent), label);
                !labels.iter().fold([0].into(), step).is_empty()
            }
        }
    }

    fn has(&self, property: Property) -> bool {
        let (net, is_room) = (self.net, self.net.room_places());
        let everywhere = |set: Set| !set.contains(&false);
        let can_fire = |step| self.possibly(&self.atom(&Atom::Enabled(vec![step])));
        match property {
            Property::DeadlockFree => !self.atom(&Atom::Deadlock).contains(&true),
            Property::Bounded => true,
            Property::Safe => self.markings.iter().all(|it| it.indices().all(|place| it[place] < 2 || is_room[place])),
            Property::QuasiLive => net.transitions.indices().all(|step| can_fire(step)[0]),
            Property::Live => net.transitions.indices().all(|step| everywhere(can_fire(step))),
            Property::Reversible => everywhere(self.possibly(&self.atom(&Atom::Initial))),
            Property::Terminating => self.least(|ends, state| self.next(state).all(|next| ends[next]))[0],
            Property::Sound => {
                let is_proper = |marking: &Marking| {
                    let has = |arc: &Arc| is_room[arc.place] || marking[arc.place] >= arc.weight.into();
                    net.is_final(marking) || !net.finals.iter().any(|arcs| arcs.iter().all(has))
                };
                everywhere(self.possibly(&self.atom(&Atom::Final)))
                    && self.markings.iter().all(is_proper)
                    && self.has(Property::QuasiLive)
            }
        }
    }

    pub(super) fn formula(&self, formula: &Formula, node: NodeId) -> Set {
        let operands: Vec<_> = formula.nodes[node].operands().map(|operand| self.formula(formula, operand)).collect();
        let each = |value: &dyn Fn(usize) -> bool| (0..self.edges.len()).map(value).collect();
        let (left, right) = (|state: usize| operands[0][state], |state: usize| operands[1][state]);
        let is_dead = |state: usize| self.edges[state].is_empty();
        let step = |paths, set: &Set, state| match paths {
            Paths::Some => self.next(state).any(|next| set[next]),
            Paths::All => self.next(state).all(|next| set[next]),
        };
        match formula.nodes[node] {
            Node::Atom(ref atom) => self.atom(atom),
            Node::Not(_) => each(&|state| !left(state)),
            Node::And(..) => each(&|state| left(state) && right(state)),
            Node::Or(..) => each(&|state| left(state) || right(state)),
            Node::Implies(..) => each(&|state| !left(state) || right(state)),
            Node::Next(paths, _) => each(&|state| step(paths, &operands[0], state)),
            Node::Finally(paths, _) => self.least(|set, it| left(it) || (!is_dead(it) && step(paths, set, it))),
            Node::Globally(paths, _) => self.fixed(true, |set, it| left(it) && (is_dead(it) || step(paths, set, it))),
            Node::Until(paths, ..) => {
                self.least(|set, it| right(it) || (left(it) && !is_dead(it) && step(paths, set, it)))
            }
        }
    }

    pub(super) fn atom(&self, atom: &Atom) -> Set {
        self.markings.iter().map(|marking| atom.holds(self.net, marking)).collect()
    }

    pub(super) fn possibly(&self, goal: &Set) -> Set {
        self.least(|set, state| goal[state] || self.next(state).any(|next| set[next]))
    }

    pub(super) fn can_do(&self, label: Symbol) -> Set {
        let bears = |edge: &(TransitionId, usize)| self.net.transitions[edge.0].label == Label::Visible(label);
        self.edges.iter().map(|edges| edges.iter().any(bears)).collect()
    }

    fn next(&self, state: usize) -> impl Iterator<Item = usize> {
        self.edges[state].iter().map(|edge| edge.1)
    }

    fn least(&self, rule: impl Fn(&Set, usize) -> bool) -> Set {
        self.fixed(false, rule)
    }

    fn fixed(&self, start: bool, rule: impl Fn(&Set, usize) -> bool) -> Set {
        let mut set = vec![start; self.edges.len()];
        loop {
            let next: Set = (0..set.len()).map(|state| rule(&set, state)).collect();
            if std::mem::replace(&mut set, next) == set {
                return set;
            }
        }
    }

    fn step(&self, states: &BTreeSet<usize>, may_take: impl Fn(Label) -> bool) -> BTreeSet<usize> {
        let edges = states.iter().flat_map(|&state| &self.edges[state]);
        edges.filter(|edge| may_take(self.net.transitions[edge.0].label)).map(|edge| edge.1).collect()
    }

    fn after(&self, states: BTreeSet<usize>, label: Symbol) -> BTreeSet<usize> {
        self.step(&states, |it| it == Label::Visible(label))
    }

    fn spread(&self, mut states: BTreeSet<usize>, may_take: impl Fn(Label) -> bool) -> BTreeSet<usize> {
        loop {
            let more = self.step(&states, &may_take);
            if more.is_subset(&states) {
                return states;
            }
            states.extend(more);
        }
    }
}
