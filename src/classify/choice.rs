//! The classes that restrict the inputs of transitions.

use super::postsets::Postsets;
use super::witness::Witness;
use crate::net::{Arc, Net, TransitionId};
use crate::support::text::grouped;

/// Two transitions share an input, and `needy` has another that `rival` lacks.
pub(crate) struct Overlap {
    needy: TransitionId,
    rival: TransitionId,
    shared: Arc,
    pub(crate) extra: Arc,
}

impl Overlap {
    /// Finds two inputs of `needy` that feed different transitions. Weights must all be 1.
    pub(crate) fn at(net: &Net, postsets: &Postsets, needy: TransitionId) -> Option<Overlap> {
        let (&first, rest) = net.inputs[needy].split_first()?;
        let &other = rest.iter().find(|arc| postsets.group[arc.place] != postsets.group[first.place])?;
        [(first, other), (other, first)].into_iter().find_map(|(shared, extra)| {
            let lacks_extra = |rival: &&TransitionId| postsets.consumers[extra.place].binary_search(rival).is_err();
            let &rival = postsets.consumers[shared.place].iter().find(lacks_extra)?;
            Some(Overlap { needy, rival, shared, extra })
        })
    }

    pub(crate) fn witness(&self, net: &Net) -> Witness {
        let [needy, rival] = [self.needy, self.rival].map(|transition| net.describe_transition(transition));
        let [shared, extra] = [self.shared, self.extra].map(|arc| net.describe_place(arc.place));
        let reason = format!("{rival} and {needy} compete for {shared}, but only {needy} also needs {extra}");
        let witness = Witness::new(reason, "give both the same inputs")
            .label(self.extra.span, format!("not an input of {rival}"));
        self.label_contest(witness, net)
    }

    fn label_contest(&self, witness: Witness, net: &Net) -> Witness {
        let rival = net.describe_transition(self.rival);
        let rivals_inputs = &net.inputs[self.rival];
        let rivals_arc = rivals_inputs.iter().find(|arc| arc.place == self.shared.place).unwrap_or(&self.shared);
        let takes = if rivals_inputs.len() == 1 { "takes only this place" } else { "takes it here" };
        witness
            .label(self.shared.span, format!("shared with {rival}"))
            .label(rivals_arc.span, format!("{rival} {takes}"))
            .declared_at(net, net.transitions[self.needy].origin)
    }
}

pub(super) fn unfree_choice(net: &Net, postsets: &Postsets) -> Option<Witness> {
    let contest = net.inputs.pairs().find_map(|(needy, shared)| {
        let &extra = net.inputs[needy].iter().find(|arc| arc.place != shared.place)?;
        let &rival = postsets.consumers[shared.place].iter().find(|&&rival| rival != needy)?;
        Some(Overlap { needy, rival, shared, extra })
    })?;
    let [needy, rival] = [contest.needy, contest.rival].map(|transition| net.describe_transition(transition));
    let shared = net.describe_place(contest.shared.place);
    let reason = format!("{shared} feeds both {rival} and {needy}, but is not the only input of {needy}");
    let witness = Witness::new(reason, "make the choice before the join, with a transition of its own");
    Some(contest.label_contest(witness.label(contest.extra.span, "a second input"), net))
}

pub(crate) fn weighted_input(net: &Net, transition: TransitionId) -> Option<Witness> {
    let arc = net.inputs[transition].iter().find(|arc| arc.weight > 1)?;
    let (name, place, weight) =
        (net.describe_transition(transition), net.describe_place(arc.place), grouped(arc.weight));
    let witness =
        Witness::new(format!("{name} takes {weight} tokens from {place} at once"), "take one token at a time");
    Some(
        witness
            .label(arc.span, format!("an input of weight {weight}"))
            .declared_at(net, net.transitions[transition].origin),
    )
}

pub(super) fn too_many_inputs(net: &Net) -> Option<Witness> {
    let transition = net.transitions.indices().find(|&transition| !net.fits(transition))?;
    let (name, inputs) = (net.describe_transition(transition), &net.inputs[transition]);
    let reason = match inputs.len() {
        2 => format!("{name} has 2 inputs and is not silent"),
        more => format!("{name} has {} inputs", grouped(more)),
    };
    let witness = Witness::new(reason, "join the inputs two at a time, with silent transitions");
    let surplus = inputs.get(net.most_inputs(transition))?;
    Some(witness.label(surplus.span, "one input too many").declared_at(net, net.transitions[transition].origin))
}

pub(super) fn generator(net: &Net) -> Option<Witness> {
    let transition = net.transitions.indices().find(|&transition| net.inputs[transition].is_empty())?;
    let origin = net.transitions[transition].origin;
    let reason = format!("{} has no inputs", net.describe_transition(transition));
    Some(
        Witness::new(reason, "give it a marked place that it takes from and gives back to")
            .label(origin.span, "a generator")
            .declared_at(net, origin),
    )
}

pub(super) fn extended_arc(net: &Net) -> Option<Witness> {
    let (transition, kind, arc) = net.extended_arcs().next()?;
    let (name, place) = (net.describe_transition(transition), net.describe_place(arc.place));
    let witness = Witness::new(format!("{name} has {} on {place}", kind.in_words()), "do without that arc");
    Some(witness.label(arc.span, kind.in_words()).declared_at(net, net.transitions[transition].origin))
}
