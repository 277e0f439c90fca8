//! Arcs whose ids are still text. Looked up many at a time, they overlap their cache misses.

use std::ops::Range;

use super::draft::{Draft, DraftArc};

#[derive(Default)]
pub(super) struct ArcQueue {
    ids: String,
    arcs: Vec<DraftArc<Range<usize>>>,
}

impl ArcQueue {
    const BATCH: usize = 32;

    /// Keeps an id until the next flush.
    pub(super) fn hold(&mut self, component: Option<&str>, id: &str) -> Range<usize> {
        let start = self.ids.len();
        component.inspect(|component| self.ids.extend([component, "."]));
        self.ids.push_str(id);
        start..self.ids.len()
    }

    pub(super) fn push(&mut self, arc: DraftArc<Range<usize>>) {
        self.arcs.push(arc);
    }

    pub(super) fn len(&self) -> usize {
        self.arcs.len()
    }

    pub(super) fn is_full(&self) -> bool {
        self.arcs.len() >= Self::BATCH
    }

    pub(super) fn flush(&mut self, draft: &mut Draft) {
        let ends = self.arcs.iter().flat_map(|arc| [&arc.source, &arc.target]);
        draft.symbols.prefetch(ends.map(|end| &self.ids[end.clone()]));
        draft.arcs.extend(self.arcs.drain(..).map(|DraftArc { source, target, special, weight, span }| {
            let [source, target] = [source, target].map(|end| draft.symbols.intern(&self.ids[end]));
            DraftArc { source, target, special, weight, span }
        }));
        self.ids.clear();
    }
}
