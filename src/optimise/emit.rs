//! The machines as a CCS process.

use index_vec::{IndexVec, index_vec};

use super::inline::inline;
use super::machines::{Act, LocalId, Machines, Used};
use super::minimise::{ClassId, Minimal, minimise};
use super::naming::Namer;
use crate::ccs::{Action, Channel, ChannelId, Copies, Process, Term, TermId, Unmerged, Vocabulary};
use crate::net::{Net, Origin, PlaceId, TransitionId};
use crate::support::rows::Rows;
use crate::support::symbols::Symbol;

/// No reader follows a run through a process with more moves.
const MOST_FOLLOWED: usize = 100_000;

pub(super) fn emit(machines: &Machines<'_>, used: &Used) -> Process {
    let (net, minimal) = (machines.roles.net, minimise(machines, used));
    let (puts, joins) = (index_vec![None; net.place_count()], index_vec![None; net.transition_count()]);
    let mut emitter = Emitter { namer: Namer::new(machines), process: Process::new(Vocabulary::of(net)), puts, joins };
    for class in minimal.steps.keys() {
        for alike in minimal.steps[class].chunk_by(|one, other| (one.act, one.target) == (other.act, other.target)) {
            let (action, process) = (emitter.action(alike[0].act), &mut emitter.process);
            let position = process.sums.items().len();
            process.offer(action, [one(alike[0].target)], origin(net, alike[0].act, alike[0].fires));
            process.aliases.extend(alike[1..].iter().map(|step| (position, origin(net, step.act, step.fires))));
        }
        let vocabulary = &mut emitter.process.vocabulary;
        let held = machines.held(minimal.members[class]).iter().map(|&(place, count)| (net.places[place].name, count));
        // The name comes later, if the term needs one.
        vocabulary.terms.push(Term::State(Symbol::new(0), vocabulary.holdings.push_row(held)));
        emitter.process.sums.end_row();
    }
    let unmerged = (used.moves.len() <= MOST_FOLLOWED).then(|| Box::new(emitter.unmerged(machines, used, &minimal)));

    let Emitter { namer, mut process, .. } = emitter;
    process.main = minimal.start.iter().filter(|&&class| !minimal.steps[class].is_empty()).map(|&it| one(it)).collect();
    process.main.sort_by_key(|part| part.term);
    inline(&mut process);
    let Vocabulary { terms, nameless, symbols, .. } = &mut process.vocabulary;
    for ((term, &member), &is_nameless) in terms.iter_mut().zip(&minimal.members).zip(&*nameless) {
        if let (Term::State(name, _), false) = (term, is_nameless) {
            *name = symbols.intern(&namer.state(member));
        }
    }
    Process { unmerged, ..process }
}

fn one(class: ClassId) -> Copies {
    Copies::one(TermId::new(class.index()))
}

fn origin(net: &Net, act: Act, fires: Option<TransitionId>) -> Origin {
    match (act, fires) {
        (_, Some(id)) | (Act::Await(id) | Act::Signal(id), None) => net.transitions[id].origin,
        (Act::Put(place) | Act::Accept(place), None) => net.places[place].origin.derived(),
        (Act::Own(_), None) => Origin::at(Default::default()).derived(),
    }
}

struct Emitter<'a> {
    namer: Namer<'a>,
    process: Process,
    puts: IndexVec<PlaceId, Option<ChannelId>>,
    joins: IndexVec<TransitionId, Option<ChannelId>>,
}

impl Emitter<'_> {
    fn unmerged(&mut self, machines: &Machines<'_>, used: &Used, minimal: &Minimal) -> Unmerged {
        let term = |state: LocalId| Copies::one(TermId::new(state.index()));
        let leaving = Rows::group(machines.len(), used.moves.iter().map(|&id| (machines.moves[id].source, id)));
        let channels = self.process.vocabulary.channels.clone();
        let mut process = Process::new(Vocabulary { channels, ..Vocabulary::default() });
        for state in leaving.keys() {
            for it in leaving[state].iter().map(|&id| machines.moves[id]) {
                process.offer(self.action(it.act), [term(it.target)], origin(machines.roles.net, it.act, it.fires));
            }
            process.sums.end_row();
        }
        process.main = used.start.iter().map(|&first| term(first)).collect();
        Unmerged { process, terms: minimal.classes.iter().map(|&class| one(class).term).collect() }
    }

    fn action(&mut self, act: Act) -> Action {
        let Vocabulary { channels, symbols, .. } = &mut self.process.vocabulary;
        let channel = match act {
            Act::Own(label) => return Action::Own(label),
            Act::Put(place) | Act::Accept(place) => {
                let new = || channels.push(Channel::Put(symbols.intern(&self.namer.place(place))));
                *self.puts[place].get_or_insert_with(new)
            }
            Act::Await(id) | Act::Signal(id) => {
                let new = || channels.push(Channel::Join(symbols.intern(self.namer.transition(id))));
                *self.joins[id].get_or_insert_with(new)
            }
        };
        if matches!(act, Act::Put(_) | Act::Signal(_)) { Action::Send(channel) } else { Action::Receive(channel) }
    }
}
