//! The checker catches a compiler that is wrong.

use super::{equivalent, net, verifier};
use crate::budget::Budget;
use crate::ccs::{Action, Copies, Summand, TermId};
use crate::lts::of_process;
use crate::net::Label;
use crate::options::Equivalence;
use crate::support::rows::Rows;
use crate::{Diagnostics, Options, Process, encode, reduce};

const ORDER: &str = include_str!("../../samples/order.pnet");

fn compiled(text: &str) -> Process {
    encode(&reduce(net(text), &Options::default(), &mut Diagnostics::default()).unwrap())
}

fn passes(text: &str, process: &Process, equivalence: Equivalence) -> bool {
    let mut verifier = verifier();
    let first = verifier.of_net(&net(text)).unwrap();
    equivalent(first, &of_process(process, &mut verifier.alphabet, &Budget::new(None)).unwrap(), equivalence)
}

fn with_summands(mut process: Process, summands: Vec<(TermId, Summand)>) -> Process {
    process.sums = Rows::group(process.sums.len(), summands.into_iter());
    process
}

#[test]
fn any_dropped_summand_is_caught() {
    let process = compiled(ORDER);
    assert!(passes(ORDER, &process, Equivalence::DivergencePreserving));
    for dropped in 0..process.sums.items().len() {
        let mut summands: Vec<_> = process.sums.pairs().collect();
        summands.remove(dropped);
        assert!(!passes(ORDER, &with_summands(process.clone(), summands), Equivalence::Weak), "summand {dropped}");
    }
}

#[test]
fn an_added_silent_loop_is_caught() {
    let mut process = compiled(ORDER);
    let mut summands: Vec<_> = process.sums.pairs().collect();
    let (term, model) = summands[2];
    let next = process.continuations.push_row([Copies { term, count: 1 }]);
    summands.push((term, Summand { action: Action::Own(Label::Silent), next, ..model }));
    let spinning = with_summands(process, summands);
    assert!(passes(ORDER, &spinning, Equivalence::Branching));
    assert!(!passes(ORDER, &spinning, Equivalence::DivergencePreserving));
}

#[test]
fn a_join_of_places_that_are_not_twins_is_caught() {
    let overlapping = "place p = 1, q = 1; transition a: p, q -> ; transition b: q -> ;";
    let joined = "place p = 1, q = 1, r; transition j as tau: p, q -> r; transition a: r -> ; transition b: q -> ;";
    assert!(!passes(overlapping, &compiled(joined), Equivalence::Weak));
}
