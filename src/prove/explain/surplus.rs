//! The step that gave a run more tokens than it can use. The steps after it are only its victims.

use foldhash::HashMap;

use super::blame::givers;
use super::story;
use crate::net::{Net, PlaceId, TransitionId};

pub(super) enum Surplus {
    /// It has no input, and nothing holds it back.
    Generator(TransitionId),
    /// `back` led to a second firing of `fork`, while the first had still left a token in `behind`.
    Reentry { back: TransitionId, fork: TransitionId, behind: PlaceId },
}

impl Surplus {
    pub(super) fn of(net: &Net, steps: &[TransitionId]) -> Option<Self> {
        let is_generator = |&step: &TransitionId| {
            net.inputs[step].is_empty() && !net.outputs[step].is_empty() && net.inhibitors(step).next().is_none()
        };
        steps.iter().copied().find(is_generator).map(Surplus::Generator).or_else(|| reentry(net, steps))
    }

    pub(super) fn culprit(&self) -> TransitionId {
        let (Surplus::Generator(culprit) | Surplus::Reentry { back: culprit, .. }) = *self;
        culprit
    }

    pub(super) fn role(&self, net: &Net) -> String {
        match *self {
            Surplus::Generator(_) => "takes no token, so it can fire at any time".to_owned(),
            Surplus::Reentry { fork, behind, .. } => {
                let (fork, behind) = (story::transition(net, fork), story::place(net, behind));
                format!("goes back to {fork} while a token is still in {behind}")
            }
        }
    }

    pub(super) fn repair(&self, net: &Net) -> String {
        let culprit = story::transition(net, self.culprit());
        match *self {
            Surplus::Generator(_) => format!("give {culprit} an input"),
            Surplus::Reentry { fork, .. } => {
                let fork = story::transition(net, fork);
                format!("make {culprit} wait for every branch of {fork}, or let it go back within its own branch")
            }
        }
    }
}

/// A run that is shown has no step to spare, so the first fork to fire twice is the one to look at.
fn reentry(net: &Net, steps: &[TransitionId]) -> Option<Surplus> {
    let mut firsts = HashMap::default();
    let mut forks = steps.iter().enumerate().filter(|&(_, &step)| net.outputs[step].len() > net.inputs[step].len());
    let (first, second) = forks.find_map(|(at, &step)| Some((firsts.insert(step, at)?, at)))?;
    let (fork, round) = (steps[first], &steps[first..second]);
    let before = net.replay(net.initial_marking(), &steps[..first])?;
    let (after, is_room) = (net.replay(before.clone(), round)?, net.room_places());
    let mut places = net.places.indices().filter(|&place| !is_room[place]);
    places.clone().all(|place| after[place] >= before[place]).then_some(())?;
    let behind = places.find(|&place| after[place] > before[place])?;
    let mut entries = net.inputs[fork].iter().filter(|arc| !is_room[arc.place]);
    let (back, _) = entries.find_map(|arc| givers(net, &round[1..], arc.place).next())?;
    Some(Surplus::Reentry { back, fork, behind })
}
