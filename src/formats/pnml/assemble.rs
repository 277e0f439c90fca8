//! A draft to a net: names the nodes and joins them by their arcs.

use super::arcs::Joiner;
use super::draft::{Draft, DraftLabel, Node};
use super::links::Links;
use super::naming::{is_generated, unique_names};
use super::{operators, positions, rooms};
use crate::capacity::add_complements;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::formats::silence::is_silent_name;
use crate::net::{ArcList, Label, Net, Origin, Place, Transition};
use crate::support::symbols::{Symbol, Symbols};
use crate::support::text::counted;

pub(super) fn assemble(mut draft: Draft, diagnostics: &mut Diagnostics) -> Net {
    let links = Links::new(&draft, diagnostics);
    let mut symbols = std::mem::take(&mut draft.symbols);
    let mut net = Net::default();
    add_places(&mut net, &draft, &mut symbols);
    add_transitions(&mut net, &draft, &mut symbols, diagnostics);
    net.symbols = symbols;
    net.name = draft.name;
    positions::keep(&mut net, &draft.place_spots, &draft.transition_spots);

    let mut joiner = Joiner { net: &net, links: &links, diagnostics };
    let mut wiring = joiner.wiring(draft.arcs);
    let mut list = ArcList::default();
    net.finals = draft
        .finals
        .iter()
        .chain([&draft.final_in_places])
        .filter_map(|stated| joiner.marking(stated, &mut list))
        .collect();
    draft.own.restore_read_arcs(&links, &mut wiring);
    wiring.connect(&mut net, diagnostics);
    operators::silence_second_halves(&mut net, draft.operators);
    rooms::restore(&draft.own.rooms, &links, &mut net);
    add_complements(&mut net, &draft.capacities, diagnostics);
    draft.own.restore_statements(&mut net, diagnostics);
    net
}

fn add_places(net: &mut Net, draft: &Draft, symbols: &mut Symbols) {
    let names = unique_names(draft.places.iter().map(|place| place.node), 'p', symbols);
    let places = draft.places.iter().zip(names).map(|(place, name)| {
        let node = place.node;
        Place {
            name,
            caption: caption(node, name, symbols),
            id: node.id,
            tokens: place.tokens,
            origin: Origin::at(node.span),
        }
    });
    net.places = places.collect();
}

fn add_transitions(net: &mut Net, draft: &Draft, symbols: &mut Symbols, diagnostics: &mut Diagnostics) {
    let any_is_named = draft.transitions.iter().any(|transition| transition.node.name.is_some());
    // `tau` says what a transition is, not which one.
    let nodes: Vec<Node> = (draft.transitions.iter())
        .map(|transition| {
            let is_mere_mark = |name| {
                transition.label == DraftLabel::Silent && !transition.node.is_exact && is_silent_name(&symbols[name])
            };
            Node { name: transition.node.name.filter(|&name| !is_mere_mark(name)), ..transition.node }
        })
        .collect();
    let names = unique_names(nodes.iter().copied(), 't', symbols);
    for ((transition, node), name) in draft.transitions.iter().zip(nodes).zip(names) {
        let (label, caption) = match transition.label {
            DraftLabel::Visible(label) => (Label::Visible(label), label),
            DraftLabel::Unnamed if !any_is_named => (Label::Visible(node.id), name),
            DraftLabel::Unnamed | DraftLabel::Silent => (Label::Silent, caption(node, name, symbols)),
        };
        net.transitions.push(Transition { name, caption, label, origin: Origin::at(node.span) });
    }

    let mut guessed =
        draft.transitions.iter().filter(|transition| any_is_named && transition.label == DraftLabel::Unnamed);
    if let Some(first) = guessed.next() {
        let message = format!("a missing name is read as silent, in {}", counted(1 + guessed.count(), "transition"));
        let diagnostic =
            Diagnostic::new(Code::UnnamedTransition, message).label(first.node.span, "the first without a name");
        diagnostics
            .push(diagnostic.help("name a transition to make it visible, or name it `tau` to say that it is silent"));
    }
}

fn caption(node: Node, name: Symbol, symbols: &Symbols) -> Symbol {
    node.name.filter(|&shown| !is_generated(&symbols[shown])).unwrap_or(name)
}
