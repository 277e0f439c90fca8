//! Says `before` and `follows` in tokens, so that a reduction need not know of labels. The net gets two
//! places, of which the marked one tells what has happened, and a step that matters gets a copy for each.

use index_vec::{IndexVec, index_vec};

use crate::net::claim::{Atom, Comparison, Formula, Node, Paths};
use crate::net::{Arc, Label, Net, Origin, Place, TransitionId};
use crate::prove::polish::polish;
use crate::prove::query::{Answer, Path, Queries, Query};
use crate::prove::task::Task;
use crate::source::Span;
use crate::support::symbols::Symbol;

pub(super) struct Observed {
    pub(super) net: Net,
    /// Only one.
    pub(super) queries: Queries,
    originals: IndexVec<TransitionId, TransitionId>,
}

/// The observer starts calm. It is alarmed by a `later` that is too early, or while a `response` is owed.
const CALM: usize = 0;
const ALARMED: usize = 1;

impl Observed {
    pub(super) fn new(old: &Net, query: &Query) -> Option<Self> {
        // The moves of the observer that go with a label. A step without any is left out.
        let (alarming, calming, alarms, calms, response): (_, _, &[_], &[_], _) = match *query {
            Query::Before { earlier, later } => (later, earlier, &[[CALM, ALARMED]], &[], None),
            Query::Follows { response, trigger } => {
                (trigger, response, &[[CALM, ALARMED], [ALARMED; 2]], &[[CALM; 2], [ALARMED, CALM]], Some(response))
            }
            _ => return None,
        };
        let mut net = Net { symbols: old.symbols.without_table(), places: old.places.clone(), ..Net::default() };
        let phases = [1, 0].map(|tokens| net.places.push(Place::new(alarming, tokens, Origin::at(Span::default()))));
        let arc = |phase: usize| [Arc { place: phases[phase], weight: 1, span: Span::default() }];
        let mut originals = IndexVec::new();
        for (id, &transition) in old.transitions.iter_enumerated() {
            let moves = match transition.label {
                Label::Visible(label) if label == alarming => alarms,
                Label::Visible(label) if label == calming => calms,
                _ => {
                    net.keep_transition(old, id);
                    originals.push(id);
                    continue;
                }
            };
            for &[from, to] in moves {
                old.special[id].iter().for_each(|&entry| net.special.push(entry));
                let [inputs, outputs] = [&old.inputs[id], &old.outputs[id]].map(|arcs| arcs.iter().copied());
                net.add_transition(transition, inputs.chain(arc(from)), outputs.chain(arc(to)));
                originals.push(id);
            }
        }
        let is_calm = Atom::Compare { sum: vec![(phases[ALARMED], 1)], comparison: Comparison::Equal, bound: 0 };
        let queries = index_vec![Query::Formula(claim(&net, is_calm, response))];
        Some(Observed { net, queries, originals })
    }

    /// `task` is the one with the net as it was.
    pub(super) fn map_back(&self, task: &Task<'_>, mut answer: Answer) -> Answer {
        polish(&Task { net: &self.net, ..*task }, &self.queries[0], &mut answer);
        if let (Some(path), None) = (&mut answer.path, answer.lost) {
            let alarms =
                |&step: &TransitionId| self.net.outputs[step].iter().any(|it| it.place == self.net.places.last_idx());
            path.steps.truncate(path.steps.iter().position(alarms).map_or(0, |at| at + 1));
        }
        for Path { steps, cycle } in answer.path.iter_mut().chain(&mut answer.onward) {
            steps.iter_mut().chain(cycle.iter_mut().flatten()).for_each(|step| *step = self.originals[*step]);
        }
        answer
    }
}

/// The observer is always calm, or else the response is possible.
fn claim(net: &Net, is_calm: Atom, response: Option<Symbol>) -> Formula {
    let mut nodes = IndexVec::new();
    let mut invariant = nodes.push(Node::Atom(is_calm));
    if let Some(response) = response {
        let bearers = net.transitions.indices().filter(|&id| net.transitions[id].label == Label::Visible(response));
        let responds = nodes.push(Node::Atom(Atom::Enabled(bearers.collect())));
        let may_respond = nodes.push(Node::Finally(Paths::Some, responds));
        invariant = nodes.push(Node::Or(invariant, may_respond));
    }
    nodes.push(Node::Globally(Paths::All, invariant));
    Formula { nodes }
}
