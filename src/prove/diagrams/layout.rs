//! Which places each level of a diagram stands for.

use index_vec::{IndexVec, index_vec};

use super::forest::Level;
use crate::net::{Marking, PlaceId};
use crate::support::rows::Rows;

/// A level with one place counts its tokens. One with more is a *thread*, whose places never hold two tokens
/// between them: its count is 0, or the number of the place that has the token.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) places: Rows<Level, PlaceId>,
    homes: IndexVec<PlaceId, Home>,
}

#[derive(Clone, Copy)]
pub(super) struct Home {
    pub(super) level: Level,
    /// From 1, within a thread.
    pub(super) number: Option<u32>,
}

impl Layout {
    /// Each place must stand in just one row.
    pub(super) fn new(places: Rows<Level, PlaceId>) -> Self {
        let mut homes = index_vec![Home { level: Level::new(0), number: None }; places.items().len()];
        for level in places.keys() {
            for (number, &place) in (1..).zip(&places[level]) {
                homes[place] = Home { level, number: (places[level].len() > 1).then_some(number) };
            }
        }
        Layout { places, homes }
    }

    pub(super) fn reordered(&self, order: impl IntoIterator<Item = Level>) -> Self {
        let mut places = Rows::default();
        order.into_iter().for_each(|level| _ = places.push_slice(&self.places[level]));
        Layout::new(places)
    }

    pub(super) fn reversed(&self) -> Self {
        self.reordered(self.places.keys().rev())
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    pub(super) fn home(&self, place: PlaceId) -> Home {
        self.homes[place]
    }

    /// The place whose tokens a level counts, unless it is a thread.
    pub(super) fn counted_at(&self, level: Level) -> Option<PlaceId> {
        <[PlaceId; 1]>::try_from(&self.places[level]).ok().map(|[only]| only)
    }

    /// A marking, level by level. What a level cannot express is `u32::MAX`, which no reachable marking has.
    pub(super) fn tokens(&self, marking: &Marking) -> Vec<u32> {
        let mut tokens = vec![0; self.len()];
        for (home, &count) in self.homes.iter().zip(marking).filter(|&(_, &count)| count > 0) {
            let slot = &mut tokens[home.level.index()];
            *slot = match home.number {
                None => u32::try_from(count).unwrap_or(u32::MAX),
                Some(number) if count == 1 && *slot == 0 => number,
                Some(_) => u32::MAX,
            };
        }
        tokens
    }

    pub(super) fn marking(&self, tokens: &[u32]) -> Marking {
        let count = |home: &Home| {
            let count = tokens[home.level.index()];
            home.number.map_or(count.into(), |number| u64::from(count == number))
        };
        self.homes.iter().map(count).collect()
    }
}
