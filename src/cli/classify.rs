//! `pnetc classify`.

use std::fmt::Write;

use clap::Args;
use serde_json::{Map, json};

use super::arguments::{Messages, NetFile};
use super::job::{Job, Status};
use crate::classify::{Classifier, Witness};
use crate::net::{Class, Net};
use crate::options::{Encoding, Options};
use crate::read::read_despite_assertions;
use crate::reduce::Costs;
use crate::reduction::plain_at_a_glance;
use crate::source::Source;
use crate::support::text::{counted, grouped, quote};

/// Show a net's sizes and classes, and the encodings that apply to it
#[derive(Args)]
#[command(after_help = "\
Examples:
  pnetc classify order.pnet
  pnetc classify mined.pnml --json")]
pub(super) struct Classify {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    file: NetFile,
}

impl Classify {
    pub(super) fn run(self, messages: Messages) -> Status {
        Job::run(&self.file.path, None, messages, |job| {
            // Whoever has failed an assertion wants to see this most.
            let net = read_despite_assertions(&job.source, &self.file.reading.options(), &mut job.diagnostics)?;
            let report = Report::of(&net, &job.source);
            let text = if self.json { report.json() } else { report.text() };
            job.print(&text)
        })
    }
}

struct Report<'a> {
    net: &'a Net,
    source: &'a Source,
    silent: usize,
    classes: [(Class, Option<Witness>); Class::ALL.len()],
    /// `None` if the net cannot be made plain.
    costs: Option<Costs>,
}

impl<'a> Report<'a> {
    fn of(net: &'a Net, source: &'a Source) -> Self {
        let classifier = Classifier::new(net);
        let silent = net.transitions.indices().filter(|&transition| net.is_silent(transition)).count();
        Report {
            net,
            source,
            silent,
            classes: Class::ALL.map(|class| (class, classifier.witness(class))),
            costs: if net.is_plain() { Some(Costs::of(net)) } else { plain_at_a_glance(net).as_ref().map(Costs::of) },
        }
    }

    fn applies(&self, encoding: Encoding) -> bool {
        match &self.costs {
            _ if encoding == Encoding::Standard && !self.net.is_plain() => false,
            Some(costs) => costs.allows(encoding, &Options::default()),
            None => encoding == Encoding::Direct,
        }
    }

    fn text(&self) -> String {
        let net = self.net;
        let (places, transitions) =
            (counted(net.place_count(), "place"), counted(net.transition_count(), "transition"));
        let (arcs, tokens) = (counted(net.arc_count(), "arc"), counted(net.token_count(), "token"));
        let mut text = format!(
            "{}: {places}, {transitions} ({} silent), {arcs}, {tokens}\n",
            quote(&net.name),
            grouped(self.silent)
        );
        text.push_str("\nclasses\n");
        for (class, witness) in &self.classes {
            let reason =
                witness.as_ref().map(|witness| format!("{}: {}", self.source.locate(witness.offset()), witness.reason));
            write_row(&mut text, class.name(), witness.is_none(), &reason.unwrap_or_default());
        }
        text.push_str("\nencodings\n");
        for encoding in Encoding::ALL {
            let remark = match (encoding, self.costs.as_ref().and_then(Costs::largest_arbiter)) {
                (Encoding::Direct, _) => "for the target `mcrl2`".to_owned(),
                (Encoding::Standard, None) if net.is_plain() => String::new(),
                (_, None) if net.is_plain() => "the same as `standard` here".to_owned(),
                (Encoding::Standard, _) => "`pnetc check` shows the arcs to blame".to_owned(),
                _ if self.costs.is_none() => "no small bound was found for the inhibitor and reset arcs".to_owned(),
                (_, None) => String::new(),
                (Encoding::Arbiter, Some(states)) => format!("the largest arbiter needs {states}"),
                _ if self.applies(encoding) => "adds silent loops".to_owned(),
                _ => "the weights are too large".to_owned(),
            };
            write_row(&mut text, encoding.name(), self.applies(encoding), &remark);
        }
        text
    }

    fn json(&self) -> String {
        let classes = self.classes.iter().filter(|(_, witness)| witness.is_none()).map(|(class, _)| class.name());
        let reasons = self.classes.iter().filter_map(|(class, witness)| {
            let witness = witness.as_ref()?;
            let position = self.source.position(witness.offset());
            Some((
                class.name().to_owned(),
                json!({ "message": witness.reason, "line": position.line, "column": position.column }),
            ))
        });
        let encodings = Encoding::ALL.into_iter().filter(|&encoding| self.applies(encoding)).map(Encoding::name);
        let object = json!({
            "places": self.net.place_count(),
            "transitions": self.net.transition_count(),
            "silent": self.silent,
            "arcs": self.net.arc_count(),
            "tokens": self.net.token_count(),
            "classes": classes.collect::<Vec<_>>(),
            "encodings": encodings.collect::<Vec<_>>(),
            "reasons": reasons.collect::<Map<_, _>>(),
        });
        format!("{object}\n")
    }
}

fn write_row(text: &mut String, name: &str, holds: bool, remark: &str) {
    let row = format!("  {name:<14}{:<5}{remark}", if holds { "yes" } else { "no" });
    _ = writeln!(text, "{}", row.trim_end());
}
