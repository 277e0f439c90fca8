//! The whole way from a net to a program.

use crate::backend::{Program, check_copies};
use crate::budget::Budget;
use crate::ccs::{Process, encode, encode_cells};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::lts::explore;
use crate::net::Net;
use crate::options::{Encoding, Options, Target};
use crate::reduce::TwoTauNet;
use crate::reduction::reduce_within;

/// Reduces and encodes a net, and checks that the result suits the target.
pub fn compile(net: Net, options: &Options, diagnostics: &mut Diagnostics) -> Result<Program, Rejected> {
    compile_within(net, options, &Budget::new(options.max_states), diagnostics)
}

pub(crate) fn compile_within(
    net: Net,
    options: &Options,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Rejected> {
    let program = translate(net, options, budget, diagnostics)?;
    program.advise(|| false, diagnostics);
    Ok(program)
}

/// Compiles, and has no advice about the checker.
pub(crate) fn translate(
    net: Net,
    options: &Options,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Rejected> {
    let options = &options_for(&net, options).map_err(|conflict| diagnostics.reject(conflict))?;
    if options.encoding == Encoding::Direct {
        return Ok(Program::direct(&net, options));
    }
    let name = net.name.clone();
    let reduced = reduce_within(net, options, budget, diagnostics)?;
    let options = &Options { encoding: reduced.encoding(), ..*options };
    if options.target != Target::Mcrl2 && !options.static_row {
        check_copies(&reduced).map_err(|refusal| diagnostics.reject(refusal))?;
    }
    let program = to_process(reduced, options, budget).and_then(|process| Program::of_process(name, process, options));
    program.map_err(|refusal| diagnostics.reject(refusal))
}

fn to_process(reduced: TwoTauNet, options: &Options, budget: &Budget) -> Result<Process, Diagnostic> {
    if !options.static_row {
        return Ok(encode(&reduced));
    }
    let exploration = explore(reduced.as_net(), budget);
    match exploration.failure(reduced.as_net()) {
        Some(failure) => Err(failure.note("`--static` explores the reduced net to find the bound of each place")),
        None => encode_cells(&reduced, &exploration.bounds),
    }
}

/// The options with the net's own encoding, if the two go together.
pub(crate) fn options_for(net: &Net, options: &Options) -> Result<Options, Diagnostic> {
    check_options(options)?;
    let options = net.options(options);
    let blame = |conflict: Diagnostic| conflict.label(net.encoding.unwrap_or_default().1, "the net asks for it here");
    check_options(&options).map(|()| options).map_err(blame)
}

pub(crate) fn check_options(options: &Options) -> Result<(), Diagnostic> {
    let conflict = match options.target {
        _ if options.encoding != Encoding::Direct => return Ok(()),
        _ if options.static_row => "`--static`".to_owned(),
        Target::Mcrl2 => return Ok(()),
        target => format!("the target `{}`", target.name()),
    };
    let error =
        Diagnostic::new(Code::Usage, format!("`--encoding direct` makes no CCS, so it cannot go with {conflict}"));
    Err(error.help("for CCS from any net, use `--encoding arbiter` or `--encoding rollback`"))
}
