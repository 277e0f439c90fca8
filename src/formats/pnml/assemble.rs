//! A draft to a net: names the nodes and joins them by their arcs.

use super::dialect::is_silent_name;
use super::draft::{Draft, DraftArc, DraftLabel, FinalTokens, Node};
use super::links::{Link, Links, broken};
use super::naming::{is_generated, unique_names};
use crate::capacity::add_complements;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Arc, ArcList, Label, Net, Origin, Place, Transition, TransitionId};
use crate::support::rows::Rows;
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
    net.classes = draft.assertions;

    let mut joiner = Joiner { net: &net, links, list: ArcList::default(), diagnostics };
    let [inputs, outputs] = joiner.sides(draft.arcs);
    let markings = draft.finals.iter().chain([&draft.final_in_places]);
    let finals = markings.map(|marking| joiner.marking(marking)).filter(|marking| !marking.is_empty()).collect();
    (net.inputs, net.outputs, net.finals) = (inputs, outputs, finals);
    net.special.end_rows_before(net.transitions.next_idx());
    add_complements(&mut net, &draft.capacities, diagnostics);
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

struct Joiner<'a> {
    net: &'a Net,
    links: Links,
    list: ArcList,
    diagnostics: &'a mut Diagnostics,
}

impl Joiner<'_> {
    /// The inputs and the outputs of each transition.
    fn sides(&mut self, arcs: Vec<DraftArc>) -> [Rows<TransitionId, Arc>; 2] {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        let net = self.net;
        for DraftArc { source, target, weight, span } in arcs {
            let mut between = |kind, ends: [String; 2]| {
                broken(span, self.diagnostics, || format!("the arc joins two {kind}, {} and {}", ends[0], ends[1]));
            };
            match [self.links.find(source), self.links.find(target)] {
                [Some(Link::Place(place)), Some(Link::Transition(to))] => {
                    inputs.push((to, Arc { place, weight, span }))
                }
                [Some(Link::Transition(from)), Some(Link::Place(place))] => {
                    outputs.push((from, Arc { place, weight, span }))
                }
                [Some(Link::Place(from)), Some(Link::Place(to))] => {
                    between("places", [from, to].map(|end| net.describe_place(end)))
                }
                [Some(Link::Transition(from)), Some(Link::Transition(to))] => {
                    between("transitions", [from, to].map(|end| net.describe_transition(end)));
                }
                _ => {
                    _ = [source, target].map(|end| self.links.get(end, "the arc", span, &net.symbols, self.diagnostics))
                }
            }
        }
        [inputs, outputs].map(|side| {
            let grouped = Rows::group(net.transition_count(), side.iter().copied());
            drop(side);
            let mut merged = Rows::default();
            for transition in grouped.keys() {
                merged.push_slice(self.merge(&grouped[transition]));
            }
            merged
        })
    }

    fn marking(&mut self, entries: &[FinalTokens]) -> Vec<Arc> {
        let mut arcs = Vec::new();
        for &FinalTokens { place, tokens, span } in entries.iter().filter(|entry| entry.tokens > 0) {
            match self.links.get(place, "the final marking", span, &self.net.symbols, self.diagnostics) {
                Link::Place(place) => arcs.push(Arc { place, weight: tokens, span }),
                Link::Transition(_) => {
                    _ = broken(span, self.diagnostics, || "the final marking names a transition".into())
                }
                _ => {}
            }
        }
        self.merge(&arcs).to_vec()
    }

    fn merge(&mut self, arcs: &[Arc]) -> &[Arc] {
        self.list.clear();
        arcs.iter().for_each(|&arc| self.list.add(arc, self.net, || None, self.diagnostics));
        self.list.arcs()
    }
}
