//! The equations against the back end's, and the term against the net, on random nets and runs.

use std::collections::BTreeMap;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::budget::Budget;
use crate::ccs::Copies;
use crate::lts::of_process;
use crate::net::{Label, Net};
use crate::options::Equivalence;
use crate::properties::random::{group_choice_net, special_net, structured_net, threaded_net, weighted_net};
use crate::properties::{check, net};
use crate::serve::Settings;
use crate::source::Source;
use crate::support::symbols::Symbols;
use crate::verify::{Verdict, Verifier, decide};

const STATES: u32 = 400;

fn edition(text: &str) -> Edition {
    let settings =
        Settings { options: Options { max_states: Some(STATES), ..Options::default() }, timeout: Duration::MAX };
    Edition::new(0, &Source::new("test.pnet", text), net(text), Vec::new(), settings).unwrap()
}

fn choices() -> impl Iterator<Item = Choice> {
    let variants = [(false, false), (false, true), (true, false)];
    let with = move |encoding| variants.map(|(optimise, static_row)| Choice { encoding, optimise, static_row });
    [Encoding::Standard, Encoding::Arbiter, Encoding::Rollback].into_iter().flat_map(with)
}

fn random_run(net: &Net, dice: &[Index]) -> Vec<TransitionId> {
    let mut marking = net.initial_marking();
    let step = |die: &Index| {
        let enabled: Vec<_> = net.enabled(&marking).collect();
        (!enabled.is_empty()).then(|| *die.get(&enabled)).inspect(|&step| net.fire(&mut marking, step))
    };
    dice.iter().map_while(step).collect()
}

/// Each step is matched by moves whose only visible action is its own, and going back restores the term.
fn follows(edition: &Edition, choice: Choice, run: &[TransitionId]) -> Result<(), TestCaseError> {
    let Some(live) = Translation::new(edition, choice).live else { return Ok(()) };
    let (net, start) = (&edition.net, live.follow(&[]).unwrap().1);
    let visible = |label, symbols: &Symbols| match label {
        Label::Visible(label) => Some(symbols[label].to_owned()),
        Label::Silent => None,
    };
    for (index, &step) in run.iter().enumerate() {
        let followed = live.follow(&run[..=index]);
        prop_assert!(
            followed.is_some(),
            "lost at step {index} of {run:?} with {}\n{}",
            choice.describe(),
            live.process
        );
        let seen = followed.unwrap().0.into_iter().filter_map(|step| match step.leader.of(&live.process).action {
            Action::Own(label) => visible(label, &live.process.vocabulary.symbols),
            Action::Send(_) | Action::Receive(_) => None,
        });
        prop_assert_eq!(seen.collect::<Vec<_>>(), Vec::from_iter(visible(net.transitions[step].label, &net.symbols)));
    }
    prop_assert_ne!(behaves_as_the_marking(net, &live, run), Some(false), "{} after {:?}", choice.describe(), run);
    prop_assert_eq!(live.follow(&[]).unwrap().1, start);
    Ok(())
}

/// Whether the term after `run` is branching bisimilar to the net after it. `None` if either has many states.
fn behaves_as_the_marking(net: &Net, live: &Live, run: &[TransitionId]) -> Option<bool> {
    let (mut later, mut process) = (net.clone(), live.process.clone());
    let marking = net.replay(net.initial_marking(), run).unwrap();
    later.places.iter_mut().zip(marking).for_each(|(place, tokens)| place.tokens = tokens as u32);
    let copies = |(term, count): (TermId, u64)| Copies { term, count: count as u32 };
    process.main = live.follow(run).unwrap().1.into_iter().map(copies).collect();
    let budget = Budget::new(Some(STATES));
    let mut verifier = Verifier::new(&budget);
    let (first, second) = (verifier.of_net(&later).ok()?, of_process(&process, &mut verifier.alphabet, &budget).ok()?);
    Some(matches!(decide(first, &second, Equivalence::Branching).unwrap(), Verdict::Equivalent))
}

#[test]
fn the_term_follows_any_run_in_any_encoding() {
    let nets = prop_oneof![weighted_net(), special_net(), threaded_net(), structured_net()];
    check(100, (nets, vec(any::<Index>(), 0..8)), |(text, dice)| {
        let edition = edition(&text);
        choices().try_for_each(|choice| follows(&edition, choice, &random_run(&edition.net, &dice)))
    });
}

#[test]
fn a_step_that_merging_has_made_ambiguous_is_followed_exactly() {
    let edition = edition(
        "place p0 = 2, p1 = 1, p3 = 1, p4 = 1;
        transition t0 as tau: p0, p4 -> ;
        transition t1 as b: p0, p1 -> 2*p4;
        transition t2 as b: p3 -> 2*p4;
        transition t3 as tau: p4, p3 -> p1;
        transition t4 as tau: 2*p4, p3, p1 -> p4;",
    );
    let choice = Choice { encoding: Encoding::Standard, optimise: true, static_row: false };
    let live = Translation::new(&edition, choice).live.unwrap();
    let run = [1, 0, 2].map(TransitionId::new);
    (0..=run.len()).for_each(|end| assert_eq!(behaves_as_the_marking(&edition.net, &live, &run[..end]), Some(true)));
}

#[test]
fn the_term_follows_the_samples() {
    let samples = [
        include_str!("../../../samples/order.pnet"),
        include_str!("../../../samples/peterson.pnet"),
        include_str!("../../../samples/philosophers.pnet"),
        include_str!("../../../samples/readers-writers.pnet"),
        include_str!("../../../samples/vending.pnet"),
        "place p = 120, a = 1, b = 1; transition x: 60*p, a, b -> a, b; transition y: a, b -> 60*p, a, b;",
    ];
    for edition in samples.map(edition) {
        check(1, vec(any::<Index>(), 30), |dice| {
            choices().try_for_each(|choice| follows(&edition, choice, &random_run(&edition.net, &dice)))
        });
    }
}

#[test]
fn with_a_process_for_each_token_the_term_is_the_marking() {
    check(50, (group_choice_net(), vec(any::<Index>(), 12)), |(text, dice)| {
        let (edition, choice) = (edition(&text), choices().next().unwrap());
        let (net, run) = (&edition.net, random_run(&edition.net, &dice));
        let live = Translation::new(&edition, choice).live.unwrap();
        let running =
            live.follow(&run).unwrap().1.into_iter().map(|(term, count)| (live.names.term(term).to_owned(), count));
        let tokens: BTreeMap<_, _> = running.filter(|(name, _)| name.starts_with("X_p")).collect();
        let (marking, consumers) = (net.replay(net.initial_marking(), &run).unwrap(), net.consumers());
        let marked = net.marked_places(&marking).filter(|&(place, _)| !consumers[place].is_empty());
        let expected: BTreeMap<_, _> =
            marked.map(|(place, count)| (format!("X_{}", net.place_name(place)), count)).collect();
        prop_assert_eq!(tokens, expected);
        Ok(())
    });
}

#[test]
fn the_pieces_spell_the_compiled_equations() {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let spell = |equation: &Value| -> String {
        equation.as_array().unwrap().iter().map(|piece| piece.as_str().or(piece["text"].as_str()).unwrap()).collect()
    };
    check(20, weighted_net(), |text| {
        let edition = edition(&text);
        for Translation { description, live } in choices().map(|choice| Translation::new(&edition, choice)) {
            let (listing, Some(live)) = (&description["listing"], live) else { continue };
            let equations = listing["equations"].as_array().unwrap().iter().map(|it| spell(it) + ";");
            let spelt = squeezed(&(equations.collect::<String>() + &spell(&listing["main"])));
            let compiled = squeezed(&live.process.to_string());
            prop_assert_eq!(compiled.split('\\').next().unwrap().trim_end_matches(';'), spelt);
        }
        Ok(())
    });
}
