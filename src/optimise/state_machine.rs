//! The last resort for a net whose reset arcs have too many variants: a place for each of its markings.

use index_vec::IndexVec;

use super::most_markings;
use crate::budget::Budget;
use crate::lts::{MarkingGraph, StateId};
use crate::net::{Arc, Net, Origin, Place, PlaceId, Transition};
use crate::options::Options;
use crate::source::Span;
use crate::support::text::prefix;

const MOST_BYTES: u64 = 32 << 20;
const LONGEST_NAME: usize = 40;

/// A plain net with the same state space, if that is small.
pub(crate) fn state_machine(net: &Net, options: &Options, budget: &Budget) -> Option<Net> {
    let budget = budget.at_most(most_markings(options), MOST_BYTES);
    let mut graph = MarkingGraph::new(net, &budget);
    graph.grow(usize::MAX).ok()?;
    let states = (0..graph.len()).map(StateId::new);

    let mut machine = Net { symbols: net.symbols.clone(), hidden: net.hidden.clone(), ..Net::default() };
    let mut add_place = |wish: &str, tokens| {
        let (name, origin) = (machine.symbols.fresh(prefix(wish, LONGEST_NAME)), Origin::at(Span::default()));
        let place = machine.places.push(Place::new(name, tokens, origin));
        Arc { place, weight: 1, span: origin.span }
    };
    let arcs: IndexVec<StateId, Arc> =
        states.clone().map(|state| add_place(&name(net, graph.marking(state)), u32::from(state == 0))).collect();
    // Every label stays, and so keeps its name in the target.
    let never = add_place("never", 0);
    net.transitions.iter().for_each(|&transition| _ = machine.add_transition(transition, [never], []));
    for (source, edge) in states.flat_map(|state| graph.edges(state).iter().map(move |edge| (state, edge))) {
        let Transition { name, label, origin, .. } = net.transitions[edge.action];
        let name = machine.symbols.fresh(prefix(&net.symbols[name], LONGEST_NAME));
        machine.add_transition(Transition::new(name, label, origin), [arcs[source]], [arcs[edge.target]]);
    }
    Some(machine)
}

fn name(net: &Net, marking: impl Iterator<Item = (PlaceId, u64)>) -> String {
    let words = marking.take(LONGEST_NAME).map(|(place, count)| {
        let place = prefix(net.place_name(place), LONGEST_NAME);
        if count == 1 { format!("_{place}") } else { format!("_{count}x{place}") }
    });
    "at".to_owned() + &words.collect::<String>()
}
