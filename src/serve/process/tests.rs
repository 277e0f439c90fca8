//! The equations against the back end's, and the term against the net, on random nets and runs.

use std::collections::BTreeMap;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::net::Net;
use crate::properties::random::{group_choice_net, weighted_net};
use crate::properties::{check, net};
use crate::serve::Settings;
use crate::source::Source;

fn edition(text: &str) -> Edition {
    let settings =
        Settings { options: Options { max_states: Some(2_000), ..Options::default() }, timeout: Duration::MAX };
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
    let Some(Live { process, cast, .. }) = Translation::new(edition, choice).live else { return Ok(()) };
    let mut follower = Follower::new(&process);
    for (index, &step) in run.iter().enumerate() {
        let moves = follower.follow(&process, &cast, &run[..=index]);
        prop_assert!(moves.is_some(), "lost at step {index} of {run:?} with {}\n{process}", choice.describe());
        let actions = moves.unwrap().iter().map(|step| process.sums.items()[step.leader.index()].action);
        let visible = |label, symbols: &crate::support::symbols::Symbols| match label {
            crate::net::Label::Visible(label) => Some(symbols[label].to_owned()),
            crate::net::Label::Silent => None,
        };
        let seen = actions.filter_map(|action| match action {
            Action::Own(label) => visible(label, &process.vocabulary.symbols),
            Action::Send(_) | Action::Receive(_) => None,
        });
        let expected = visible(edition.net.transitions[step].label, &edition.net.symbols);
        prop_assert_eq!(seen.collect::<Vec<_>>(), Vec::from_iter(expected));
    }
    follower.follow(&process, &cast, &[]);
    prop_assert!(follower.running().eq(Follower::new(&process).running()));
    Ok(())
}

#[test]
fn the_term_follows_any_run_in_any_encoding() {
    check(120, (prop_oneof![weighted_net(), group_choice_net()], vec(any::<Index>(), 12)), |(text, dice)| {
        let edition = edition(&text);
        choices()
            .filter(|choice| !choice.optimise)
            .try_for_each(|choice| follows(&edition, choice, &random_run(&edition.net, &dice)))
    });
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
    check(100, (group_choice_net(), vec(any::<Index>(), 12)), |(text, dice)| {
        let (edition, choice) = (edition(&text), choices().next().unwrap());
        let (net, run) = (&edition.net, random_run(&edition.net, &dice));
        let Live { process, cast, names, .. } = Translation::new(&edition, choice).live.unwrap();
        let mut follower = Follower::new(&process);
        follower.follow(&process, &cast, &run).unwrap();
        let running = follower.running().map(|(term, count)| (names.term(term).to_owned(), count));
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
    check(40, weighted_net(), |text| {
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
