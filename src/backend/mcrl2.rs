//! The counter form as a linear process, which `txt2lps` takes without linearisation.

use super::balance::parentheses;
use super::formulas::Probe;
use super::names::Names;
use super::tables::Tables;
use crate::ccs::Vocabulary;
use crate::ccs::counters::{Change, Counters, Guard, RuleId};
use crate::net::Label;
use crate::support::layout::Layout;

pub(super) fn write(
    layout: &mut Layout<'_>,
    counters: &Counters,
    tables: &Tables<'_>,
    probes: &[Probe],
    vocabulary: &Vocabulary,
    names: &Names,
) {
    tables.write(layout);
    let labels = vocabulary.labels.iter().map(|&label| names.label(Label::Visible(label)));
    declare_actions(layout, labels.chain(probes.iter().map(|probe| &*probe.action)));

    layout.open(10).text("proc Main");
    if !counters.initial.is_empty() {
        layout
            .text("(")
            .commas(&counters.initial, |layout, counter| _ = layout.text(names.term(counter.term)))
            .text(": Nat)");
    }
    layout.text(" =").close();
    let rules = counters.labels.len();
    if rules == 0 {
        layout.text(" delta");
    }
    for rule in counters.labels.indices() {
        let (opening, closing) = parentheses(rule.index(), rules);
        layout.end_line();
        layout.text(if rule == 0 { "    " } else { "  + " }).repeat("(", opening);
        write_rule(layout, counters, tables, rule, names);
        layout.repeat(")", closing);
    }
    write_probes(layout, probes, !counters.initial.is_empty());
    layout.text(";").end_line();
    layout.end_line();

    layout.open(10).text("init Main");
    if !counters.initial.is_empty() {
        layout.text("(").commas(&counters.initial, |layout, counter| _ = layout.number(counter.count)).text(")");
    }
    layout.text(";").close().end_line();
}

fn write_probes(layout: &mut Layout<'_>, probes: &[Probe], has_parameters: bool) {
    for (index, probe) in probes.iter().enumerate() {
        layout.end_line();
        if index == 0 {
            layout.text("  % Probes, for the formulas. They are no steps of the net.").end_line();
        }
        let (opening, closing) = parentheses(index, probes.len());
        layout.text("  + ").repeat("(", opening).open(8).text("(");
        for (position, word) in probe.condition.split(' ').enumerate() {
            match word {
                _ if position == 0 => layout.text(word),
                "&&" | "||" | "+" => layout.soft_space().text(word),
                _ => layout.text(" ").text(word),
            };
        }
        layout.text(") -> ").text(&probe.action).text(if has_parameters { " . Main()" } else { " . Main" });
        layout.close().repeat(")", closing);
    }
}

pub(super) fn declare_actions<'a>(layout: &mut Layout<'_>, actions: impl Iterator<Item = &'a str>) {
    let mut actions = actions.peekable();
    if actions.peek().is_some() {
        layout
            .open(4)
            .text("act ")
            .commas(actions, |layout, action| _ = layout.text(action))
            .text(";")
            .close()
            .end_line();
        layout.end_line();
    }
}

fn write_rule(layout: &mut Layout<'_>, counters: &Counters, tables: &Tables<'_>, rule: RuleId, names: &Names) {
    let guards = &counters.guards[rule];
    layout.open(8);
    for (index, &(term, guard)) in guards.iter().enumerate() {
        let (opening, closing) = parentheses(index, guards.len());
        if index == 0 {
            layout.text("(")
        } else {
            layout.soft_space().text("&& ")
        };
        layout.repeat("(", opening).text(names.term(term));
        match guard {
            Guard::AtLeast(1) => layout.text(" > 0"),
            Guard::AtLeast(count) => layout.text(" >= ").number(count),
            Guard::Below(1) => layout.text(" == 0"),
            Guard::Below(count) => layout.text(" < ").number(count),
            Guard::Is(number) => layout.text(" == ").number(number),
            Guard::IsNot(number) => layout.text(" != ").number(number),
        };
        layout.repeat(")", closing);
    }
    if !guards.is_empty() {
        layout.text(") -> ");
    }
    layout.text(names.label(counters.labels[rule])).text(" .").space().text("Main");
    if !counters.initial.is_empty() {
        layout.text("(").open(5).commas(&counters.changes[rule], |layout, &(term, change)| {
            let name = names.term(term);
            layout.text(name).text(" = ");
            match change {
                Change::Add(sum) if let Some(table) = tables.function(term, sum) => {
                    layout.text(table).text("(").text(name).text(")")
                }
                Change::Add(more @ 1..) => layout.text(name).text(" + ").number(more),
                Change::Add(less) => layout.text("Int2Nat(").text(name).text(" - ").number(-less).text(")"),
                Change::Set(value) => layout.number(value),
            };
        });
        layout.text(")").close();
    }
    layout.close();
}
