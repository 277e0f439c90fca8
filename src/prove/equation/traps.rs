//! Finds a set of places that a solution leaves empty, and no run can.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

use super::certificate::{Inequality, check_trap};
use super::fractions::TOLERANCE;
use super::system::{Column, Slot, System, Window};
use crate::net::Arc;
use crate::support::rows::Rows;

pub(super) fn emptied(system: &System<'_>, window: &Window, tokens: &IndexVec<Slot, f64>) -> Option<Inequality> {
    let net = system.net;
    let (mut takes, mut gives) = (Rows::<Column, Slot>::default(), Rows::<Column, Slot>::default());
    let empty = |arc: Arc| window.slots.get(&arc.place).copied().filter(|&slot| tokens[slot] < TOLERANCE);
    for &transition in &window.transitions {
        takes.push_row(net.inputs[transition].iter().copied().chain(net.resets(transition)).filter_map(empty));
        gives.push_row(net.outputs[transition].iter().copied().filter_map(empty));
    }
    let by_slot =
        |rows: &Rows<Column, Slot>| Rows::group(tokens.len(), rows.pairs().map(|(column, slot)| (slot, column)));
    let (takers, givers) = (by_slot(&takes), by_slot(&gives));

    // The largest trap among the empty places.
    let mut is_in: IndexVec<Slot, bool> = tokens.iter().map(|&count| count < TOLERANCE).collect();
    let mut returns: IndexVec<Column, usize> = gives.keys().map(|column| gives[column].len()).collect();
    let mut leaks: Vec<_> = returns.indices().filter(|&column| returns[column] == 0).collect();
    while let Some(leak) = leaks.pop() {
        for &slot in takes[leak].iter().filter(|&&slot| std::mem::take(&mut is_in[slot])) {
            for &giver in &givers[slot] {
                returns[giver] -= 1;
                leaks.extend((returns[giver] == 0).then_some(giver));
            }
        }
    }

    // A small one inside it says more.
    let mut pending = vec![is_in.indices().find(|&slot| is_in[slot] && system.tokens(window.places[slot]) > 0)?];
    let (mut trap, mut is_served) = (BTreeSet::from([window.places[pending[0]]]), index_vec![false; gives.len()]);
    givers[pending[0]].iter().for_each(|&giver| is_served[giver] = true);
    while let Some(slot) = pending.pop() {
        for &taker in &takers[slot] {
            if !is_served[taker] {
                let next = *gives[taker].iter().find(|&&slot| is_in[slot])?;
                givers[next].iter().for_each(|&giver| is_served[giver] = true);
                trap.insert(window.places[next]);
                pending.push(next);
            }
        }
    }
    check_trap(system, &trap)
}
