//! `pnetc serve`.

use clap::Args;

use super::arguments::{Messages, NetFile};
use super::job::{Job, Status};

/// Show a net in the browser, play it, and watch the CCS follow
#[derive(Args)]
pub(super) struct Serve {
    #[command(flatten)]
    file: NetFile,
}

impl Serve {
    pub(super) fn run(self, messages: Messages) -> Status {
        Job::run(&self.file.path, None, messages, |job| job.read(&self.file).map(drop))
    }
}
