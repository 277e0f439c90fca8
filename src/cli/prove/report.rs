//! The verdicts of one net, as lines and as JSON.

use serde_json::{Map, Value, json};

use crate::net::claim::Assertion;
use crate::net::{Net, TransitionId};
use crate::prove::{Outcome, Run, Verdict, reason};
use crate::support::text::printable;

pub(super) struct Report<'a> {
    pub(super) net: &'a Net,
    pub(super) assertions: &'a [Assertion],
    pub(super) outcomes: &'a [Outcome],
    /// Given where there are several.
    pub(super) file: Option<String>,
    /// Stands for the method where none of ours gave the verdict.
    pub(super) engine: &'static str,
}

impl Report<'_> {
    pub(super) fn lines(&self) -> String {
        let line = |(assertion, outcome): (&Assertion, &Outcome)| {
            let title = printable(assertion.title());
            match outcome.verdict {
                Verdict::Holds => format!("holds    {title}\n"),
                Verdict::Fails => format!("fails    {title}\n"),
                Verdict::Unknown(doubt) => format!("unknown  {title} ({})\n", reason(doubt)),
            }
        };
        let heading = self.file.iter().map(|file| format!("{}:\n", printable(file)));
        heading.chain(self.assertions.iter().zip(self.outcomes).map(line)).collect()
    }

    pub(super) fn json(&self) -> String {
        let entries = self.assertions.iter().zip(self.outcomes);
        let mut report =
            json!({ "assertions": entries.map(|(it, outcome)| self.entry(it, outcome)).collect::<Value>() });
        if let Some(file) = &self.file {
            report["file"] = file.as_str().into();
        }
        format!("{report}\n")
    }

    fn entry(&self, assertion: &Assertion, outcome: &Outcome) -> Value {
        let net = self.net;
        let names = |steps: &[TransitionId]| steps.iter().map(|&step| net.transition_name(step)).collect::<Value>();
        let marking = |run: &Run| {
            let marked = net.marked_places(&run.marking);
            marked.map(|(place, tokens)| (net.place_name(place).to_owned(), tokens.into())).collect::<Map<_, _>>()
        };
        let (run, holds) = (outcome.telling_run(), outcome.verdict.holds());
        let mut entry = json!({
            "name": assertion.title(),
            "holds": holds,
            "trace": run.map(|run| names(&run.steps)),
            "loop": run.and_then(|run| run.cycle.as_deref()).map(names),
            "marking": run.map(marking),
            "method": outcome.method.map(|method| method.name()).or(holds.map(|_| self.engine)),
        });
        if let Verdict::Unknown(doubt) = outcome.verdict {
            entry["reason"] = reason(doubt).into();
        }
        entry
    }
}
