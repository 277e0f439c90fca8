//! `pnetc prove`.

mod mcrl2;
mod report;
mod tools;

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;

use super::arguments::{Messages, Reading, StateLimit, one_of};
use super::claims::Claims;
use super::interrupt;
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::budget::Budget;
use crate::classify::with_implied_final;
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::net::Net;
use crate::net::claim::Assertion;
use crate::prove::{self, Method, Outcome, Settings, Verdict};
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
    /// Who decides: pnetc itself, or the installed mCRL2 tools
    #[arg(long, value_name = "ENGINE", default_value = "pnetc", value_parser = one_of(&Engine::ALL, Engine::name))]
    engine: Engine,
    /// Print one JSON object for each net
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Engine {
    Own,
    Mcrl2,
    Mcrl2Symbolic,
}

impl Engine {
    const ALL: [Self; 3] = [Self::Own, Self::Mcrl2, Self::Mcrl2Symbolic];

    fn name(self) -> &'static str {
        match self {
            Self::Own => "pnetc",
            Self::Mcrl2 => "mcrl2",
            Self::Mcrl2Symbolic => "mcrl2-symbolic",
        }
    }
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
            let outcomes = with_progress(self.limit.max_states, |budget| {
                let time_left = self.timeout.unwrap_or(Duration::MAX).saturating_sub(start.elapsed());
                let budget = &budget.clone().with_timeout(time_left).with_flag(is_interrupted.clone());
                self.decide(net, assertions, budget)
            });
            let outcomes = &outcomes.map_err(|trouble| job.reject(trouble))?;
            prove::report(net, assertions, outcomes, &mut job.diagnostics);
            if outcomes.iter().any(|outcome| matches!(outcome.verdict, Verdict::Unknown(_))) {
                job.leave_unanswered();
            }
            let file = (self.paths.len() > 1).then(|| job.source.name().to_owned());
            let report = Report { net, assertions, outcomes, file, engine: self.engine.name() };
            job.print(&if self.json { report.json() } else { report.lines() })
        })
    }

    fn decide(&self, net: &Net, assertions: &[Assertion], budget: &Budget) -> Result<Vec<Outcome>, Diagnostic> {
        let Prove { method, threads, engine, .. } = *self;
        match (engine, method) {
            (Engine::Own, _) => Ok(prove::prove(net, assertions, Settings { method, threads }, budget, |_, _| {})),
            (_, Some(_)) => Err(Diagnostic::new(Code::Usage, "`--method` names one of pnetc's own methods")
                .help("leave out `--method` or `--engine`")),
            (_, None) => {
                let threads = threads.or_else(|| std::thread::available_parallelism().ok());
                mcrl2::prove(net, assertions, engine, threads.map_or(1, NonZero::get), budget)
            }
        }
    }
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above 0, as in `--timeout 2.5`")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
