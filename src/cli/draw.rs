//! `pnetc draw`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::arguments::{Messages, NetFile, Reduction, has_extension};
use super::extensions::check_extension;
use super::job::{Job, Status};
use crate::draw::{Picture, dot, svg};

/// Draw a net, or with --encoding the reduced net
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc draw order.pnet -o order.svg
  pnetc draw order.pnet --encoding standard -o reduced.svg
  pnetc draw large.pnml --to dot | dot -Tpdf > large.pdf")]
pub(super) struct Draw {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format to write [default: dot for OUT.dot and OUT.gv, else svg]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Lay the net out afresh, even if the file says where its nodes go
    #[arg(long)]
    rearrange: bool,
    #[command(flatten)]
    reduction: Reduction,
    #[command(flatten)]
    file: NetFile,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Svg,
    Dot,
}

impl Format {
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Format::Svg => &["svg"],
            Format::Dot => &["dot", "gv"],
        }
    }
}

const GRAPHVIZ: &str = "use `--to dot`, and lay it out with Graphviz's `dot` or `sfdp`";

impl Draw {
    pub(super) fn run(self, messages: Messages) -> Status {
        let output = self.output.as_deref();
        let implied = if has_extension(output, Format::Dot.extensions()) { Format::Dot } else { Format::Svg };
        let format = self.to.unwrap_or(implied);
        Job::run(&self.file.path, output, messages, |job| {
            check_extension(job, output, format.extensions(), self.to.is_some())?;
            let net = job.read(&self.file).and_then(|net| job.reduced(net, &self.reduction))?;
            let mut picture = Picture::of(&net);
            if self.rearrange {
                picture.forget_positions();
            }
            match format {
                Format::Dot => job.write(output, |out| dot::write(&picture, out)),
                Format::Svg => {
                    let geometry = picture.arrange().map_err(|refusal| job.reject(refusal.with_flag_help(GRAPHVIZ)))?;
                    job.write(output, |out| svg::write(&picture, &geometry, out))
                }
            }
        })
    }
}
