//! Writes a term that is used once in the place where it is used, as long as its summand still fits on a line.

use index_vec::{IndexVec, index_vec};

use crate::ccs::{Action, Channel, Process, TermId, Vocabulary};
use crate::net::Label;

/// The columns that a summand may take, beside the name that its equation defines. It also bounds the nesting.
const WIDTH: usize = 76;
/// The most parentheses that a reader is asked to keep track of.
const MOST_DEPTH: usize = 2;

#[derive(Clone, Copy, Default)]
struct Size {
    width: usize,
    depth: usize,
}

pub(super) fn inline(process: &mut Process) {
    let vocabulary = &process.vocabulary;
    let mut uses: IndexVec<TermId, u64> = index_vec![0; process.sums.len()];
    process.continuations.items().iter().for_each(|part| uses[part.term] += u64::from(part.count));
    // What `Main` starts keeps its name.
    process.main.iter().for_each(|part| uses[part.term] += 2);
    let started = |next| process.running(&process.continuations[next]).map(|part| part.term);

    let mut outermost_first: Vec<TermId> = uses.indices().filter(|&term| uses[term] != 1).collect();
    let mut next = 0;
    while let Some(&term) = outermost_first.get(next) {
        let successors = process.sums[term].iter().flat_map(|summand| started(summand.next));
        outermost_first.extend(successors.filter(|&successor| uses[successor] == 1));
        next += 1;
    }

    let mut nameless: IndexVec<TermId, bool> = uses.indices().map(|term| process.is_nil(term)).collect();
    let mut sizes = index_vec![Size::default(); uses.len()];
    for &term in outermost_first.iter().rev() {
        let mut sum = Size::default();
        for summand in &process.sums[term] {
            let mut width = action_width(vocabulary, summand.action) + ".".len();
            let forks = usize::from(started(summand.next).nth(1).is_some());
            for inner in started(summand.next) {
                let size = sizes[inner];
                nameless[inner] = uses[inner] == 1 && width + size.width <= WIDTH && size.depth + forks <= MOST_DEPTH;
                width += if nameless[inner] { size.width } else { name_width(vocabulary, inner) } + forks * " | ".len();
                sum.depth = sum.depth.max(if nameless[inner] { size.depth + forks } else { forks });
            }
            sum.width += width;
        }
        let choices = process.sums[term].len().saturating_sub(1);
        sizes[term] = Size { width: sum.width + choices * "( + )".len(), depth: sum.depth + choices.min(1) };
    }
    process.vocabulary.nameless = nameless;
}

/// The back end has yet to choose the names, so these widths are estimates.
fn action_width(vocabulary: &Vocabulary, action: Action) -> usize {
    match action {
        Action::Own(Label::Silent) => "tau".len(),
        Action::Own(Label::Visible(label)) => vocabulary.symbols[label].len(),
        Action::Send(channel) | Action::Receive(channel) => match vocabulary.channels[channel] {
            Channel::Join(node) => "'s_".len() + vocabulary.symbols[node].len(),
            Channel::Put(node) | Channel::Move(node) => "'put_".len() + vocabulary.symbols[node].len(),
        },
    }
}

fn name_width(vocabulary: &Vocabulary, term: TermId) -> usize {
    let words: usize = vocabulary.nodes(term).take(3).map(|node| "_".len() + vocabulary.symbols[node].len()).sum();
    "X".len() + words.max("_idle".len())
}
