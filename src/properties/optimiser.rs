//! `-O` keeps what it promises, on random nets.

use std::cell::Cell;

use proptest::prelude::*;

use super::random::{special_net, structured_net, threaded_net, weighted_net};
use super::{check, equivalent, net, verifier};
use crate::analysis::{Concurrency, Effort, Reachable};
use crate::budget::Budget;
use crate::compile::translate;
use crate::lts::{Lts, of_process};
use crate::optimise::{state_machine, tidy};
use crate::options::Equivalence::{self, DivergencePreserving, Strong};
use crate::verify::Verifier;
use crate::{Diagnostics, Encoding, Net, Options, Program, Target, encode, reduce};

fn any_net() -> impl Strategy<Value = String> {
    prop_oneof![weighted_net(), special_net(), threaded_net(), structured_net()]
}

fn optimising(target: Target, encoding: Encoding, explores: bool) -> Options {
    Options { optimise: true, target, encoding, max_states: (!explores).then_some(1), ..Options::default() }
}

struct Trial {
    markings: usize,
    states: usize,
    program: Program,
    fell_back: bool,
}

fn markings_of(net: &Net, verifier: &mut Verifier<'_>) -> Result<Lts, TestCaseError> {
    let lts = verifier.of_net(net).ok().filter(|lts| (3..600).contains(&lts.len()));
    lts.ok_or(TestCaseError::reject("unbounded, large or dull"))
}

fn trial(text: &str, options: &Options, equivalence: Equivalence) -> Result<Trial, TestCaseError> {
    let (net, mut verifier, mut diagnostics) = (net(text), verifier(), Diagnostics::default());
    let first = markings_of(&net, &mut verifier)?;
    let program = translate(net, options, verifier.budget, &mut diagnostics);
    let fell_back = diagnostics.to_vec().iter().any(|note| note.code() == "N0603");
    prop_assert!(program.is_ok() || fell_back);
    let program = program.or(Err(TestCaseError::reject("outside the encoding")))?;
    let second = verifier.of_program(&program).map_err(|failure| match options.max_states {
        Some(_) => TestCaseError::reject("large"),
        None => TestCaseError::fail(failure.message().to_owned()),
    })?;
    let (markings, states) = (first.len(), second.len());
    prop_assert!(equivalent(first, &second, equivalence));
    prop_assert!(program.write(&mut std::io::sink()).is_ok());
    Ok(Trial { markings, states, program, fell_back })
}

/// How many processes `Main` starts, if nothing else starts any.
fn row_width(program: &Program) -> Option<usize> {
    let process = program.process()?;
    process
        .continuations
        .keys()
        .all(|next| process.width(&process.continuations[next]) <= 1)
        .then_some(process.main.len())
}

#[test]
fn an_explored_net_becomes_a_row_of_processes_with_few_states() {
    for target in [Target::Cwb, Target::Mcrl2Ccs] {
        let with_handshakes = Cell::new(0);
        check(if target == Target::Cwb { 1500 } else { 300 }, any_net(), |text| {
            let trial = trial(&text, &optimising(target, Encoding::Standard, true), DivergencePreserving)?;
            prop_assert!(!trial.fell_back && row_width(&trial.program).is_some());
            prop_assert!(trial.states <= (4 * trial.markings).max(100));
            with_handshakes.update(|count| count + trial.program.process().unwrap().vocabulary.channels.len().min(1));
            Ok(())
        });
        assert!(with_handshakes.get() > 50);
    }
}

#[test]
fn a_safe_net_becomes_a_row_of_processes_without_exploring() {
    for target in [Target::Cwb, Target::Mcrl2Ccs] {
        let with_several = Cell::new(0);
        check(if target == Target::Cwb { 1500 } else { 300 }, any_net(), |text| {
            let trial = trial(&text, &optimising(target, Encoding::Arbiter, false), DivergencePreserving)?;
            prop_assert!(trial.fell_back || row_width(&trial.program).is_some());
            with_several.update(|count| count + usize::from(!trial.fell_back && row_width(&trial.program) > Some(1)));
            Ok(())
        });
        assert!(with_several.get() > 50);
    }
}

#[test]
fn parameters_keep_the_behaviour_by_both_routes() {
    for explores in [true, false] {
        check(1500, any_net(), |text| {
            let trial = trial(&text, &optimising(Target::Mcrl2, Encoding::Standard, explores), DivergencePreserving)?;
            prop_assert!(trial.states <= trial.markings);
            Ok(())
        });
    }
}

#[test]
fn the_direct_encoding_keeps_its_state_space_by_both_routes() {
    for explores in [true, false] {
        check(800, any_net(), |text| {
            let trial = trial(&text, &optimising(Target::Mcrl2, Encoding::Direct, explores), Strong)?;
            prop_assert_eq!(trial.states, trial.markings);
            Ok(())
        });
    }
}

#[test]
fn tidying_keeps_the_behaviour_of_an_encoding() {
    check(600, any_net(), |text| {
        let (net, mut verifier) = (net(&text), verifier());
        let first = markings_of(&net, &mut verifier)?;
        let options = Options { encoding: Encoding::Arbiter, ..Options::default() };
        let reduced = reduce(net, &options, &mut Diagnostics::default()).or(Err(TestCaseError::reject("large")))?;
        let second = of_process(&tidy(&encode(&reduced)), &mut verifier.alphabet, verifier.budget);
        prop_assert!(equivalent(first, &second.or(Err(TestCaseError::reject("large")))?, DivergencePreserving));
        Ok(())
    });
}

/// The pairs of places for which the relation of the structure, and that of the markings, holds.
fn both_relations(text: &str) -> Result<[Vec<bool>; 2], TestCaseError> {
    let (net, budget) = (net(text), Budget::new(None));
    let reachable = Reachable::explore(&net, 2_000, &budget).or(Err(TestCaseError::reject("unbounded or large")))?;
    let structure = Concurrency::of_structure(&net, &mut Effort::new(usize::MAX, &budget)).unwrap();
    let pairs = || net.places.indices().flat_map(|one| net.places.indices().map(move |other| (one, other)));
    let table = |relation: Concurrency| {
        pairs().map(|(one, other)| relation.holds(one, other)).chain(relation.may_fire.clone()).collect()
    };
    Ok([structure, Concurrency::of_markings(&net, &reachable)].map(table))
}

#[test]
fn the_structure_errs_only_towards_more_concurrency() {
    check(1500, any_net(), |text| {
        let [structure, markings] = both_relations(&text)?;
        prop_assert!(structure.iter().zip(markings).all(|(&allowed, occurs)| allowed || !occurs));
        Ok(())
    });
}

#[test]
fn the_structure_of_a_sound_free_choice_workflow_is_exact() {
    check(300, structured_net(), |text| {
        let [structure, markings] = both_relations(&text)?;
        prop_assert_eq!(structure, markings);
        Ok(())
    });
}

#[test]
fn the_state_machine_has_the_state_space_of_its_net() {
    check(100, special_net(), |text| {
        let (net, mut verifier) = (net(&text), verifier());
        let first = markings_of(&net, &mut verifier)?;
        let machine = state_machine(&net, &Options::default(), verifier.budget).unwrap();
        prop_assert!(machine.is_plain() && equivalent(first, &verifier.of_net(&machine).unwrap(), Strong));
        Ok(())
    });
}
