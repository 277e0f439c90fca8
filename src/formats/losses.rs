//! What a net loses when it is written: an error if it is behaviour, and otherwise a warning.

use super::Format;
use super::names::Names;
use crate::classify::with_implied_final;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::net::{ArcKind, Net};
use crate::pnet::split_portable;
use crate::source::Span;
use crate::support::symbols::Symbol;
use crate::support::text::{counted, quote};

const KEEP_ALL: &str = "`.pnet` and PNML hold all of a net";

pub(super) struct Losses<'a> {
    pub(super) format: Format,
    pub(super) net: &'a Net,
    pub(super) diagnostics: &'a mut Diagnostics,
}

impl Losses<'_> {
    pub(super) fn refuse_arcs(&mut self, kinds: &[ArcKind]) -> Result<(), Rejected> {
        let Losses { format, net, .. } = *self;
        let mut outcome = Ok(());
        for (transition, kind, arc) in net.extended_arcs().filter(|(_, kind, _)| kinds.contains(kind)) {
            outcome = Err(Rejected);
            self.diagnostics.report(Code::CannotHold, arc.span, |code| {
                let ends =
                    format!("between {} and {}", net.describe_place(arc.place), net.describe_transition(transition));
                Diagnostic::new(code, format!("{} cannot hold {}", format.title(), kind.in_words()))
                    .label(arc.span, ends)
                    .help(KEEP_ALL)
            });
        }
        outcome
    }

    /// One warning for all of `spans`. `fate` ends its sentence, as in "3 labels are lost".
    pub(super) fn warn(&mut self, noun: &str, mut spans: impl Iterator<Item = Span>, fate: &str) {
        let Some(first) = spans.next() else { return };
        let count = 1 + spans.count();
        let (verb, here) = if count == 1 { ("is", "here") } else { ("are", "the first") };
        let message = format!("{} has no {noun}s, so {} {verb} {fate}", self.format.title(), counted(count, noun));
        self.diagnostics.push(Diagnostic::new(Code::Unsaid, message).label(first, here).help(KEEP_ALL));
    }

    /// One warning for all the names or labels among `all` that have to change.
    pub(super) fn warn_of_respelling(
        &mut self,
        noun: &str,
        names: &Names<'_>,
        all: impl Iterator<Item = (Symbol, Span)>,
    ) {
        let mut changed = all.filter(|&(name, _)| names.is_changed(name));
        let Some((name, span)) = changed.next() else { return };
        let more = match changed.count() {
            0 => String::new(),
            more => format!(", nor {}", counted(more, &format!("more {noun}"))),
        };
        let message =
            format!("{} cannot spell the {noun} {}{more}", self.format.title(), quote(&self.net.symbols[name]));
        let warning = Diagnostic::new(Code::Unsaid, message).label(span, format!("written as {}", quote(&names[name])));
        self.diagnostics.push(warning.help(KEEP_ALL));
    }

    /// Neither format has anything beside the net itself.
    pub(super) fn warn_of_statements(&mut self) {
        let net = self.net;
        if !has_only_implied_final(net) {
            let spans = net.finals.iter().map(|marking| marking.first().map_or(Span::default(), |arc| arc.span));
            self.warn("final marking", spans, "left out");
        }
        let capacities = net.complements.iter().map(|&(_, room)| net.places[room].origin.span);
        self.warn("token limit", capacities, "written as one more place, for the room left");
        let claims = net.assertions.iter().filter_map(|assertion| Some(assertion.origin?.span));
        self.warn("assertion", net.classes.iter().map(|&(_, span)| span).chain(claims), "left out");
        self.warn("encoding", net.encoding.iter().map(|&(_, span)| span), "left out");
    }
}

pub(super) fn warn_of_unportable_assertions(net: &Net, diagnostics: &mut Diagnostics) {
    let (_, unportable) = split_portable(net);
    for assertion in unportable {
        let (why, help) = match assertion.claim.labels().into_iter().find(|label| net.hidden.contains(label)) {
            Some(label) => (format!("{} is hidden", quote(&net.symbols[label])), "hide less to keep it"),
            None => ("it names a node by its caption or id".to_owned(), "use the names that the written net has"),
        };
        let message = format!("the assertion {} is left out, because {why}", quote(assertion.title()));
        let warning = Diagnostic::new(Code::Unsaid, message).help(help);
        diagnostics.push(assertion.origin.into_iter().fold(warning, |it, origin| it.label(origin.span, "here")));
    }
}

/// Whether reading the net without its final markings gives them back.
fn has_only_implied_final(net: &Net) -> bool {
    let [only] = &net.finals[..] else { return false };
    let implied = || with_implied_final(Net { finals: Vec::new(), ..net.clone() }).finals.concat();
    matches!(only[..], [arc] if arc.weight == 1 && implied().iter().any(|sink| sink.place == arc.place))
}

/// The name of every node, and where it is declared.
pub(super) fn node_names(net: &Net) -> impl Iterator<Item = (Symbol, Span)> + Clone {
    let places = net.places.iter().map(|place| (place.name, place.origin.span));
    places.chain(net.transitions.iter().map(|transition| (transition.name, transition.origin.span)))
}
