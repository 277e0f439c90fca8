//! The values of constants, expressions and ranges.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use super::scope::{Binding, Scope};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Quantity, declared_twice};
use crate::pnet::syntax::{ExpressionId, HeadId, Operator, Step, Tree};
use crate::pnet::{lexer, name};
use crate::source::{Source, Span};
use crate::support::text::{grouped, nearest, quote};

/// Every method that gives `None` has reported why, or depends on a fault that has been reported.
pub(super) struct Evaluator<'a> {
    pub(super) source: &'a Source,
    pub(super) tree: &'a Tree,
    pub(super) diagnostics: &'a mut Diagnostics,
    pub(super) scope: Scope<'a>,
    /// For each branch, whether it or an earlier one of its chain was taken when they were last met.
    pub(super) is_settled: IndexVec<HeadId, bool>,
    overrides: &'a [(String, i64)],
    /// The names in text that did not parse. Any of them may have been declared there.
    excused: HashSet<Cow<'a, str>>,
    /// The ends of each range that has only ever run backwards. `None` once it has run forwards.
    backwards: BTreeMap<Span, Option<(i64, i64)>>,
    stack: Vec<i64>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        source: &'a Source,
        tree: &'a Tree,
        overrides: &'a [(String, i64)],
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let skipped_names = tree.skipped.iter().flat_map(|&skipped| {
            let text = &source[skipped];
            let names = lexer::tokens(text).filter(|(token, _)| token.is_name() || token.is_contextual());
            names.map(|(_, span)| name::value(&text[span.range()]))
        });
        Evaluator {
            source,
            tree,
            diagnostics,
            scope: Scope::default(),
            is_settled: index_vec![false; tree.heads.len()],
            overrides,
            excused: skipped_names.collect(),
            backwards: BTreeMap::new(),
            stack: vec![],
        }
    }

    pub(super) fn is_excused(&self, name: &str) -> bool {
        self.excused.contains(name::stem(name))
    }

    /// Reports a fault once, with the loop values that first cause it.
    pub(super) fn report(&mut self, code: Code, span: Span, word: impl FnOnce(Code) -> Diagnostic) {
        self.diagnostics.report(code, span, |code| word(code).with_values(self.scope.loop_values()));
    }

    pub(super) fn define_constant(&mut self, span: Span, value: ExpressionId) {
        let (name, written) = (&self.source[span], self.value(value));
        let given = self.overrides.iter().rfind(|(wanted, _)| wanted == name).map(|&(_, value)| value);
        if self.bind(Binding { name, span, value: given.or(written), is_loop_variable: false })
            && let Some(given) = given.filter(|_| self.scope.varies(name))
        {
            self.diagnostics.report(Code::FlattenedConstant, span, |code| {
                let effect = format!("makes {} {given} in every pass of the loop", quote(name));
                Diagnostic::new(code, format!("the override {effect}"))
                    .with_flag_message(format!("`-D` {effect}"))
                    .label(span, "declared inside a loop")
                    .help("to keep it varying, override a constant outside the loop, and compute this one from it")
            });
        }
    }

    pub(super) fn bind(&mut self, binding: Binding<'a>) -> bool {
        let Binding { name, span, .. } = binding;
        let Err(first) = self.scope.bind(binding) else { return true };
        self.report(Code::DeclaredTwice, span, |_| declared_twice(&format!("constant {}", quote(name)), span, first));
        false
    }

    pub(super) fn count(&mut self, expression: ExpressionId, quantity: Quantity) -> Option<u32> {
        let value = self.value(expression)?;
        let count = u32::try_from(value).ok().filter(|&count| count >= quantity.least());
        if count.is_none() {
            let span = self.tree.expressions[expression].span;
            self.report(Code::NumberRange, span, |_| quantity.out_of_range(&grouped(value), span));
        }
        count
    }

    /// The values of a range, or the one value of any other expression.
    pub(super) fn values(&mut self, expression: ExpressionId) -> Option<Range<i128>> {
        let last = self.value(expression)?;
        let Some(&(Step::Range { inclusive }, span)) = self.tree.steps_of(expression).last() else {
            return Some(last.into()..i128::from(last) + 1);
        };
        let first = self.stack.pop()?;
        let values = i128::from(first)..i128::from(last) + i128::from(inclusive);
        let ends = self.backwards.entry(span).or_insert(Some((first, last)));
        *ends = ends.filter(|_| values.start > values.end);
        Some(values)
    }

    /// A range such as `i + 2..N` may run backwards in its last passes, but one that always does is a slip.
    pub(super) fn report_backward_ranges(&mut self) {
        for (&span, (first, last)) in self.backwards.iter().filter_map(|(span, ends)| Some((span, (*ends)?))) {
            let warning = Diagnostic::new(Code::BackwardRange, format!("the range from {first} to {last} is empty"))
                .label(span, "it would have to count down");
            self.diagnostics.push(warning.help("put the lower end first; to count down, use an index such as `N - i`"));
        }
    }

    pub(super) fn value(&mut self, expression: ExpressionId) -> Option<i64> {
        self.stack.clear();
        let mut steps = self.tree.steps_of(expression);
        while let Some((&(step, span), rest)) = steps.split_first() {
            steps = rest;
            let value = match step {
                Step::Number => self.literal(span)?,
                Step::Constant => self.constant(span)?,
                Step::Negate => {
                    let operand = self.stack.pop()?;
                    self.apply(0, Operator::Subtract, operand, span)?
                }
                Step::Not => (self.stack.pop()? == 0).into(),
                Step::Apply(operator) => {
                    let (right, left) = (self.stack.pop()?, self.stack.pop()?);
                    self.apply(left, operator, right, span)?
                }
                Step::Shortcut { decisive, skips } if self.stack.pop()? == i64::from(decisive) => {
                    steps = steps.get(skips as usize..)?;
                    decisive.into()
                }
                Step::Shortcut { .. } | Step::Range { .. } => continue,
            };
            self.stack.push(value);
        }
        self.stack.pop()
    }

    fn literal(&mut self, span: Span) -> Option<i64> {
        let value = self.source[span].parse::<u32>().ok();
        if value.is_none() {
            let digits = &self.source[span];
            self.diagnostics.report(Code::NumberRange, span, |code| {
                Diagnostic::new(code, format!("the number {} is over {}", quote(digits), grouped(u32::MAX)))
                    .label(span, "too large")
            });
        }
        value.map(i64::from)
    }

    fn constant(&mut self, span: Span) -> Option<i64> {
        let text = &self.source[span];
        if let Some(binding) = self.scope.get(text) {
            return binding.value;
        }
        if !self.is_excused(text) {
            self.diagnostics.report(Code::UnknownConstant, span, |code| {
                let help = match nearest(text, self.scope.bindings().iter().map(|binding| binding.name)) {
                    Some(similar) => format!("did you mean {}?", quote(similar)),
                    None => format!("declare it before this line, as in {}", quote(&format!("const {text} = 1;"))),
                };
                Diagnostic::new(code, format!("unknown constant {}", quote(text)))
                    .label(span, "not declared above")
                    .help(help)
            });
        }
        None
    }

    fn apply(&mut self, left: i64, operator: Operator, right: i64, span: Span) -> Option<i64> {
        let value = match operator {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div_euclid(right),
            Operator::Remainder => left.checked_rem_euclid(right),
            Operator::Compare(comparison) => Some(comparison.holds(left, right).into()),
        };
        if value.is_none() {
            self.report(Code::Arithmetic, span, |code| match right {
                0 => Diagnostic::new(code, "division by zero").label(span, "the right side is 0"),
                _ => Diagnostic::new(code, "the arithmetic overflows").label(span, "does not fit in 64 bits"),
            });
        }
        value
    }
}
