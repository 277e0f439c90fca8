//! `pnetc convert`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::arguments::{Messages, NetFile, Reduction, has_extension};
use super::job::{Job, Status};
use crate::formats::pnml;
use crate::pnet;

/// Write a net in another format, or with --encoding the reduced net
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc convert mined.pnml -o mined.pnet
  pnetc convert order.pnet --to pnml
  pnetc convert order.pnet --to pnet --encoding standard")]
pub(super) struct Convert {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format to write [default: by OUT; else pnet with --encoding; else the one that NET is not in]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    reduction: Reduction,
    #[command(flatten)]
    file: NetFile,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Pnet,
    Pnml,
}

impl Convert {
    pub(super) fn run(self, messages: Messages) -> Status {
        let output = self.output.as_deref();
        Job::run(&self.file.path, output, messages, |job| {
            let net = job.read_reduced(&self.file, &self.reduction)?;
            let wants_pnet =
                has_extension(output, &["pnet"]) || self.reduction.encoding.is_some() || job.source.is_xml();
            let implied =
                if wants_pnet && !has_extension(output, &["pnml", "xml"]) { Format::Pnet } else { Format::Pnml };
            job.write(output, |out| match self.to.unwrap_or(implied) {
                Format::Pnet => pnet::print(&net, out),
                Format::Pnml => pnml::write(&net, out),
            })
        })
    }
}
