//! Class violations: why the standard encoding cannot take a cluster, and what to do about it.

use foldhash::HashSet;

use super::Spelling;
use super::clusters::Clusters;
use super::costs::Costs;
use crate::classify::{Overlap, Postsets, weighted_input};
use crate::diagnostic::{Code, Diagnostics};
use crate::net::{Net, PlaceId, TransitionId};
use crate::options::Options;
use crate::support::text::{counted, list};

/// One error for each offending cluster.
pub(super) fn report(
    net: &Net,
    postsets: &Postsets,
    clusters: &Clusters,
    costs: &Costs,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    for cluster in clusters.misfits.keys() {
        let misfits = &clusters.misfits[cluster];
        // A weight also parts a place from its twins, so it may be the cause of every other misfit.
        let weighted =
            misfits.iter().find_map(|&misfit| Some((Code::InputWeight, misfit, weighted_input(net, misfit)?)));
        let overlap = || Some((Code::Overlap, misfits[0], Overlap::at(net, postsets, misfits[0])?.witness(net)));
        let Some((code, blamed, witness)) = weighted.or_else(overlap) else { continue };
        diagnostics.report(code, witness.labels[0].0, |code| {
            let repair = witness.repair;
            let help = |spelling| format!("{repair}, or {}", costs.ways_out(cluster, options, spelling));
            let error = Spelling::help(witness.into_diagnostic(code, ""), help).note(match code {
                Code::InputWeight => "the standard encoding can take only one token from each input",
                _ => "the standard encoding needs competing transitions to have the same inputs (group choice)",
            });
            if misfits.len() == 1 {
                return error;
            }
            let others =
                misfits.iter().filter(|&&misfit| misfit != blamed).map(|&misfit| net.describe_transition(misfit));
            let count = counted(misfits.len() - 1, "more transition");
            error.note(format!("the same holds back {count} in this cluster: {}", list(others, "and", 3)))
        });
    }
}

/// The input arcs of the transitions that the standard encoding cannot take.
pub(crate) fn misfit_arcs(net: &Net) -> HashSet<(PlaceId, TransitionId)> {
    let clusters = Clusters::offending(net, &Postsets::new(net));
    let misfits = clusters.misfits.items().iter();
    misfits.flat_map(|&misfit| net.inputs[misfit].iter().map(move |arc| (arc.place, misfit))).collect()
}
