//! Says where a checker will struggle with correct output.

use crate::ccs::counters::Counters;
use crate::ccs::{Action, Process, Summand, Term, TermId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::support::graph::components;
use crate::support::rows::Rows;
use crate::support::text::counted;

/// Past this, `mcrl22lps` with its default flags takes minutes.
const COMFORTABLE_SUMMANDS: usize = 200;

pub(super) fn many_summands(counters: &Counters, diagnostics: &mut Diagnostics) {
    if counters.labels.len() > COMFORTABLE_SUMMANDS {
        let message =
            format!("the process has {}, which is slow to linearise", counted(counters.labels.len(), "summand"));
        let help = "it is linear already: use `txt2lps`, or else `mcrl22lps --no-alpha --no-cluster`";
        diagnostics.push(Diagnostic::new(Code::ManySummands, message).help(help));
    }
}

pub(super) fn fork_under_prefix(process: &Process, can_optimise: impl FnOnce() -> bool, diagnostics: &mut Diagnostics) {
    if let Some((_, fork)) = forks(process).next() {
        let (cure, flag) = cure(can_optimise());
        let warning =
            Diagnostic::new(Code::NotLinearisable, "`mcrl22lps` cannot linearise this process, because it forks")
                .label(fork.origin.span, "this starts several processes")
                .help(format!("use the target `mcrl2`, which takes any fork, or {cure}"))
                .with_flag_help(format!("use `--to mcrl2`, which takes any fork, or {flag}"));
        diagnostics.push(warning);
    }
}

pub(super) fn fork_on_cycle(process: &Process, can_optimise: impl FnOnce() -> bool, diagnostics: &mut Diagnostics) {
    // A channel is a node too, after the terms, so that a cycle can pass through either side of a join.
    let terms = process.sums.len();
    let step_of = |term: TermId, summand: &Summand| match summand.action {
        Action::Own(_) => term,
        Action::Receive(channel) | Action::Send(channel) => TermId::new(terms + channel.index()),
    };
    let edges = process.sums.pairs().flat_map(|(term, summand)| {
        let step = step_of(term, &summand);
        process.continuations[summand.next].iter().map(move |part| (step, part.term)).chain([(term, step)])
    });
    let component = components(&Rows::group(terms + process.vocabulary.channels.len(), edges));
    let comes_back = |(term, fork): &(TermId, Summand)| {
        process.continuations[fork.next].iter().any(|part| component[part.term] == component[step_of(*term, fork)])
    };
    let Some((term, fork)) = forks(process).find(comes_back) else { return };
    let warning = Diagnostic::new(
        Code::ForkOnCycle,
        "the Concurrency Workbench may not finish on this process, because a fork lies on a cycle",
    );
    diagnostics.push(match (process.vocabulary.terms[term], can_optimise()) {
        (Term::Generator(_), false) => warning
            .label(fork.origin.span, "this generator starts processes without end")
            .help("give it an input that limits it; then the optimiser can make a fixed row of processes")
            .with_flag_help("give it an input that limits it; then `-O` can make a fixed row of processes"),
        (_, can_optimise) => {
            let (cure, flag) = cure(can_optimise);
            warning
                .label(fork.origin.span, "this starts several processes, again and again")
                .note("unlike CAAL, it keeps every process that has ended, so each round can be a new state")
                .help(format!("use {cure}"))
                .with_flag_help(format!("use {flag}"))
        }
    });
}

/// How to be rid of forks, in words and as a flag.
fn cure(can_optimise: bool) -> (&'static str, &'static str) {
    match can_optimise {
        true => {
            ("the optimiser, which makes one process for each thread", "`-O`, which makes one process for each thread")
        }
        false => (
            "a static row of processes, if the net is bounded",
            "`--static`, which makes a fixed row of processes if the net is bounded",
        ),
    }
}

fn forks(process: &Process) -> impl Iterator<Item = (TermId, Summand)> {
    process.sums.pairs().filter(|(_, summand)| process.width(&process.continuations[summand.next]) > 1)
}
