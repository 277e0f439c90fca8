//! Why an assertion has no verdict, or not the one that its author is after, and what to try.

use super::{story, title};
use crate::budget::Limit;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::Net;
use crate::net::claim::Assertion;
use crate::prove::Doubt;
use crate::support::text::{counted, list, quote};

pub(super) const STATE_A_FINAL_MARKING: &str =
    "say where a case ends, as in `final end;`; a workflow net with one token at its start needs no such line";

/// One message for all the assertions that the same doubt leaves open.
pub(super) fn undecided(net: &Net, assertions: &[&Assertion], doubt: Doubt) -> Diagnostic {
    let titles = list(assertions.iter().map(|assertion| title(assertion)), "and", 2);
    let message = format!("no verdict for {titles}: {}", reason(doubt));
    let warning = Diagnostic::new(Code::Undecided, message);
    let (diagnostic, label) = match doubt {
        Doubt::NoFinalMarking => {
            let error = Diagnostic::new(Code::NoFinalMarking, "`sound` needs a final marking, and the net has none");
            (error.help(STATE_A_FINAL_MARKING), "this asks whether every case can end")
        }
        Doubt::Exhausted { growing: Some(place), .. } => {
            let note = format!("{} grows without end, so the markings cannot all be listed", story::place(net, place));
            (warning.note(note).help("give that place a capacity with `max`"), "this is still open")
        }
        Doubt::Exhausted { exhausted, .. } => (with_advice(warning, exhausted.limit), "this is still open"),
        Doubt::BeyondMethod(_) => {
            (warning.help("allow every method").with_flag_help("leave out `--method`"), "this is still open")
        }
        Doubt::BadRun(_) => (warning.help("this is a fault in pnetc; please report it"), "this is still open"),
    };
    let first = assertions.iter().find_map(|assertion| assertion.origin);
    first.into_iter().fold(diagnostic, |diagnostic, origin| diagnostic.label(origin.span, label))
}

pub(crate) fn reason(doubt: Doubt) -> String {
    match doubt {
        Doubt::Exhausted { exhausted, .. } => match exhausted.limit {
            Limit::States => format!("the search reached its limit of {}", counted(exhausted.states, "state")),
            Limit::Bytes => "the search reached its limit of memory".to_owned(),
            Limit::Memory => "the memory ran out".to_owned(),
            Limit::Time => "the time ran out".to_owned(),
            Limit::Cancelled => "the proof was interrupted".to_owned(),
        },
        Doubt::BeyondMethod(method) => format!("the method `{}` cannot decide it", method.name()),
        Doubt::NoFinalMarking => "the net has no final marking".to_owned(),
        Doubt::BadRun(method) => format!("the method `{}` gave a run that does not fire", method.name()),
    }
}

fn with_advice(warning: Diagnostic, limit: Limit) -> Diagnostic {
    const SMALLER: &str = "try a smaller instance of the net, or ask about fewer places";
    let flag = match limit {
        Limit::Cancelled => return warning,
        Limit::Memory | Limit::Bytes => return warning.help(SMALLER),
        Limit::States => "raise `--max-states`",
        Limit::Time => "raise `--timeout`",
    };
    warning.help(format!("raise the limit, or {SMALLER}")).with_flag_help(format!("{flag}, or {SMALLER}"))
}

/// A claim goes by label, and a label that is hidden never happens.
pub(crate) fn hidden_labels(net: &Net, assertions: &[Assertion], diagnostics: &mut Diagnostics) {
    for assertion in assertions {
        let Some(label) = assertion.claim.labels().into_iter().find(|label| net.hidden.contains(label)) else {
            continue;
        };
        let message = format!("{} speaks of {}, which is hidden", title(assertion), quote(&net.symbols[label]));
        let mut warning = Diagnostic::new(Code::HiddenLabel, message).note("a hidden label never happens");
        if let Some(origin) = assertion.origin {
            warning = warning.label(origin.span, "this is judged without it");
        }
        diagnostics.push(warning.with_flag_help("narrow the pattern of `--hide`"));
    }
}
