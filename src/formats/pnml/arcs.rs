//! Finds the places and transitions that arcs and final markings name.

use super::dialect::NodeKind;
use super::draft::{DraftArc, DraftMarking, FinalTokens};
use super::links::{Link, Links, broken};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::formats::wiring::{Wiring, merge};
use crate::net::{Arc, ArcKind, ArcList, Net, PlaceId, TransitionId};
use crate::source::Span;
use crate::support::text::quote;

pub(super) struct Joiner<'a> {
    pub(super) net: &'a Net,
    pub(super) links: &'a Links,
    pub(super) diagnostics: &'a mut Diagnostics,
}

impl Joiner<'_> {
    pub(super) fn wiring(&mut self, arcs: Vec<DraftArc>) -> Wiring {
        let mut wiring = Wiring::default();
        for arc in arcs {
            let (place, transition, plain) = match [self.links.find(arc.source), self.links.find(arc.target)] {
                [Some(Link::Both(place, transition)), Some(Link::Both(..))] => {
                    self.diagnostics
                        .report(Code::DeclaredTwice, arc.span, |_| unsettled(self.net, place, transition, arc.span));
                    continue;
                }
                [Some(Link::Place(place) | Link::Both(place, _)), Some(Link::Transition(to) | Link::Both(_, to))] => {
                    (place, to, ArcKind::Input)
                }
                [
                    Some(Link::Transition(from) | Link::Both(_, from)),
                    Some(Link::Place(place) | Link::Both(place, _)),
                ] => (place, from, ArcKind::Output),
                ends => {
                    self.misjoined(ends, arc);
                    continue;
                }
            };
            // A special arc means the same whichever way it is drawn.
            wiring.add(transition, arc.special.unwrap_or(plain), Arc { place, weight: arc.weight, span: arc.span });
        }
        wiring
    }

    fn misjoined(&mut self, ends: [Option<Link>; 2], DraftArc { source, target, span, .. }: DraftArc) {
        let net = self.net;
        let mut between = |kind, ends: [String; 2]| {
            broken(span, self.diagnostics, || format!("the arc joins two {kind}, {} and {}", ends[0], ends[1]));
        };
        match ends {
            [Some(Link::Place(from)), Some(Link::Place(to))] => {
                between("places", [from, to].map(|end| net.describe_place(end)));
            }
            [Some(Link::Transition(from)), Some(Link::Transition(to))] => {
                between("transitions", [from, to].map(|end| net.describe_transition(end)));
            }
            _ => _ = [source, target].map(|end| self.links.get(end, "the arc", span, &net.symbols, self.diagnostics)),
        }
    }

    /// `None` if it states no marking.
    pub(super) fn marking(&mut self, marking: &DraftMarking, list: &mut ArcList) -> Option<Vec<Arc>> {
        let mut arcs = Vec::new();
        for &FinalTokens { place, tokens, span } in marking.entries.iter().filter(|entry| entry.tokens > 0) {
            let link = self.links.get(place, "the final marking", span, &self.net.symbols, self.diagnostics);
            match link.as_kind(NodeKind::Place) {
                Link::Place(place) => arcs.push(Arc { place, weight: tokens, span }),
                Link::Transition(_) => {
                    _ = broken(span, self.diagnostics, || "the final marking names a transition".into())
                }
                _ => {}
            }
        }
        (!arcs.is_empty() || marking.is_meant_empty).then(|| merge(&arcs, list, self.net, self.diagnostics).to_vec())
    }
}

fn unsettled(net: &Net, place: PlaceId, transition: TransitionId, arc: Span) -> Diagnostic {
    let id = quote(&net.symbols[net.places[place].id]);
    Diagnostic::new(
        Code::DeclaredTwice,
        format!("a place and a transition both have the id {id}, so this arc could go either way"),
    )
    .label(arc, "each end could be a place or a transition")
    .label(net.places[place].origin.span, "the place")
    .label(net.transitions[transition].origin.span, "the transition")
    .help("pm4py does this to an activity called like a place, such as `end`: rename the activity, or change one id")
}
