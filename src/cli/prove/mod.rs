//! `pnetc prove`.

mod report;

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;

use super::arguments::{Messages, Reading, StateLimit, one_of};
use super::claims::Claims;
use super::interrupt;
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::classify::with_implied_final;
use crate::diagnostic::Rejected;
use crate::prove::{self, Method, Settings, Verdict};
use crate::read::read;
use report::Report;

/// Decide a net's assertions
#[derive(Args)]
#[command(after_help = "\
A net that asserts nothing is checked for `sound`, or without a final marking for `deadlock_free` and `bounded`.

Examples:
  pnetc prove order.pnet
  pnetc prove mined.pnml --assert sound --assert '\"check ticket\" before decide'
  pnetc prove philosophers.pnet -D N=100 --timeout 10 --json

Exit codes: 0 all hold, 1 one fails, 3 one is unknown")]
pub(super) struct Prove {
    /// Files with a net each, or - for standard input
    #[arg(value_name = "NET", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    claims: Claims,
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
        let run_on = |path: &Path| {
            let start = Instant::now();
            Job::run(path, None, messages, |job| self.prove(job, start))
        };
        self.paths.iter().map(|path| run_on(path)).max().unwrap_or_default()
    }

    fn prove(&self, job: &mut Job, start: Instant) -> Result<(), Rejected> {
        let net = &with_implied_final(read(&job.source, &self.reading.options(), &mut job.diagnostics)?);
        let assertions = &*self.claims.of(net, job)?;
        job.show_diagnostics();
        interrupt::deferring(|is_interrupted| {
            let outcomes = &with_progress(self.limit.max_states, |budget| {
                let time_left = self.timeout.unwrap_or(Duration::MAX).saturating_sub(start.elapsed());
                let budget = &budget.clone().with_timeout(time_left).with_flag(is_interrupted.clone());
                let settings = Settings { method: self.method, threads: self.threads };
                prove::prove(net, assertions, settings, budget, |_, _| {})
            });
            prove::report(net, assertions, outcomes, &mut job.diagnostics);
            if outcomes.iter().any(|outcome| matches!(outcome.verdict, Verdict::Unknown(_))) {
                job.leave_unanswered();
            }
            let file = (self.paths.len() > 1).then(|| job.source.name().to_owned());
            let report = Report { net, assertions, outcomes, file, engine: None };
            job.print(&if self.json { report.json() } else { report.lines() })
        })
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above 0, as in `--timeout 2.5`")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
