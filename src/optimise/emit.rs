//! The machines as a CCS process.

use foldhash::HashMap;

use super::inline::inline;
use super::machines::{Act, Machines};
use super::minimise::{ClassId, Minimal, Step};
use super::naming::Namer;
use crate::ccs::{Action, Channel, ChannelId, Copies, Process, Term, TermId, Vocabulary};
use crate::net::{Net, Origin, PlaceId, TransitionId};
use crate::support::symbols::Symbol;

pub(super) fn emit(machines: &Machines<'_>, minimal: &Minimal) -> Process {
    let net = machines.roles.net;
    let (puts, joins) = Default::default();
    let mut emitter = Emitter { namer: Namer::new(machines), process: Process::new(Vocabulary::of(net)), puts, joins };
    let one = |class: ClassId| Copies::one(TermId::new(class.index()));
    for class in minimal.steps.keys() {
        for alike in minimal.steps[class].chunk_by(|one, other| (one.act, one.target) == (other.act, other.target)) {
            let (action, process) = (emitter.action(alike[0].act), &mut emitter.process);
            let mut origins = alike.iter().filter_map(|&step| origin(net, step));
            let position = process.sums.items().len();
            origins.next().into_iter().for_each(|first| process.offer(action, [one(alike[0].target)], first));
            process.aliases.extend(origins.map(|further| (position, further)));
        }
        let vocabulary = &mut emitter.process.vocabulary;
        let held = machines.held(minimal.members[class]).iter().map(|&(place, count)| (net.places[place].name, count));
        // The name comes below, if the term needs one.
        vocabulary.terms.push(Term::State(Symbol::new(0), vocabulary.holdings.push_row(held)));
        emitter.process.sums.end_row();
    }

    let Emitter { namer, mut process, .. } = emitter;
    process.main =
        minimal.start.iter().filter(|&&class| !minimal.steps[class].is_empty()).map(|&class| one(class)).collect();
    inline(&mut process);
    let Vocabulary { terms, nameless, symbols, .. } = &mut process.vocabulary;
    for ((term, &member), _) in
        terms.iter_mut().zip(&minimal.members).zip(&*nameless).filter(|(_, is_nameless)| !**is_nameless)
    {
        if let Term::State(name, _) = term {
            *name = symbols.intern(&namer.state(member));
        }
    }
    process
}

fn origin(net: &Net, step: Step) -> Option<Origin> {
    match (step.fires, step.act) {
        (None, Act::Put(place) | Act::Accept(place)) => Some(net.places[place].origin.derived()),
        (fires, _) => fires.map(|id| net.transitions[id].origin),
    }
}

struct Emitter<'a> {
    namer: Namer<'a>,
    process: Process,
    puts: HashMap<PlaceId, ChannelId>,
    joins: HashMap<TransitionId, ChannelId>,
}

impl Emitter<'_> {
    fn action(&mut self, act: Act) -> Action {
        let Vocabulary { channels, symbols, .. } = &mut self.process.vocabulary;
        let channel = match act {
            Act::Own(label) => return Action::Own(label),
            Act::Put(place) | Act::Accept(place) => {
                let new = || channels.push(Channel::Put(symbols.intern(&self.namer.place(place))));
                *self.puts.entry(place).or_insert_with(new)
            }
            Act::Await(id) | Act::Signal(id) => {
                let new = || channels.push(Channel::Join(symbols.intern(self.namer.transition(id))));
                *self.joins.entry(id).or_insert_with(new)
            }
        };
        if matches!(act, Act::Put(_) | Act::Signal(_)) { Action::Send(channel) } else { Action::Receive(channel) }
    }
}
