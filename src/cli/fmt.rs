//! `pnetc fmt`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::Messages;
use super::input::is_standard_stream;
use super::job::{Job, Status};
use super::output::Durability;
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::formats::{Format, detect};
use crate::pnet;
use crate::read::check_decoding;
use crate::source::Span;

/// Lay out .pnet files in the one canonical way, in place
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc fmt order.pnet
  pnetc fmt --check nets/*.pnet")]
pub(super) struct Fmt {
    /// .pnet files, or - to format standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing, and fail if a file is not formatted
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(super) fn run(self, messages: Messages) -> Status {
        let format = |path: &Path| Job::run(path, None, messages, |job| self.format(path, job));
        self.paths.iter().map(|path| format(path)).max().unwrap_or_default()
    }

    fn format(&self, path: &Path, job: &mut Job) -> Result<(), Rejected> {
        check_decoding(&job.source, &mut job.diagnostics)?;
        refuse_other_formats(job)?;
        let formatted = pnet::formatted(&job.source, &mut job.diagnostics)?;
        let text = job.source.text();
        if formatted != text && self.check {
            let same = text.bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
            let error = Diagnostic::new(Code::NotFormatted, "the file is not formatted")
                .label(Span::at(text.floor_char_boundary(same)), "the layout first differs here");
            return Err(job.reject(error.help("run `pnetc fmt` on it")));
        }
        if self.check || (formatted == text && !is_standard_stream(path)) {
            return Ok(());
        }
        if job.source.flaw().is_some() && !is_standard_stream(path) {
            let error =
                Diagnostic::new(Code::Undecodable, "the file is left as it is, because its decoding was a guess");
            return Err(job.reject(
                error.help("save it as UTF-8 first; or check what `pnetc fmt - < FILE` prints, and keep that"),
            ));
        }
        job.write_as(path, Durability::OnlyCopy, |out| out.write_all(formatted.as_bytes()))
    }
}

fn refuse_other_formats(job: &mut Job) -> Result<(), Rejected> {
    let (kind, title) = match detect(&job.source).map_err(|foreign| job.reject(foreign))? {
        Format::Pnet => return Ok(()),
        Format::Pnml => ("XML".to_owned(), Format::Pnml.title()),
        other => (format!("a {} net", other.title()), "it"),
    };
    let error = Diagnostic::new(Code::Syntax, format!("`fmt` lays out `.pnet`, but this file is {kind}"));
    Err(job.reject(error.help(format!("`pnetc convert` turns {title} into `.pnet`"))))
}
