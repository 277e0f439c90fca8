//! `pnetc compile`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::{Encoder, Messages, NetFile, Reading, has_extension, one_of};
use super::claims::Claims;
use super::extensions::check_extension;
use super::formula_files;
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::backend::{Program, report_omissions};
use crate::classify::with_implied_final;
use crate::compile::{check_options, compile_within};
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::options::{Encoding, Options, Target};
use crate::read::read_despite_assertions;

/// Print the CCS process that behaves like a net
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc compile order.pnet -o order.mcrl2
  pnetc compile order.pnet -o order.cwb --static
  pnetc compile mined.pnml --encoding direct --hide 'skip*'
  pnetc compile order.pnet -o order.mcrl2 --assertions formulas")]
pub(super) struct Compile {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The language to print [default: cwb for OUT.cwb and OUT.ccs, else mcrl2]
    #[arg(long, value_name = "TARGET", value_parser = one_of(&Target::ALL, Target::name))]
    to: Option<Target>,
    /// Also write the assertions as formulas for the checker, into this folder; implies `--encoding direct`
    /// unless a flag names another encoding or target
    #[arg(long, value_name = "DIR")]
    assertions: Option<PathBuf>,
    #[command(flatten)]
    claims: Claims,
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
            let program = match &self.assertions {
                Some(folder) => self.with_formulas(job, folder, options)?,
                None if self.claims.are_given() => {
                    let error = Diagnostic::new(Code::Usage, "`--assert` has nowhere to write its formula");
                    return Err(job.reject(error.help("add `--assertions DIR`, or ask `pnetc prove`")));
                }
                None => program(job, &self.file.reading, &options)?,
            };
            job.write(output, |out| program.write(out))
        })
    }

    fn with_formulas(&self, job: &mut Job, folder: &Path, mut options: Options) -> Result<Program, Rejected> {
        if options.target == Target::Mcrl2 && !options.overrides_net && !options.static_row {
            (options.encoding, options.overrides_net) = (Encoding::Direct, true);
        }
        check_options(&options).map_err(|conflict| job.reject(conflict))?;
        let net = job.read(&self.file)?;
        let stated = &with_implied_final(net.clone());
        let assertions = &*self.claims.of(stated, job)?;
        let mut program =
            with_progress(options.max_states, |budget| compile_within(net, &options, budget, &mut job.diagnostics))?;
        let formulas = match options.target {
            Target::Cwb => program.workbench_formulas(assertions),
            _ => program.modal_formulas(stated, assertions),
        };
        report_omissions(stated, assertions, &formulas, &mut job.diagnostics);
        formula_files::write(job, folder, options.target, &formulas).map(|()| program)
    }
}

pub(super) fn program(job: &mut Job, reading: &Reading, options: &Options) -> Result<Program, Rejected> {
    check_options(options).map_err(|conflict| job.reject(conflict))?;
    job.diagnostics.guard(|diagnostics| {
        let net = read_despite_assertions(&job.source, &reading.options(), diagnostics)?;
        with_progress(options.max_states, |budget| compile_within(net, options, budget, diagnostics))
    })?
}
