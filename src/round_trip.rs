//! For tests and fuzzers: a net that is written and read again is the same net.

use crate::formats::Format;
use crate::net::{Arc, ArcKind, Label, Net, TransitionId};
use crate::{Diagnostics, MessageFormat, ReadOptions, Source};

/// Panics unless `format` refuses the net, or gives back all that it does not warn of.
pub(crate) fn check_round_trip(net: &Net, format: Format, diagnostics: &mut Diagnostics) {
    let before = diagnostics.to_vec().len();
    if format.admit(net, diagnostics).is_err() {
        return;
    }
    let has_warned = diagnostics.to_vec().len() > before || before >= crate::limits::DIAGNOSTICS;
    let mut text = Vec::new();
    format.write(net, &mut text).unwrap();
    let (source, mut faults) = (Source::new("written", text), Diagnostics::default());
    let again = crate::read(&source, &ReadOptions::default(), &mut faults)
        .unwrap_or_else(|_| panic!("{}\n{}", source.text(), faults.render(&source, MessageFormat::Short)));
    let [ours, theirs] = [net, &again].map(Outline::of);
    assert_eq!(ours.behaviour, theirs.behaviour, "{}", source.text());
    if !has_warned {
        assert_eq!(ours.wording, theirs.wording, "{}", source.text());
    }
    if matches!(format, Format::Pnet | Format::Pnml) {
        assert_eq!(ours.statements, theirs.statements, "{}", source.text());
    }
}

/// A net without its spans, and without going through a printer that is under test.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    /// The tokens, what each transition does, and which transitions share a label.
    behaviour: String,
    /// The names, the labels, and the arcs as they were written.
    wording: String,
    /// The net's name, its final markings, capacities, classes, assertions and encoding.
    statements: String,
}

impl Outline {
    pub(crate) fn of(net: &Net) -> Self {
        let label =
            |id: TransitionId| if let Label::Visible(label) = net.transitions[id].label { Some(label) } else { None };
        let labels = net.labels();
        let effects = net.transitions.indices().map(|id| {
            let sides = [(ArcKind::Input, &net.inputs[id]), (ArcKind::Output, &net.outputs[id])];
            let moved = sides.into_iter().flat_map(|(kind, arcs)| arcs.iter().map(move |&arc| (kind, arc)));
            let extended = net.written_arcs(id).filter(|(kind, _)| matches!(kind, ArcKind::Inhibitor | ArcKind::Reset));
            (labels.iter().position(|&known| Some(known) == label(id)), sorted(moved.chain(extended)))
        });
        let tokens: Vec<_> = net.places.iter().map(|place| place.tokens).collect();

        let places: Vec<_> = net.places.indices().map(|id| net.place_name(id)).collect();
        let transitions = net.transitions.indices().map(|id| {
            (net.transition_name(id), label(id).map(|label| &net.symbols[label]), sorted(net.written_arcs(id)))
        });

        let finals: Vec<_> =
            net.finals.iter().map(|marking| sorted(marking.iter().map(|&arc| (ArcKind::Output, arc)))).collect();
        let classes: Vec<_> = net.classes.iter().map(|(class, _)| class).collect();
        // The formatter has a say in the spaces, and drops a last comma.
        let claims: Vec<_> = net.assertions.iter().map(|it| (&it.name, it.text.replace([' ', ','], ""))).collect();
        let encoding = net.encoding.map(|(encoding, _)| encoding);
        Outline {
            behaviour: format!("{tokens:?} {:?}", effects.collect::<Vec<_>>()),
            wording: format!("{places:?} {:?}", transitions.collect::<Vec<_>>()),
            statements: format!("{:?}", (&net.name, finals, &net.complements, classes, claims, encoding)),
        }
    }
}

fn sorted(arcs: impl Iterator<Item = (ArcKind, Arc)>) -> Vec<(ArcKind, usize, u32)> {
    let mut arcs: Vec<_> = arcs.map(|(kind, arc)| (kind, arc.place.index(), arc.weight)).collect();
    arcs.sort_unstable();
    arcs
}
