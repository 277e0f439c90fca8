//! Finds a layout in which the reachable markings are a small diagram.
//!
//! No measure of an order foretells that well, and the sizes differ by powers of ten. So several layouts take turns,
//! and those that have found the most markings get the longest.

use super::forest::Stop;
use super::layout::Layout;
use super::sifting::Sifter;
use super::space::Space;
use crate::budget::Limit;
use crate::net::Net;
use crate::prove::pace::Pace;

/// The first turn, in steps for each place, transition and arc.
const FIRST_TURN: u64 = 64;
/// The most tokens in a place of a net's miniature, and the steps that it is worth.
const MINIATURE_TOKENS: u32 = 4;
const MINIATURE_STEPS: u64 = 1 << 20;

pub(super) struct Race<'a> {
    net: &'a Net,
    pace: &'a Pace<'a>,
    /// The most promising first.
    runners: Vec<Runner<'a>>,
    /// The steps that the leader gets in the next round.
    turn: u64,
    pub(super) steps: u64,
}

struct Runner<'a> {
    space: Space<'a>,
    markings: f64,
}

impl<'a> Race<'a> {
    pub(super) fn new(
        net: &'a Net,
        layouts: impl IntoIterator<Item = Layout>,
        pace: &'a Pace<'a>,
    ) -> Result<Self, Limit> {
        let mut race = Race { net, pace, runners: Vec::new(), turn: FIRST_TURN * net.element_count() as u64, steps: 0 };
        for layout in layouts {
            race.enter(race.runners.len(), layout)?;
        }
        Ok(race)
    }

    pub(super) fn enter(&mut self, rank: usize, layout: Layout) -> Result<(), Limit> {
        self.pace.spend(16 * self.net.element_count())?;
        self.runners.insert(rank, Runner { space: Space::new(self.net, layout, self.pace), markings: 0.0 });
        Ok(())
    }

    /// The winner, if there is one before the steps in all pass these. It fails when no layout is left.
    pub(super) fn run(&mut self, steps: u64, bytes: usize) -> Result<Option<Space<'a>>, Limit> {
        while self.steps <= steps {
            if let Some(winner) = self.round(bytes)? {
                return Ok(Some(winner));
            }
        }
        Ok(None)
    }

    fn round(&mut self, bytes: usize) -> Result<Option<Space<'a>>, Limit> {
        let mut rank = 0;
        while rank < self.runners.len() {
            let used: usize = self.runners.iter().map(|runner| runner.space.forest.bytes()).sum();
            let runner = &mut self.runners[rank];
            let (forest, place) = (&mut runner.space.forest, rank as u64 + 1);
            let (before, others) = (forest.steps(), used - forest.bytes());
            let share = self.turn / (place * place.isqrt());
            forest.allow(share.max(FIRST_TURN * self.net.element_count() as u64), bytes.saturating_sub(others));
            let outcome = runner.space.explore();
            self.steps += runner.space.forest.steps() - before;
            match outcome {
                Ok(()) => return Ok(Some(self.runners.remove(rank).space)),
                Err(Stop::Paused) => {
                    runner.markings = runner.space.forest.most_markings();
                    rank += 1;
                }
                // The last makes room for the others.
                Err(Stop::Limit(Limit::Bytes)) => _ = self.runners.pop(),
                Err(Stop::Limit(limit)) => return Err(limit),
            }
        }
        self.runners.sort_by(|first, second| second.markings.total_cmp(&first.markings));
        self.turn += self.turn / 2;
        if self.runners.is_empty() { Err(Limit::Bytes) } else { Ok(None) }
    }
}

/// The layout that suits the same net with only a few tokens. That one is quick to sift, and has the same structure.
pub(super) fn miniature_layout(
    net: &Net,
    layouts: &[Layout],
    pace: &Pace<'_>,
    bytes: usize,
) -> Result<Option<Layout>, Limit> {
    let most = net.places.iter().map(|place| place.tokens).max().unwrap_or(0);
    if most <= MINIATURE_TOKENS {
        return Ok(None);
    }
    let mut miniature = net.clone();
    let scaled = |tokens: u32| (u64::from(tokens) * u64::from(MINIATURE_TOKENS)).div_ceil(most.into()) as u32;
    miniature.places.iter_mut().for_each(|place| place.tokens = scaled(place.tokens).max(place.tokens.min(2)));
    for arc in net.inputs.items() {
        let tokens = &mut miniature.places[arc.place].tokens;
        *tokens = net.places[arc.place].tokens.min(arc.weight).max(*tokens);
    }
    let mut space = match Race::new(&miniature, layouts.iter().cloned(), pace)?.run(MINIATURE_STEPS, bytes) {
        Ok(Some(space)) => space,
        _ => return pace.spend(0).map(|()| None),
    };
    space.forest.allow(u64::MAX, bytes);
    let Ok(mut sifter) = Sifter::new(&mut space.forest, space.reachable) else { return Ok(None) };
    sifter.run(MINIATURE_STEPS, pace)?;
    Ok(Some(space.layout.reordered(sifter.order)))
}
