//! Finds the places, transitions and labels that a claim names.

use foldhash::HashMap;

use super::unknown_place::wrong_indices;
use crate::diagnostic::{Code, Diagnostic};
use crate::net::{Label, Net, PlaceId, TransitionId};
use crate::pnet::name::{spelling_in_claim, stem};
use crate::pnet::syntax::Name;
use crate::pnet::token::Word;
use crate::support::symbols::{Symbol, SymbolMap};
use crate::support::text::{list, nearest, quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sought {
    Place,
    Transition,
    Label,
}

/// A node goes by its name, and failing that by what the author's tool shows, or its PNML id.
pub(super) struct Directory {
    places: SymbolMap<PlaceId>,
    transitions: SymbolMap<TransitionId>,
    captioned: HashMap<Symbol, Vec<TransitionId>>,
    labels: SymbolMap<()>,
}

impl Directory {
    pub(super) fn of(net: &Net) -> Self {
        let mut directory = Directory::of_names(net);
        let mut namesakes: HashMap<Symbol, usize> = HashMap::default();
        for place in net.places.iter().filter(|place| place.caption != place.name) {
            *namesakes.entry(place.caption).or_default() += 1;
        }
        let captions = net.places.iter_enumerated().map(|(id, place)| (place.caption, id));
        let ids = net.places.iter_enumerated().map(|(id, place)| (place.id, id));
        for (alias, id) in captions.filter(|(caption, _)| namesakes.get(caption) == Some(&1)).chain(ids) {
            if directory.places.get(alias).is_none() {
                directory.places.insert(alias, id);
            }
        }
        for (id, transition) in net.transitions.iter_enumerated().filter(|(_, it)| it.caption != it.name) {
            directory.captioned.entry(transition.caption).or_default().push(id);
        }
        net.hidden.iter().for_each(|&label| _ = directory.labels.insert(label, ()));
        directory
    }

    /// Knows only what every written file keeps: the names, and the labels that are not hidden.
    pub(super) fn of_names(net: &Net) -> Self {
        let (places, transitions, captioned, labels) = Default::default();
        let mut directory = Directory { places, transitions, captioned, labels };
        net.places.iter_enumerated().for_each(|(id, place)| _ = directory.places.insert(place.name, id));
        net.transitions.iter_enumerated().for_each(|(id, it)| _ = directory.transitions.insert(it.name, id));
        net.labels().iter().for_each(|&label| _ = directory.labels.insert(label, ()));
        directory
    }

    pub(super) fn place(&self, name: &str, net: &Net) -> Option<PlaceId> {
        self.places.get(net.symbols.find(name)?)
    }

    /// One by its name, or all that have this caption.
    pub(super) fn transitions(&self, name: &str, net: &Net) -> Option<Vec<TransitionId>> {
        let symbol = net.symbols.find(name)?;
        self.transitions.get(symbol).map(|only| vec![only]).or_else(|| self.captioned.get(&symbol).cloned())
    }

    pub(super) fn label(&self, name: &str, net: &Net) -> Option<Symbol> {
        net.symbols.find(name).filter(|&symbol| self.labels.get(symbol).is_some())
    }

    /// `wanted` is what `name` came to.
    pub(super) fn unknown(&self, sought: Sought, wanted: &str, name: Name, net: &Net) -> Diagnostic {
        let (code, noun, declared): (_, _, Vec<Symbol>) = match sought {
            Sought::Place => (Code::UnknownPlace, "place", net.places.iter().map(|place| place.name).collect()),
            Sought::Transition => {
                (Code::UnknownInClaim, "transition", net.transitions.iter().map(|it| it.name).collect())
            }
            Sought::Label => (Code::UnknownInClaim, "label", net.labels()),
        };
        let declared = declared.iter().map(|&symbol| &net.symbols[symbol]);
        let error =
            Diagnostic::new(code, format!("unknown {noun} {}", quote(wanted))).label(name.span(), "not in the net");
        if let Some(help) = self.other_kind(sought, wanted, net).or_else(|| wrong_indices(wanted, declared.clone())) {
            return error.help(help);
        }
        // Only the name is replaced, so with indices it is the stems that must be alike.
        let written = |text| if name.indices.is_empty() { text } else { stem(text) };
        let keywords = Word::all().filter(|(_, word)| sought == Sought::Place && word.is_operand());
        let similar =
            nearest(written(wanted), declared.clone().map(written)).map(|name| spelling_in_claim(name).into_owned());
        match similar.or_else(|| nearest(wanted, keywords.map(|(spelling, _)| spelling)).map(str::to_owned)) {
            Some(similar) => error.help(format!("did you mean {}?", quote(&similar))).fix(
                format!("Change to {}", quote(&similar)),
                name.token,
                similar,
            ),
            None if declared.len() == 0 => error.help(format!("the net has no {noun}s")),
            None => error
                .help(format!("the net has {}", list(declared.map(|name| quote(&spelling_in_claim(name))), "and", 8))),
        }
    }

    /// The help for a name that the net has, but for something else.
    fn other_kind(&self, sought: Sought, wanted: &str, net: &Net) -> Option<String> {
        let (spelt, it) = (spelling_in_claim(wanted), quote(wanted));
        let named = |nodes: Vec<&str>| list(nodes.into_iter().map(|name| quote(&spelling_in_claim(name))), "or", 4);
        if let Some(transitions) = self.transitions(wanted, net) {
            return Some(match net.transitions[transitions[0]].label {
                _ if sought == Sought::Place => {
                    format!("{it} is a transition; write {}", quote(&format!("enabled({spelt})")))
                }
                Label::Silent => format!("{it} is silent, and `before`, `follows` and `trace` see only labels"),
                Label::Visible(label) => {
                    format!(
                        "`before`, `follows` and `trace` go by label, and that of {it} is {}",
                        named(vec![&net.symbols[label]])
                    )
                }
            });
        }
        if let Some(label) = self.label(wanted, net) {
            let bearers = net.transitions.iter().filter(|transition| transition.label == Label::Visible(label));
            let names = named(bearers.map(|transition| &net.symbols[transition.name]).collect());
            return Some(format!("{it} is a label; `enabled` takes the names of transitions, here {names}"));
        }
        let symbol = net.symbols.find(wanted)?;
        let places: Vec<_> =
            net.places.iter().filter(|place| place.caption == symbol).map(|place| &net.symbols[place.name]).collect();
        match sought {
            _ if places.is_empty() => None,
            Sought::Place => Some(format!("several places are called so; write {}", named(places))),
            _ => Some(format!(
                "{it} is a place; a formula can speak of it, as in {}",
                quote(&format!("possibly {spelt}"))
            )),
        }
    }
}
