//! The whole way from a net to a two-tau net: the choice of encoding, and the bounds that it needs.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::lts::{Stop, explore};
use crate::net::{Arc, ArcKind, Net, PlaceId};
use crate::options::{Encoding, Options};
use crate::reduce::{Costs, PlaceBounds, Spelling, TwoTauNet, make_plain, rebuild};
use crate::support::text::counted;

/// Advice is worth a short search only.
const STATES_FOR_ADVICE: u32 = 200_000;
const BYTES_FOR_ADVICE: u64 = 100 << 20;

/// Joins twin places as the paper does, and deals with what still does not fit by `options.encoding`.
///
/// [`Encoding::Direct`] has no reduction, and is an error here.
///
/// ```
/// let net: pnetc::Net = "place a = 1, b = 1; transition t: a, b -> ;".parse()?;
/// let reduced = pnetc::reduce(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
/// assert_eq!(reduced.as_net().transition_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reduce(net: Net, options: &Options, diagnostics: &mut Diagnostics) -> Result<TwoTauNet, Rejected> {
    reduce_within(net, options, &Budget::new(options.max_states), diagnostics)
}

pub(crate) fn reduce_within(
    net: Net,
    options: &Options,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<TwoTauNet, Rejected> {
    reduce_or_offer(net, options, budget, &|_| false, diagnostics)
}

/// For a caller that has an optimiser. A refusal offers it if `can_optimise` says so.
pub(crate) fn reduce_or_offer(
    mut net: Net,
    options: &Options,
    budget: &Budget,
    can_optimise: &dyn Fn(&Net) -> bool,
    diagnostics: &mut Diagnostics,
) -> Result<TwoTauNet, Rejected> {
    let (mut options, was_plain) = (net.options(options), net.is_plain());
    match options.encoding {
        Encoding::Standard if !was_plain => {
            diagnostics.guard(|diagnostics| refuse_extended_arcs(&net, can_optimise(&net), diagnostics))?
        }
        Encoding::Standard | Encoding::Direct => {}
        _ => net = plain(net, budget).map_err(|refusal| diagnostics.reject(refusal))?,
    }
    if options.encoding == Encoding::Auto {
        let costs = Costs::of(&net);
        let takes =
            |&encoding: &Encoding| costs.allows(encoding, &options) && (was_plain || encoding != Encoding::Standard);
        options.encoding =
            [Encoding::Standard, Encoding::Arbiter].into_iter().find(takes).unwrap_or(Encoding::Rollback);
        diagnostics.push(choice(&net, options.encoding));
    }
    rebuild(net, &options, can_optimise, diagnostics)
}

/// The same net without inhibitor and reset arcs.
pub(crate) fn plain(mut net: Net, budget: &Budget) -> Result<Net, Diagnostic> {
    if !net.is_plain() {
        let bounds = find_bounds(&net, budget)?;
        make_plain(&mut net, &bounds)?;
    }
    Ok(net)
}

/// The plain net, if a short search finds its bounds.
pub(crate) fn plain_at_a_glance(net: &Net) -> Option<Net> {
    plain(net.clone(), &Budget::default().at_most(STATES_FOR_ADVICE, BYTES_FOR_ADVICE)).ok()
}

fn find_bounds(net: &Net, budget: &Budget) -> Result<PlaceBounds, Diagnostic> {
    let is_room = net.room_places();
    let rooms: HashMap<PlaceId, PlaceId> = net.complements.iter().copied().collect();
    let can_grow = growing_places(net);
    let (mut bounds, mut exploration) = (PlaceBounds::new(), None);
    for (_, kind, arc) in net.extended_arcs().filter(|(_, _, arc)| !is_room[arc.place]) {
        let tokens = net.places[arc.place].tokens;
        let bound = match rooms.get(&arc.place) {
            Some(&room) => tokens.saturating_add(net.places[room].tokens),
            None if !can_grow[arc.place] => tokens,
            None => {
                let found = exploration.get_or_insert_with(|| explore(net, budget));
                let bound = u32::try_from(found.bounds.tokens[arc.place]).ok().filter(|_| found.stop.is_none());
                bound.ok_or_else(|| no_bound(net, kind, arc, found.stop.as_ref()))?
            }
        };
        bounds.insert(arc.place, bound);
    }
    Ok(bounds)
}

fn growing_places(net: &Net) -> IndexVec<PlaceId, bool> {
    let (mut can_grow, mut taken) = (index_vec![false; net.place_count()], index_vec![0; net.place_count()]);
    for id in net.transitions.indices() {
        net.inputs[id].iter().for_each(|arc| taken[arc.place] = arc.weight);
        net.outputs[id].iter().for_each(|arc| can_grow[arc.place] |= arc.weight > taken[arc.place]);
        net.inputs[id].iter().for_each(|arc| taken[arc.place] = 0);
    }
    can_grow
}

fn no_bound(net: &Net, kind: ArcKind, arc: Arc, stop: Option<&Stop>) -> Diagnostic {
    let place = net.describe_place(arc.place);
    let why = match stop {
        Some(Stop::Unbounded { place: growing, .. }) => {
            format!("exploring stopped, because {} grows without end", net.describe_place(*growing))
        }
        Some(Stop::Exhausted(exhausted)) => {
            format!("exploring stopped at its limit, after {}", counted(exhausted.states, "state"))
        }
        None => format!("{place} can hold more than 4,294,967,295 tokens"),
    };
    let error = Diagnostic::new(
        Code::NoBound,
        format!("in CCS, {} needs a bound on {place}, and none was found", kind.in_words()),
    )
    .label(arc.span, "this depends on all the tokens in the place")
    .note(why);
    Spelling::help(error, |spelling| {
        let direct = spelling.encoding(Encoding::Direct);
        format!(
            "give the place a capacity, as in `place p max 5;`, or use {direct}, which makes no CCS and needs no bound"
        )
    })
}

fn refuse_extended_arcs(net: &Net, can_optimise: bool, diagnostics: &mut Diagnostics) {
    let costs = plain_at_a_glance(net).as_ref().map(Costs::of);
    let has_encoding = costs.is_some_and(|costs| costs.allows(Encoding::Rollback, &Options::default()));
    let help = |spelling: Spelling| {
        let optimiser = if can_optimise { format!("{} or ", spelling.optimiser()) } else { String::new() };
        let target = spelling.either("the target `mcrl2`", "`--to mcrl2`");
        let others = format!("use {optimiser}{} (no CCS, and only for {target})", spelling.encoding(Encoding::Direct));
        match has_encoding {
            true => format!(
                "add `encoding auto;` to the file{}, or {others}",
                spelling.either("", " or pass `--encoding auto`")
            ),
            false => format!("{others}, or give the place a small capacity with `max` and add `encoding auto;`"),
        }
    };
    let is_room = net.room_places();
    for (transition, kind, arc) in net.extended_arcs().filter(|(_, _, arc)| !is_room[arc.place]) {
        diagnostics.report(Code::ExtendedArc, arc.span, |code| {
            let (name, place) = (net.describe_transition(transition), net.describe_place(arc.place));
            let error = Diagnostic::new(code, format!("{name} has {} on {place}", kind.in_words()))
                .with_values(net.loop_values(net.transitions[transition].origin))
                .label(arc.span, kind.in_words())
                .note(
                    "the standard encoding makes each token a process, and no process can see that another is absent",
                );
            Spelling::help(error, help)
        });
    }
}

fn choice(net: &Net, encoding: Encoding) -> Diagnostic {
    let message =
        format!("`auto` chose the `{}` encoding, which keeps {}", encoding.name(), encoding.promise().in_words());
    let note = Diagnostic::new(Code::ChosenEncoding, message);
    match net.encoding {
        Some((Encoding::Auto, span)) => note.label(span, format!("`{}` here", encoding.name())),
        _ => note,
    }
}
