//! Runs the installed mCRL2 tools in a temporary folder, within a budget.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::text::{abridge, printable};

pub(super) struct Tools<'a> {
    folder: TempDir,
    pub(super) budget: &'a Budget,
}

pub(super) enum Stop {
    Limit(Limit),
    Trouble(Diagnostic),
}

pub(super) struct Printed {
    pub(super) output: String,
    pub(super) log: String,
}

impl<'a> Tools<'a> {
    pub(super) fn new(budget: &'a Budget) -> Result<Self, Stop> {
        Ok(Tools { folder: tempfile::Builder::new().prefix("pnetc-").tempdir()?, budget })
    }

    pub(super) fn save(&self, name: &str, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Stop> {
        let mut file = BufWriter::new(File::create(self.folder.path().join(name))?);
        Ok(content(&mut file).and_then(|()| file.flush())?)
    }

    /// Every argument is our own: nothing that a user wrote reaches a command line.
    pub(super) fn run(&self, tool: &str, arguments: &[&str]) -> Result<Printed, Stop> {
        self.budget.check().map_err(Stop::Limit)?;
        // Files, because a full pipe would stall the tool.
        let paths = ["output", "log"].map(|name| self.folder.path().join(name));
        let mut command = Command::new(tool);
        command.args(arguments).current_dir(&self.folder).stdin(Stdio::null());
        let child = command.stdout(File::create(&paths[0])?).stderr(File::create(&paths[1])?).spawn();
        let status = self.wait(child.map_err(|error| not_started(tool, &error))?)?;
        let [output, log] = paths.map(|path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()));
        let printed = Printed { output: output?, log: log? };
        if status.success() {
            return Ok(printed);
        }
        // Ctrl-C reaches the tool too.
        self.budget.check().map_err(Stop::Limit)?;
        match ["bad_alloc", "table full", "memory"].iter().any(|sign| printed.log.contains(sign)) {
            true => Err(Stop::Limit(Limit::Memory)),
            false => Err(printed.surprise(&format!("`{tool}` failed ({status})"))),
        }
    }

    fn wait(&self, mut child: std::process::Child) -> Result<ExitStatus, Stop> {
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            if let Err(limit) = self.budget.check() {
                child.kill().and_then(|()| child.wait())?;
                return Err(Stop::Limit(limit));
            }
            thread::sleep(Duration::from_millis(3));
        }
    }
}

impl Printed {
    pub(super) fn surprise(&self, message: &str) -> Stop {
        let last_words = self.log.lines().chain(self.output.lines()).rfind(|line| !line.trim().is_empty());
        let notes = last_words.iter().map(|line| format!("it said: {}", abridge(line.trim(), 300)));
        Stop::Trouble(notes.fold(Diagnostic::new(Code::FileAccess, message), Diagnostic::note))
    }
}

fn not_started(tool: &str, error: &io::Error) -> Stop {
    let reason = if error.kind() == ErrorKind::NotFound { "it is not on the path".into() } else { error.to_string() };
    let error = Diagnostic::new(Code::FileAccess, format!("cannot run mCRL2's `{tool}`: {reason}"));
    let system = if tool.contains("symbolic") || tool == "lpsreach" { ", for Linux or macOS," } else { "" };
    Stop::Trouble(error.help(format!(
        "install mCRL2 202507 or later{system} from https://www.mcrl2.org and put its `bin` folder on the path, \
         or leave out `--engine`"
    )))
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Stop::Trouble(Diagnostic::new(Code::FileAccess, printable(&format!("cannot use a temporary folder: {error}"))))
    }
}
