//! How a walk chooses its steps. Even odds keep to the likely markings, so each walk has a bias of its own.

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use super::token_game::Position;
use crate::net::TransitionId;

#[derive(Clone, Copy)]
enum Bias {
    None,
    /// Follows one token as far as it goes.
    Newest,
    /// Fires all that is enabled before anything that this enables.
    Oldest,
    /// Fires a transition for as long as it can.
    Repeat,
    /// Prefers what has fired least, in all walks together.
    Rare,
    /// Prefers by an order of the transitions that is drawn for the walk.
    Ranked,
}

const BIASES: [Bias; 7] =
    [Bias::Oldest, Bias::Rare, Bias::Ranked, Bias::Newest, Bias::None, Bias::Repeat, Bias::Ranked];

pub(super) struct Gait {
    random: Rng,
    walks: usize,
    bias: Bias,
    /// How many enabled transitions are drawn, for the preferred one to be fired.
    draws: usize,
    ranking: u64,
    firings: IndexVec<TransitionId, u64>,
    round: Vec<TransitionId>,
    last: Option<TransitionId>,
}

impl Gait {
    pub(super) fn new(transitions: usize) -> Self {
        let (random, firings) = (Rng::with_seed(0), index_vec![0; transitions]);
        Gait { random, walks: 0, bias: Bias::None, draws: 1, ranking: 0, firings, round: Vec::new(), last: None }
    }

    pub(super) fn start_walk(&mut self) {
        self.bias = BIASES[self.walks % BIASES.len()];
        self.walks += 1;
        (self.draws, self.ranking, self.last) = (2 << self.random.u32(..4), self.random.u64(..), None);
        self.round.clear();
    }

    /// `None` in a dead marking.
    pub(super) fn choose(&mut self, position: &Position) -> Option<TransitionId> {
        let any = self.draw(&position.enabled)?;
        let step = match self.bias {
            Bias::None => any,
            Bias::Newest | Bias::Repeat if self.random.u32(..4 * self.draws as u32) == 0 => any,
            Bias::Newest => self.draw(&position.fresh).unwrap_or(any),
            Bias::Repeat => self.last.filter(|&last| position.enables(last)).unwrap_or(any),
            Bias::Oldest => self.next_of_round(position),
            Bias::Rare | Bias::Ranked => (1..self.draws.min(2 * position.enabled.len())).fold(any, |best, _| {
                let other = self.draw(&position.enabled).unwrap_or(any);
                std::cmp::min_by_key(best, other, |&step| self.rank(step))
            }),
        };
        self.firings[step] += 1;
        self.last = Some(step);
        self.last
    }

    fn draw(&mut self, steps: &[TransitionId]) -> Option<TransitionId> {
        self.random.choice(steps).copied()
    }

    fn rank(&self, step: TransitionId) -> u64 {
        match self.bias {
            Bias::Rare => self.firings[step],
            _ => Rng::with_seed(self.ranking ^ step.index() as u64).u64(..),
        }
    }

    /// Something must be enabled.
    fn next_of_round(&mut self, position: &Position) -> TransitionId {
        loop {
            match self.round.pop() {
                Some(step) if position.enables(step) => return step,
                Some(_) => {}
                None => {
                    self.round.clone_from(&position.enabled);
                    self.random.shuffle(&mut self.round);
                }
            }
        }
    }
}
