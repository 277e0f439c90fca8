//! `pnetc convert`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::arguments::{Messages, NetFile, Reduction, has_extension};
use super::extensions::check_extension;
use super::job::{Job, Status};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::{Format, detect};
use crate::source::{Source, Span};
use crate::support::text::counted;

/// Write a net in another format, or with --encoding the reduced net
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc convert mined.pnml -o mined.pnet
  pnetc convert order.pnet --to lola
  pnetc convert order.pnet --to pnet --encoding standard")]
pub(super) struct Convert {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format to write [default: by OUT; else pnml for a .pnet file without --encoding; else pnet]
    #[arg(long, value_name = "FORMAT", value_parser = format_by_name())]
    to: Option<Format>,
    #[command(flatten)]
    reduction: Reduction,
    #[command(flatten)]
    file: NetFile,
}

impl Convert {
    pub(super) fn run(self, messages: Messages) -> Status {
        let output = self.output.as_deref();
        Job::run(&self.file.path, output, messages, |job| {
            let format = self.to.unwrap_or_else(|| self.implied_format(&job.source));
            check_extension(job, output, format.extensions(), self.to.is_some())?;
            let net = job.read(&self.file)?;
            let claims: Vec<Span> = net.assertions.iter().filter_map(|it| Some(it.origin?.span)).collect();
            let net = job.reduced(net, &self.reduction)?;
            if let Some(&first) = claims.first().filter(|_| net.assertions.is_empty()) {
                job.diagnostics.push(assertions_left_out(claims.len(), first));
            }
            format.admit(&net, &mut job.diagnostics)?;
            job.write(output, |out| format.write(&net, out))
        })
    }

    fn implied_format(&self, input: &Source) -> Format {
        let promised = |format: &Format| has_extension(self.output.as_deref(), format.extensions());
        Format::ALL.into_iter().find(promised).unwrap_or_else(|| match detect(input) {
            Ok(Format::Pnet) if self.reduction.encoding.is_none() => Format::Pnml,
            _ => Format::Pnet,
        })
    }
}

fn assertions_left_out(count: usize, first: Span) -> Diagnostic {
    Diagnostic::new(Code::Unsaid, format!("the reduced net is written without {}", counted(count, "assertion")))
        .label(first, if count == 1 { "here" } else { "the first" })
        .note("an encoding adds places and steps, so a claim could mean something else there")
        .help("prove them on this file, or leave out `--encoding`")
}

/// A format also goes by its extension, as Tina's does by `net`.
fn format_by_name() -> impl TypedValueParser<Value = Format> {
    let value = |format: Format| PossibleValue::new(format.name()).alias(format.extensions()[0]);
    PossibleValuesParser::new(Format::ALL.map(value)).try_map(move |chosen| {
        Format::ALL.into_iter().find(|&format| value(format).matches(&chosen, false)).ok_or("unknown format")
    })
}
