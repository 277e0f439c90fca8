//! Random nets with every kind of arc and of assertion, as text. Most are bounded, and many have long runs.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;

const PLACES: usize = 7;
const FEWEST_TRANSITIONS: usize = 4;

/// Its first assertion is `bounded`.
pub(super) fn asserting_net() -> impl Strategy<Value = String> {
    let place = (select(&[0, 0, 0, 1, 1, 1, 2, 3][..]), select(&["", "", "", "", "", " max 3"][..]));
    let finals = vec(btree_map(0..PLACES, 1..3u32, 0..4), 1..3);
    let transitions = vec((select(&["a", "b", "c", "tau"][..]), arcs()), FEWEST_TRANSITIONS..10);
    (vec(place, PLACES), transitions, finals, vec(claim(), 10)).prop_map(|(places, transitions, finals, claims)| {
        let places = places.iter().enumerate().map(|(at, (tokens, most))| format!("place p{at} = {tokens}{most};\n"));
        let transitions = transitions.iter().enumerate().map(|(at, (label, arcs))| {
            format!("transition t{at} as {}: {arcs};\n", ["a", "b", "c"].get(at).unwrap_or(label))
        });
        let finals = finals.into_iter().map(|marked| format!("final {};\n", list(marked)));
        let properties = "bounded safe deadlock_free quasi_live live reversible terminating sound".split(' ');
        let claims = properties.chain(claims.iter().map(String::as_str)).map(|claim| format!("assert {claim};\n"));
        places.chain(transitions).chain(finals).chain(claims).collect()
    })
}

fn list(weights: impl IntoIterator<Item = (usize, u32)>) -> String {
    weights.into_iter().map(|(place, weight)| format!("{weight}*p{place}")).collect::<Vec<_>>().join(", ")
}

fn side(places: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(usize, u32)>> {
    btree_map(0..PLACES, select(&[1, 1, 1, 1, 2, 3][..]), places).prop_map(|side| side.into_iter().collect())
}

fn arcs() -> impl Strategy<Value = String> {
    let moves = (side(1..3), Just((0..PLACES).collect::<Vec<_>>()).prop_shuffle()).prop_map(|(inputs, targets)| {
        let outputs = targets.into_iter().zip(inputs.iter().map(|&(_, weight)| weight)).collect();
        (inputs, outputs)
    });
    let special = (select(&["read 1*", "read 2*", "not 1*", "not 2*", "reset "][..]), 0..PLACES);
    let special = prop_oneof![4 => Just(Vec::new()), 1 => vec(special, 1..3)];
    (prop_oneof![6 => moves, 1 => (side(0..3), side(0..3))], special).prop_map(|((inputs, outputs), special)| {
        let special: String = special.iter().map(|(kind, place)| format!("{kind}p{place}, ")).collect();
        format!("{special}{} -> {}", list(inputs), list(outputs))
    })
}

fn claim() -> impl Strategy<Value = String> {
    let label = || select(&["a", "b", "c"][..]);
    let reachability = (select(&["always", "possibly"][..]), formula(&["not"], &[]));
    prop_oneof![
        6 => formula(&["not", "AG", "EF", "AF", "EG", "AX", "EX"], &["A", "E"]),
        3 => reachability.prop_map(|(word, predicate)| format!("{word} ({predicate})")),
        1 => (label(), select(&["before", "follows"][..]), label()).prop_map(|(a, word, b)| format!("{a} {word} {b}")),
        1 => vec(label(), 1..5).prop_map(|labels| format!("trace {}", labels.join(", "))),
    ]
}

fn formula(words: &'static [&str], untils: &'static [&str]) -> impl Strategy<Value = String> {
    atom().prop_recursive(4, 24, 2, move |inner| {
        let joints = [&["and", "or", "implies"], untils].concat();
        let binary = (inner.clone(), select(joints), inner.clone()).prop_map(|(left, joint, right)| match joint {
            "A" | "E" => format!("{joint}(({left}) until ({right}))"),
            _ => format!("({left}) {joint} ({right})"),
        });
        prop_oneof![3 => (select(words), inner).prop_map(|(word, only)| format!("{word} ({only})")), 2 => binary]
    })
}

fn atom() -> impl Strategy<Value = String> {
    let tokens = || side(1..4).prop_map(|side| format!("tokens({})", list(side)));
    let other = prop_oneof![(0..5u8).prop_map(|number| number.to_string()), tokens()];
    let comparison = (tokens(), select(&["==", "!=", "<", "<=", ">", ">="][..]), other);
    prop_oneof![
        2 => (0..PLACES).prop_map(|place| format!("p{place}")),
        3 => comparison.prop_map(|(left, symbol, right)| format!("{left} {symbol} {right}")),
        2 => (0..FEWEST_TRANSITIONS, 0..FEWEST_TRANSITIONS).prop_map(|(t, u)| format!("enabled(t{t}, t{u})")),
        1 => select(&["deadlock", "final", "initial", "true", "false"][..]).prop_map(str::to_owned),
    ]
}
