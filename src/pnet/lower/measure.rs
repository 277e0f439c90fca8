//! Counts what the loops would expand to, before anything is built.

use super::evaluate::Evaluator;
use super::expand::length;
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::limits;
use crate::net::{check_size, too_many_elements};
use crate::pnet::syntax::{
    ArcId, ArcSyntax, ExpressionId, HeadId, LabelSyntax, Name, Part, Run, Statement, StatementId, Tree,
};
use crate::source::Span;
use crate::support::text::grouped;

/// A piece of a claim takes as much room as so many arcs.
const CLAIM_PART: u64 = 4;

#[derive(Default)]
pub(super) struct Size {
    pub(super) places: u64,
    pub(super) transitions: u64,
    /// Arcs, and whatever else takes room in the net.
    others: u64,
    iterations: u64,
    /// The bytes of the names and expressions that expansion reads, which bounds its time.
    text: u64,
}

pub(super) fn measure(evaluator: &mut Evaluator<'_>) -> Result<Size, Rejected> {
    let tree = evaluator.tree;
    let mut measure = Measure { evaluator, tree, size: Size::default(), innermost_loop: None };
    let measured = measure.block(tree.file(), 1).and_then(|()| measure.check());
    let size = measure.size;
    let measured = measured.and_then(|()| check_size("the net", size.places + size.transitions + size.others));
    measured.map(|()| size).map_err(|refusal| evaluator.diagnostics.reject(refusal))
}

struct Measure<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    tree: &'a Tree,
    size: Size,
    innermost_loop: Option<Span>,
}

impl Measure<'_, '_> {
    /// Counts `times` passes through a block at once. With more than one, the block is flat.
    fn block(&mut self, block: Run<StatementId>, times: u64) -> Result<(), Diagnostic> {
        for statement in self.tree.block(block) {
            match *statement {
                Statement::Net { name, .. } => self.add_name(name, None, times),
                Statement::Constant { name, value } => {
                    self.add_text(name.to(self.tree.expressions[value].span), times);
                    if times == 1 {
                        self.evaluator.define_constant(name, value);
                    }
                }
                Statement::Place { name, tokens, capacity } => {
                    let times = self.copies(name, times)?;
                    self.size.places += times;
                    self.add_name(name, tokens, times);
                    capacity.into_iter().for_each(|most| self.add_text(self.tree.expressions[most].span, times));
                }
                Statement::Transition(ref transition) => {
                    self.size.transitions += times;
                    self.add_name(transition.name, None, times);
                    if let LabelSyntax::Named(label) = transition.label {
                        self.add_name(label, None, times);
                    }
                    self.list(transition.inputs, times)?;
                    self.list(transition.outputs, times)?;
                }
                Statement::Final { arcs, .. } => {
                    self.size.others += times;
                    self.list(arcs, times)?;
                }
                Statement::Assert(ref assertion) => {
                    self.add_text(assertion.keyword.to(assertion.span), times);
                    for (part, _) in &self.tree.parts[assertion.parts.range()] {
                        self.size.others += times * CLAIM_PART;
                        Part::lists(part).try_for_each(|list| self.list(list, times))?;
                    }
                }
                Statement::Encoding { .. } | Statement::Block { head: None, .. } => {}
                Statement::Block { head: Some(head), body } => {
                    let is_flat = self.tree.block(body).all(|statement| self.is_flat(statement));
                    self.repeat(head, is_flat, |measure, times| measure.block(body, times))?;
                }
            }
        }
        Ok(())
    }

    fn list(&mut self, list: Run<ArcId>, times: u64) -> Result<(), Diagnostic> {
        for item in self.tree.list(list) {
            match *item {
                ArcSyntax::Arc(ref item) => {
                    let times = self.copies(item.name, times)?;
                    self.size.others += times;
                    self.add_name(item.name, item.weight, times);
                }
                ArcSyntax::Group { head, body } => {
                    self.repeat(head, self.is_flat_list(body), |measure, times| measure.list(body, times))?;
                }
            }
        }
        Ok(())
    }

    /// A body without blocks or ranges of its own is the same size in every iteration.
    fn repeat(
        &mut self,
        head: HeadId,
        is_flat: bool,
        mut body: impl FnMut(&mut Self, u64) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let span = self.tree.heads[head].span;
        self.innermost_loop = Some(span);
        self.add_text(span, 1);
        let Some(mut running) = self.evaluator.start(head) else { return self.check() };
        self.size.iterations = self.size.iterations.saturating_add(running.passes());
        self.check()?;
        if is_flat && running.passes() > 1 {
            body(self, running.passes())?;
            self.evaluator.abandon(running);
            return self.check();
        }
        while self.evaluator.advance(&mut running).is_some() {
            body(self, 1)?;
            self.check()?;
        }
        Ok(())
    }

    fn is_flat(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Block { .. } | Statement::Assert(_) => false,
            Statement::Place { name, .. } => !self.tree.has_range(*name),
            Statement::Transition(transition) => {
                self.is_flat_list(transition.inputs) && self.is_flat_list(transition.outputs)
            }
            Statement::Final { arcs, .. } => self.is_flat_list(*arcs),
            _ => true,
        }
    }

    fn is_flat_list(&self, list: Run<ArcId>) -> bool {
        self.tree.list(list).all(|item| item.name().is_some_and(|&name| !self.tree.has_range(name)))
    }

    /// How many names `name` stands for, in `times` passes. A range counts as a loop.
    fn copies(&mut self, name: Name, times: u64) -> Result<u64, Diagnostic> {
        if !self.tree.has_range(name) {
            return Ok(times);
        }
        let lengths = name.indices.ids().map(|index| self.evaluator.values(index).as_ref().map_or(0, length));
        let copies = lengths.fold(times, u64::saturating_mul);
        self.innermost_loop = Some(name.span());
        self.add_text(name.span(), times);
        self.size.iterations = self.size.iterations.saturating_add(copies);
        self.check().map(|()| copies)
    }

    fn add_name(&mut self, name: Name, count: Option<ExpressionId>, times: u64) {
        self.add_text(name.span(), times);
        if let Some(count) = count {
            self.add_text(self.tree.expressions[count].span, times);
        }
    }

    fn add_text(&mut self, span: Span, times: u64) {
        self.size.text += span.range().len() as u64 * times;
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let refusal = if self.size.iterations > limits::LOOP_ITERATIONS {
            let limit = grouped(limits::LOOP_ITERATIONS);
            Diagnostic::new(Code::TooLarge, format!("the loops would pass the limit of {limit} iterations"))
        } else if self.size.places + self.size.transitions + self.size.others > limits::ELEMENTS {
            too_many_elements("the net")
        } else if self.size.text > limits::FILE_BYTES {
            Diagnostic::new(Code::TooLarge, "with its loops written out, the file would pass the limit of 1 GiB")
        } else {
            return Ok(());
        };
        Err(match self.innermost_loop {
            Some(span) => refusal.label(span, "the limit is passed by this loop"),
            None => refusal,
        })
    }
}
