//! An outcome for the page: the explanation, the run to play, and the nodes to mark.

use serde_json::{Value, json};

use super::edition::Edition;
use super::problems;
use crate::diagnostic::Label;
use crate::draw::Element;
use crate::limits;
use crate::prove::{Outcome, Run, explain};
use crate::support::text::prefix;

pub(super) fn describe(edition: &Edition, position: usize, outcome: &Outcome) -> Value {
    let explanation = explain(&edition.net, &edition.assertions[position], outcome);
    let labels = explanation.iter().flat_map(|diagnostic| &diagnostic.parts().labels);
    let mark = |label: &Label| json!({ "row": edition.row(label.span), "nodes": blamed(edition, label) });
    json!({
        "assertion": position,
        "holds": outcome.verdict.holds(),
        "marks": labels.map(mark).collect::<Value>(),
        "problem": explanation.as_ref().map(|diagnostic| problems::describe(diagnostic, &edition.source)),
        "replay": outcome.run.as_ref().and_then(|run| replay(edition, run)),
    })
}

/// The run, how it can go on, and one round of the loop that it ends in.
fn replay(edition: &Edition, run: &Run) -> Option<Value> {
    let onward = run.onward.as_deref();
    let mut steps = run.steps.clone();
    steps.extend(onward.iter().flat_map(|onward| &onward.steps));
    let cycle = onward.unwrap_or(run).cycle.as_ref();
    let loop_start = cycle.map(|_| steps.len());
    steps.extend(cycle.into_iter().flatten());
    let is_playable = steps.len() <= limits::PLAYED_STEPS;
    is_playable.then(|| json!({ "run": edition.nodes_of(steps), "turn": run.steps.len(), "loop": loop_start }))
}

/// The node that a label stands at, or the two ends of its arc.
fn blamed(edition: &Edition, label: &Label) -> Vec<usize> {
    let net = &edition.net;
    let places = net.places.iter_enumerated().filter(|(_, place)| place.origin.span == label.span);
    let mut suspects: Vec<_> = places.map(|(id, _)| vec![Element::Place(id)]).collect();
    for (id, transition) in net.transitions.iter_enumerated() {
        let arcs = net.written_arcs(id).filter(|(_, arc)| arc.span == label.span);
        suspects.extend(arcs.map(|(_, arc)| vec![Element::Transition(id), Element::Place(arc.place)]));
        suspects.extend((transition.origin.span == label.span).then(|| vec![Element::Transition(id)]));
    }
    // The nodes of a loop or a range share their span, and only the message tells them apart.
    let is_named = |element: &&Element| {
        let caption = &net.symbols[match **element {
            Element::Place(id) => net.places[id].caption,
            Element::Transition(id) => net.transitions[id].caption,
        }];
        let start = prefix(caption, 32);
        label.message.contains(&format!("`{start}{}", if start.len() == caption.len() { "`" } else { "" }))
    };
    let best = suspects.into_iter().rev().max_by_key(|elements| elements.iter().filter(is_named).count());
    best.into_iter().flatten().filter_map(|element| edition.node(element)).collect()
}
