//! Arcs in the order of a file, on their way into the rows of a net.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits;
use crate::net::{Arc, ArcKind, ArcList, Net, TransitionId, too_many_elements};
use crate::source::Span;
use crate::support::rows::Rows;

/// An arc of weight 0 moves nothing, and is left out in the end.
#[derive(Default)]
pub(super) struct Wiring {
    pub(super) inputs: Vec<(TransitionId, Arc)>,
    pub(super) outputs: Vec<(TransitionId, Arc)>,
    pub(super) special: Vec<(TransitionId, (ArcKind, Arc))>,
}

impl Wiring {
    pub(super) fn add(&mut self, transition: TransitionId, kind: ArcKind, arc: Arc) {
        match kind {
            ArcKind::Input => self.inputs.push((transition, arc)),
            ArcKind::Output => self.outputs.push((transition, arc)),
            _ => self.special.push((transition, (kind, arc))),
        }
    }

    /// Fails once these arcs and the nodes of `net` are too many.
    pub(super) fn check_size(&self, net: &Net, span: Span) -> Result<(), Diagnostic> {
        let arcs = self.inputs.len() + self.outputs.len() + self.special.len();
        check_size(net.place_count() + net.transition_count() + arcs, span)
    }

    /// Gives the arcs to a net that has its nodes and no arcs yet.
    pub(super) fn connect(self, net: &mut Net, diagnostics: &mut Diagnostics) {
        let count = net.transition_count();
        let mut list = ArcList::default();
        [net.inputs, net.outputs] = [self.inputs, self.outputs].map(|side| {
            let grouped = Rows::group(count, side.iter().copied());
            drop(side);
            let mut rows = Rows::default();
            for transition in grouped.keys() {
                rows.push_slice(merge(&grouped[transition], &mut list, net, diagnostics));
            }
            rows
        });
        net.special.end_rows_before(net.transitions.next_idx());
        if self.special.is_empty() {
            return;
        }
        let special = Rows::group(count, self.special.iter().copied().filter(|(_, (_, arc))| arc.weight > 0));
        let plain = net.take_transitions();
        for (id, &transition) in plain.transitions.iter_enumerated() {
            net.add_written_transition(transition, [&plain.inputs[id], &plain.outputs[id]], &special[id], diagnostics);
        }
    }
}

/// `arcs` with every place once, and none by a weight of 0.
pub(super) fn merge<'l>(arcs: &[Arc], list: &'l mut ArcList, net: &Net, diagnostics: &mut Diagnostics) -> &'l [Arc] {
    list.clear();
    arcs.iter().filter(|arc| arc.weight > 0).for_each(|&arc| list.add(arc, net, || None, diagnostics));
    list.arcs()
}

/// Gives each place the tokens that `marking` lists for it.
pub(super) fn mark(net: &mut Net, marking: &[Arc], diagnostics: &mut Diagnostics) {
    for arc in merge(marking, &mut ArcList::default(), net, diagnostics) {
        net.places[arc.place].tokens = arc.weight;
    }
}

pub(super) fn check_size(elements: usize, span: Span) -> Result<(), Diagnostic> {
    if elements as u64 > limits::ELEMENTS {
        return Err(too_many_elements("the net").label(span, "the limit is passed here"));
    }
    Ok(())
}
