//! The work on one file: its source, its diagnostics, and the exit code that they add up to.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anstream::AutoStream;
use clap::ColorChoice;

use super::arguments::{Messages, NetFile, Reduction};
use super::input;
use super::output::{self, Durability};
use crate::classify::with_implied_final;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::net::Net;
use crate::options::Encoding;
use crate::read::read;
use crate::reduction::reduce;
use crate::source::Source;
use crate::support::text::printable;

/// From the least to the most urgent. A run ends with the most urgent that it has met.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Done,
    NoAnswer,
    InputAtFault,
    Trouble,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(match status {
            Status::Done => 0,
            Status::InputAtFault => 1,
            Status::Trouble => 2,
            Status::NoAnswer => 3,
        })
    }
}

pub(super) struct Job {
    pub(super) source: Source,
    pub(super) diagnostics: Diagnostics,
    messages: Messages,
    status: Status,
}

impl Job {
    /// Runs `work` on the file at `input`, unless that cannot be read or is also the `output`.
    pub(super) fn run(
        input: &Path,
        output: Option<&Path>,
        messages: Messages,
        work: impl FnOnce(&mut Job) -> Result<(), Rejected>,
    ) -> Status {
        let mut job = Job::new(&input::display_name(input), messages);
        if output.is_some_and(|output| output::would_overwrite(output, input)) {
            let error = Diagnostic::new(Code::Usage, "the output would overwrite the input");
            job.diagnostics.push(error.help("give `-o` another file"));
        } else if job.load(input).is_ok() {
            // A rejection has left its reasons in the diagnostics.
            _ = work(&mut job);
        }
        job.finish()
    }

    /// For messages about `name`, which is not read.
    pub(super) fn new(name: &str, messages: Messages) -> Self {
        Job {
            source: Source::verbatim(name, String::new()),
            diagnostics: Diagnostics::default(),
            messages,
            status: Status::Done,
        }
    }

    pub(super) fn load(&mut self, path: &Path) -> Result<(), Rejected> {
        self.source =
            input::load(path).map_err(|error| self.trouble(&format!("read `{}`", self.source.name()), &error))?;
        Ok(())
    }

    pub(super) fn read(&mut self, file: &NetFile) -> Result<Net, Rejected> {
        read(&self.source, &file.reading.options(), &mut self.diagnostics)
    }

    /// With its final markings stated, and reduced if an encoding is named that reduces.
    pub(super) fn reduced(&mut self, net: Net, reduction: &Reduction) -> Result<Net, Rejected> {
        let net = with_implied_final(net);
        match reduction.encoding {
            None | Some(Encoding::Direct) => Ok(net),
            Some(_) => Ok(reduce(net, &reduction.options(), &mut self.diagnostics)?.into_net()),
        }
    }

    pub(super) fn reject(&mut self, error: Diagnostic) -> Rejected {
        self.diagnostics.reject(error)
    }

    /// For a fault that the result itself shows.
    pub(super) fn blame_input(&mut self) {
        self.status = self.status.max(Status::InputAtFault);
    }

    pub(super) fn leave_unanswered(&mut self) {
        self.status = self.status.max(Status::NoAnswer);
    }

    pub(super) fn print(&mut self, text: &str) -> Result<(), Rejected> {
        self.write(None, |out| out.write_all(text.as_bytes()))
    }

    /// To standard output unless there is a `path`.
    pub(super) fn write(
        &mut self,
        path: Option<&Path>,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Rejected> {
        self.write_as(path.unwrap_or(Path::new("-")), Durability::Derived, content)
    }

    pub(super) fn write_as(
        &mut self,
        path: &Path,
        durability: Durability,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Rejected> {
        self.show_diagnostics();
        output::write(path, durability, content).map_err(|error| match input::is_standard_stream(path) {
            true => self.trouble("write to standard output", &error),
            false => self.trouble(&format!("write `{}`", path.display()), &error),
        })
    }

    pub(super) fn trouble(&mut self, attempt: &str, error: &dyn std::error::Error) -> Rejected {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        self.reject(Diagnostic::new(Code::FileAccess, printable(&format!("cannot {attempt}: {reason}"))))
    }

    pub(super) fn show_diagnostics(&mut self) {
        let diagnostics = std::mem::take(&mut self.diagnostics);
        self.status = self.status.max(show(&diagnostics, &self.source, self.messages));
    }

    /// For diagnostics that point into another text than the file's.
    pub(super) fn show_about(&mut self, source: &Source, diagnostics: &Diagnostics) {
        self.show_diagnostics();
        self.status = self.status.max(show(diagnostics, source, self.messages));
    }

    pub(super) fn finish(mut self) -> Status {
        self.show_diagnostics();
        self.status
    }
}

/// Prints the diagnostics, and returns what they add up to.
fn show(diagnostics: &Diagnostics, source: &Source, messages: Messages) -> Status {
    let colour = match messages.color {
        ColorChoice::Auto => anstream::ColorChoice::Auto,
        ColorChoice::Always => anstream::ColorChoice::Always,
        ColorChoice::Never => anstream::ColorChoice::Never,
    };
    let text = diagnostics.render_for_command_line(source, messages.message_format);
    let text = match AutoStream::new(io::stderr(), colour).current_choice() {
        anstream::ColorChoice::Never => anstream::adapter::strip_str(&text).to_string(),
        _ => text,
    };
    // There is nowhere left to say that standard error is closed.
    _ = AutoStream::always(io::stderr()).write_all(text.as_bytes());
    let statuses = diagnostics.error_codes().map(|code| match code {
        Code::FileAccess | Code::Usage => Status::Trouble,
        Code::Unbounded | Code::TooManyStates => Status::NoAnswer,
        _ => Status::InputAtFault,
    });
    statuses.max().unwrap_or_default()
}
