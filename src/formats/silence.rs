//! Labels that other tools give to silent transitions.

use std::collections::BTreeMap;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Label, Net};
use crate::support::symbols::{Symbol, Symbols};
use crate::support::text::{counted, quote, shell_word};

/// A help names no more patterns than fit a line or two.
const MOST_PATTERNS: usize = 6;

pub(super) fn is_silent_name(name: &str) -> bool {
    matches!(name, "tau" | "τ")
}

/// The label of a transition that a file calls `text`, in a format with no other mark of silence.
pub(super) fn label_called(text: Symbol, symbols: &Symbols) -> Label {
    if is_silent_name(&symbols[text]) { Label::Silent } else { Label::Visible(text) }
}

/// Points out the visible labels that a miner has most likely meant to be silent.
pub(crate) fn note_silent_looks(net: &Net, diagnostics: &mut Diagnostics) {
    let visible = || {
        net.transitions.iter().filter_map(|transition| match transition.label {
            Label::Visible(label) => Some((&net.symbols[label], transition.origin.span)),
            Label::Silent => None,
        })
    };
    let Some((first, span)) = visible().find(|(label, _)| silent_stem(label).is_some()) else { return };
    let mut families: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    let mut others = Vec::new();
    for label in net.labels().into_iter().map(|label| &net.symbols[label]) {
        silent_stem(label).map_or(&mut others, |stem| families.entry(stem).or_default()).push(label);
    }
    let message = match families.values().map(Vec::len).sum::<usize>() - 1 {
        0 => format!("the label {} looks silent, but is read as visible", quote(first)),
        more => format!("{} and {} look silent, but are read as visible", quote(first), counted(more, "more label")),
    };
    let patterns = families.into_iter().flat_map(|(stem, labels)| {
        let hides_no_other = !others.iter().any(|other| other.starts_with(stem));
        if hides_no_other { vec![format!("{stem}*")] } else { labels.into_iter().map(str::to_owned).collect() }
    });
    let flags: Vec<_> = patterns.map(|pattern| format!("--hide {}", shell_word(&pattern))).collect();
    let rest = if flags.len() > MOST_PATTERNS { ", and so on" } else { "" };
    let help = format!("if that is wrong, add `{}`{rest}", flags[..flags.len().min(MOST_PATTERNS)].join(" "));
    let note = Diagnostic::new(Code::LooksSilent, message).label(span, "nothing marks it as silent");
    diagnostics.push(note.help("if that is wrong, hide it, or call it `tau`").with_flag_help(help));
}

/// The start of a label that looks silent: `tau` of `tau split` and `tauJoin`, `skip` of `skip_3`.
fn silent_stem(label: &str) -> Option<&str> {
    let split = |stem: &str| label.split_at_checked(stem.len()).filter(|(start, _)| start.eq_ignore_ascii_case(stem));
    let starts_a_word = |(stem, rest): &(&str, &str)| {
        !rest.starts_with(|c: char| c.is_lowercase() || (c.is_uppercase() && stem.ends_with('U')))
    };
    let number = |rest: &str| rest.trim_start_matches(['_', ' ', '-']).parse::<u32>().is_ok();
    (["tau", "τ", "$invisible$"].into_iter().filter_map(split).find(starts_a_word))
        .or_else(|| {
            ["silent", "invisible"].into_iter().filter_map(split).find(|(_, rest)| rest.is_empty() || number(rest))
        })
        .or_else(|| {
            ["skip_", "inv_", "hid_", "init_loop_"].into_iter().filter_map(split).find(|(_, rest)| number(rest))
        })
        .map(|(stem, _)| stem)
}
