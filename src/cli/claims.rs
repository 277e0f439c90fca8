//! `--assert`, for the commands that take claims.

use std::borrow::Cow;

use clap::Args;

use super::job::Job;
use crate::diagnostic::{Diagnostics, Rejected};
use crate::net::Net;
use crate::net::claim::Assertion;
use crate::pnet::ClaimReader;
use crate::prove::{default_assertions, hidden_labels};
use crate::source::Source;

#[derive(Args)]
pub(super) struct Claims {
    /// Take this claim in place of the file's assertions; repeatable
    #[arg(long = "assert", value_name = "CLAIM")]
    texts: Vec<String>,
}

impl Claims {
    pub(super) fn are_given(&self) -> bool {
        !self.texts.is_empty()
    }

    /// Those given, or else the file's, or else the usual ones. The net must state its final markings.
    pub(super) fn of<'n>(&self, net: &'n Net, job: &mut Job) -> Result<Cow<'n, [Assertion]>, Rejected> {
        let assertions: Cow<'_, [Assertion]> = match &net.assertions[..] {
            _ if self.are_given() => self.read(net, job)?.into(),
            [] => default_assertions(net).into(),
            own => own.into(),
        };
        hidden_labels(net, &assertions, &mut job.diagnostics);
        Ok(assertions)
    }

    fn read(&self, net: &Net, job: &mut Job) -> Result<Vec<Assertion>, Rejected> {
        let reader = ClaimReader::new(net);
        let read = |(text, number): (&String, usize)| {
            let name = if self.texts.len() == 1 { "<--assert>".to_owned() } else { format!("<--assert {number}>") };
            let (source, mut diagnostics) = (Source::verbatim(name, text.clone()), Diagnostics::default());
            let assertion = reader.read(&source, net, &mut diagnostics);
            job.show_about(&source, &diagnostics);
            assertion
        };
        // Every faulty claim gets its message before the first one stops the run.
        let results: Vec<_> = self.texts.iter().zip(1..).map(read).collect();
        results.into_iter().collect()
    }
}
