//! The CCS beside the net: its equations, and the term that follows a run.

mod cast;
mod equations;
mod follower;
mod live;
#[cfg(test)]
mod tests;

use serde_json::{Value, json};

use super::edition::Edition;
use super::problems;
use crate::backend::Program;
use crate::ccs::{Action, TermId};
use crate::compile::{compile_within, translate};
use crate::diagnostic::Diagnostics;
use crate::net::TransitionId;
use crate::options::{Encoding, Options, Target};
use cast::Move;
use equations::Printer;
use live::Live;

/// The moves of one step, and the parts of one term, that the page is told of.
const MOST_MOVES: usize = 12;
const MOST_PARTS: usize = 400;

/// What the user can pick on the page.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Choice {
    pub(super) encoding: Encoding,
    pub(super) optimise: bool,
    pub(super) static_row: bool,
}

pub(super) struct Translation {
    pub(super) description: Value,
    /// `None` if the net was refused, or the encoding makes no CCS.
    live: Option<Live>,
}

impl Choice {
    pub(super) fn read(value: &Value) -> Option<Self> {
        Some(Choice {
            encoding: Encoding::named(value["encoding"].as_str()?)?,
            optimise: value["optimise"].as_bool()?,
            static_row: value["static"].as_bool()?,
        })
    }

    pub(super) fn describe(self) -> Value {
        json!({ "encoding": self.encoding.name(), "optimise": self.optimise, "static": self.static_row })
    }

    fn options(self, edition: &Edition, target: Target) -> Options {
        let Choice { encoding, optimise, static_row } = self;
        Options { target, encoding, optimise, static_row, overrides_net: true, ..edition.settings.options }
    }
}

/// What `compile` would write, or why it would not.
pub(super) fn text(edition: &Edition, choice: Choice, target: Target) -> Value {
    let mut diagnostics = Diagnostics::default();
    let options = choice.options(edition, target);
    let program = compile_within(edition.net.clone(), &options, &edition.budget(), &mut diagnostics);
    let text = program.ok().as_ref().and_then(written);
    json!({ "text": text, "problems": problems::list(&diagnostics.to_vec(), &edition.source) })
}

fn written(program: &Program) -> Option<String> {
    let mut bytes = Vec::new();
    program.write(&mut bytes).ok()?;
    String::from_utf8(bytes).ok()
}

impl Translation {
    pub(super) fn new(edition: &Edition, choice: Choice) -> Self {
        let target = if choice.encoding == Encoding::Direct { Target::Mcrl2 } else { Target::Cwb };
        let mut diagnostics = Diagnostics::default();
        let options = choice.options(edition, target);
        let program = translate(edition.net.clone(), &options, &edition.budget(), &mut diagnostics).ok();
        let live = program.as_ref().and_then(Program::process).map(|it| Live::new(&edition.net, it, choice.optimise));
        let listing = live.as_ref().map(|live| equations::describe(edition, live));
        let description = json!({
            "problems": problems::list(&diagnostics.to_vec(), &edition.source),
            "listing": listing,
            "text": program.as_ref().filter(|_| live.is_none()).and_then(written),
        });
        Translation { description, live }
    }

    /// The term after a run of the net, and the moves that matched its last step.
    pub(super) fn follow(&self, run: &[TransitionId]) -> Option<Value> {
        let live = self.live.as_ref()?;
        let Some((moves, state)) = live.follow(run) else { return Some(json!({ "isLost": true })) };
        let skipped = moves.len().saturating_sub(MOST_MOVES);
        Some(json!({
            "isLost": false,
            "running": state.keys().map(|term| term.index()).collect::<Value>(),
            "term": describe_parts(live, state.into_iter()),
            "moves": moves[skipped..].iter().map(|&step| describe_move(live, step)).collect::<Value>(),
            "skipped": skipped,
        }))
    }
}

fn describe_move(live: &Live, step: Move) -> Value {
    let (action, channel) = match step.leader.of(&live.process).action {
        Action::Own(label) => (live.names.label(label), None),
        Action::Send(channel) | Action::Receive(channel) => ("tau", Some(live.names.channel(channel))),
    };
    json!({
        "action": action,
        "channel": channel,
        "prefixes": step.prefixes().map(|prefix| prefix.index()).collect::<Value>(),
        "from": describe_parts(live, step.ended(&live.cast).map(|term| (term, 1))),
        "to": describe_parts(live, step.started(&live.process)),
    })
}

fn describe_parts(live: &Live, parts: impl Iterator<Item = (TermId, u64)>) -> Value {
    let mut parts = parts.map(|(term, count)| {
        let text = Printer::new(live).in_short(term);
        json!({ "term": term.index(), "text": text, "count": count })
    });
    json!({ "parts": parts.by_ref().take(MOST_PARTS).collect::<Value>(), "more": parts.count() })
}
