//! The syntax tree, in flat arrays. A block is followed by its body, and expressions and claims
//! are lists in postfix order, so nothing here is deep, not even to drop.

use std::ops::Range;

use index_vec::{Idx, IndexVec};

use super::token::{Temporal, Token};
use crate::net::ArcKind;
use crate::net::claim::{Comparison, Paths, Property};
use crate::source::Span;

crate::support::indices! {
    StatementId;
    ArcId;
    ClassId;
    HeadId;
    PartId;
    ExpressionId;
    StepId;
}

/// What the parser hands over when it has skipped a mistake.
pub(crate) type Recovery = lalrpop_util::ErrorRecovery<usize, Token, std::convert::Infallible>;

#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) statements: IndexVec<StatementId, Statement>,
    pub(crate) arcs: IndexVec<ArcId, ArcSyntax>,
    pub(crate) classes: IndexVec<ClassId, Span>,
    pub(crate) heads: IndexVec<HeadId, Head>,
    pub(crate) parts: IndexVec<PartId, (Part, Span)>,
    pub(crate) expressions: IndexVec<ExpressionId, Expression>,
    pub(crate) steps: IndexVec<StepId, (Step, Span)>,
    /// The text that did not parse.
    pub(crate) skipped: Vec<Span>,
    /// A `}` is missing, or the parser gave up. Whatever else seems wrong with the net may follow from that.
    pub(crate) is_torn: bool,
}

/// Consecutive items of one array.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run<I> {
    pub(crate) start: I,
    pub(crate) end: I,
}

pub(crate) enum Statement {
    Net {
        keyword: Span,
        name: Name,
        classes: Run<ClassId>,
    },
    Constant {
        name: Span,
        value: ExpressionId,
    },
    /// One of the places of a `place` statement.
    Place {
        name: Name,
        tokens: Option<ExpressionId>,
        capacity: Option<ExpressionId>,
    },
    Transition(TransitionSyntax),
    Final {
        keyword: Span,
        arcs: Run<ArcId>,
    },
    Encoding {
        keyword: Span,
        name: Span,
    },
    Assert(AssertionSyntax),
    /// Without a head if that did not parse.
    Block {
        head: Option<HeadId>,
        body: Run<StatementId>,
    },
}

pub(crate) struct TransitionSyntax {
    pub(crate) keyword: Span,
    pub(crate) name: Name,
    pub(crate) label: LabelSyntax,
    pub(crate) inputs: Run<ArcId>,
    pub(crate) outputs: Run<ArcId>,
}

pub(crate) enum LabelSyntax {
    Implied,
    Silent,
    Named(Name),
}

pub(crate) struct AssertionSyntax {
    pub(crate) keyword: Span,
    pub(crate) name: Option<Name>,
    pub(crate) parts: Run<PartId>,
    /// Of the claim.
    pub(crate) span: Span,
}

/// An item of a list of arcs, or of names.
pub(crate) enum ArcSyntax {
    Arc(Item),
    Group { head: HeadId, body: Run<ArcId> },
}

#[derive(Clone, Copy)]
pub(crate) struct Item {
    /// The keyword before it, if any.
    pub(crate) kind: Option<ArcKind>,
    pub(crate) weight: Option<ExpressionId>,
    pub(crate) name: Name,
    pub(crate) start: u32,
}

/// What decides how often a block runs.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub(crate) kind: HeadKind,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum HeadKind {
    Loop {
        variable: Span,
        range: ExpressionId,
    },
    /// `if`, `else if` or `else`. It runs only if no branch of its chain has, up to `after`.
    Branch {
        condition: Option<ExpressionId>,
        after: Option<HeadId>,
    },
}

/// A piece of a claim. A connective applies to the pieces before it.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Property(Property),
    Before { earlier: Name, later: Name },
    Follows { response: Name, trigger: Name },
    Trace(Run<ArcId>),
    Marked(Run<ArcId>),
    Compare { left: Run<ArcId>, comparison: Comparison, right: Operand },
    Enabled(Run<ArcId>),
    Deadlock,
    Final,
    Initial,
    Constant(bool),
    Not,
    And,
    Or,
    Implies,
    Temporal(Temporal),
    Until(Paths),
}

#[derive(Clone, Copy)]
pub(crate) enum Operand {
    Number(ExpressionId),
    Tokens(Run<ArcId>),
}

#[derive(Clone, Copy)]
pub(crate) struct Name {
    /// The identifier or string.
    pub(crate) token: Span,
    pub(crate) indices: Run<ExpressionId>,
    end: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Expression {
    pub(crate) steps: Run<StepId>,
    pub(crate) span: Span,
}

/// An instruction for a stack machine. Its span is the text whose value it leaves on the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Number,
    Constant,
    Negate,
    Not,
    Apply(Operator),
    /// The left side of `||` or `&&`: if it is `decisive`, so many steps are left out.
    Shortcut {
        decisive: bool,
        skips: u32,
    },
    /// Leaves both of its ends on the stack. It is only ever the last step.
    Range {
        inclusive: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Compare(Comparison),
}

impl Tree {
    pub(crate) fn file(&self) -> Run<StatementId> {
        Run { start: StatementId::new(0), end: self.statements.next_idx() }
    }

    /// The statements of a block, without those inside its own blocks.
    pub(crate) fn block(&self, block: Run<StatementId>) -> impl Iterator<Item = &Statement> {
        outermost(&self.statements, block, |statement| match statement {
            Statement::Block { body, .. } => Some(body.end),
            _ => None,
        })
    }

    /// The items of a list of arcs, without those inside its groups.
    pub(crate) fn list(&self, list: Run<ArcId>) -> impl Iterator<Item = &ArcSyntax> {
        outermost(&self.arcs, list, |arc| match arc {
            ArcSyntax::Group { body, .. } => Some(body.end),
            ArcSyntax::Arc(_) => None,
        })
    }

    pub(crate) fn steps_of(&self, expression: ExpressionId) -> &[(Step, Span)] {
        &self.steps[self.expressions[expression].steps.range()].raw
    }

    pub(crate) fn is_range(&self, expression: ExpressionId) -> bool {
        matches!(self.steps_of(expression).last(), Some((Step::Range { .. }, _)))
    }

    /// Whether the name stands for several, as `cell[0..N]` does.
    pub(crate) fn has_range(&self, name: Name) -> bool {
        name.indices.ids().any(|index| self.is_range(index))
    }
}

fn outermost<I: Idx, T>(
    items: &IndexVec<I, T>,
    run: Run<I>,
    end_of_body: impl Fn(&T) -> Option<I>,
) -> impl Iterator<Item = &T> {
    let mut next = run.start;
    std::iter::from_fn(move || {
        let item = items.get(next).filter(|_| next < run.end)?;
        next = end_of_body(item).unwrap_or(I::from_usize(next.index() + 1));
        Some(item)
    })
}

impl<I: Idx> Default for Run<I> {
    fn default() -> Self {
        Run { start: I::from_usize(0), end: I::from_usize(0) }
    }
}

impl<I: Idx> Run<I> {
    pub(crate) fn only(item: I) -> Self {
        Run { start: item, end: I::from_usize(item.index() + 1) }
    }

    pub(crate) fn through(self, last: Self) -> Self {
        Run { start: self.start, end: last.end }
    }

    pub(crate) fn range(self) -> Range<I> {
        self.start..self.end
    }

    pub(crate) fn ids(self) -> impl Iterator<Item = I> {
        (self.start.index()..self.end.index()).map(I::from_usize)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

impl Part {
    pub(crate) fn lists(&self) -> impl Iterator<Item = Run<ArcId>> + use<> {
        let lists = match *self {
            Part::Compare { left, right: Operand::Tokens(right), .. } => [Some(left), Some(right)],
            Part::Compare { left: list, .. } | Part::Trace(list) | Part::Marked(list) | Part::Enabled(list) => {
                [Some(list), None]
            }
            _ => [None, None],
        };
        lists.into_iter().flatten()
    }
}

impl ArcSyntax {
    pub(crate) fn name(&self) -> Option<&Name> {
        if let ArcSyntax::Arc(item) = self { Some(&item.name) } else { None }
    }
}

impl Item {
    pub(crate) fn span(&self) -> Span {
        Span::new(self.start as usize, self.name.span().end())
    }
}

impl Name {
    pub(crate) fn plain(token: Span) -> Self {
        Name { token, indices: Run::default(), end: token.end() as u32 }
    }

    pub(crate) fn indexed(self, index: ExpressionId, end: usize) -> Self {
        let indices = if self.indices.is_empty() { Run::only(index) } else { self.indices.through(Run::only(index)) };
        Name { token: self.token, indices, end: end as u32 }
    }

    pub(crate) fn span(self) -> Span {
        Span::new(self.token.start(), self.end as usize)
    }
}
