//! The paper's theorems, on random nets.

use proptest::prelude::*;

use super::random::{group_choice_net, ordinary_net, weighted_net};
use super::{check, equivalent, net, verifier, verify};
use crate::options::Equivalence;
use crate::{Class, Diagnostics, Options, Target, TwoTauNet, classify, encode, reduce};

fn reduced(text: &str) -> Option<TwoTauNet> {
    reduce(net(text), &Options::default(), &mut Diagnostics::default()).ok()
}

#[test]
fn the_encoding_is_strongly_bisimilar_to_the_reduced_net() {
    check(1000, prop_oneof![group_choice_net(), ordinary_net()], |text| {
        let reduced = reduced(&text).ok_or(TestCaseError::reject("outside the class"))?;
        for target in [Target::Mcrl2, Target::Cwb] {
            let options = Options { target, ..Options::default() };
            prop_assert!(verify(reduced.as_net(), &options, Equivalence::Strong)?);
        }
        Ok(())
    });
}

#[test]
fn the_reduction_keeps_divergence_preserving_branching_bisimilarity() {
    check(1000, prop_oneof![group_choice_net(), ordinary_net()], |text| {
        let (source, reduced) = (net(&text), reduced(&text).ok_or(TestCaseError::reject("outside the class"))?);
        prop_assume!(reduced.as_net().transition_count() > source.transition_count());
        let mut verifier = verifier();
        let (Ok(before), Ok(after)) = (verifier.of_net(&source), verifier.of_net(reduced.as_net())) else {
            return Err(TestCaseError::reject("unbounded or large"));
        };
        prop_assert!(equivalent(before, &after, Equivalence::DivergencePreserving));
        Ok(())
    });
}

#[test]
fn a_group_choice_net_reduces_to_a_two_tau_net_of_linear_size() {
    check(1000, group_choice_net(), |text| {
        let (source, reduced) = (net(&text), reduced(&text).expect("group-choice nets compile"));
        let (small, process) = (reduced.as_net(), encode(&reduced));
        prop_assert!(classify(&source).contains(&Class::GroupChoice) && classify(small).contains(&Class::TwoTau));
        // Each join uses up one twin.
        let joins = small.transition_count() - source.transition_count();
        prop_assert!(joins < source.place_count() && small.place_count() == source.place_count() + joins);
        prop_assert!(small.arc_count() <= source.arc_count() + 3 * joins);
        prop_assert!(process.sums.len() <= small.place_count() + small.transition_count());
        prop_assert!(
            process.sums.items().len() + process.continuations.items().len()
                <= small.arc_count() + 2 * small.transition_count()
        );
        Ok(())
    });
}

#[test]
fn the_classes_match_their_definitions_and_nest() {
    let seen = std::cell::RefCell::new(std::collections::BTreeSet::new());
    check(3000, prop_oneof![group_choice_net(), ordinary_net(), weighted_net()], |text| {
        let net = net(&text);
        let (classes, consumers) = (classify(&net), net.consumers());
        let is = |class| classes.contains(&class);
        let is_ordinary = net.inputs.items().iter().all(|arc| arc.weight == 1);
        let postsets = || consumers.keys().map(|place| &consumers[place]);
        let is_free =
            postsets().all(|fed| fed.len() < 2 || fed.iter().all(|&transition| net.inputs[transition].len() == 1));
        let is_grouped =
            postsets().all(|one| postsets().all(|other| one == other || one.iter().all(|fed| !other.contains(fed))));
        prop_assert_eq!(is(Class::FreeChoice), is_ordinary && is_free);
        prop_assert_eq!(is(Class::GroupChoice), is_ordinary && is_grouped);
        prop_assert!(!is(Class::FreeChoice) || is(Class::GroupChoice));
        prop_assert!(!is(Class::Ccs) || is(Class::TwoTau));
        prop_assert!(!(is(Class::GroupChoice) || is(Class::TwoTau)) || reduced(&text).is_some());
        seen.borrow_mut().insert([Class::FreeChoice, Class::GroupChoice, Class::Ccs, Class::TwoTau].map(is));
        Ok(())
    });
    assert_eq!(seen.borrow().len(), 9, "every region that the nesting leaves has a net");
}
