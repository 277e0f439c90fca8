//! `pnetc compile`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{Encoder, Messages, NetFile, Reading, has_extension, one_of};
use super::extensions::check_extension;
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::backend::Program;
use crate::compile::{check_options, compile_within};
use crate::diagnostic::Rejected;
use crate::options::{Options, Target};
use crate::read::read_despite_assertions;

/// Print the CCS process that behaves like a net
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc compile order.pnet -o order.mcrl2
  pnetc compile order.pnet -o order.cwb --static
  pnetc compile mined.pnml --encoding direct --hide 'skip*'")]
pub(super) struct Compile {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The language to print [default: cwb for OUT.cwb and OUT.ccs, else mcrl2]
    #[arg(long, value_name = "TARGET", value_parser = one_of(&Target::ALL, Target::name))]
    to: Option<Target>,
    #[command(flatten)]
    encoder: Encoder,
    #[command(flatten)]
    file: NetFile,
}

impl Compile {
    pub(super) fn run(self, messages: Messages) -> Status {
        let output = self.output.as_deref();
        let implied = if has_extension(output, &["cwb", "ccs"]) { Target::Cwb } else { Target::Mcrl2 };
        let options = self.encoder.options(self.to.unwrap_or(implied));
        Job::run(&self.file.path, output, messages, |job| {
            let written: &[&str] = if options.target == Target::Cwb { &["cwb", "ccs"] } else { &["mcrl2"] };
            check_extension(job, output, written, self.to.is_some())?;
            let program = program(job, &self.file.reading, &options)?;
            job.write(output, |out| program.write(out))
        })
    }
}

pub(super) fn program(job: &mut Job, reading: &Reading, options: &Options) -> Result<Program, Rejected> {
    check_options(options).map_err(|conflict| job.reject(conflict))?;
    job.diagnostics.guard(|diagnostics| {
        let net = read_despite_assertions(&job.source, &reading.options(), diagnostics)?;
        with_progress(options.max_states, |budget| compile_within(net, options, budget, diagnostics))
    })?
}
