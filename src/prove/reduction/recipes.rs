//! The steps of the net as read that each transition of a reduced net stands for.

use index_vec::IndexVec;

use crate::net::TransitionId;

crate::support::indices! {
    PairId;
}

#[derive(Clone, Copy)]
pub(super) enum Recipe {
    Step(TransitionId),
    Pair(PairId),
}

/// Recipes share their parts, so joining two takes constant time.
#[derive(Default)]
pub(super) struct Recipes {
    pairs: IndexVec<PairId, ([Recipe; 2], u32)>,
}

impl Recipes {
    pub(super) fn join(&mut self, parts: [Recipe; 2]) -> Recipe {
        Recipe::Pair(self.pairs.push((parts, self.len(parts[0]) + self.len(parts[1]))))
    }

    pub(super) fn len(&self, recipe: Recipe) -> u32 {
        match recipe {
            Recipe::Step(_) => 1,
            Recipe::Pair(pair) => self.pairs[pair].1,
        }
    }

    pub(super) fn steps(&self, recipe: Recipe) -> impl Iterator<Item = TransitionId> {
        let mut rest = vec![recipe];
        std::iter::from_fn(move || {
            loop {
                match rest.pop()? {
                    Recipe::Step(step) => return Some(step),
                    Recipe::Pair(pair) => rest.extend(self.pairs[pair].0.iter().rev()),
                }
            }
        })
    }
}
