//! Runs and markings in a user's names, short enough to read.

use std::collections::VecDeque;

use foldhash::HashSet;

use crate::net::{Label, Marking, Net, PlaceId, TransitionId};
use crate::prove::Run;
use crate::support::text::{abridge, counted, grouped, list, prefix, printable};

/// A miner's names can be sentences, and often differ only at the end.
const LONGEST_NAME: usize = 48;
const NAME_ENDING: usize = 18;
const IN_A_HEADLINE: usize = 5;
const IN_A_NOTE: usize = 20;
/// So many silent steps in a row are only counted, in a run that is too long for a note.
const SILENT_STRETCH: usize = 2;
const PLACES_LISTED: usize = 10;

/// "at the start", or "after" and the visible actions. A run that has none names its silent steps.
pub(super) fn when(net: &Net, steps: &[TransitionId]) -> String {
    let label = |&step: &TransitionId| match net.transitions[step].label {
        Label::Visible(label) => Some(name(&net.symbols[label])),
        Label::Silent => None,
    };
    let mut actions: Vec<String> = steps.iter().filter_map(label).collect();
    if actions.is_empty() {
        actions = steps.iter().map(|&step| transition(net, step)).collect();
    }
    if actions.is_empty() { "at the start".to_owned() } else { format!("after {}", shorten(&actions, IN_A_HEADLINE)) }
}

/// The whole run where the headline has left something out, and the marking that it ends in.
pub(super) fn notes(net: &Net, run: &Run) -> Vec<String> {
    let (whole, marking) = (in_full(net, &run.steps), marking(net, &run.marking));
    match &run.steps[..] {
        [] => Vec::new(),
        steps if when(net, steps) == format!("after {whole}") => vec![format!("that leaves {marking}")],
        steps => vec![format!("the run, in {}: {whole}", counted(steps.len(), "step")), format!("it leaves {marking}")],
    }
}

/// As in "`t4` as `pay`", where the two differ.
pub(super) fn with_label(net: &Net, step: TransitionId) -> String {
    match net.transitions[step].label {
        Label::Visible(label) if label != net.transitions[step].caption => {
            format!("{} as {}", transition(net, step), name(&net.symbols[label]))
        }
        _ => transition(net, step),
    }
}

/// The visible actions that come first after a place, however many silent steps lead there.
pub(super) fn next_actions(net: &Net, start: PlaceId) -> Vec<String> {
    let consumers = net.consumers();
    let (mut seen, mut queue, mut labels) = (HashSet::from_iter([start]), VecDeque::from([start]), Vec::new());
    while let Some(place) = queue.pop_front().filter(|_| labels.len() < IN_A_HEADLINE) {
        for &next in &consumers[place] {
            match net.transitions[next].label {
                Label::Visible(label) if labels.len() < IN_A_HEADLINE && !labels.contains(&label) => labels.push(label),
                Label::Visible(_) => {}
                Label::Silent => {
                    queue.extend(net.outputs[next].iter().map(|arc| arc.place).filter(|&it| seen.insert(it)))
                }
            }
        }
    }
    labels.into_iter().map(|label| name(&net.symbols[label])).collect()
}

/// A few transitions, the silent ones too.
pub(super) fn every_step(net: &Net, steps: &[TransitionId]) -> String {
    shorten(&steps.iter().map(|&step| with_label(net, step)).collect::<Vec<_>>(), IN_A_HEADLINE)
}

fn in_full(net: &Net, steps: &[TransitionId]) -> String {
    let step = |&step: &TransitionId| match net.transitions[step].label {
        Label::Silent => format!("silent {}", transition(net, step)),
        Label::Visible(_) => with_label(net, step),
    };
    // The last step is the one that the message is about, so it keeps its name.
    let (before, last) = steps.split_at(steps.len().saturating_sub(1));
    let stretches = before.chunk_by(|&one, &next| net.is_silent(one) && net.is_silent(next));
    let told = stretches.flat_map(|stretch| match stretch.len() >= SILENT_STRETCH && steps.len() > IN_A_NOTE / 2 {
        true => vec![counted(stretch.len(), "silent step")],
        false => stretch.iter().map(step).collect(),
    });
    shorten(&told.chain(last.iter().map(step)).collect::<Vec<_>>(), IN_A_NOTE)
}

/// Counts what repeats, and leaves out the middle of what is still longer than `limit`.
fn shorten(items: &[String], limit: usize) -> String {
    let alike: Vec<&[String]> = items.chunk_by(|one, next| one == next).collect();
    let tell = |same: &&[String]| match same.len() {
        times @ 3.. => format!("{} {} times", same[0], grouped(times)),
        _ => same.join(", "),
    };
    let (head, tail) = (limit / 2, alike.len().saturating_sub(limit / 2));
    if alike.len() <= limit {
        return alike.iter().map(tell).collect::<Vec<_>>().join(", ");
    }
    let skipped = format!("{} more", grouped(alike[head..tail].iter().map(|same| same.len()).sum::<usize>()));
    let told = alike[..head].iter().map(tell).chain([skipped]).chain(alike[tail..].iter().map(tell));
    told.collect::<Vec<_>>().join(", ")
}

/// As in "tokens in `a` and `b` (3)".
pub(super) fn marking(net: &Net, marking: &Marking) -> String {
    let marked: Vec<_> = net.marked_places(marking).collect();
    let entry = |&(at, count): &(PlaceId, u64)| match count {
        1 => place(net, at),
        _ => format!("{} ({})", place(net, at), grouped(count)),
    };
    match marked[..] {
        [] => "no tokens".to_owned(),
        [(only, 1)] => format!("a token in {}", place(net, only)),
        _ => format!("tokens in {}", list(marked.iter().map(entry), "and", PLACES_LISTED)),
    }
}

pub(super) fn tokens_are(count: u64) -> String {
    if count == 1 { "a token is".to_owned() } else { format!("{} tokens are", grouped(count)) }
}

pub(super) fn place(net: &Net, place: PlaceId) -> String {
    name(&net.symbols[net.places[place].caption])
}

pub(super) fn transition(net: &Net, transition: TransitionId) -> String {
    name(&net.symbols[net.transitions[transition].caption])
}

fn name(text: &str) -> String {
    match text.char_indices().nth_back(NAME_ENDING - 1) {
        Some((ending, _)) if prefix(text, LONGEST_NAME).len() < text.len() => {
            format!("`{}{}`", abridge(text, LONGEST_NAME - NAME_ENDING - 1), printable(&text[ending..]))
        }
        _ => format!("`{}`", printable(text)),
    }
}
