//! The comment at the top of every output.

use super::names::Names;
use crate::ccs::Vocabulary;
use crate::net::Label;
use crate::options::{Encoding, Options, Target};
use crate::support::layout::Layout;
use crate::support::text::string_literal;

/// A user's text stands in quotes, so that it can neither end a comment nor end a line in `\`.
pub(super) fn write(
    layout: &mut Layout<'_>,
    net_name: &str,
    options: &Options,
    vocabulary: &Vocabulary,
    names: &Names,
) {
    layout.set_margin(if options.target == Target::Cwb { "* " } else { "% " });
    let variant = if options.static_row { ", as a static row" } else { "" };
    layout
        .text(&format!(
            "Net {}, compiled by pnetc in the {} encoding{variant}.",
            string_literal(net_name),
            options.encoding.name()
        ))
        .end_line();
    let kept = match options.encoding {
        Encoding::Direct => "the state space of the net itself",
        encoding => encoding.promise().in_words(),
    };
    layout.text("Keeps: ").text(kept).text(".").end_line();
    for (index, line) in next_commands(options.target).into_iter().enumerate() {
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

fn next_commands(target: Target) -> [&'static str; 2] {
    const STOPS: &str = "With --deadlock, lps2lts lists every state without a step, final markings too.";
    match target {
        Target::Mcrl2 => ["txt2lps FILE net.lps && lps2lts net.lps net.aut", STOPS],
        Target::Mcrl2Ccs => ["mcrl22lps FILE net.lps && lps2lts net.lps net.aut", STOPS],
        Target::Cwb => [
            "paste this text into CAAL, or type `input FILE;` in the Workbench. There, on a new line,",
            "`checkprop(Main, max(X. <->T & [-]X));` is true if no run stops, even in a final marking.",
        ],
    }
}
