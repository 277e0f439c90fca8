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

/// A weighted net with read, inhibitor and reset arcs as well, and a capacity here and there.
pub(crate) fn special_net() -> impl Strategy<Value = String> {
    let arc = (0..7usize, select(&["read ", "read 2*", "not ", "not ", "not 2*", "reset "][..]), 0..PLACES);
    (weighted_net(), vec(arc, 1..5), vec(0..2 * PLACES, 0..3)).prop_map(|(text, arcs, limited)| {
        let line = |(number, line): (usize, &str)| match number.checked_sub(PLACES) {
            None if limited.contains(&number) => line.replace(';', " max 3;"),
            None => line.to_owned(),
            Some(transition) => {
                let own = arcs.iter().filter(|arc| arc.0 == transition);
                line.replace(
                    "->",
                    &(own.map(|(_, kind, place)| format!("{kind}p{place},")).collect::<String>() + " ->"),
                )
            }
        };
        text.split_inclusive('\n').enumerate().map(line).collect()
    })
}

/// A few state machines that move alone, meet, start one another and stop. Most such nets are safe.
pub(crate) fn threaded_net() -> impl Strategy<Value = String> {
    const THREADS: usize = 4;
    /// The last stands for no place.
    const STATES: usize = 4;
    let moves = prop_oneof![3 => btree_map(0..THREADS, (0..STATES - 1, 0..STATES - 1), 1), 2 => btree_map(0..THREADS, (0..STATES, 0..STATES), 2..4)];
    let transitions = vec((select(&["a", "b", "c", "tau", "tau", "tau"][..]), moves, 0..12 * THREADS), 5..16);
    (vec(select(&[0, 1, 1][..]), THREADS), transitions).prop_map(|(tokens, transitions)| {
        let place = |thread: usize, state: usize| {
            if state < STATES - 1 { format!("p{thread}_{state},") } else { String::new() }
        };
        let places = (0..THREADS).map(|it| format!("place p{it}_0 = {}, p{it}_1, p{it}_2;\n", tokens[it]));
        let transitions = transitions.iter().enumerate().map(|(number, (label, moves, watched))| {
            let inputs: String = moves.iter().map(|(&thread, &(from, _))| place(thread, from)).collect();
            let outputs: String = moves.iter().map(|(&thread, &(_, to))| place(thread, to)).collect();
            let special = match (watched / THREADS, watched % THREADS) {
                (kind @ 0..3, thread) if number < 3 => format!("{} p{thread}_1", ["read", "not", "reset"][kind]),
                _ => String::new(),
            };
            format!("transition t{number} as {label}: {inputs} {special} -> {outputs};\n")
        });
        places.chain(transitions).collect()
    })
}

/// A workflow of sequences, choices, loops and forks within each other, as a process miner would draw it.
pub(crate) fn structured_net() -> impl Strategy<Value = String> {
    vec((any::<Index>(), 0..7u8, select(&["a", "b", "c", "d", "tau", "tau", "tau"][..])), 2..9).prop_map(
        |refinements| {
            let (mut transitions, mut places) = (vec![("a", vec![0], vec![1])], 2);
            for (index, kind, label) in refinements {
                let at = index.index(transitions.len());
                let (own, inputs, outputs) = transitions.swap_remove(at);
                let [p, q, r, s] = [0, 1, 2, 3].map(|offset| vec![places + offset]);
                let both = |one: &[usize], other: &[usize]| [one, other].concat();
                places += 4;
                transitions.extend(match kind {
                    0 | 1 => vec![(own, inputs, p.clone()), (label, p, outputs)],
                    2 => vec![(own, inputs.clone(), outputs.clone()), (label, inputs, outputs)],
                    3 => vec![
                        ("tau", inputs, p.clone()),
                        (own, p.clone(), q.clone()),
                        (label, q.clone(), p),
                        ("tau", q, outputs),
                    ],
                    _ => vec![
                        (if kind == 4 { label } else { "tau" }, inputs, both(&p, &q)),
                        (own, p, r.clone()),
                        (label, q, s.clone()),
                        (if kind == 5 { own } else { "tau" }, both(&r, &s), outputs),
                    ],
                });
            }
            let list = |side: &[usize]| side.iter().map(|place| format!("p[{place}],")).collect::<String>();
            let transitions = transitions.iter().enumerate().map(|(number, (label, inputs, outputs))| {
                format!("transition t{number} as {label}: {} -> {};\n", list(inputs), list(outputs))
            });
            format!("place p[0] = 1, p[1..{places}];\n") + &transitions.collect::<String>()
        },
    )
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
