//! The actions of the grammar that build expressions.

use super::TreeBuilder;
use crate::pnet::syntax::{Expression, ExpressionId, Operator, Run, Step};
use crate::source::Span;

impl TreeBuilder<'_> {
    pub(crate) fn expression(&mut self, expression: Expression) -> ExpressionId {
        self.tree.expressions.push(expression)
    }

    pub(crate) fn range(&mut self, from: Expression, inclusive: bool, to: Expression) -> ExpressionId {
        let range = self.extend(from, Step::Range { inclusive }, from.span.to(to.span));
        self.expression(range)
    }

    pub(crate) fn operand(&mut self, step: Step, span: Span) -> Expression {
        Expression { steps: Run::only(self.tree.steps.push((step, span))), span }
    }

    pub(crate) fn unary(&mut self, sign: Span, step: Step, operand: Expression) -> Expression {
        self.extend(operand, step, sign.to(operand.span))
    }

    pub(crate) fn operation(&mut self, left: Expression, operator: Operator, right: Expression) -> Expression {
        self.extend(left, Step::Apply(operator), left.span.to(right.span))
    }

    pub(crate) fn shortcut(&mut self, left: Expression, decisive: bool) -> Expression {
        self.extend(left, Step::Shortcut { decisive, skips: 0 }, left.span)
    }

    /// `left` ends in a shortcut, which now learns how long the right side is.
    pub(crate) fn join_shortcut(&mut self, left: Expression, right: Expression) -> Expression {
        if let (Step::Shortcut { skips, .. }, _) = &mut self.tree.steps[left.steps.end - 1] {
            *skips = right.steps.end.raw() - left.steps.end.raw();
        }
        Expression { steps: left.steps.through(right.steps), span: left.span.to(right.span) }
    }

    fn extend(&mut self, first: Expression, step: Step, span: Span) -> Expression {
        Expression { steps: first.steps.through(self.operand(step, span).steps), span }
    }
}
