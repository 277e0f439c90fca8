//! The command line: a file for each command. Only this module touches files and terminals.
#![allow(clippy::disallowed_methods)]

mod arguments;
mod check;
mod claims;
mod classify;
mod compile;
mod completions;
mod convert;
mod draw;
mod explain;
mod explore;
mod extensions;
mod fmt;
mod formula_files;
mod input;
mod interrupt;
mod job;
mod lsp;
mod output;
mod progress;
mod prove;
mod serve;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use arguments::Messages;

/// A compiler from Petri nets to CCS, for mCRL2 and the Concurrency Workbench
#[derive(Parser)]
#[command(name = "pnetc", version, max_term_width = 100, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    messages: Messages,
}

const EXAMPLES: &str = "\
Examples:
  pnetc compile order.pnet -o order.mcrl2      Input for mCRL2
  pnetc compile mined.pnml --encoding direct   Any net, for mCRL2
  pnetc compile order.pnet --to cwb --static   CCS that the Workbench can finish
  pnetc verify order.pnet                      Check the translation
  pnetc explain E0301                          What an error means

Exit codes: 0 done, 1 the input is at fault, 2 wrong usage or file trouble, 3 no answer";

#[derive(Subcommand)]
enum Command {
    Compile(compile::Compile),
    Check(check::Check),
    Classify(classify::Classify),
    Convert(convert::Convert),
    Explore(explore::Explore),
    Verify(verify::Verify),
    Prove(prove::Prove),
    Serve(serve::Serve),
    Draw(draw::Draw),
    Fmt(fmt::Fmt),
    Lsp(lsp::Lsp),
    Explain(explain::Explain),
    Completions(completions::Completions),
}

/// Runs the command that the process was started with. It is the binary's, and no part of the API.
pub fn run() -> ExitCode {
    crate::support::memory::keep_freed_blocks();
    let CommandLine { command, messages } = CommandLine::parse();
    let status = match command {
        Command::Compile(command) => command.run(messages),
        Command::Check(command) => command.run(messages),
        Command::Classify(command) => command.run(messages),
        Command::Convert(command) => command.run(messages),
        Command::Explore(command) => command.run(messages),
        Command::Verify(command) => command.run(messages),
        Command::Prove(command) => command.run(messages),
        Command::Serve(command) => command.run(messages),
        Command::Draw(command) => command.run(messages),
        Command::Fmt(command) => command.run(messages),
        Command::Lsp(command) => command.run(messages),
        Command::Explain(command) => command.run(messages),
        Command::Completions(command) => command.run(messages),
    };
    status.into()
}
