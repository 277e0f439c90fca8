//! `--hide` and `--mark`.

use foldhash::HashSet;
use wildmatch::WildMatch;

use super::ReadOptions;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Label, Net, Place, PlaceId};
use crate::support::symbols::Symbol;
use crate::support::text::{list, nearest, quote};

pub(super) fn adjust(net: &mut Net, options: &ReadOptions, diagnostics: &mut Diagnostics) {
    let mut hiding = Hiding::new(&options.hide);
    hiding.apply(net);
    hiding.report_unused(diagnostics);
    for (name, tokens) in &options.mark {
        if let Err(fault) = find_place(net, name).and_then(|place| mark(net, place, *tokens)) {
            diagnostics.push(fault);
        }
    }
}

/// The patterns of `--hide`, and whether each has matched yet.
pub(crate) struct Hiding<'a>(Vec<(&'a str, WildMatch, bool)>);

impl<'a> Hiding<'a> {
    pub(crate) fn new(patterns: &'a [String]) -> Self {
        Hiding(patterns.iter().map(|pattern| (pattern.as_str(), WildMatch::new(pattern), false)).collect())
    }

    pub(crate) fn hides(&mut self, label: &str) -> bool {
        let matching = self.0.iter_mut().filter(|(_, pattern, _)| pattern.matches(label));
        matching.map(|(_, _, used)| *used = true).count() > 0
    }

    pub(crate) fn apply(&mut self, net: &mut Net) {
        if self.0.is_empty() {
            return;
        }
        let hidden: HashSet<Symbol> =
            net.labels().into_iter().filter(|&label| self.hides(&net.symbols[label])).collect();
        for transition in &mut net.transitions {
            if matches!(transition.label, Label::Visible(label) if hidden.contains(&label)) {
                transition.label = Label::Silent;
            }
        }
        net.hidden.extend(hidden);
    }

    pub(crate) fn report_unused(&self, diagnostics: &mut Diagnostics) {
        for (pattern, _, _) in self.0.iter().filter(|(_, _, used)| !used) {
            let pattern = quote(pattern);
            let warning =
                Diagnostic::new(Code::NothingHidden, format!("no label matches the pattern to hide, {pattern}"))
                    .with_flag_message(format!("no label matches the `--hide` pattern {pattern}"))
                    .help("a pattern must match a whole label, in the same case; `*` and `?` are wildcards");
            diagnostics.push(warning);
        }
    }
}

/// By its name, else by what the author's tool shows, else by its PNML id.
fn find_place(net: &Net, wanted: &str) -> Result<PlaceId, Diagnostic> {
    let symbol = net.symbols.find(wanted);
    let keys: [fn(&Place) -> Symbol; 3] = [|place| place.name, |place| place.caption, |place| place.id];
    for key in keys {
        let found: Vec<_> = net.places.indices().filter(|&place| Some(key(&net.places[place])) == symbol).collect();
        match found[..] {
            [] => {}
            [place] => return Ok(place),
            _ => {
                let names = list(found.iter().map(|&place| quote(net.place_name(place))), "or", 8);
                let fault = format!("names {}, which several places are called", quote(wanted));
                return Err(of_marking(Code::UnknownInOption, &fault).help(format!("write {names}")));
            }
        }
    }
    let names = || net.places.indices().map(|place| net.place_name(place));
    let help = match nearest(wanted, names()) {
        Some(similar) => format!("did you mean {}?", quote(similar)),
        None if net.places.is_empty() => "the net has no places".to_owned(),
        None => format!("the net has {}", list(names().map(quote), "and", 8)),
    };
    Err(of_marking(Code::UnknownInOption, &format!("names an unknown place, {}", quote(wanted))).help(help))
}

fn mark(net: &mut Net, place: PlaceId, tokens: u32) -> Result<(), Diagnostic> {
    if let Some(&(_, room)) = net.complements.iter().find(|(bounded, _)| *bounded == place) {
        let capacity = net.places[place].tokens.saturating_add(net.places[room].tokens);
        net.places[room].tokens = capacity.checked_sub(tokens).ok_or_else(|| {
            let fault = format!("gives {} more tokens than its capacity of {capacity}", net.describe_place(place));
            of_marking(Code::NumberRange, &fault).label(net.places[room].origin.span, "the capacity")
        })?;
    }
    net.places[place].tokens = tokens;
    Ok(())
}

fn of_marking(code: Code, fault: &str) -> Diagnostic {
    Diagnostic::new(code, format!("the given marking {fault}")).with_flag_message(format!("`--mark` {fault}"))
}
