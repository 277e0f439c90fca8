//! `pnetc prove`.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::{Map, Value, json};

use super::arguments::{Messages, Reading, StateLimit, one_of};
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::classify::with_implied_final;
use crate::net::claim::Assertion;
use crate::net::{Net, TransitionId};
use crate::prove::{Method, Outcome, Run, Settings, Verdict, default_assertions, prove};
use crate::read::read;
use crate::support::text::printable;

/// Decide a net's assertions
#[derive(Args)]
pub(super) struct Prove {
    /// .pnet or PNML files, or - for standard input
    #[arg(value_name = "NET", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    limit: StateLimit,
    /// The most time to spend on each net
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<usize>>,
    /// Use only this method
    #[arg(long, value_name = "NAME", value_parser = one_of(&Method::ALL, Method::name))]
    method: Option<Method>,
    /// Print one JSON object for each net
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Prove {
    pub(super) fn run(self, messages: Messages) -> Status {
        self.paths.iter().map(|path| self.run_on(path, messages)).max().unwrap_or_default()
    }

    fn run_on(&self, path: &Path, messages: Messages) -> Status {
        let (start, mut verdicts) = (Instant::now(), Status::Done);
        let status = Job::run(path, None, messages, |job| {
            let net = with_implied_final(read(&job.source, &self.reading.options(), &mut job.diagnostics)?);
            job.show_diagnostics();
            let assertions = if net.assertions.is_empty() { &default_assertions(&net) } else { &net.assertions };
            let outcomes = with_progress(self.limit.max_states, |budget| {
                let time_left = self.timeout.unwrap_or(Duration::MAX).saturating_sub(start.elapsed());
                let settings = Settings { method: self.method, threads: self.threads };
                prove(&net, assertions, settings, &budget.clone().with_timeout(time_left), |_, _| {})
            });
            verdicts = outcomes.iter().map(status).max().unwrap_or_default();
            let results = assertions.iter().zip(&outcomes);
            if self.json {
                let entries: Value = results.map(|(assertion, outcome)| json(&net, assertion, outcome)).collect();
                return job.print(&format!("{}\n", json!({ "assertions": entries })));
            }
            job.print(&results.map(|(assertion, outcome)| line(assertion, outcome)).collect::<String>())
        });
        status.max(verdicts)
    }
}

fn status(outcome: &Outcome) -> Status {
    match outcome.verdict {
        Verdict::Holds => Status::Done,
        Verdict::Fails => Status::InputAtFault,
        Verdict::Unknown(_) => Status::NoAnswer,
    }
}

fn line(assertion: &Assertion, outcome: &Outcome) -> String {
    let verdict = match outcome.verdict {
        Verdict::Holds => "holds",
        Verdict::Fails => "fails",
        Verdict::Unknown(_) => "unknown",
    };
    format!("{verdict:<8} {}\n", printable(assertion.title()))
}

fn json(net: &Net, assertion: &Assertion, outcome: &Outcome) -> Value {
    let names = |steps: &[TransitionId]| steps.iter().map(|&step| net.transition_name(step)).collect::<Value>();
    let marking = |run: &Run| {
        let marked = run.marking.iter_enumerated().filter(|&(_, &tokens)| tokens > 0);
        marked.map(|(place, &tokens)| (net.place_name(place).to_owned(), tokens.into())).collect::<Map<_, _>>()
    };
    let run = outcome.telling_run();
    json!({
        "name": assertion.title(),
        "holds": outcome.verdict.holds(),
        "trace": run.map(|run| names(&run.steps)),
        "loop": run.and_then(|run| run.cycle.as_deref()).map(names),
        "marking": run.map(marking),
        "method": outcome.method.map(Method::name),
    })
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above 0, as in `--timeout 2.5`")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
