//! A process for each place, with `|` at the top only: the encoding of `--static`.
//!
//! A cell counts the tokens of its place. After an action it hands out the outputs, one handshake
//! each, and meanwhile accepts none. Where the bound is 1, cells never wait on each other in a
//! circle: the last of them to fire would have had two tokens. A place with a higher bound gets an
//! inbox, which is always ready.

use index_vec::IndexVec;

use super::encode::Joins;
use super::{Action, Channel, ChannelId, Copies, Process, Term, TermId, Vocabulary};
use crate::diagnostic::Diagnostic;
use crate::net::{Net, Place, PlaceId, TransitionId, check_size};
use crate::reduce::TwoTauNet;
use crate::support::rows::Rows;

/// What exploring a net has shown.
pub(crate) struct Bounds {
    /// The most tokens that each place ever holds.
    pub(crate) tokens: IndexVec<PlaceId, u64>,
    pub(crate) fires: IndexVec<TransitionId, bool>,
}

pub(crate) fn encode_cells(net: &TwoTauNet, bounds: &Bounds) -> Result<Process, Diagnostic> {
    let net = net.as_net();
    let consumers = net.consumers();
    check_cells(net, bounds, &consumers)?;
    let mut vocabulary = Vocabulary::of(net);
    let joins = Joins::new(net, |transition| bounds.fires[transition], &mut vocabulary);
    let put = |(id, place): (PlaceId, &Place)| {
        (bounds.tokens[id] > 0).then(|| vocabulary.channels.push(Channel::Put(place.name)))
    };
    let puts = net.places.iter_enumerated().map(put).collect();
    let mut row = Row { net, bounds, consumers, joins, puts, process: Process::new(vocabulary) };
    for place in net.places.indices() {
        if let Some(put) = row.puts[place] {
            row.add_place(place, put);
        }
    }

    // A bounded net's generators have no outputs.
    let mut process = row.process;
    for (_, generator) in net.transitions.iter_enumerated().filter(|&(id, _)| net.inputs[id].is_empty()) {
        let itself = Copies::one(process.vocabulary.terms.push(Term::Generator(generator.name)));
        process.offer(Action::Own(generator.label), [itself], generator.origin);
        process.sums.end_row();
        process.main.push(itself);
    }
    Ok(process)
}

/// Counts terms, summands and their parts, which are to a process what nodes and arcs are to a net.
fn check_cells(net: &Net, bounds: &Bounds, consumers: &Rows<PlaceId, TransitionId>) -> Result<(), Diagnostic> {
    let size_of = |place: PlaceId| {
        let live = consumers[place].iter().filter(|&&transition| bounds.fires[transition]);
        let prefixes =
            live.map(|&transition| net.outputs[transition].iter().map(|arc| u64::from(arc.weight)).sum::<u64>() + 1);
        prefixes.fold(3, u64::saturating_add).saturating_mul(3).saturating_mul(bounds.tokens[place])
    };
    let total = net.places.indices().map(size_of).fold(0, u64::saturating_add);
    check_size("as a static row, the process", total).map_err(|refusal| {
        let why = "this cell needs a state for each number of tokens, and a prefix for each that it gives";
        match net.places.indices().max_by_key(|&place| size_of(place)) {
            Some(largest) => refusal.label(net.places[largest].origin.span, why),
            None => refusal,
        }
        .help("do without a static row; the default target counts tokens in a number")
        .with_flag_help("leave out `--static`; the default target counts tokens in a number")
    })
}

struct Row<'a> {
    net: &'a Net,
    bounds: &'a Bounds,
    consumers: Rows<PlaceId, TransitionId>,
    joins: Joins,
    /// `None` for a place that is never marked.
    puts: IndexVec<PlaceId, Option<ChannelId>>,
    process: Process,
}

impl Row<'_> {
    fn add_place(&mut self, id: PlaceId, put: ChannelId) {
        let place = self.net.places[id];
        // `check_cells` keeps it far below 32 bits.
        let bound = self.bounds.tokens[id] as u32;
        if bound == 1 {
            return self.add_cell(id, bound, put);
        }
        let hand_on = self.process.vocabulary.channels.push(Channel::Move(place.name));
        self.add_cell(id, bound, hand_on);
        self.process.main.push(Copies::one(self.process.vocabulary.terms.next_idx()));
        for waiting in 0..=bound {
            let term = self.process.vocabulary.terms.push(Term::Inbox(place.name, waiting));
            if waiting < bound {
                self.process.offer(Action::Receive(put), [Copies::one(term + 1)], place.origin.derived());
            }
            if waiting > 0 {
                self.process.offer(Action::Send(hand_on), [Copies::one(term - 1)], place.origin.derived());
            }
            self.process.sums.end_row();
        }
    }

    fn add_cell(&mut self, id: PlaceId, bound: u32, accept: ChannelId) {
        let (net, place) = (self.net, self.net.places[id]);
        let empty = self.process.vocabulary.terms.next_idx();
        let holding = |tokens: u64| empty + tokens as usize;
        let first_busy = holding(bound.into()) + 1;
        // The busy terms come after the states: what each one sends, to whom, and the term that follows it.
        let mut busy: Vec<(ChannelId, PlaceId, TermId)> = Vec::new();
        for tokens in 0..=bound {
            let term = self.process.vocabulary.terms.push(Term::Cell(place.name, tokens));
            if tokens < bound {
                self.process.offer(Action::Receive(accept), [Copies::one(term + 1)], place.origin.derived());
            }
            for &transition in
                self.consumers[id].iter().filter(|&&transition| tokens > 0 && self.bounds.fires[transition])
            {
                let action = self.joins.action(net, transition, id);
                let outputs = if matches!(action, Action::Send(_)) { &[] } else { &net.outputs[transition] };
                let kept = u64::from(tokens - 1)
                    + outputs.iter().find(|arc| arc.place == id).map_or(0, |arc| u64::from(arc.weight));
                if kept > bound.into() {
                    continue;
                }
                let mut next = holding(kept);
                for arc in outputs.iter().rev().filter(|arc| arc.place != id) {
                    for put in (0..arc.weight).filter_map(|_| self.puts[arc.place]) {
                        busy.push((put, arc.place, next));
                        next = first_busy + (busy.len() - 1);
                    }
                }
                self.process.offer(action, [Copies::one(next)], net.transitions[transition].origin);
            }
            self.process.sums.end_row();
        }
        for (number, (put, to, next)) in (1..).zip(busy) {
            self.process.vocabulary.terms.push(Term::Busy(place.name, number));
            self.process.offer(Action::Send(put), [Copies::one(next)], net.places[to].origin.derived());
            self.process.sums.end_row();
        }
        self.process.main.push(Copies::one(holding(place.tokens.into())));
    }
}
