//! What became of an assertion, as data. Those who show it choose the words.

use super::Method;
use crate::budget::Exhausted;
use crate::net::{Marking, PlaceId, TransitionId};
use crate::support::symbols::Symbol;

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    /// The one that gave the deciding answer. `None` for an unknown.
    pub(crate) method: Option<Method>,
    /// From the initial marking, wherever one run shows the verdict. It has been replayed by the plain firing rule.
    pub(crate) run: Option<Run>,
    /// `Some` if and only if the assertion fails.
    pub(crate) fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    Holds,
    Fails,
    Unknown(Doubt),
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Doubt {
    /// A limit was reached. `growing` is a place that was seen to be unbounded, so no higher limit lists every marking.
    Exhausted { exhausted: Exhausted, growing: Option<PlaceId> },
    /// The one method that was allowed has done all it can.
    BeyondMethod(Method),
    /// `sound` was asked of a net without a final marking.
    NoFinalMarking,
    /// A method gave a run that the firing rule refuses. That is a fault in pnetc.
    BadRun(Method),
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) steps: Vec<TransitionId>,
    /// Where the steps end.
    pub(crate) marking: Marking,
    /// Steps that can repeat for ever from `marking`.
    pub(crate) cycle: Option<Vec<TransitionId>>,
    /// How it can go on from `marking`: to a dead marking or round a livelock once a goal is lost, or as
    /// the inner part of a nested formula asks. That run has no `onward` of its own.
    pub(crate) onward: Option<Box<Run>>,
}

/// What went wrong. A failed `sound` has `LeftOver`, `Lost` with `Goal::Final`, `Unbounded` or `NeverFires`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The run ends in a marking that enables nothing and is not final.
    Deadlock,
    /// The run ends with two or more tokens in the place.
    Unsafe(PlaceId),
    /// Each round of the run's cycle adds to the place.
    Unbounded(PlaceId),
    /// The run's cycle never ends.
    Endless,
    /// No run fires these. There may be more. There is no run to show.
    NeverFires(Vec<TransitionId>),
    /// The run ends in a marking that has all of `Net::finals[covered]`, and these tokens besides.
    LeftOver { covered: usize, tokens: Vec<(PlaceId, u64)> },
    /// From the end of the run, the goal is impossible. If `by_last_step`, it was still possible one step
    /// earlier. If the run is empty, it never was.
    Lost { goal: Goal, by_last_step: bool },
    /// The run's last step has the later label, and no step before has the earlier one.
    TooEarly,
    /// No run starts with the labels, though some run starts with the first `matched`. The run, if any, is one.
    NoSuchTrace { matched: usize },
    /// The formula is false. The run, if any, ends where an invariant breaks, or else is a whole run that avoids
    /// what had to happen.
    Refuted,
}

/// What should have stayed possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Final,
    Initial,
    Transition(TransitionId),
    Label(Symbol),
    /// The operand of a `possibly` in the assertion.
    Formula,
}

impl Verdict {
    /// `None` for unknown.
    pub(crate) fn holds(self) -> Option<bool> {
        match self {
            Verdict::Holds => Some(true),
            Verdict::Fails => Some(false),
            Verdict::Unknown(_) => None,
        }
    }
}

impl Outcome {
    pub(crate) fn unknown(doubt: Doubt) -> Self {
        Outcome { verdict: Verdict::Unknown(doubt), method: None, run: None, fault: None }
    }

    /// The run from the initial marking that tells the most. Where a goal was never possible, no step is to
    /// blame, and it is the run that shows where the net ends up instead.
    pub(crate) fn telling_run(&self) -> Option<&Run> {
        let run = self.run.as_ref()?;
        let never_possible = matches!(self.fault, Some(Fault::Lost { goal, .. }) if goal != Goal::Formula);
        Some(run.onward.as_deref().filter(|_| never_possible && run.steps.is_empty()).unwrap_or(run))
    }
}
