//! What is left to do for a process of one of the encodings: to skip inert steps, and to write terms in place.

use index_vec::{IndexVec, index_vec};

use super::inline::inline;
use crate::ccs::{Action, Copies, Process, Term, TermId, Vocabulary};
use crate::net::Label;
use crate::support::graph::components;
use crate::support::rows::Rows;

/// A skipped step may start so many processes, and be started so many times at once.
const WIDEST: u32 = 8;

pub(crate) fn tidy(process: &Process) -> Process {
    let skips = skips(process);
    let skipping = |parts: &[Copies]| replace(process, &skips, parts);
    let vocabulary = Vocabulary { terms: IndexVec::new(), ..process.vocabulary.clone() };
    let mut tidied = Process::new(vocabulary);

    // Only the terms that can still be reached are copied.
    let mut numbers: IndexVec<TermId, Option<TermId>> = index_vec![None; process.sums.len()];
    let mut copied: IndexVec<TermId, TermId> = IndexVec::new();
    let mut renumber = |copied: &mut IndexVec<TermId, TermId>, mut parts: Vec<Copies>| {
        parts.iter_mut().for_each(|part| part.term = *numbers[part.term].get_or_insert_with(|| copied.push(part.term)));
        parts
    };
    tidied.main = renumber(&mut copied, skipping(&process.main));
    while let Some(&term) = copied.get(tidied.sums.len()) {
        for summand in &process.sums[term] {
            let next = renumber(&mut copied, skipping(&process.continuations[summand.next]));
            tidied.offer(summand.action, next, summand.origin);
        }
        tidied.sums.end_row();
        tidied.vocabulary.terms.push(process.vocabulary.terms[term]);
    }
    inline(&mut tidied);
    tidied
}

type Skips = IndexVec<TermId, Option<Vec<Copies>>>;

/// For each token that can only take one silent step, and is on no cycle of such steps: what it comes to.
fn skips(process: &Process) -> Skips {
    let after_silence = |term: TermId| match (process.vocabulary.terms[term], &process.sums[term]) {
        (Term::Token(_), [only]) if only.action == Action::Own(Label::Silent) => {
            Some(&process.continuations[only.next])
        }
        _ => None,
    };
    let mut successors = Rows::default();
    for term in process.sums.keys() {
        successors.push_row(after_silence(term).into_iter().flatten().map(|part| part.term));
    }
    let component = components(&successors);
    let mut last_first: Vec<TermId> = process.sums.keys().collect();
    last_first.sort_unstable_by_key(|&term| component[term]);
    let mut most_copies = index_vec![0; process.sums.len()];
    for part in process.main.iter().chain(process.continuations.items()) {
        most_copies[part.term] = part.count.max(most_copies[part.term]);
    }

    let mut skips: Skips = index_vec![None; process.sums.len()];
    for term in last_first {
        if let Some(parts) =
            after_silence(term).filter(|parts| parts.iter().all(|part| component[part.term] != component[term]))
        {
            let parts = replace(process, &skips, parts);
            let width = process.width(&parts);
            skips[term] = (width <= 1 || (width <= WIDEST.into() && most_copies[term] <= WIDEST)).then_some(parts);
        }
    }
    skips
}

fn replace(process: &Process, skips: &Skips, parts: &[Copies]) -> Vec<Copies> {
    let mut replaced = Vec::new();
    for part in process.running(parts) {
        match &skips[part.term] {
            Some(later) => replaced.extend(later.iter().map(|it| Copies { count: it.count * part.count, ..*it })),
            None => replaced.push(part),
        }
    }
    replaced
}
