//! The counter form: a number for the running copies of each term, and a rule for each step.
//! It is how mCRL2 can take a process that forks.

use foldhash::HashSet;
use index_vec::IndexVec;

use super::encode::token;
use super::{Action, Copies, Process, TermId, Vocabulary};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::net::{Arc, Label, Net, check_memory, too_many_elements};
use crate::support::rows::Rows;

crate::support::indices! {
    RuleId;
}

#[derive(Default)]
pub(crate) struct Counters {
    /// Each counter, with its first value.
    pub(crate) initial: Vec<Copies>,
    pub(crate) labels: IndexVec<RuleId, Label>,
    pub(crate) guards: Rows<RuleId, (TermId, Guard)>,
    /// In the order of the counters.
    pub(crate) changes: Rows<RuleId, (TermId, Change)>,
    /// The most tokens that each counter stands for. Empty unless that is known, and worth a back end's while.
    pub(crate) bounds: IndexVec<TermId, u32>,
}

/// What a rule needs of a counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    AtLeast(u32),
    Below(u32),
    Is(u32),
    IsNot(u32),
}

/// What a rule does to a counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Add(i64),
    Set(u32),
}

impl Counters {
    /// A rule for each prefix and for each handshake. A term that is `0` needs no counter.
    pub(crate) fn of_process(process: &Process) -> Result<Self, Diagnostic> {
        const SUBJECT: &str = "in counter form, the process";
        /// With its guards and changes, and room for their arrays to double.
        const BYTES_PER_RULE: u64 = 200;
        let senders = process.senders();
        let partners = |action| match action {
            Action::Receive(channel) => &senders[channel],
            _ => &[],
        };
        let handshakes: u64 = process.sums.items().iter().map(|summand| partners(summand.action).len() as u64).sum();
        if handshakes > limits::ELEMENTS / 8 {
            return Err(with_ways_out(too_many_elements(SUBJECT)));
        }
        let rules = handshakes + process.sums.items().len() as u64;
        check_memory(SUBJECT, rules * BYTES_PER_RULE).map_err(with_ways_out)?;
        let mut first_values: IndexVec<TermId, u32> = process.sums.keys().map(|_| 0).collect();
        process.main.iter().for_each(|part| first_values[part.term] += part.count);
        let counted = first_values.iter_enumerated().filter(|&(term, _)| !process.is_nil(term));
        let mut counters =
            Counters { initial: counted.map(|(term, &count)| Copies { term, count }).collect(), ..Counters::default() };

        let after = |next| process.running(&process.continuations[next]);
        let mut scratch = Vec::new();
        for (term, summand) in process.sums.pairs() {
            if let Action::Own(label) = summand.action {
                counters.add_rule(label, [Copies::one(term)], after(summand.next), &mut scratch);
            }
            for &(sender, senders_next) in partners(summand.action) {
                debug_assert_ne!(term, sender, "no encoding lets a term shake hands with its own copy");
                let started = after(summand.next).chain(after(senders_next));
                counters.add_rule(Label::Silent, [term, sender].map(Copies::one), started, &mut scratch);
            }
        }
        Ok(counters)
    }

    /// The direct encoding: a counter for every place, and a rule for every transition.
    pub(crate) fn of_net(net: &Net) -> (Self, Vocabulary) {
        let initial = net.places.iter_enumerated().map(|(id, place)| Copies { term: token(id), count: place.tokens });
        let mut counters = Counters { initial: initial.collect(), ..Counters::default() };
        let tokens = |arc: &Arc| Copies { term: token(arc.place), count: arc.weight };
        let mut scratch = Vec::new();
        for (id, transition) in net.transitions.iter_enumerated() {
            let emptied: HashSet<TermId> = net.resets(id).map(|arc| token(arc.place)).collect();
            let (inputs, outputs) = (net.inputs[id].iter().map(tokens), net.outputs[id].iter().map(tokens));
            inputs.clone().for_each(|part| counters.guards.push((part.term, Guard::AtLeast(part.count))));
            counters.guards.push_row(net.inhibitors(id).map(|arc| (token(arc.place), Guard::Below(arc.weight))));
            scratch.extend(emptied.iter().map(|&term| (term, 0)));
            let sums = sums(inputs.filter(|part| !emptied.contains(&part.term)), outputs, &mut scratch);
            counters.changes.push_row(sums.filter_map(|(term, sum)| match emptied.contains(&term) {
                true => Some((term, Change::Set(sum as u32))),
                false => (sum != 0).then_some((term, Change::Add(sum))),
            }));
            counters.labels.push(transition.label);
            scratch.clear();
        }
        (counters, Vocabulary::of_tokens(net))
    }

    fn add_rule<const N: usize>(
        &mut self,
        label: Label,
        ended: [Copies; N],
        started: impl Iterator<Item = Copies>,
        scratch: &mut Vec<(TermId, i64)>,
    ) {
        self.guards.push_row(ended.map(|part| (part.term, Guard::AtLeast(part.count))));
        let changed = sums(ended.into_iter(), started, scratch).filter(|&(_, sum)| sum != 0);
        self.changes.push_row(changed.map(|(term, sum)| (term, Change::Add(sum))));
        self.labels.push(label);
        scratch.clear();
    }
}

fn with_ways_out(refusal: Diagnostic) -> Diagnostic {
    refusal
        .note("every sender meets every receiver in a summand of its own")
        .help("do without a static row, or use the target `mcrl2-ccs`")
        .with_flag_help("leave out `--static`, or use `--to mcrl2-ccs`")
}

/// What starts less what ends, for each term of those and of `scratch`, in the order of the terms.
fn sums(
    ended: impl Iterator<Item = Copies>,
    started: impl Iterator<Item = Copies>,
    scratch: &mut Vec<(TermId, i64)>,
) -> impl Iterator<Item = (TermId, i64)> {
    scratch.extend(ended.map(|part| (part.term, -i64::from(part.count))));
    scratch.extend(started.map(|part| (part.term, i64::from(part.count))));
    scratch.sort_unstable();
    scratch.chunk_by(|one, other| one.0 == other.0).map(|same| (same[0].0, same.iter().map(|change| change.1).sum()))
}
