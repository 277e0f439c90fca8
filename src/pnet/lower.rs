//! A syntax tree to a net: expands loops and resolves names.

use super::evaluate::Evaluator;
use super::measure::measure;
use super::syntax::{
    ArcId, ArcSyntax, ClassId, ExpressionId, LabelSyntax, Name, Run, Statement, TransitionSyntax, Tree,
};
use super::unknown_place::{Site, unknown_place};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{
    Arc, ArcList, Class, IterationId, Iterations, Label, Net, Origin, Place, PlaceId, Quantity, Transition,
    TransitionId, declared_twice,
};
use crate::source::{Source, Span};
use crate::support::symbols::{Symbol, SymbolMap};
use crate::support::text::{list, quote};

/// Builds as much of the net as it can. With errors, the result is good only for an editor.
pub(crate) fn lower(source: &Source, tree: &Tree, overrides: &[(String, i64)], diagnostics: &mut Diagnostics) -> Net {
    check_overrides(source, tree, overrides, diagnostics);
    let mut evaluator = Evaluator::new(source, tree, overrides, diagnostics);
    let mut net = Net { name: source.stem().to_owned(), ..Net::default() };
    let Ok(size) = measure(&mut evaluator) else { return net };
    // A loop can promise millions of nodes and then declare one of them again and again.
    let [places, transitions] = [size.places, size.transitions].map(|count| source.text().len().min(count as usize));
    // The reduction adds names of its own.
    net.symbols.reserve((places + transitions) * 3 / 2);
    net.places.reserve(places);
    net.transitions.reserve(transitions);
    let mut lowering = Lowering {
        evaluator,
        tree,
        net,
        places: SymbolMap::default(),
        transitions: SymbolMap::default(),
        header: None,
        buffer: String::new(),
        arcs: ArcList::default(),
        site: Site::default(),
    };
    for phase in [Phase::Places, Phase::Rest] {
        lowering.evaluator.restart();
        lowering.file(phase);
    }
    lowering.net
}

/// In a large file, waiting for memory name by name would take a quarter of the run.
const LOOK_AHEAD: usize = 64;

/// Statements come in any order, so every place is declared before any arc is resolved.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Places,
    Rest,
}

struct Lowering<'a> {
    evaluator: Evaluator<'a>,
    tree: &'a Tree,
    net: Net,
    places: SymbolMap<PlaceId>,
    transitions: SymbolMap<TransitionId>,
    header: Option<Span>,
    buffer: String,
    arcs: ArcList,
    site: Site,
}

impl Lowering<'_> {
    fn file(&mut self, phase: Phase) {
        let mut ahead = self.tree.block(self.tree.file());
        for (count, statement) in self.tree.block(self.tree.file()).enumerate() {
            if count.is_multiple_of(LOOK_AHEAD) {
                self.prefetch(ahead.by_ref().take(LOOK_AHEAD), phase);
            }
            self.site.outermost_loop = None;
            self.statement(statement, phase, Iterations::OUTSIDE);
        }
    }

    fn statement(&mut self, statement: &Statement, phase: Phase, iteration: IterationId) {
        match (statement, phase) {
            (&Statement::Constant { name, value }, _) => self.evaluator.define_constant(name, value),
            (&Statement::Loop { head: Some(head), body }, _) => {
                let Some(mut running) = self.evaluator.start_loop(head) else { return };
                let variable = self.net.symbols.intern(&self.evaluator.source[self.tree.loops[head].variable]);
                self.site.outermost_loop.get_or_insert(self.tree.head_span(head));
                while let Some(value) = self.evaluator.advance(&mut running) {
                    let inner = self.net.iterations.enter(iteration, variable, value);
                    let nodes = self.net.place_count() + self.net.transition_count();
                    self.tree.block(body).for_each(|statement| self.statement(statement, phase, inner));
                    if nodes == self.net.place_count() + self.net.transition_count() {
                        self.net.iterations.forget(inner);
                    }
                }
            }
            (&Statement::Place { name, tokens }, Phase::Places) => _ = self.place(name, tokens, iteration),
            (Statement::Transition(transition), Phase::Rest) => _ = self.transition(transition, iteration),
            (&Statement::Net { keyword, name, classes }, Phase::Rest) => self.header(keyword, name, classes),
            (&Statement::Final { keyword, arcs }, Phase::Rest) => {
                self.gather(arcs, keyword);
                if !self.arcs.arcs().is_empty() {
                    self.net.finals.push(self.arcs.arcs().to_vec());
                }
            }
            _ => {}
        }
    }

    fn prefetch<'t>(&self, statements: impl Iterator<Item = &'t Statement>, phase: Phase) {
        let mut names = Vec::new();
        for statement in statements {
            match (statement, phase) {
                (Statement::Place { name, .. }, Phase::Places) => names.push(name),
                (Statement::Transition(transition), Phase::Rest) => {
                    let arcs = [transition.inputs, transition.outputs]
                        .into_iter()
                        .flat_map(|list| self.tree.list(list).take(LOOK_AHEAD));
                    names.push(&transition.name);
                    names.extend(arcs.filter_map(ArcSyntax::place));
                }
                _ => {}
            }
        }
        self.net.symbols.prefetch(names.into_iter().map(|name| &self.evaluator.source[name.token]));
    }

    fn header(&mut self, keyword: Span, name: Name, classes: Run<ClassId>) {
        if let Some(first) = self.header {
            return self
                .evaluator
                .report(Code::DeclaredTwice, keyword, |_| declared_twice("the net's name", keyword, first));
        }
        self.header = Some(keyword);
        if let Some(name) = self.evaluator.name(name, &mut self.buffer) {
            name.clone_into(&mut self.net.name);
        }
        for &span in &self.tree.classes[classes.range()] {
            let word = &self.evaluator.source[span];
            match Class::named(word) {
                Some(class) if self.net.classes.iter().any(|&(asserted, _)| asserted == class) => {}
                Some(class) => self.net.classes.push((class, span)),
                None => self.evaluator.report(Code::Syntax, span, |_| unknown_class(word, span)),
            }
        }
    }

    fn place(&mut self, name: Name, tokens: Option<ExpressionId>, iteration: IterationId) -> Option<()> {
        let tokens = tokens.and_then(|tokens| self.evaluator.count(tokens, Quantity::Tokens)).unwrap_or(0);
        let symbol = self.symbol(name)?;
        if let Some(first) = self.places.get(symbol) {
            return self.redeclared("place", symbol, name, self.net.places[first].origin);
        }
        let origin = Origin { iteration, ..Origin::at(name.span()) };
        self.places.insert(symbol, self.net.places.push(Place::new(symbol, tokens, origin)));
        Some(())
    }

    fn transition(&mut self, syntax: &TransitionSyntax, iteration: IterationId) -> Option<()> {
        let symbol = self.symbol(syntax.name)?;
        let first = self.transitions.get(symbol);
        if let Some(first) = first {
            self.redeclared("transition", symbol, syntax.name, self.net.transitions[first].origin);
        }
        let label = match syntax.label {
            LabelSyntax::Implied => Label::Visible(symbol),
            LabelSyntax::Silent => Label::Silent,
            LabelSyntax::Named(label) => Label::Visible(self.symbol(label)?),
        };
        self.gather(syntax.inputs, syntax.keyword);
        self.net.inputs.push_slice(self.arcs.arcs());
        self.gather(syntax.outputs, syntax.keyword);
        self.net.outputs.push_slice(self.arcs.arcs());
        self.net.special.end_row();
        let origin = Origin { iteration, ..Origin::at(syntax.name.span()) };
        let id = self.net.transitions.push(Transition::new(symbol, label, origin));
        self.transitions.insert(symbol, first.unwrap_or(id));
        Some(())
    }

    fn symbol(&mut self, name: Name) -> Option<Symbol> {
        let text = self.evaluator.name(name, &mut self.buffer)?;
        Some(self.net.symbols.intern(text))
    }

    fn redeclared(&mut self, kind: &str, symbol: Symbol, name: Name, first: Origin) -> Option<()> {
        let word = |_| declared_twice(&format!("{kind} {}", quote(&self.net.symbols[symbol])), name.span(), first.span);
        self.evaluator.report(Code::DeclaredTwice, name.span(), word);
        None
    }

    /// Leaves the arcs of a list in `self.arcs`. `statement` is the keyword that the list follows.
    fn gather(&mut self, list: Run<ArcId>, statement: Span) {
        self.arcs.clear();
        self.site.statement = statement;
        self.list(list);
    }

    fn list(&mut self, list: Run<ArcId>) {
        for item in self.tree.list(list) {
            match *item {
                ArcSyntax::Loop { head, body } => {
                    let Some(mut running) = self.evaluator.start_loop(head) else { continue };
                    self.site.arc_loops.push(self.tree.head_span(head));
                    while self.evaluator.advance(&mut running).is_some() {
                        self.list(body);
                    }
                    self.site.arc_loops.pop();
                }
                ArcSyntax::Arc { weight, place } => {
                    let span = self.tree.arc_span(weight, place);
                    let weight = weight.map_or(Some(1), |weight| self.evaluator.count(weight, Quantity::Weight));
                    if let (Some(place), Some(weight)) = (self.resolve(place), weight) {
                        let (values, diagnostics) = self.evaluator.values_and_diagnostics();
                        self.arcs.add(Arc { place, weight, span }, &self.net, values, diagnostics);
                    }
                }
            }
        }
    }

    fn resolve(&mut self, name: Name) -> Option<PlaceId> {
        let text = self.evaluator.name(name, &mut self.buffer)?;
        let symbol = self.net.symbols.find(text);
        let place = symbol.and_then(|symbol| self.places.get(symbol));
        if place.is_none() && !self.evaluator.is_excused(text) {
            let source = self.evaluator.source;
            let word = |_| unknown_place(text, name, &self.site, &self.net, source);
            self.evaluator.report(Code::UnknownPlace, name.span(), word);
        }
        place
    }
}

fn check_overrides(source: &Source, tree: &Tree, overrides: &[(String, i64)], diagnostics: &mut Diagnostics) {
    let constants = tree.statements.iter().filter_map(|statement| match statement {
        Statement::Constant { name, .. } => Some(&source[*name]),
        _ => None,
    });
    for (wanted, _) in overrides {
        if tree.skipped.is_empty() && !constants.clone().any(|name| name == wanted) {
            diagnostics.push(unknown_override(wanted, constants.clone()));
        }
    }
}

pub(crate) fn unknown_override<'a>(wanted: &str, constants: impl Iterator<Item = &'a str>) -> Diagnostic {
    let help = match list(constants.map(quote), "and", 8) {
        none if none.is_empty() => "the file declares no constants".to_owned(),
        declared => format!("the file declares {declared}"),
    };
    Diagnostic::new(Code::UnknownInOption, format!("`-D` names an unknown constant, {}", quote(wanted))).help(help)
}

fn unknown_class(word: &str, span: Span) -> Diagnostic {
    let classes = list(Class::ALL.map(|class| quote(class.name())), "or", Class::ALL.len());
    Diagnostic::new(Code::Syntax, format!("expected a class, found {}", quote(word)))
        .label(span, "not a class")
        .help(format!("write {classes}"))
}
