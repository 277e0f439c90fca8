//! Decides whether two transition systems are bisimilar, by partition refinement.

mod classes;
mod difference;
mod pair;
mod partition;
mod refine;
#[cfg(test)]
mod tests;

pub(crate) use classes::classes;
pub(crate) use difference::{Difference, Side};

use super::Lts;
use crate::options::Equivalence;
use pair::{Pair, SilentLoop};

pub(crate) enum Comparison {
    Equivalent,
    /// Without the difference where finding one would take far longer than the verdict did.
    Different(Option<Difference>),
    /// Weak bisimilarity would need more than `limits::WEAK_STEPS`.
    TooLarge,
    /// Branching bisimilarity would need more than `limits::RETRACED_STEPS`.
    TooSlow,
}

/// What a silent step between equivalent states counts for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Silence {
    Observed,
    Inert,
}

pub(crate) fn compare(first: Lts, second: &Lts, equivalence: Equivalence) -> Comparison {
    let pair = Pair::new(first, second);
    let (pair, silence) = match equivalence {
        Equivalence::Strong => (pair, Silence::Observed),
        Equivalence::Weak | Equivalence::Branching => (pair.collapse_silent_cycles(SilentLoop::Drop), Silence::Inert),
        Equivalence::DivergencePreserving => (pair.collapse_silent_cycles(SilentLoop::Diverge), Silence::Inert),
    };
    let Some(partition) = refine::refine(&pair.edges, silence) else { return Comparison::TooSlow };
    if pair.is_united(&partition) {
        return Comparison::Equivalent;
    }
    let minimal = pair.quotient(&partition, silence);
    if equivalence != Equivalence::Weak {
        return Comparison::Different(difference::find(&minimal, &partition, silence));
    }
    // Weak bisimilarity is coarser, and is strong bisimilarity over weak steps.
    let Some(saturated) = minimal.saturate() else { return Comparison::TooLarge };
    let Some(partition) = refine::refine(&saturated.edges, Silence::Observed) else { return Comparison::TooSlow };
    if saturated.is_united(&partition) {
        return Comparison::Equivalent;
    }
    let minimal = saturated.quotient(&partition, Silence::Observed);
    Comparison::Different(difference::find(&minimal, &partition, Silence::Observed))
}
