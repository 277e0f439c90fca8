//! The limit on parallel copies, for the targets that write every copy out.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::net::{Net, PlaceId};
use crate::reduce::TwoTauNet;
use crate::source::Span;
use crate::support::text::grouped;

pub(crate) fn check_copies(net: &TwoTauNet) -> Result<(), Diagnostic> {
    let net = net.as_net();
    let consumers = net.consumers();
    let tokens = net.places.iter_enumerated().map(|(id, place)| (id, place.tokens, place.origin.span));
    let outputs = net.outputs.items().iter().map(|arc| (arc.place, arc.weight, arc.span));
    let mut in_all = 0;
    // A token in a place that feeds nothing is `0`, and is not written.
    for (place, count, span) in tokens.chain(outputs).filter(|&(place, _, _)| !consumers[place].is_empty()) {
        in_all += u64::from(count);
        if count > limits::COPIES {
            return Err(refusal(net, place, count, span, &format!("{} for one count", grouped(limits::COPIES))));
        }
        if in_all > limits::COPIES_IN_ALL {
            return Err(refusal(net, place, count, span, &format!("{} in all", grouped(limits::COPIES_IN_ALL))));
        }
    }
    Ok(())
}

fn refusal(net: &Net, place: PlaceId, count: u32, span: Span, limit: &str) -> Diagnostic {
    let message =
        format!("{} parallel copies of {} would pass the limit of {limit}", grouped(count), net.describe_place(place));
    Diagnostic::new(Code::TooManyCopies, message)
        .label(span, "each token is written out as a process")
        .help("use the target `mcrl2`, which counts the copies in a number")
        .with_flag_help("use `--to mcrl2`, which counts the copies in a number")
}
