//! A process as text for a checker.

mod advice;
mod balance;
mod copies;
mod cwb;
mod equations;
mod formulas;
mod header;
mod key;
mod mcrl2;
mod mcrl2_ccs;
mod names;
mod tables;

use std::io::{self, Write};

pub(crate) use copies::check_copies;
use formulas::Probe;
pub(crate) use formulas::{Formulas, Omission, report_omissions};
pub(crate) use header::Optimised;
pub(crate) use names::Names;
use names::Syntax;
use tables::Tables;

use crate::ccs::counters::Counters;
use crate::ccs::{Process, Vocabulary};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::net::Net;
use crate::options::{Encoding, Equivalence, Options, Target};
use crate::support::layout::Layout;
use crate::support::overlap;
use crate::support::symbols::Symbols;

const RULES_FOR_TWO_CORES: usize = 2_000;
/// Of 64 KiB each.
const CHUNKS_AHEAD: usize = 256;

/// A compiled net. Every check has passed, so writing it can fail only in the writer.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let program = pnetc::compile(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
/// program.write(&mut std::io::sink())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Program {
    net_name: String,
    options: Options,
    optimised: Option<Optimised>,
    body: Body,
    probes: Vec<Probe>,
}

enum Body {
    Cwb(Process),
    Mcrl2Ccs(Process),
    Mcrl2(Process, Counters),
    Direct(Vocabulary, Counters),
}

/// What a checker will execute.
pub(crate) enum Printed<'a> {
    Counters(&'a Counters, &'a Symbols),
    Process(&'a Process),
}

impl Program {
    pub(crate) fn of_process(net_name: String, process: Process, options: &Options) -> Result<Self, Diagnostic> {
        let body = match options.target {
            Target::Mcrl2 => Counters::of_process(&process).map(|counters| Body::Mcrl2(process, counters))?,
            Target::Mcrl2Ccs => Body::Mcrl2Ccs(process),
            Target::Cwb => Body::Cwb(process),
        };
        Ok(Program { net_name, options: *options, optimised: None, body, probes: Vec::new() })
    }

    pub(crate) fn direct(net: &Net, options: &Options) -> Self {
        let (counters, vocabulary) = Counters::of_net(net);
        Program::of_counters(net.name.clone(), counters, vocabulary, options)
    }

    pub(crate) fn of_counters(net_name: String, counters: Counters, vocabulary: Vocabulary, options: &Options) -> Self {
        Program {
            net_name,
            options: *options,
            optimised: None,
            body: Body::Direct(vocabulary, counters),
            probes: Vec::new(),
        }
    }

    pub(crate) fn optimised(self, how: Optimised) -> Self {
        Program { optimised: Some(how), ..self }
    }

    /// Says where the target's checker will struggle. It asks `can_optimise` only if that would help.
    pub(crate) fn advise(&self, can_optimise: impl FnOnce() -> bool, diagnostics: &mut Diagnostics) {
        match &self.body {
            Body::Mcrl2(_, counters) | Body::Direct(_, counters) => advice::many_summands(counters, diagnostics),
            Body::Mcrl2Ccs(process) => advice::fork_under_prefix(process, can_optimise, diagnostics),
            Body::Cwb(process) => advice::fork_on_cycle(process, can_optimise, diagnostics),
        }
    }

    /// What holds between the net and this program.
    pub(crate) fn promise(&self) -> Equivalence {
        match (self.optimised, self.options.encoding) {
            (None | Some(Optimised::Tidied), encoding) | (_, encoding @ Encoding::Direct) => encoding.promise(),
            _ => Equivalence::DivergencePreserving,
        }
    }

    pub(crate) fn printed(&self) -> Printed<'_> {
        match &self.body {
            Body::Mcrl2(process, counters) => Printed::Counters(counters, &process.vocabulary.symbols),
            Body::Direct(vocabulary, counters) => Printed::Counters(counters, &vocabulary.symbols),
            Body::Cwb(process) | Body::Mcrl2Ccs(process) => Printed::Process(process),
        }
    }

    /// The CCS, unless the program was made without any.
    pub(crate) fn process(&self) -> Option<&Process> {
        match &self.body {
            Body::Cwb(process) | Body::Mcrl2Ccs(process) | Body::Mcrl2(process, _) => Some(process),
            _ => None,
        }
    }

    /// Writes the text. The same net and options always give the same bytes.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// let program = pnetc::compile(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
    /// let mut text = Vec::new();
    /// program.write(&mut text)?;
    /// assert!(String::from_utf8(text)?.contains("act up;"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (vocabulary, mut names) = (self.vocabulary(), self.names());
        let counters = match &self.body {
            Body::Mcrl2(_, counters) | Body::Direct(_, counters) => counters,
            Body::Cwb(process) | Body::Mcrl2Ccs(process) => {
                return Layout::write(out, |layout| {
                    header::write(layout, self, vocabulary, &names);
                    match self.body {
                        Body::Cwb(_) => cwb::write(layout, process, &names),
                        _ => mcrl2_ccs::write(layout, process, &mut names),
                    }
                });
            }
        };
        let tables = &Tables::new(counters, &mut names);
        let comments = |out: &mut dyn Write| {
            Layout::write(out, |layout| {
                header::write(layout, self, vocabulary, &names);
                match self.process() {
                    Some(process) => cwb::write_as_comment(layout, process, &names),
                    None => key::write(layout, vocabulary, &names),
                }
            })
        };
        let probes = &self.probes;
        let process = |out: &mut dyn Write| {
            Layout::write(out, |layout| mcrl2::write(layout, counters, tables, probes, vocabulary, &names))
        };
        if counters.labels.len() < RULES_FOR_TWO_CORES {
            return comments(out).and_then(|()| process(out));
        }
        overlap::write_both(out, CHUNKS_AHEAD, comments, process)
    }

    fn vocabulary(&self) -> &Vocabulary {
        match &self.body {
            Body::Cwb(process) | Body::Mcrl2Ccs(process) | Body::Mcrl2(process, _) => &process.vocabulary,
            Body::Direct(vocabulary, _) => vocabulary,
        }
    }

    fn names(&self) -> Names {
        Names::new(if self.options.target == Target::Cwb { Syntax::Cwb } else { Syntax::Mcrl2 }, self.vocabulary())
    }
}
