//! CCS as the Concurrency Workbench and CAAL read it.

use super::equations::{Equations, Notation};
use super::names::Names;
use crate::ccs::{Action, Process};
use crate::support::layout::Layout;

const NOTATION: Notation = Notation { nil: "0", dot: ".", parallel: "| ", is_balanced: false, has_powers: false };
/// For people to read. Its size does not grow with the numbers of tokens.
pub(super) const WITH_POWERS: Notation = Notation { has_powers: true, ..NOTATION };

pub(super) fn write(layout: &mut Layout<'_>, process: &Process, names: &Names) {
    write_equations(layout, process, names, "agent ", NOTATION);
}

/// The same equations, above the counter form that is made from them.
pub(super) fn write_as_comment(layout: &mut Layout<'_>, process: &Process, names: &Names) {
    layout.set_margin("% ");
    layout.text("The CCS process. Below, a parameter counts the running copies of each constant.").end_line();
    layout.set_margin("%   ");
    write_equations(layout, process, names, "", WITH_POWERS);
    layout.set_margin("");
    layout.end_line();
}

fn write_equations(layout: &mut Layout<'_>, process: &Process, names: &Names, keyword: &str, notation: Notation) {
    let equations = equations(process, names, notation);
    equations.write_definitions(layout, keyword);
    write_main(layout, &equations, keyword);
}

pub(super) fn equations<'a>(
    process: &'a Process,
    names: &'a Names,
    notation: Notation,
) -> Equations<'a, impl Fn(&mut Layout<'_>, Action)> {
    let write_action = |layout: &mut Layout<'_>, action| {
        _ = match action {
            Action::Own(label) => layout.text(names.label(label)),
            Action::Receive(channel) => layout.text(names.channel(channel)),
            Action::Send(channel) => layout.text("'").text(names.channel(channel)),
        }
    };
    Equations { process, names, notation, write_action }
}

pub(super) fn write_main(
    layout: &mut Layout<'_>,
    equations: &Equations<'_, impl Fn(&mut Layout<'_>, Action)>,
    keyword: &str,
) {
    let channels = &equations.process.vocabulary.channels;
    layout.open(2).text(keyword).text("Main = ");
    equations.write_parallel(layout, &equations.process.main, !channels.is_empty());
    if !channels.is_empty() {
        // The Workbench joins a line that ends in `\` to the next, so no break may follow it.
        layout.space().text("\\ {").open(3);
        layout.commas(channels.indices(), |layout, channel| _ = layout.text(equations.names.channel(channel)));
        layout.text("}").close();
    }
    layout.text(";").close().end_line();
}
