//! The whole way from a net to a program.

use crate::backend::{Optimised, Program, check_copies};
use crate::budget::Budget;
use crate::ccs::{Process, encode, encode_cells};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::lts::explore;
use crate::net::{Net, check_memory};
use crate::optimise::{self, Parameters};
use crate::options::{Encoding, Options, Target};
use crate::reduce::TwoTauNet;
use crate::reduction::{plain, plain_at_a_glance, reduce_or_offer};

/// The optimiser is offered only if it was seen to work, and is not tried for that on a larger net.
const ELEMENTS_FOR_ADVICE: usize = 20_000;
/// The most that the optimiser was seen to need, beyond the net itself.
const OPTIMISER_BYTES_PER_ELEMENT: u64 = 320;

/// Reduces and encodes a net, and checks that the result suits the target.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let program = pnetc::compile(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
/// program.write(&mut std::io::stdout())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compile(net: Net, options: &Options, diagnostics: &mut Diagnostics) -> Result<Program, Rejected> {
    compile_within(net, options, &Budget::new(options.max_states), diagnostics)
}

pub(crate) fn compile_within(
    net: Net,
    options: &Options,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Rejected> {
    let may_advise = options.target != Target::Mcrl2 && !options.optimise && net.element_count() <= ELEMENTS_FOR_ADVICE;
    let spare = may_advise.then(|| net.clone());
    let program = translate(net, options, budget, diagnostics)?;
    program.advise(|| spare.is_some_and(|net| can_optimise(&net, options, budget)), diagnostics);
    Ok(program)
}

/// Compiles, and has no advice about the checker.
pub(crate) fn translate(
    mut net: Net,
    options: &Options,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Rejected> {
    // No process shows them, and in a huge net they are a tenth of the memory.
    net.positions = Default::default();
    let options = &options_for(&net, options).map_err(|conflict| diagnostics.reject(conflict))?;
    if options.optimise {
        let bytes = net.element_count() as u64 * OPTIMISER_BYTES_PER_ELEMENT;
        check_memory("to be optimised, the net", bytes).map_err(|refusal| diagnostics.reject(refusal))?;
    }
    let name = net.name.clone();
    match (options.optimise, options.target) {
        (false, _) if options.encoding == Encoding::Direct => Ok(Program::direct(&net, options)),
        (false, _) => encoded(net, options, budget, diagnostics),
        (true, Target::Mcrl2) => {
            let Parameters { counters, vocabulary, states } = optimise::to_parameters(net, options, budget);
            let how = Optimised::Parameters { count: counters.initial.len(), states };
            Ok(Program::of_counters(name, counters, vocabulary, options).optimised(how))
        }
        (true, _) => {
            let plain = plain(net.clone(), budget)
                .or_else(|refusal| optimise::state_machine(&net, options, budget).ok_or(refusal))
                .map_err(|refusal| diagnostics.reject(refusal))?;
            match optimise::to_processes(plain, options, budget) {
                Ok((process, states)) => {
                    let how = Optimised::Processes { count: process.main.len(), states };
                    let program = Program::of_process(name, process, options);
                    Ok(program.map_err(|refusal| diagnostics.reject(refusal))?.optimised(how))
                }
                Err(obstacle) => {
                    diagnostics.push(obstacle);
                    Ok(encoded(net, options, budget, diagnostics)?.optimised(Optimised::Tidied))
                }
            }
        }
    }
}

fn encoded(net: Net, options: &Options, budget: &Budget, diagnostics: &mut Diagnostics) -> Result<Program, Rejected> {
    let name = net.name.clone();
    let reduced = reduce_or_offer(net, options, budget, &|net| can_optimise(net, options, budget), diagnostics)?;
    let options = &Options { encoding: reduced.encoding(), ..*options };
    if options.target != Target::Mcrl2 && !options.static_row {
        check_copies(&reduced).map_err(|refusal| diagnostics.reject(refusal))?;
    }
    let process = to_process(reduced, options, budget).map_err(|refusal| diagnostics.reject(refusal))?;
    let process = if options.optimise { optimise::tidy(&process) } else { process };
    Program::of_process(name, process, options).map_err(|refusal| diagnostics.reject(refusal))
}

/// Whether asking for the optimiser would give a process that does not fork.
fn can_optimise(net: &Net, options: &Options, budget: &Budget) -> bool {
    let is_seen_to_work = || {
        net.element_count() <= ELEMENTS_FOR_ADVICE
            && plain_at_a_glance(net).is_some_and(|plain| optimise::has_processes(plain, options, budget))
    };
    !options.optimise && (options.target == Target::Mcrl2 || is_seen_to_work())
}

fn to_process(reduced: TwoTauNet, options: &Options, budget: &Budget) -> Result<Process, Diagnostic> {
    if !options.static_row {
        return Ok(encode(&reduced.without_name_table()));
    }
    let exploration = explore(reduced.as_net(), budget);
    match exploration.failure(reduced.as_net()) {
        Some(failure) => {
            Err(failure.note("a static row needs the bound of each place, which comes from exploring the reduced net"))
        }
        None => encode_cells(&reduced, &exploration.bounds),
    }
}

/// The options with the net's own encoding, if the two go together.
pub(crate) fn options_for(net: &Net, options: &Options) -> Result<Options, Diagnostic> {
    check_options(options)?;
    let asked = net.options(options);
    // The optimiser needs no encoding, so it does not mind that the net's own makes no CCS.
    let is_idle = options.optimise && options.target != Target::Mcrl2 && asked.encoding == Encoding::Direct;
    let options = if is_idle { Options { encoding: Encoding::Auto, ..asked } } else { asked };
    let blame = |conflict: Diagnostic| {
        let help = match options.static_row {
            true => "override it with `--encoding auto`, or leave out `--static`",
            false => "for CCS, pass `-O`, or override it with `--encoding auto`",
        };
        conflict.label(net.encoding.unwrap_or_default().1, "the net asks for it here").with_flag_help(help)
    };
    check_options(&options).map(|()| options).map_err(blame)
}

pub(crate) fn check_options(options: &Options) -> Result<(), Diagnostic> {
    let conflict = match options.target {
        _ if options.encoding != Encoding::Direct => return Ok(()),
        _ if options.static_row => "a static row".to_owned(),
        Target::Mcrl2 => return Ok(()),
        target => format!("the target `{}`", target.name()),
    };
    let error =
        Diagnostic::new(Code::Usage, format!("the encoding `direct` makes no CCS, so it cannot go with {conflict}"));
    Err(error
        .help("for CCS from any net, use the encoding `arbiter` or `rollback`")
        .with_flag_help("for CCS from any net, use `--encoding arbiter` or `--encoding rollback`"))
}
