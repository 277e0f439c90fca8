//! Runs loops and branches, and spells out names with their indices.

use std::ops::Range;

use super::evaluate::Evaluator;
use super::scope::Binding;
use crate::diagnostic::{Code, Diagnostic};
use crate::net::Quantity;
use crate::pnet::name;
use crate::pnet::syntax::{ArcId, ArcSyntax, HeadId, HeadKind, Item, Name, Run};

/// A block that is running. A branch is a loop of one pass or none, without a variable.
pub(super) struct Running {
    /// How many bindings were in scope outside it.
    outside: usize,
    has_variable: bool,
    values: Range<i128>,
}

/// An item of a list, with one of the names that it stands for.
pub(super) struct Entry<'e> {
    pub(super) item: &'e Item,
    pub(super) name: &'e str,
    pub(super) weight: Option<u32>,
    /// The groups of the list that it stands in, outermost first.
    pub(super) heads: &'e [HeadId],
}

/// Kept from one list to the next, so that walking allocates nothing.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) buffer: String,
    heads: Vec<HeadId>,
}

impl Running {
    pub(super) fn passes(&self) -> u64 {
        length(&self.values)
    }
}

pub(super) fn length(values: &Range<i128>) -> u64 {
    u64::try_from((values.end - values.start).max(0)).unwrap_or(u64::MAX)
}

impl<'a> Evaluator<'a> {
    pub(super) fn start(&mut self, head: HeadId) -> Option<Running> {
        let outside = self.scope.bindings().len();
        match self.tree.heads[head].kind {
            HeadKind::Loop { variable, range } => {
                let values = self.values(range)?;
                let binding =
                    Binding { name: &self.source[variable], span: variable, value: None, is_loop_variable: true };
                self.bind(binding).then_some(Running { outside, has_variable: true, values })
            }
            HeadKind::Branch { condition, after } => {
                self.is_settled[head] = true;
                if after.is_some_and(|earlier| self.is_settled[earlier]) {
                    return None;
                }
                self.is_settled[head] = condition.map_or(Some(1), |condition| self.value(condition))? != 0;
                self.is_settled[head].then_some(Running { outside, has_variable: false, values: 0..1 })
            }
        }
    }

    /// Starts the next pass, or ends the block.
    pub(super) fn advance(&mut self, running: &mut Running) -> Option<i64> {
        let value = running.values.next().map(|value| value as i64);
        let variable = value.filter(|_| running.has_variable);
        variable.into_iter().for_each(|value| self.scope.set(running.outside, value));
        self.scope.truncate(running.outside + usize::from(variable.is_some()));
        value
    }

    pub(super) fn abandon(&mut self, running: Running) {
        self.scope.truncate(running.outside);
    }

    /// Visits every name that a list stands for.
    pub(super) fn walk(
        &mut self,
        list: Run<ArcId>,
        scratch: &mut Scratch,
        visit: &mut impl FnMut(&mut Self, Entry<'_>),
    ) {
        for item in self.tree.list(list) {
            match item {
                &ArcSyntax::Group { head, body } => {
                    let Some(mut running) = self.start(head) else { continue };
                    scratch.heads.push(head);
                    while self.advance(&mut running).is_some() {
                        self.walk(body, scratch, visit);
                    }
                    scratch.heads.pop();
                }
                ArcSyntax::Arc(item) => {
                    let weight = item.weight.map_or(Some(1), |weight| self.count(weight, Quantity::Weight));
                    let heads = &scratch.heads;
                    self.each_name(item.name, &mut scratch.buffer, |this, name| {
                        visit(this, Entry { item, name, weight, heads })
                    });
                }
            }
        }
    }

    /// Visits every name that `name` stands for, with the last index running fastest.
    #[inline]
    pub(super) fn each_name(
        &mut self,
        name: Name,
        buffer: &mut String,
        mut visit: impl FnMut(&mut Self, &str),
    ) -> Option<()> {
        if !self.tree.has_range(name) {
            let only = self.name(name, buffer)?;
            visit(self, only);
            return Some(());
        }
        let ranges: Vec<_> = name.indices.ids().map(|index| self.values(index)).collect::<Option<_>>()?;
        let stem = name::value(&self.source[name.token]);
        let mut indices: Vec<i128> = ranges.iter().map(|range| range.clone().next()).collect::<Option<_>>()?;
        loop {
            stem.as_ref().clone_into(buffer);
            indices.iter().for_each(|&index| push_index(buffer, index as i64));
            visit(self, buffer);
            let turning = indices.iter().zip(&ranges).rposition(|(index, range)| index + 1 < range.end)?;
            indices[turning] += 1;
            indices.iter_mut().zip(&ranges).skip(turning + 1).for_each(|(index, range)| *index = range.start);
        }
    }

    /// The full name, indices included. It is built in `buffer` unless the source spells it out.
    #[inline]
    pub(super) fn name<'n>(&mut self, name: Name, buffer: &'n mut String) -> Option<&'n str>
    where
        'a: 'n,
    {
        let token = &self.source[name.token];
        if name.indices.is_empty() && !token.starts_with('"') {
            return Some(token);
        }
        name::value(token).as_ref().clone_into(buffer);
        for index in name.indices.ids() {
            if self.tree.is_range(index) {
                self.refuse_range(name);
                return None;
            }
            push_index(buffer, self.value(index)?);
        }
        Some(buffer)
    }

    pub(super) fn refuse_range(&mut self, name: Name) {
        self.diagnostics.report(Code::Syntax, name.span(), |code| {
            Diagnostic::new(code, "expected one name, found a range of them")
                .label(name.span(), "a range can stand only in `place` and in a list")
                .help("for one of each, put a loop around the statement, as in `for i in 0..N { ... }`; for a sum, write `tokens(p[0..N])`")
        });
    }
}

fn push_index(name: &mut String, index: i64) {
    name.extend(["[", itoa::Buffer::new().format(index), "]"]);
}
