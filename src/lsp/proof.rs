//! Proves a saved text in the background.

use std::num::NonZero;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use super::Event;
use crate::budget::Budget;
use crate::classify::with_implied_final;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::net::Net;
use crate::prove::{self, Settings};

const TIME: Duration = Duration::from_secs(3);
const STATES: u32 = 2_000_000;

/// Dropping it cancels the work.
pub(super) struct Proof {
    budget: Budget,
    result: Receiver<Vec<Diagnostic>>,
    findings: Vec<Diagnostic>,
}

impl Proof {
    /// `events` hears when there is something to collect.
    pub(super) fn start(net: Net, events: Sender<Event>) -> Self {
        let budget = Budget::new(Some(STATES)).with_timeout(TIME);
        let (shared, (sender, result)) = (budget.clone(), channel());
        // Without a thread there are no verdicts, and the rest of the server still works.
        _ = thread::Builder::new().spawn(move || {
            let (net, mut diagnostics) = (&with_implied_final(net), Diagnostics::default());
            // The other cores are the editor's.
            let settings = Settings { threads: NonZero::new(1), ..Settings::default() };
            let outcomes = prove::prove(net, &net.assertions, settings, &shared, |_, _| {});
            prove::report(net, &net.assertions, &outcomes, &mut diagnostics);
            _ = sender.send(diagnostics.to_vec());
            _ = events.send(Event::Proved);
        });
        Proof { budget, result, findings: Vec::new() }
    }

    /// True if there is something new to show.
    pub(super) fn collect(&mut self) -> bool {
        let Ok(findings) = self.result.try_recv() else { return false };
        self.findings = findings;
        !self.findings.is_empty()
    }

    pub(super) fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }
}

impl Drop for Proof {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}
