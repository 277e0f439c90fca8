//! CCS as the Concurrency Workbench and CAAL read it.

use std::fmt;

use super::equations::{Equations, Notation};
use super::names::Names;
use crate::ccs::{Action, Process};
use crate::support::layout::Layout;

const NOTATION: Notation = Notation { nil: "0", dot: ".", parallel: "| ", is_balanced: false, has_powers: false };
/// For people to read. Its size does not grow with the numbers of tokens.
const WITH_POWERS: Notation = Notation { has_powers: true, ..NOTATION };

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
    let write_action = |layout: &mut Layout<'_>, action| {
        _ = match action {
            Action::Own(label) => layout.text(names.label(label)),
            Action::Receive(channel) => layout.text(names.channel(channel)),
            Action::Send(channel) => layout.text("'").text(names.channel(channel)),
        }
    };
    let equations = Equations { process, names, notation, write_action };
    equations.write_definitions(layout, keyword);

    let channels = &process.vocabulary.channels;
    layout.open(2).text(keyword).text("Main = ");
    equations.write_parallel(layout, &process.main, !channels.is_empty());
    if !channels.is_empty() {
        // The Workbench joins a line that ends in `\` to the next, so no break may follow it.
        layout.space().text("\\ {").open(3);
        layout.commas(channels.indices(), |layout, channel| _ = layout.text(names.channel(channel)));
        layout.text("}").close();
    }
    layout.text(";").close().end_line();
}

/// The equations, in the notation of the target `cwb`, with `X^5` for five copies in parallel.
impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        let names = Names::for_cwb(&self.vocabulary);
        Layout::write(&mut text, |layout| write_equations(layout, self, &names, "", WITH_POWERS))
            .map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
