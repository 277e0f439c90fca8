//! Random nets, as text, and random transition systems.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::lts::{ActionId, Edge, Lts, StateId};

const PLACES: usize = 6;

/// Places with their weights.
type Side = Vec<(usize, u32)>;

fn side(most: usize, heaviest: u32) -> impl Strategy<Value = Side> {
    let weight = prop_oneof![3 => Just(1), 1 => 1..=heaviest];
    btree_map(0..PLACES, weight, 0..=most).prop_map(|arcs| arcs.into_iter().collect())
}

fn net_with(inputs: impl Strategy<Value = Side>) -> impl Strategy<Value = String> {
    let transitions = vec((select(&["a", "b", "c", "tau", "tau"][..]), inputs, side(2, 2)), 2..7);
    (vec(select(&[0, 0, 1, 1, 1, 2, 3][..]), PLACES), transitions).prop_map(|(tokens, transitions)| {
        let list = |side: &Side| side.iter().map(|(place, weight)| format!("{weight}*p{place},")).collect::<String>();
        let places = tokens.iter().enumerate().map(|(place, tokens)| format!("place p{place} = {tokens};\n"));
        let transitions = transitions.iter().enumerate().map(|(number, (label, inputs, outputs))| {
            format!("transition t{number} as {label}: {} -> {};\n", list(inputs), list(outputs))
        });
        places.chain(transitions).collect()
    })
}

/// With weights, self-loops, generators and several tokens in a place.
pub(crate) fn weighted_net() -> impl Strategy<Value = String> {
    net_with(side(3, 3))
}

pub(crate) fn ordinary_net() -> impl Strategy<Value = String> {
    net_with(side(3, 1))
}

/// The places are dealt into groups, and each transition takes all of one group.
pub(crate) fn group_choice_net() -> impl Strategy<Value = String> {
    vec(0..3u8, PLACES).prop_flat_map(|groups| {
        net_with((0..3u8).prop_map(move |group| {
            (0..PLACES).filter(|&place| groups[place] == group).map(|place| (place, 1)).collect()
        }))
    })
}

/// A system and a copy of it with a few changes, of kinds that some equivalences ignore.
pub(crate) fn random_pair() -> impl Strategy<Value = (Lts, Lts)> {
    const TAU: usize = 0;
    let edge = || (0..5usize, select(&[TAU, TAU, 2, 3][..]), 0..5usize);
    (vec(edge(), 1..10), vec((0..6u8, any::<Index>(), edge()), 1..3)).prop_map(|(edges, changes)| {
        let mut changed = edges.clone();
        for (fresh, (kind, index, extra)) in (5..).zip(changes) {
            let at = index.index(changed.len());
            let (from, action, to) = changed[at];
            let after: Vec<_> = changed.iter().copied().filter(|edge| edge.0 == to).collect();
            match kind {
                0 => changed[at] = extra,
                1 => changed.push(extra),
                2 => changed.push((to, TAU, to)),
                3 => changed.extend(
                    after
                        .iter()
                        .filter(|edge| action == TAU || edge.1 == TAU)
                        .map(|edge| (from, action.max(edge.1), edge.2)),
                ),
                4 => _ = changed.splice(at..=at, [(from, action, fresh), (fresh, TAU, to)]),
                _ => changed.extend(after.iter().map(|edge| (fresh, edge.1, edge.2)).chain([(from, action, fresh)])),
            }
        }
        (lts(5, &edges), lts(7, &changed))
    })
}

/// Each edge is a source, an action and a target.
pub(crate) fn lts(states: usize, edges: &[(usize, usize, usize)]) -> Lts {
    let edge =
        |&(from, action, to)| (StateId::new(from), Edge { action: ActionId::new(action), target: StateId::new(to) });
    Lts::group(states, edges.iter().map(edge))
}
