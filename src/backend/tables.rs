//! Sums that mCRL2 looks up. Its rewriter finds one in a short table several times as fast as it adds.

use std::collections::BTreeMap;

use super::names::Names;
use crate::ccs::TermId;
use crate::ccs::counters::{Change, Counters};
use crate::support::layout::Layout;

/// The rewriter tries the rows in turn, so a longer table gains nothing.
const HIGHEST_BOUND: u32 = 32;

pub(super) struct Tables<'a> {
    counters: &'a Counters,
    /// By what is added.
    tables: BTreeMap<i64, Table>,
}

struct Table {
    name: String,
    bound: u32,
}

impl<'a> Tables<'a> {
    pub(super) fn new(counters: &'a Counters, names: &mut Names) -> Self {
        let mut bounds = BTreeMap::new();
        for &(term, change) in counters.changes.items().iter().filter(|_| !counters.bounds.is_empty()) {
            if let (Change::Add(sum), Some(bound)) = (change, small_bound(counters, term))
                && sum.unsigned_abs() <= bound.into()
            {
                bounds.entry(sum).and_modify(|highest: &mut u32| *highest = bound.max(*highest)).or_insert(bound);
            }
        }
        let table = |(sum, bound): (i64, u32)| {
            let name = names.fresh(&format!("{}{}", if sum > 0 { "plus" } else { "minus" }, sum.abs()));
            (sum, Table { name: names.text(name).to_owned(), bound })
        };
        Tables { counters, tables: bounds.into_iter().map(table).collect() }
    }

    /// The function that adds `sum` to the counter, if there is one.
    pub(super) fn function(&self, term: TermId, sum: i64) -> Option<&str> {
        small_bound(self.counters, term).and(self.tables.get(&sum)).map(|table| table.name.as_str())
    }

    pub(super) fn write(&self, layout: &mut Layout<'_>) {
        if self.tables.is_empty() {
            return;
        }
        layout.text("% Tables are quicker than arithmetic. They cover the counts that `init` leads to.").end_line();
        layout.open(4).text("map ").commas(self.tables.values(), |layout, table| _ = layout.text(&table.name));
        layout.text(": Nat -> Nat;").close().end_line();
        for (index, (&sum, table)) in self.tables.iter().enumerate() {
            layout.open(4).text(if index == 0 { "eqn" } else { "   " });
            let counts = 0..=i64::from(table.bound);
            for count in counts.clone().filter(|count| counts.contains(&(count + sum))) {
                layout
                    .soft_space()
                    .text(&table.name)
                    .text("(")
                    .number(count)
                    .text(") = ")
                    .number(count + sum)
                    .text(";");
            }
            layout.close().end_line();
        }
        layout.end_line();
    }
}

fn small_bound(counters: &Counters, term: TermId) -> Option<u32> {
    counters.bounds.get(term).copied().filter(|&bound| bound <= HIGHEST_BOUND)
}
