//! The comment at the top of every output.

use super::Program;
use super::names::Names;
use crate::ccs::Vocabulary;
use crate::net::Label;
use crate::options::{Encoding, Target};
use crate::support::layout::Layout;
use crate::support::text::{counted, grouped, string_literal};

/// What the optimiser has made of a net. It knows the `states` only if it has explored them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Optimised {
    Processes {
        count: usize,
        states: Option<usize>,
    },
    Parameters {
        count: usize,
        states: Option<usize>,
    },
    /// The encoding's own process, without its inert steps and with fewer equations.
    Tidied,
}

/// A user's text stands in quotes, so that it can neither end a comment nor end a line in `\`.
pub(super) fn write(layout: &mut Layout<'_>, program: &Program, vocabulary: &Vocabulary, names: &Names) {
    let options = &program.options;
    layout.set_margin(if options.target == Target::Cwb { "* " } else { "% " });
    layout.text(&format!("Net {}, {}.", string_literal(&program.net_name), what_was_done(program))).end_line();
    let kept = match options.encoding {
        Encoding::Direct => "the state space of the net itself",
        _ => program.promise().in_words(),
    };
    layout.text("Keeps: ").text(kept).text(".").end_line();
    for (index, line) in next_commands(program).into_iter().enumerate() {
        layout.text(if index == 0 { "Next:  " } else { "       " }).text(line).end_line();
    }

    let spellings =
        vocabulary.labels.iter().map(|&label| (&vocabulary.symbols[label], names.label(Label::Visible(label))));
    for (index, (label, name)) in spellings.filter(|(label, name)| label != name).enumerate() {
        if index == 0 {
            layout.end_line();
            layout.text("Renamed labels:").end_line();
        }
        layout.text("  ").text(name).text(" = ").text(&string_literal(label)).end_line();
    }
    layout.set_margin("");
    layout.end_line();
}

fn what_was_done(program: &Program) -> String {
    let variant = if program.options.static_row { ", as a static row" } else { "" };
    let encoded = format!("compiled by pnetc in the {} encoding{variant}", program.options.encoding.name());
    let (parts, states) = match program.optimised {
        None => return encoded,
        Some(Optimised::Tidied) => return encoded + ", and tidied",
        Some(Optimised::Processes { count: 1, states }) => ("1 process".to_owned(), states),
        Some(Optimised::Processes { count, states }) => (grouped(count) + " processes", states),
        Some(Optimised::Parameters { count, states }) => (counted(count, "parameter"), states),
    };
    let states = states.map_or("found without exploring".to_owned(), |states| counted(states, "state"));
    format!("optimised by pnetc: {parts}, {states}")
}

fn next_commands(program: &Program) -> [&'static str; 2] {
    const STOPS: &str = "With --deadlock, lps2lts lists every state without a step, final markings too.";
    match program.options.target {
        Target::Mcrl2 if program.optimised.is_some() => {
            ["txt2lps FILE net.lps && lps2lts --cached net.lps net.aut", STOPS]
        }
        Target::Mcrl2 => ["txt2lps FILE net.lps && lps2lts net.lps net.aut", STOPS],
        Target::Mcrl2Ccs => ["mcrl22lps FILE net.lps && lps2lts net.lps net.aut", STOPS],
        Target::Cwb => [
            "paste this text into CAAL, or type `input FILE;` in the Workbench. There, on a new line,",
            "`checkprop(Main, max(X. <->T & [-]X));` is true if no run stops, even in a final marking.",
        ],
    }
}
