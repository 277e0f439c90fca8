//! Resolves the names in assertions.

mod wording;

use std::cell::LazyCell;
use std::collections::BTreeMap;

use foldhash::HashMap;

use super::directory::{Directory, Sought};
use super::evaluate::Evaluator;
use super::expand::{Entry, Scratch};
use super::measure::measure;
use super::scope::Binding;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::net::claim::{Assertion, Atom, Claim, Comparison, Formula, Node, NodeId, Paths};
use crate::net::{IterationId, Net, Origin, PlaceId, declared_twice};
use crate::pnet::parser::parse_claim;
use crate::pnet::syntax::{ArcId, AssertionSyntax, ExpressionId, Name, Operand, Part, Run, Statement};
use crate::pnet::token::Temporal;
use crate::source::{Source, Span};
use crate::support::symbols::Symbol;
use crate::support::text::quote;

/// Reads claims that stand outside a `.pnet` file, against a net that has been read.
pub(crate) struct ClaimReader(Directory);

impl ClaimReader {
    pub(crate) fn new(net: &Net) -> Self {
        ClaimReader(Directory::of(net))
    }

    /// `source` is `claim` or `name: claim`. The diagnostics point into it, and the assertion has no origin.
    pub(crate) fn read(
        &self,
        source: &Source,
        net: &Net,
        diagnostics: &mut Diagnostics,
    ) -> Result<Assertion, Rejected> {
        let tree = diagnostics.guard(|diagnostics| parse_claim(source, diagnostics))?;
        let [Statement::Assert(syntax)] = &tree.statements.raw[..] else {
            let end = source.text().find(';').map_or(0, |at| at + 1);
            let error = Diagnostic::new(Code::Syntax, "expected one claim, found more");
            return Err(diagnostics.reject(error.label(Span::new(end, source.text().len()), "give this one apart")));
        };
        diagnostics.guard(|diagnostics| {
            let mut evaluator = Evaluator::new(source, &tree, &[], diagnostics);
            for (name, value) in &net.constants {
                evaluator.bind(Binding { name, span: Span::default(), value: Some(*value), is_loop_variable: false });
            }
            measure(&mut evaluator)?;
            let assertion = Resolver { directory: &self.0, net, evaluator: &mut evaluator }.assertion(syntax);
            evaluator.report_backward_ranges();
            assertion.ok_or(Rejected)
        })?
    }
}

/// The assertions whose text will mean the same once the net is written and read again, and the others.
pub(crate) fn split_portable(net: &Net) -> (Vec<&Assertion>, Vec<&Assertion>) {
    let (reader, mut faults) = (LazyCell::new(|| ClaimReader(Directory::of_names(net))), Diagnostics::default());
    net.assertions.iter().partition(|assertion| {
        let again = reader.read(&Source::verbatim("", assertion.text.clone()), net, &mut faults);
        again.is_ok_and(|again| again.claim == assertion.claim)
    })
}

/// The assertions of a file, as they are met.
pub(super) struct Assertions {
    directory: Directory,
    names: HashMap<String, Span>,
}

impl Assertions {
    pub(super) fn new(net: &Net) -> Self {
        Assertions { directory: Directory::of(net), names: HashMap::default() }
    }

    pub(super) fn add(
        &mut self,
        syntax: &AssertionSyntax,
        iteration: IterationId,
        evaluator: &mut Evaluator<'_>,
        net: &mut Net,
    ) {
        let Some(assertion) = Resolver { directory: &self.directory, net, evaluator }.assertion(syntax) else { return };
        if let (Some(name), Some(span)) = (&assertion.name, syntax.name.map(Name::span))
            && let Some(first) = self.names.insert(name.clone(), span)
        {
            evaluator.report(Code::DeclaredTwice, span, |_| {
                declared_twice(&format!("assertion {}", quote(name)), span, first)
            });
        }
        net.assertions.push(Assertion { origin: Some(Origin { iteration, ..Origin::at(syntax.span) }), ..assertion });
    }
}

/// A fault leaves out what it is in, so that the rest of the claim can still be looked at.
struct Resolver<'r, 'a> {
    directory: &'r Directory,
    net: &'r Net,
    evaluator: &'r mut Evaluator<'a>,
}

impl Resolver<'_, '_> {
    fn assertion(&mut self, syntax: &AssertionSyntax) -> Option<Assertion> {
        let name = match syntax.name {
            Some(name) => Some(self.evaluator.name(name, &mut String::new())?.to_owned()),
            None => None,
        };
        let claim = match self.evaluator.tree.parts[syntax.parts.start].0 {
            Part::Property(property) => Claim::Property(property),
            Part::Before { earlier, later } => {
                let [earlier, later] = [earlier, later].map(|name| self.label(name));
                Claim::Before { earlier: earlier?, later: later? }
            }
            Part::Follows { response, trigger } => {
                let [response, trigger] = [response, trigger].map(|name| self.label(name));
                Claim::Follows { response: response?, trigger: trigger? }
            }
            Part::Trace(list) => {
                Claim::Trace(self.all(list, Sought::Label, |it, entry, net| it.label(entry.name, net)))
            }
            _ => Claim::Formula(self.formula(syntax)?),
        };
        let [text, written] = wording::texts(syntax, self.evaluator);
        Some(Assertion { name, text, written, claim, origin: None })
    }

    fn formula(&mut self, syntax: &AssertionSyntax) -> Option<Formula> {
        let (mut formula, mut operands) = (Formula::default(), Vec::<NodeId>::new());
        for &(part, _) in &self.evaluator.tree.parts[syntax.parts.range()] {
            let node = match part {
                Part::Not => Node::Not(operands.pop()?),
                Part::Temporal(Temporal::Next(paths)) => Node::Next(paths, operands.pop()?),
                Part::Temporal(Temporal::Finally(paths)) => Node::Finally(paths, operands.pop()?),
                Part::Temporal(Temporal::Globally(paths)) => Node::Globally(paths, operands.pop()?),
                Part::Temporal(Temporal::Never) => {
                    Node::Globally(Paths::All, formula.nodes.push(Node::Not(operands.pop()?)))
                }
                Part::And | Part::Or | Part::Implies | Part::Until(_) => {
                    let (right, left) = (operands.pop()?, operands.pop()?);
                    match part {
                        Part::And => Node::And(left, right),
                        Part::Or => Node::Or(left, right),
                        Part::Until(paths) => Node::Until(paths, left, right),
                        _ => Node::Implies(left, right),
                    }
                }
                _ => Node::Atom(self.atom(part)?),
            };
            operands.push(formula.nodes.push(node));
        }
        Some(formula)
    }

    fn atom(&mut self, part: Part) -> Option<Atom> {
        Some(match part {
            Part::Marked(list) => {
                let tree = self.evaluator.tree;
                if let Some(&name) = tree.arcs[list.start].name().filter(|&&name| tree.has_range(name)) {
                    self.evaluator.refuse_range(name);
                }
                self.compare(list, Comparison::AtLeast, Run::default(), 1)
            }
            Part::Compare { left, comparison, right: Operand::Tokens(right) } => {
                self.compare(left, comparison, right, 0)
            }
            Part::Compare { left, comparison, right: Operand::Number(bound) } => {
                let bound = self.bound(bound).unwrap_or(0);
                self.compare(left, comparison, Run::default(), bound)
            }
            Part::Enabled(list) => {
                let mut all =
                    self.all(list, Sought::Transition, |it, entry, net| it.transitions(entry.name, net)).concat();
                all.sort_unstable();
                all.dedup();
                Atom::Enabled(all)
            }
            Part::Deadlock => Atom::Deadlock,
            Part::Final => Atom::Final,
            Part::Initial => Atom::Initial,
            Part::Constant(value) => Atom::Constant(value),
            _ => return None,
        })
    }

    fn compare(&mut self, left: Run<ArcId>, comparison: Comparison, right: Run<ArcId>, bound: i64) -> Atom {
        let mut sum: BTreeMap<PlaceId, i64> = BTreeMap::new();
        for (list, sign) in [(left, 1), (right, -1)] {
            let weighted =
                |it: &Directory, entry: &Entry<'_>, net: &Net| Some((it.place(entry.name, net)?, entry.weight));
            for (place, weight) in self.all(list, Sought::Place, weighted) {
                *sum.entry(place).or_default() += sign * i64::from(weight.unwrap_or(0));
            }
        }
        sum.retain(|_, weight| *weight != 0);
        if sum.is_empty() {
            return Atom::Constant(comparison.holds(0, bound));
        }
        Atom::Compare { sum: sum.into_iter().collect(), comparison, bound }
    }

    fn bound(&mut self, expression: ExpressionId) -> Option<i64> {
        let span = self.evaluator.tree.expressions[expression].span;
        let text = &self.evaluator.source[span];
        if self.evaluator.scope.get(text).is_some()
            || text.parse::<u64>().is_ok()
            || self.directory.place(text, self.net).is_none()
        {
            return self.evaluator.value(expression);
        }
        self.evaluator.report(Code::UnknownConstant, span, |code| {
            let meant = format!("tokens({text})");
            let error =
                Diagnostic::new(code, format!("unknown constant {}", quote(text))).label(span, "this is a place");
            error.help(format!("on this side, write {}", quote(&meant))).fix(
                format!("Write {}", quote(&meant)),
                span,
                meant,
            )
        });
        None
    }

    fn label(&mut self, name: Name) -> Option<Symbol> {
        let text = self.evaluator.name(name, &mut String::new())?.to_owned();
        let label = self.directory.label(&text, self.net);
        label.or_else(|| missing(Sought::Label, &text, name, self.directory, self.net, self.evaluator))
    }

    fn all<T>(
        &mut self,
        list: Run<ArcId>,
        sought: Sought,
        find: impl Fn(&Directory, &Entry<'_>, &Net) -> Option<T>,
    ) -> Vec<T> {
        let (directory, net, mut found) = (self.directory, self.net, Vec::new());
        self.evaluator.walk(list, &mut Scratch::default(), &mut |evaluator, entry| {
            let named = find(directory, &entry, net);
            found.extend(named.or_else(|| missing(sought, entry.name, entry.item.name, directory, net, evaluator)));
        });
        found
    }
}

fn missing<T>(
    sought: Sought,
    text: &str,
    name: Name,
    directory: &Directory,
    net: &Net,
    evaluator: &mut Evaluator<'_>,
) -> Option<T> {
    if !evaluator.is_excused(text) {
        evaluator.report(Code::UnknownInClaim, name.span(), |_| directory.unknown(sought, text, name, net));
    }
    None
}
