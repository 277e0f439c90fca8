//! `pnetc explore`.

mod report;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::arguments::{Messages, NetFile, StateLimit};
use super::extensions::check_extension;
use super::input::is_standard_stream;
use super::job::{Job, Status};
use super::progress::with_progress;
use crate::backend::Names;
use crate::classify::with_implied_final;
use crate::diagnostic::{Code, Diagnostic};
use crate::lts::{self, Alphabet, Lts, aut};
use crate::net::{Label, Net};

/// Find a net's reachable markings, its bound and its deadlocks
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc explore philosophers.pnet -D N=10
  pnetc explore order.pnet -o order.aut --json")]
pub(super) struct Explore {
    /// Also write the state space, in the Aldebaran format
    #[arg(short, long, value_name = "OUT.aut")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limit: StateLimit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    file: NetFile,
}

impl Explore {
    pub(super) fn run(self, messages: Messages) -> Status {
        let output = self.output.as_deref();
        let lts_takes_stdout = output.is_some_and(is_standard_stream);
        Job::run(&self.file.path, output, messages, |job| {
            if lts_takes_stdout && self.json {
                return Err(job.reject(Diagnostic::new(Code::Usage, "`--json` and `-o -` both need standard output")));
            }
            check_extension(job, output, &["aut"], false)?;
            let net = with_implied_final(job.read(&self.file)?);
            job.show_diagnostics();
            let mut alphabet = Alphabet::default();
            let (found, lts) = with_progress(self.limit.max_states, |budget| match output {
                Some(_) => lts::explore_with_edges(&net, &mut alphabet, budget),
                None => (lts::explore(&net, budget), Lts::default()),
            });
            match found.failure(&net) {
                Some(failure) => job.diagnostics.push(failure),
                None if output.is_some() => job.write(output, |out| write_aut(&net, &lts, alphabet, out))?,
                None => {}
            }
            match self.json {
                _ if lts_takes_stdout => Ok(()),
                true => job.print(&format!("{}\n", report::json(&net, &found))),
                false => job.write(None, |out| report::write_text(&net, &found, out)),
            }
        })
    }
}

fn write_aut(net: &Net, lts: &Lts, mut alphabet: Alphabet, out: &mut dyn Write) -> io::Result<()> {
    let labels = net.labels();
    let names = Names::for_aut(net);
    let all = labels.iter().map(|&label| Label::Visible(label)).chain([Label::Silent]);
    let by_action: foldhash::HashMap<_, _> =
        all.map(|label| (alphabet.action(label, &net.symbols), names.label(label))).collect();
    aut::write(lts, |action| by_action[&action], out)
}
