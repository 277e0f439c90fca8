//! The equations in pieces, so that the page can tie each name and prefix to its nodes.
//! Put together, the pieces read as the target `cwb` does.

use foldhash::HashMap;
use serde_json::{Value, json};

use super::cast::{Part, PrefixId};
use super::live::Live;
use crate::ccs::{Action, Channel, Copies, Term, TermId};
use crate::draw::Element;
use crate::limits;
use crate::serve::edition::Edition;

/// The pieces of a nameless term that stand for it in the running term.
const SHORT: usize = 9;

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Sign(&'static str),
    Power(u32),
    Name(TermId),
    Prefix(PrefixId),
}

/// What is still to be printed.
enum Pending {
    Piece(Piece),
    Sum(TermId),
    /// A term as an operand: its name, or else its sum.
    Operand(TermId),
}

/// The equations as far as the limit goes, and the nodes that each term in them stands for.
pub(super) fn describe(edition: &Edition, live: &Live) -> Value {
    let (process, links) = (&live.process, Links::new(edition, live));
    let mut named = process.sums.keys().filter(|&term| !process.is_inline(term));
    let (mut equations, mut room) = (Vec::new(), limits::LISTED_PIECES);
    while let Some(term) = (room > 0).then(|| named.next()).flatten() {
        let mut printer = Printer::new(live);
        printer.pending.extend([Pending::Sum(term), sign(" = "), Pending::Piece(Piece::Name(term))]);
        equations.push(links.describe_equation(printer, &mut room));
    }
    let (mut main, channels) = (Printer::new(live), &process.vocabulary.channels);
    main.push_parallel(&process.main, !channels.is_empty());
    main.pending.push(sign("Main = "));
    json!({
        "equations": equations,
        "more": named.count(),
        "main": links.describe_equation(main, &mut { limits::LISTED_PIECES }),
        "channels": channels.indices().take(limits::LISTED_PIECES).map(|id| live.names.channel(id)).collect::<Value>(),
    })
}

/// Gives pieces from left to right. It keeps its own stack, since a chain of prefixes can be long.
pub(super) struct Printer<'a> {
    live: &'a Live,
    /// The next one last.
    pending: Vec<Pending>,
}

fn sign(text: &'static str) -> Pending {
    Pending::Piece(Piece::Sign(text))
}

impl<'a> Printer<'a> {
    pub(super) fn new(live: &'a Live) -> Self {
        Printer { live, pending: Vec::new() }
    }

    /// The name of a term, or else the start of its sum.
    pub(super) fn in_short(mut self, term: TermId) -> String {
        self.pending.push(Pending::Operand(term));
        let live = self.live;
        let mut text: String = self.by_ref().take(SHORT).map(|piece| piece.text(live)).collect();
        if !self.pending.is_empty() {
            let unclosed = text.matches('(').count() - text.matches(')').count();
            text.extend(self.any(|piece| !matches!(piece, Piece::Sign(")"))).then_some("…"));
            text += &")".repeat(unclosed);
        }
        text
    }

    fn push_sum(&mut self, term: TermId) {
        let process = &self.live.process;
        let prefixes = process.sums.range(term);
        self.pending.extend(prefixes.is_empty().then(|| sign("0")));
        for prefix in prefixes.clone().rev() {
            self.push_parallel(&process.continuations[process.sums.items()[prefix].next], true);
            self.pending.extend([sign("."), Pending::Piece(Piece::Prefix(PrefixId::new(prefix)))]);
            self.pending.extend((prefix > prefixes.start).then(|| sign(" + ")));
        }
    }

    fn push_parallel(&mut self, parts: &[Copies], is_operand: bool) {
        let spelt_out = |part: Copies| std::iter::repeat_n(part, if part.count > 3 { 1 } else { part.count as usize });
        let written: Vec<Copies> = self.live.process.running(parts).flat_map(spelt_out).collect();
        let has_brackets = is_operand && written.len() > 1;
        self.pending.extend(written.is_empty().then(|| sign("0")));
        self.pending.extend(has_brackets.then(|| sign(")")));
        for (index, part) in written.into_iter().enumerate().rev() {
            self.pending.extend((part.count > 3).then_some(Pending::Piece(Piece::Power(part.count))));
            self.pending.push(Pending::Operand(part.term));
            self.pending.extend((index > 0).then(|| sign(" | ")));
        }
        self.pending.extend(has_brackets.then(|| sign("(")));
    }
}

impl Iterator for Printer<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        let process = &self.live.process;
        loop {
            match self.pending.pop()? {
                Pending::Piece(piece) => return Some(piece),
                Pending::Sum(term) => self.push_sum(term),
                Pending::Operand(term) if !process.is_inline(term) => return Some(Piece::Name(term)),
                Pending::Operand(term) if process.sums[term].len() == 1 => self.push_sum(term),
                Pending::Operand(term) => self.pending.extend([sign(")"), Pending::Sum(term), sign("(")]),
            }
        }
    }
}

impl Piece {
    fn text(self, live: &Live) -> String {
        match self {
            Piece::Sign(text) => text.to_owned(),
            Piece::Power(count) => format!("^{count}"),
            Piece::Name(term) => live.names.term(term).to_owned(),
            Piece::Prefix(prefix) => match prefix.of(&live.process).action {
                Action::Own(label) => live.names.label(label).to_owned(),
                Action::Receive(channel) => live.names.channel(channel).to_owned(),
                Action::Send(channel) => format!("'{}", live.names.channel(channel)),
            },
        }
    }
}

/// Finds the nodes that terms and prefixes stand for.
struct Links<'a> {
    edition: &'a Edition,
    live: &'a Live,
    /// By name. What an encoding has added is not among them.
    places: HashMap<&'a str, Element>,
}

impl<'a> Links<'a> {
    fn new(edition: &'a Edition, live: &'a Live) -> Self {
        let net = &edition.net;
        Links {
            edition,
            live,
            places: net.places.indices().map(|id| (net.place_name(id), Element::Place(id))).collect(),
        }
    }

    fn describe_equation(&self, printer: Printer<'_>, room: &mut usize) -> Value {
        let mut printer = printer.map(|piece| self.describe_piece(piece));
        let mut pieces: Vec<Value> = printer.by_ref().take((*room).max(SHORT)).collect();
        *room = room.saturating_sub(pieces.len());
        pieces.extend(printer.next().map(|_| " …".into()));
        pieces.into()
    }

    fn describe_piece(&self, piece: Piece) -> Value {
        let (text, cast) = (piece.text(self.live), &self.live.cast);
        let nodes =
            |elements: Vec<Element>| elements.into_iter().filter_map(|it| self.edition.node(it)).collect::<Value>();
        match piece {
            Piece::Sign(_) | Piece::Power(_) => text.into(),
            Piece::Name(term) => json!({ "text": text, "term": term.index(), "nodes": nodes(self.of_term(term)) }),
            Piece::Prefix(prefix) => json!({
                "text": text,
                "prefix": prefix.index(),
                "term": cast.owners[prefix].index(),
                "isHandshake": !matches!(prefix.of(&self.live.process).action, Action::Own(_)),
                "nodes": nodes(self.of_prefix(prefix)),
                "holds": nodes(self.places_of(cast.owners[prefix])),
            }),
        }
    }

    fn places_of(&self, term: TermId) -> Vec<Element> {
        let vocabulary = &self.live.process.vocabulary;
        let names = vocabulary.nodes(term).filter(|_| !matches!(vocabulary.terms[term], Term::Generator(_)));
        names.filter_map(|name| self.places.get(&vocabulary.symbols[name]).copied()).collect()
    }

    /// A term that is no place of the net stands for the transitions that it offers.
    fn of_term(&self, term: TermId) -> Vec<Element> {
        let mut elements = self.places_of(term);
        if elements.is_empty() {
            let prefixes = self.live.process.sums.range(term).map(PrefixId::new);
            elements.extend(prefixes.flat_map(|prefix| self.of_prefix(prefix)));
        }
        elements
    }

    fn of_prefix(&self, prefix: PrefixId) -> Vec<Element> {
        let Live { process, cast, .. } = self.live;
        match (cast.parts[prefix], prefix.of(process).action) {
            (Part::Prepares(served), _) => served.map(Element::Transition).into_iter().collect(),
            (Part::Delivers, Action::Send(channel) | Action::Receive(channel)) => {
                let (Channel::Put(name) | Channel::Move(name) | Channel::Join(name)) =
                    process.vocabulary.channels[channel];
                self.places.get(&process.vocabulary.symbols[name]).copied().into_iter().collect()
            }
            _ => cast.transitions[prefix].iter().copied().map(Element::Transition).collect(),
        }
    }
}
