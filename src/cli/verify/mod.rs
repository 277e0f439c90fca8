//! `pnetc verify`.

mod report;

use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::{Encoder, Messages, NetFile, one_of};
use super::input::{display_name, is_standard_stream};
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::compile::{check_options, translate};
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::lts::{Lts, aut};
use crate::net::Net;
use crate::options::{Equivalence, Options, Target};
use crate::read::{Hiding, ReadOptions, check_decoding, read};
use crate::support::text::printable;
use crate::verify::{Verdict, Verifier, decide};
use report::Report;

/// Check that the compiled process behaves like the net
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc verify order.pnet -O --to cwb
  pnetc verify order.pnet --against order.aut
  pnetc verify old.pnet --against new.pnml --equivalence weak --hide 'log*'")]
pub(super) struct Verify {
    /// The target whose output is executed
    #[arg(long, value_name = "TARGET", default_value = "mcrl2", value_parser = one_of(&Target::ALL, Target::name))]
    to: Target,
    #[command(flatten)]
    encoder: Encoder,
    /// Compare with another net, or with an .aut file, instead of the compiled process
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    /// What to decide [default: what the encoding promises]
    #[arg(long, value_name = "Q", value_parser = one_of(&Equivalence::ALL, Equivalence::name))]
    equivalence: Option<Equivalence>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    file: NetFile,
}

impl Verify {
    pub(super) fn run(self, messages: Messages) -> Status {
        let options = self.encoder.options(self.to);
        let mut other = self.against.as_deref().map(|path| (path, Job::new(&display_name(path), messages)));
        let mut report = Report::new(
            self.equivalence.unwrap_or(options.encoding.promise()),
            self.against
                .as_deref()
                .map_or("the compiled process".to_owned(), |path| format!("`{}`", printable(&display_name(path)))),
        );
        let mut status = Job::run(&self.file.path, None, messages, |job| {
            check_options(&options).map_err(|conflict| job.reject(conflict))?;
            let systems = with_progress(options.max_states, |budget| {
                let mut verifier = Verifier::new(budget);
                let systems = match &mut other {
                    None => self.with_translation(&options, job, &mut verifier, &mut report),
                    Some((path, other)) => self.with_file(path, job, other, &mut verifier, &mut report),
                };
                report.alphabet = verifier.alphabet;
                systems
            });
            let (first, second) = systems?;
            report.other_states = Some(second.len());
            report.verdict = Some(decide(first, &second, report.equivalence).map_err(|refusal| job.reject(refusal))?);
            Ok(())
        });
        status = other.map_or(status, |(_, other)| status.max(other.finish()));
        if status > Status::NoAnswer {
            return status;
        }
        let mut job = Job::new(&display_name(&self.file.path), messages);
        if matches!(report.verdict, Some(Verdict::Different(_))) {
            job.blame_input();
        }
        _ = job.print(&if self.json { report.json() } else { report.text() });
        status.max(job.finish())
    }

    fn with_translation(
        &self,
        options: &Options,
        job: &mut Job,
        verifier: &mut Verifier<'_>,
        report: &mut Report,
    ) -> Result<(Lts, Lts), Rejected> {
        let net = job.read(&self.file)?;
        // This goes first, because a class violation is the quickest answer.
        let program = translate(net.clone(), options, verifier.budget, &mut job.diagnostics)?;
        report.equivalence = self.equivalence.unwrap_or(program.promise());
        let first = explore(&net, job, verifier, report)?;
        Ok((first, verifier.of_program(&program).map_err(|failure| job.reject(failure))?))
    }

    /// `--hide` applies to both sides. The other options name parts of the first net.
    fn with_file(
        &self,
        path: &Path,
        job: &mut Job,
        other: &mut Job,
        verifier: &mut Verifier<'_>,
        report: &mut Report,
    ) -> Result<(Lts, Lts), Rejected> {
        if is_standard_stream(path) && is_standard_stream(&self.file.path) {
            return Err(job.reject(Diagnostic::new(Code::Usage, "only one side can come from standard input")));
        }
        other.load(path)?;
        let mut reading = self.file.reading.options();
        let patterns = std::mem::take(&mut reading.hide);
        let mut hiding = Hiding::new(&patterns);
        let mut net = read(&job.source, &reading, &mut job.diagnostics)?;
        let second = if aut::is_aut(&other.source) {
            check_decoding(&other.source, &mut other.diagnostics)?;
            verifier.of_aut(&other.source, &net, &mut hiding)
        } else {
            let mut other_net = read(&other.source, &ReadOptions::default(), &mut other.diagnostics)?;
            hiding.apply(&mut other_net);
            verifier.of_net(&other_net)
        };
        let second = second.map_err(|failure| other.reject(failure))?;
        hiding.apply(&mut net);
        hiding.report_unused(&mut job.diagnostics);
        Ok((explore(&net, job, verifier, report)?, second))
    }
}

fn explore(net: &Net, job: &mut Job, verifier: &mut Verifier<'_>, report: &mut Report) -> Result<Lts, Rejected> {
    let lts = verifier.of_net(net).map_err(|failure| job.reject(failure))?;
    report.net_states = Some(lts.len());
    Ok(lts)
}
