//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, value_parser};

use crate::diagnostic::MessageFormat;
use crate::limits;
use crate::options::{Encoding, Options, Target};
use crate::read::ReadOptions;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Messages")]
pub(super) struct Messages {
    /// How diagnostics look
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    #[arg(value_parser = one_of(&MessageFormat::ALL, MessageFormat::name))]
    pub(super) message_format: MessageFormat,
    /// When to colour diagnostics; `auto` honours NO_COLOR and pipes
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub(super) color: ColorChoice,
}

#[derive(Args)]
pub(super) struct NetFile {
    /// A .pnet or PNML file, or - for standard input
    #[arg(value_name = "NET")]
    pub(super) path: PathBuf,
    #[command(flatten)]
    pub(super) reading: Reading,
}

#[derive(Args)]
pub(super) struct Reading {
    /// Make the labels that match silent; * and ? are wildcards; repeatable
    #[arg(long, value_name = "PATTERN", help_heading = READING)]
    hide: Vec<String>,
    /// Set a place's initial tokens, 1 by default; repeatable
    #[arg(long, value_name = "PLACE[=N]", value_parser = parse_mark, help_heading = READING)]
    mark: Vec<(String, u32)>,
    /// Override a constant; repeatable
    #[arg(short = 'D', value_name = "NAME=N", value_parser = parse_constant, help_heading = READING)]
    constants: Vec<(String, i64)>,
    /// Pick one of several nets in a PNML file
    #[arg(long, value_name = "ID", help_heading = READING)]
    net: Option<String>,
}

const READING: &str = "Reading the net";

impl Reading {
    pub(super) fn options(&self) -> ReadOptions {
        let Reading { hide, mark, constants, net } = self;
        ReadOptions { hide: hide.clone(), mark: mark.clone(), constants: constants.clone(), net: net.clone() }
    }
}

#[derive(Args)]
pub(super) struct Reduction {
    /// How to rebuild transitions that CCS cannot express [default: the net's own, else standard]
    #[arg(long, value_name = "E", value_parser = one_of(&Encoding::CHOICES, Encoding::name))]
    pub(super) encoding: Option<Encoding>,
    /// The most states that one arbiter may have
    #[arg(long, value_name = "N", default_value_t = limits::ARBITER_STATES)]
    max_arbiter: u32,
}

impl Reduction {
    pub(super) fn options(&self) -> Options {
        Options {
            encoding: self.encoding.unwrap_or_default(),
            overrides_net: self.encoding.is_some(),
            max_arbiter: self.max_arbiter,
            ..Options::default()
        }
    }
}

#[derive(Args)]
pub(super) struct StateLimit {
    /// The most states to explore [default: 10 million, or 4 GiB of them]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..).map(|n| n.try_into().unwrap_or(u32::MAX)))]
    pub(super) max_states: Option<u32>,
}

#[derive(Args)]
pub(super) struct Encoder {
    #[command(flatten)]
    reduction: Reduction,
    /// Make a fixed row of processes, which the Workbench needs; the net must be bounded
    #[arg(long = "static")]
    static_row: bool,
    /// Print the process that a person would have written: one for each thread of the net
    #[arg(short = 'O', long, alias = "optimize")]
    optimise: bool,
    #[command(flatten)]
    limit: StateLimit,
}

impl Encoder {
    pub(super) fn options(&self, target: Target) -> Options {
        Options {
            target,
            static_row: self.static_row,
            optimise: self.optimise,
            max_states: self.limit.max_states,
            ..self.reduction.options()
        }
    }
}

/// Parses a value by its name, without tying the library's enums to clap.
pub(super) fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&value| name(value)))
        .try_map(move |chosen| all.iter().copied().find(|&value| name(value) == chosen).ok_or("unknown value"))
}

pub(super) fn has_extension(path: Option<&Path>, extensions: &[&str]) -> bool {
    path.and_then(Path::extension)
        .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

fn parse_mark(text: &str) -> Result<(String, u32), &'static str> {
    let Some((place, tokens)) = text.rsplit_once('=') else { return Ok((text.to_owned(), 1)) };
    let tokens = tokens.trim().parse().map_err(|_| "after the last `=` must come a number from 0 to 4,294,967,295")?;
    Ok((place.to_owned(), tokens))
}

fn parse_constant(text: &str) -> Result<(String, i64), &'static str> {
    let parsed =
        text.split_once('=').and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    parsed.ok_or("expected a name and a whole number, as in `-D N=10`")
}
