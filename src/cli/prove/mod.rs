//! `pnetc prove`.

use clap::Args;

use super::arguments::{Messages, NetFile};
use super::job::{Job, Status};

/// Decide a net's assertions
#[derive(Args)]
pub(super) struct Prove {
    #[command(flatten)]
    file: NetFile,
}

impl Prove {
    pub(super) fn run(self, messages: Messages) -> Status {
        Job::run(&self.file.path, None, messages, |job| job.read(&self.file).map(drop))
    }
}
