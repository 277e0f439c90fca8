//! The encodings past the paper keep what they promise, on random nets with every kind of arc.

use std::cell::Cell;

use proptest::prelude::*;

use super::random::{group_choice_net, special_net, threaded_net, weighted_net};
use super::{check, net, options, verifier, verify};
use crate::budget::Budget;
use crate::lts::explore;
use crate::options::Equivalence;
use crate::{Diagnostics, Encoding, Options, Target, reduce};

/// The target `mcrl2` executes the counter form, and `cwb` the CCS.
fn keeps_its_promise(encoding: Encoding, static_row: bool, cases: u32) {
    let targets = if encoding == Encoding::Direct { &[Target::Mcrl2][..] } else { &[Target::Cwb, Target::Mcrl2] };
    check(cases, prop_oneof![weighted_net(), special_net()], |text| {
        for &target in targets {
            let options =
                Options { static_row, target, max_arbiter: if static_row { 16 } else { 256 }, ..options(encoding) };
            prop_assert!(verify(&net(&text), &options, encoding.promise())?);
        }
        Ok(())
    });
}

#[test]
fn auto_keeps_branching_bisimilarity() {
    keeps_its_promise(Encoding::Auto, false, 300);
}

#[test]
fn standard_takes_read_arcs_within_its_class_and_refuses_the_other_kinds() {
    let with_read_arcs = Cell::new(0);
    check(2000, prop_oneof![special_net(), threaded_net(), group_choice_net()], |text| {
        // Here the first input of each transition is only read.
        let text = if text.contains("read") { text } else { text.replace(": 1*", ": read 1*") };
        let is_taken = reduce(net(&text), &Options::default(), &mut Diagnostics::default()).is_ok();
        prop_assert!(!is_taken || !(text.contains("not") || text.contains("reset")));
        if is_taken {
            for target in [Target::Mcrl2, Target::Cwb] {
                let options = Options { target, ..Options::default() };
                prop_assert!(verify(&net(&text), &options, Equivalence::DivergencePreserving)?);
            }
            with_read_arcs.update(|count| count + usize::from(text.contains("read")));
        }
        Ok(())
    });
    assert!(with_read_arcs.get() > 30);
}

#[test]
fn arbiter_keeps_divergence_preserving_branching_bisimilarity() {
    keeps_its_promise(Encoding::Arbiter, false, 600);
}

#[test]
fn rollback_keeps_branching_bisimilarity() {
    keeps_its_promise(Encoding::Rollback, false, 600);
}

#[test]
fn direct_keeps_strong_bisimilarity() {
    keeps_its_promise(Encoding::Direct, false, 600);
}

#[test]
fn a_static_row_keeps_the_promise_of_arbiter() {
    keeps_its_promise(Encoding::Arbiter, true, 300);
}

#[test]
fn a_static_row_keeps_the_promise_of_rollback() {
    keeps_its_promise(Encoding::Rollback, true, 300);
}

#[test]
fn rollback_does_add_divergence() {
    let net = net("place p = 2, q; transition a: p -> q; transition b: p, q -> ;");
    let rollback = options(Encoding::Rollback);
    assert!(verify(&net, &rollback, Equivalence::Branching).unwrap());
    assert!(!verify(&net, &rollback, Equivalence::DivergencePreserving).unwrap());
}

#[test]
fn a_final_marking_stays_final_in_the_reduced_net() {
    check(300, weighted_net(), |text| {
        prop_assume!(verifier().of_net(&net(&text)).is_ok_and(|lts| lts.len() < 200));
        let found = explore(&net(&text), &Budget::new(None));
        let Some((_, marking)) =
            found.nearest_deadlock.filter(|(_, marking)| found.deadlocks == 1 && !marking.is_empty())
        else {
            return Err(TestCaseError::reject("no single deadlock"));
        };
        let arcs: String = marking.iter().map(|(place, tokens)| format!("{tokens}*p{},", place.index())).collect();
        let intended = net(&format!("{text} final {arcs};"));
        let reduced = reduce(intended, &options(Encoding::Arbiter), &mut Diagnostics::default()).unwrap();
        prop_assert_eq!(explore(reduced.as_net(), &Budget::new(None)).deadlocks, 0);
        Ok(())
    });
}
