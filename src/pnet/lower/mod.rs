//! A syntax tree to a net: expands loops and resolves names.

mod claims;
mod directory;
mod evaluate;
mod expand;
mod header;
mod measure;
mod nodes;
mod scope;
mod unknown_place;

pub(crate) use claims::{ClaimReader, split_portable};
pub(crate) use header::unknown_override;

use super::syntax::{ArcSyntax, HeadId, HeadKind, Run, Statement, StatementId, Tree};
use crate::capacity::add_complements;
use crate::diagnostic::Diagnostics;
use crate::net::{IterationId, Iterations, Net};
use crate::source::{Source, Span};
use claims::Assertions;
use evaluate::Evaluator;
use nodes::Nodes;

/// In a large file, waiting for memory name by name would take a quarter of the run.
const LOOK_AHEAD: usize = 64;

/// Builds as much of the net as it can. With errors, the result is good only for an editor.
pub(crate) fn lower(source: &Source, tree: &Tree, overrides: &[(String, i64)], diagnostics: &mut Diagnostics) -> Net {
    let diagnostics = if tree.is_torn { &mut Diagnostics::default() } else { diagnostics };
    header::check_overrides(source, tree, overrides, diagnostics);
    let mut evaluator = Evaluator::new(source, tree, overrides, diagnostics);
    let mut net = Net { name: source.stem().to_owned(), ..Net::default() };
    let Ok(size) = measure::measure(&mut evaluator) else { return net };
    // A loop can promise millions of nodes and then declare one of them again and again.
    let [places, transitions] = [size.places, size.transitions].map(|count| source.text().len().min(count as usize));
    // The reduction adds names of its own.
    net.symbols.reserve((places + transitions) * 3 / 2);
    net.places.reserve(places);
    net.transitions.reserve(transitions);

    let mut lowering = Lowering { evaluator, net, nodes: Nodes::default(), header: None };
    lowering.file(&mut Phase::Places);
    lowering.file(&mut Phase::Transitions);
    add_complements(&mut lowering.net, &lowering.nodes.capacities, lowering.evaluator.diagnostics);
    if !tree.parts.is_empty() {
        let assertions = Assertions::new(&lowering.net);
        lowering.file(&mut Phase::Assertions(Box::new(assertions)));
    }
    lowering.evaluator.report_backward_ranges();
    let constants = lowering.evaluator.scope.bindings().iter();
    lowering.net.constants = constants.filter_map(|it| Some((it.name.to_owned(), it.value?))).collect();
    lowering.net
}

/// Statements come in any order, so each walk over the file declares what the next one refers to.
enum Phase {
    Places,
    Transitions,
    Assertions(Box<Assertions>),
}

struct Lowering<'a> {
    evaluator: Evaluator<'a>,
    net: Net,
    nodes: Nodes,
    /// The keyword of the `net` statement.
    header: Option<Span>,
}

impl Lowering<'_> {
    fn file(&mut self, phase: &mut Phase) {
        let tree = self.evaluator.tree;
        self.evaluator.scope.truncate(0);
        let mut ahead = tree.block(tree.file());
        for (count, statement) in tree.block(tree.file()).enumerate() {
            if count.is_multiple_of(LOOK_AHEAD) {
                self.prefetch(ahead.by_ref().take(LOOK_AHEAD), phase);
            }
            self.statement(statement, phase, Iterations::OUTSIDE);
        }
    }

    fn statement(&mut self, statement: &Statement, phase: &mut Phase, iteration: IterationId) {
        let Lowering { evaluator, net, nodes, header } = self;
        match (statement, phase) {
            (&Statement::Constant { name, value }, _) => evaluator.define_constant(name, value),
            (&Statement::Block { head: Some(head), body }, phase) => self.block(head, body, phase, iteration),
            (&Statement::Place { name, tokens, capacity }, Phase::Places) => {
                nodes.add_places(name, [tokens, capacity], iteration, evaluator, net);
            }
            (Statement::Transition(syntax), Phase::Transitions) => {
                _ = nodes.add_transition(syntax, iteration, evaluator, net)
            }
            (&Statement::Final { keyword, arcs }, Phase::Transitions) => nodes.add_final(keyword, arcs, evaluator, net),
            (&Statement::Net { keyword, name, classes }, Phase::Transitions) => {
                header::name_net(keyword, name, classes, header, evaluator, net);
            }
            (&Statement::Encoding { name, .. }, Phase::Transitions) => header::choose_encoding(name, evaluator, net),
            (Statement::Assert(syntax), Phase::Assertions(assertions)) => {
                assertions.add(syntax, iteration, evaluator, net)
            }
            _ => {}
        }
    }

    fn block(&mut self, head: HeadId, body: Run<StatementId>, phase: &mut Phase, outer: IterationId) {
        let tree = self.evaluator.tree;
        let Some(mut running) = self.evaluator.start(head) else { return };
        let variable = match tree.heads[head].kind {
            HeadKind::Loop { variable, .. } => Some(self.net.symbols.intern(&self.evaluator.source[variable])),
            HeadKind::Branch { .. } => None,
        };
        let outermost_loop = self.nodes.site.outermost_loop;
        self.nodes.site.outermost_loop = outermost_loop.or(variable.map(|_| tree.heads[head].span));
        while let Some(value) = self.evaluator.advance(&mut running) {
            let inner = variable.map(|variable| self.net.iterations.enter(outer, variable, value));
            let declared = self.declared();
            tree.block(body).for_each(|statement| self.statement(statement, phase, inner.unwrap_or(outer)));
            if let Some(inner) = inner.filter(|_| declared == self.declared()) {
                self.net.iterations.forget(inner);
            }
        }
        self.nodes.site.outermost_loop = outermost_loop;
    }

    fn declared(&self) -> usize {
        self.net.place_count() + self.net.transition_count() + self.net.assertions.len()
    }

    fn prefetch<'t>(&self, statements: impl Iterator<Item = &'t Statement>, phase: &Phase) {
        let mut names = Vec::new();
        for statement in statements {
            match (statement, phase) {
                (Statement::Place { name, .. }, Phase::Places) => names.push(name),
                (Statement::Transition(transition), Phase::Transitions) => {
                    let arcs = [transition.inputs, transition.outputs]
                        .into_iter()
                        .flat_map(|list| self.evaluator.tree.list(list).take(LOOK_AHEAD));
                    names.push(&transition.name);
                    names.extend(arcs.filter_map(ArcSyntax::name));
                }
                _ => {}
            }
        }
        self.net.symbols.prefetch(names.into_iter().map(|name| &self.evaluator.source[name.token]));
    }
}
