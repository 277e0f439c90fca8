//! The actions of the grammar.

mod claims;
mod expressions;

use lalrpop_util::ParseError;

pub(crate) use claims::Phrase;

use super::syntax::*;
use super::syntax_error::{Failure, SyntaxErrors};
use crate::net::ArcKind;
use crate::source::Span;

pub(crate) struct TreeBuilder<'a> {
    tree: Tree,
    errors: SyntaxErrors<'a>,
    open_blocks: Vec<StatementId>,
}

impl<'a> TreeBuilder<'a> {
    pub(super) fn new(errors: SyntaxErrors<'a>) -> Self {
        TreeBuilder { tree: Tree::default(), errors, open_blocks: Vec::new() }
    }

    /// `failure` is a mistake that the parser could not recover from.
    pub(super) fn finish(mut self, failure: Option<Failure>) -> Tree {
        if let Some(error) = failure {
            self.skip(Span::default(), Recovery { error, dropped_tokens: Vec::new() });
        }
        // A block that lacks its `}` runs to the end of the file.
        self.tree.is_torn |= !self.open_blocks.is_empty();
        while let Some(&head) = self.open_blocks.last() {
            self.close_block(head);
        }
        self.tree
    }

    pub(crate) fn push(&mut self, statement: Statement) {
        self.tree.statements.push(statement);
    }

    pub(crate) fn end_statement(&mut self, start: usize, missing_semicolon: Option<Recovery>) {
        let Some(recovery) = missing_semicolon else { return };
        match recovery.dropped_tokens.last() {
            None => self.errors.report(recovery.error, self.open_head()),
            Some(&(_, _, end)) => self.skip(Span::new(start, end), recovery),
        }
    }

    /// Reports a mistake, and takes back what was built from the text around it.
    pub(crate) fn skip(&mut self, span: Span, recovery: Recovery) {
        let at_end = matches!(recovery.error, ParseError::UnrecognizedEof { .. });
        self.errors.report(recovery.error, self.open_head());
        self.tree.skipped.push(span);
        // At the end of the file, recovery spans a whole unclosed block, whose body is sound.
        if at_end && !self.open_blocks.is_empty() {
            return;
        }
        while self.tree.statements.last().and_then(start_of).is_some_and(|start| start >= span.start()) {
            self.tree.statements.pop();
        }
    }

    pub(crate) fn class(&mut self, name: Span) -> Run<ClassId> {
        Run::only(self.tree.classes.push(name))
    }

    pub(crate) fn place(
        &mut self,
        name: Name,
        tokens: Option<ExpressionId>,
        capacity: Option<ExpressionId>,
    ) -> Run<StatementId> {
        Run::only(self.tree.statements.push(Statement::Place { name, tokens, capacity }))
    }

    pub(crate) fn arc(&mut self, weight: Option<ExpressionId>, name: Name) -> Run<ArcId> {
        let start = weight.map_or(name.token, |weight| self.tree.expressions[weight].span).start() as u32;
        Run::only(self.tree.arcs.push(ArcSyntax::Arc(Item { kind: None, weight, name, start })))
    }

    pub(crate) fn weighted_arc(&mut self, weight: Expression, name: Name) -> Run<ArcId> {
        let weight = self.expression(weight);
        self.arc(Some(weight), name)
    }

    pub(crate) fn with_kind(&mut self, arc: Run<ArcId>, kind: ArcKind, start: usize) -> Run<ArcId> {
        if let ArcSyntax::Arc(item) = &mut self.tree.arcs[arc.start] {
            (item.kind, item.start) = (Some(kind), start as u32);
        }
        arc
    }

    pub(crate) fn loop_head(&mut self, variable: Span, range: ExpressionId) -> HeadId {
        let span = variable.to(self.tree.expressions[range].span);
        self.tree.heads.push(Head { kind: HeadKind::Loop { variable, range }, span })
    }

    pub(crate) fn branch_head(&mut self, span: Span, condition: Option<Expression>) -> HeadId {
        let condition = condition.map(|condition| self.expression(condition));
        self.tree.heads.push(Head { kind: HeadKind::Branch { condition, after: None }, span })
    }

    /// Makes `branch` the `else` of the branch `before`.
    pub(crate) fn chain(&mut self, before: Option<HeadId>, branch: Option<HeadId>) {
        self.tree.is_torn |= before.is_none();
        if let Some(HeadKind::Branch { after, .. }) = branch.map(|branch| &mut self.tree.heads[branch].kind) {
            *after = before;
        }
    }

    pub(crate) fn chain_groups(
        &mut self,
        before: (Run<ArcId>, HeadId),
        branch: (Run<ArcId>, HeadId),
    ) -> (Run<ArcId>, HeadId) {
        self.chain(Some(before.1), Some(branch.1));
        (before.0.through(branch.0), branch.1)
    }

    pub(crate) fn open_block(&mut self, head: Option<HeadId>) -> StatementId {
        let id = self.tree.statements.push(Statement::Block { head, body: Run::default() });
        self.open_blocks.push(id);
        id
    }

    pub(crate) fn close_block(&mut self, id: StatementId) -> Option<HeadId> {
        let (end, mut closed) = (self.tree.statements.next_idx(), None);
        // Recovery may have abandoned blocks inside this one.
        while let Some(open) = self.open_blocks.pop_if(|open| *open >= id) {
            if let Statement::Block { head, body } = &mut self.tree.statements[open] {
                (closed, *body) = (*head, Run { start: open + 1, end });
            }
        }
        closed
    }

    pub(crate) fn open_group(&mut self, head: HeadId) -> (ArcId, HeadId) {
        (self.tree.arcs.push(ArcSyntax::Group { head, body: Run::default() }), head)
    }

    pub(crate) fn close_group(&mut self, (id, head): (ArcId, HeadId)) -> (Run<ArcId>, HeadId) {
        let end = self.tree.arcs.next_idx();
        self.tree.arcs[id] = ArcSyntax::Group { head, body: Run { start: id + 1, end } };
        (Run { start: id, end }, head)
    }

    /// The head of the innermost block that still lacks its `}`.
    fn open_head(&self) -> Option<Head> {
        match self.tree.statements[*self.open_blocks.last()?] {
            Statement::Block { head, .. } => head.map(|head| self.tree.heads[head]),
            _ => None,
        }
    }
}

/// Where a statement other than a block starts.
fn start_of(statement: &Statement) -> Option<usize> {
    let span = match statement {
        Statement::Net { keyword, .. } | Statement::Final { keyword, .. } | Statement::Encoding { keyword, .. } => {
            *keyword
        }
        Statement::Transition(transition) => transition.keyword,
        Statement::Assert(assertion) => assertion.keyword,
        Statement::Constant { name, .. } => *name,
        Statement::Place { name, .. } => name.token,
        Statement::Block { .. } => return None,
    };
    Some(span.start())
}
