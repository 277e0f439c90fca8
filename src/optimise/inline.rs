//! Writes a term that is used once in the place where it is used, as long as the equation stays easy to read.

use index_vec::{IndexVec, index_vec};

use crate::ccs::{Process, TermId};

/// The most prefixes of a term that is written in place, and the most parentheses that it nests.
const MOST_PREFIXES: usize = 12;
const MOST_DEPTH: usize = 2;

#[derive(Clone, Copy, Default)]
struct Size {
    prefixes: usize,
    depth: usize,
}

pub(super) fn inline(process: &mut Process) {
    let mut uses: IndexVec<TermId, u64> = index_vec![0; process.sums.len()];
    process.continuations.items().iter().for_each(|part| uses[part.term] += u64::from(part.count));
    // What `Main` starts keeps its name.
    process.main.iter().for_each(|part| uses[part.term] += 2);
    let successors = |term: TermId| {
        process.sums[term]
            .iter()
            .flat_map(|summand| process.running(&process.continuations[summand.next]))
            .map(|part| part.term)
    };

    let (mut outermost_first, mut next): (Vec<TermId>, _) =
        (uses.indices().filter(|&term| uses[term] != 1).collect(), 0);
    while let Some(&term) = outermost_first.get(next) {
        outermost_first.extend(successors(term).filter(|&successor| uses[successor] == 1));
        next += 1;
    }

    let mut nameless: IndexVec<TermId, bool> = uses.indices().map(|term| process.is_nil(term)).collect();
    // It stays 0 for a term that has a name.
    let mut sizes = index_vec![Size::default(); uses.len()];
    for &term in outermost_first.iter().rev().filter(|&&term| uses[term] == 1) {
        let sum = &process.sums[term];
        let branches = sum.len() > 1 || successors(term).nth(1).is_some();
        let size = Size {
            prefixes: sum.len() + successors(term).map(|inner| sizes[inner].prefixes).sum::<usize>(),
            depth: usize::from(branches) + successors(term).map(|inner| sizes[inner].depth).max().unwrap_or(0),
        };
        if size.prefixes <= MOST_PREFIXES && size.depth <= MOST_DEPTH {
            (nameless[term], sizes[term]) = (true, size);
        }
    }
    process.vocabulary.nameless = nameless;
}
