//! `pnetc lsp`.

use std::io::{self, BufReader};

use clap::Args;

use super::arguments::Messages;
use super::job::{Job, Status};
use crate::lsp::{Ending, serve};

/// Run the language server on standard input and output
#[derive(Args)]
pub(super) struct Lsp {
    /// Many editors pass this. It is the only way that the server talks.
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub(super) fn run(self, messages: Messages) -> Status {
        let mut job = Job::new("<stdin>", messages);
        match serve(BufReader::new(io::stdin()), io::stdout().lock()) {
            Ok(Ending::AfterShutdown) => {}
            Ok(Ending::Abrupt) => job.blame_input(),
            Err(error) => _ = job.trouble("talk to the editor", &error),
        }
        job.finish()
    }
}
