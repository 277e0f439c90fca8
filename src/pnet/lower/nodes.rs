//! Declares places and transitions, and joins them by their arcs.

use super::evaluate::Evaluator;
use super::expand::Scratch;
use super::unknown_place::{Site, unknown_place};
use crate::diagnostic::Code;
use crate::net::{
    Arc, ArcKind, ArcList, IterationId, Label, Net, Origin, Place, PlaceId, Quantity, Transition, TransitionId,
    declared_twice,
};
use crate::pnet::syntax::{ArcId, ExpressionId, LabelSyntax, Name, Run, TransitionSyntax};
use crate::source::Span;
use crate::support::symbols::{Symbol, SymbolMap};
use crate::support::text::quote;

#[derive(Default)]
pub(super) struct Nodes {
    pub(super) capacities: Vec<(PlaceId, u32, Span)>,
    pub(super) site: Site,
    places: SymbolMap<PlaceId>,
    transitions: SymbolMap<TransitionId>,
    scratch: Scratch,
    /// The arcs of the statement at hand.
    arcs: ArcList,
    inputs: Vec<Arc>,
    special: Vec<(ArcKind, Arc)>,
}

impl Nodes {
    pub(super) fn add_places(
        &mut self,
        name: Name,
        [tokens, capacity]: [Option<ExpressionId>; 2],
        iteration: IterationId,
        evaluator: &mut Evaluator<'_>,
        net: &mut Net,
    ) {
        let tokens = tokens.and_then(|tokens| evaluator.count(tokens, Quantity::Tokens)).unwrap_or(0);
        let capacity = capacity
            .and_then(|most| Some((evaluator.count(most, Quantity::Capacity)?, evaluator.tree.expressions[most].span)));
        evaluator.each_name(name, &mut self.scratch.buffer, |evaluator, text| {
            let symbol = net.symbols.intern(text);
            if let Some(first) = self.places.get(symbol) {
                return redeclared("place", text, name, net.places[first].origin, evaluator);
            }
            let place = net.places.push(Place::new(symbol, tokens, Origin { iteration, ..Origin::at(name.span()) }));
            self.places.insert(symbol, place);
            self.capacities.extend(capacity.map(|(most, span)| (place, most, span)));
        });
    }

    pub(super) fn add_transition(
        &mut self,
        syntax: &TransitionSyntax,
        iteration: IterationId,
        evaluator: &mut Evaluator<'_>,
        net: &mut Net,
    ) -> Option<()> {
        let symbol = self.symbol(syntax.name, evaluator, net)?;
        let first = self.transitions.get(symbol);
        if let Some(first) = first {
            redeclared("transition", &net.symbols[symbol], syntax.name, net.transitions[first].origin, evaluator);
        }
        let label = match syntax.label {
            LabelSyntax::Implied => Label::Visible(symbol),
            LabelSyntax::Silent => Label::Silent,
            LabelSyntax::Named(label) => Label::Visible(self.symbol(label, evaluator, net)?),
        };
        self.special.clear();
        self.gather(syntax.inputs, syntax.keyword, evaluator, net);
        self.arcs.arcs().clone_into(&mut self.inputs);
        self.gather(syntax.outputs, syntax.keyword, evaluator, net);
        let transition = Transition::new(symbol, label, Origin { iteration, ..Origin::at(syntax.name.span()) });
        let id = net.add_written_transition(
            transition,
            [&self.inputs, self.arcs.arcs()],
            &self.special,
            evaluator.diagnostics,
        );
        self.transitions.insert(symbol, first.unwrap_or(id));
        Some(())
    }

    /// Only `final;` states the empty marking. A list that comes to nothing states none.
    pub(super) fn add_final(&mut self, keyword: Span, arcs: Run<ArcId>, evaluator: &mut Evaluator<'_>, net: &mut Net) {
        self.gather(arcs, keyword, evaluator, net);
        if arcs.is_empty() || !self.arcs.arcs().is_empty() {
            net.finals.push(self.arcs.arcs().to_vec());
        }
    }

    fn symbol(&mut self, name: Name, evaluator: &mut Evaluator<'_>, net: &mut Net) -> Option<Symbol> {
        Some(net.symbols.intern(evaluator.name(name, &mut self.scratch.buffer)?))
    }

    /// Leaves the plain arcs of a list in `arcs`, and adds the others to `special`.
    fn gather(&mut self, list: Run<ArcId>, statement: Span, evaluator: &mut Evaluator<'_>, net: &Net) {
        self.arcs.clear();
        self.site.statement = statement;
        evaluator.walk(list, &mut self.scratch, &mut |evaluator, entry| {
            let Some(place) = net.symbols.find(entry.name).and_then(|symbol| self.places.get(symbol)) else {
                if !evaluator.is_excused(entry.name) {
                    let (tree, source) = (evaluator.tree, evaluator.source);
                    let word = |_| unknown_place(&entry, &self.site, net, tree, source);
                    evaluator.report(Code::UnknownPlace, entry.item.name.span(), word);
                }
                return;
            };
            let Some(arc) = entry.weight.map(|weight| Arc { place, weight, span: entry.item.span() }) else { return };
            match entry.item.kind {
                Some(kind) => self.special.push((kind, arc)),
                None => self.arcs.add(arc, net, || evaluator.scope.loop_values(), evaluator.diagnostics),
            }
        });
    }
}

fn redeclared(kind: &str, text: &str, name: Name, first: Origin, evaluator: &mut Evaluator<'_>) {
    let word = |_| declared_twice(&format!("{kind} {}", quote(text)), name.span(), first.span);
    evaluator.report(Code::DeclaredTwice, name.span(), word);
}
