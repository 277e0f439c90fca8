//! Tina's text to a net. A node exists from its first mention, and its declarations add up.

use super::token::{self, Token};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::formats::Format;
use crate::formats::cursor::Cursor;
use crate::formats::ignored::Ignored;
use crate::formats::silence::label_called;
use crate::formats::wiring::{self, Wiring};
use crate::net::{Arc, ArcKind, Net, Origin, Place, PlaceId, Quantity, Transition, TransitionId};
use crate::source::{Source, Span};
use crate::support::symbols::{Symbol, SymbolMap};
use crate::support::text::quote;

pub(crate) fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Net, Rejected> {
    let mut reader = Reader {
        cursor: Cursor::new(source.text(), Format::Tina.title()),
        net: Net { name: source.stem().to_owned(), ..Net::default() },
        places: SymbolMap::default(),
        transitions: SymbolMap::default(),
        labels: SymbolMap::default(),
        marking: Vec::new(),
        wiring: Wiring::default(),
        ignored: Ignored::default(),
        diagnostics,
    };
    while reader.cursor.token.is_some() {
        if let Err(fault) = reader.declaration() {
            let unclosed = || {
                let error = Diagnostic::new(Code::Syntax, "the name in braces is never closed");
                error.label(reader.cursor.span(), "it starts here")
            };
            let fault = if reader.cursor.at(Token::UnclosedBrace) { unclosed() } else { fault };
            return Err(diagnostics.reject(fault));
        }
    }
    let Reader { mut net, labels, marking, wiring, ignored, .. } = reader;
    for transition in &mut net.transitions {
        if let Some(label) = labels.get(transition.name).filter(|&label| !net.symbols[label].is_empty()) {
            transition.label = label_called(label, &net.symbols);
        }
    }
    ignored.report(diagnostics);
    wiring::mark(&mut net, &marking, diagnostics);
    wiring.connect(&mut net, diagnostics);
    Ok(net)
}

/// It stops at a fault of syntax, and reports the others as it goes.
struct Reader<'a> {
    cursor: Cursor<'a, Token>,
    net: Net,
    places: SymbolMap<PlaceId>,
    transitions: SymbolMap<TransitionId>,
    /// The last label of each name. `lb` may stand before its transition.
    labels: SymbolMap<Symbol>,
    marking: Vec<Arc>,
    wiring: Wiring,
    ignored: Ignored,
    diagnostics: &'a mut Diagnostics,
}

/// The node whose declaration lists some arcs.
#[derive(Clone, Copy)]
enum Owner {
    Place(PlaceId),
    Transition(TransitionId),
}

impl Reader<'_> {
    fn declaration(&mut self) -> Result<(), Diagnostic> {
        let Some(keyword) = self.cursor.token.filter(|token| token.is_keyword()) else {
            let error = self.cursor.expected("a declaration, such as `tr` or `pl`");
            return Err(error.help("a name with more than letters, digits, `_` and `'` goes in braces: `{a-b}`"));
        };
        self.cursor.advance();
        let start = self.cursor.behind;
        let name = self.name()?;
        let span = self.cursor.behind;
        match keyword {
            Token::Transition => self.transition_declaration(name, span)?,
            Token::Place => self.place_declaration(name, span)?,
            Token::Label => {
                let label = self.name()?;
                self.labels.insert(name, label);
            }
            Token::Priority => {
                self.pass_names();
                self.cursor.expect(Token::Comparison, "`<` or `>`")?;
                self.name()?;
                self.pass_names();
                self.ignored.note("priorities", start.to(self.cursor.behind));
            }
            Token::Note => {
                self.cursor.expect(Token::Word, "`0` or `1`")?;
                self.name()?;
            }
            _ => self.net.name = self.net.symbols[name].to_owned(),
        }
        self.wiring.check_size(&self.net, span)
    }

    /// `tr t : label [0,2] p*2 q?1 -> r`
    fn transition_declaration(&mut self, name: Symbol, span: Span) -> Result<(), Diagnostic> {
        let transition = self.transition(name, span);
        self.net.transitions[transition].origin = Origin::at(span);
        if self.cursor.eat(Token::Colon) {
            let label = self.name()?;
            self.labels.insert(name, label);
        }
        if self.cursor.at(Token::Bracket) {
            self.interval()?;
        }
        self.arcs(Owner::Transition(transition))
    }

    /// `pl p : label (2) t -> u*2`
    fn place_declaration(&mut self, name: Symbol, span: Span) -> Result<(), Diagnostic> {
        let place = self.place(name, span);
        self.net.places[place].origin = Origin::at(span);
        if self.cursor.eat(Token::Colon) {
            self.name()?;
        }
        if self.cursor.eat(Token::OpenParen) {
            let weight = self.number(Quantity::Tokens)?;
            self.marking.push(Arc { place, weight, span: self.cursor.behind });
            self.cursor.expect(Token::CloseParen, "`)`")?;
        }
        self.arcs(Owner::Place(place))
    }

    fn interval(&mut self) -> Result<(), Diagnostic> {
        let start = self.cursor.span();
        let opening = self.cursor.advance();
        let earliest = self.cursor.expect(Token::Word, "a time")?;
        self.cursor.expect(Token::Comma, "`,`")?;
        let latest = self.cursor.expect(Token::Word, "a time or `w`")?;
        self.cursor.expect(Token::Bracket, "`]` or `[`")?;
        if (opening, earliest, latest) != ("[", "0", "w") {
            self.ignored.note("timing", start.to(self.cursor.behind));
        }
        Ok(())
    }

    fn arcs(&mut self, owner: Owner) -> Result<(), Diagnostic> {
        if !self.at_name() && !self.cursor.at(Token::Arrow) {
            return Ok(());
        }
        let (before, after) = match owner {
            Owner::Transition(_) => (ArcKind::Input, ArcKind::Output),
            Owner::Place(_) => (ArcKind::Output, ArcKind::Input),
        };
        self.side(owner, before)?;
        self.cursor.expect(Token::Arrow, "`->`")?;
        self.side(owner, after)
    }

    fn side(&mut self, owner: Owner, plain: ArcKind) -> Result<(), Diagnostic> {
        while self.at_name() {
            let name = self.name()?;
            let start = self.cursor.behind;
            let (place, transition) = match owner {
                Owner::Place(place) => (place, self.transition(name, start)),
                Owner::Transition(transition) => (self.place(name, start), transition),
            };
            let (kind, weight) = self.kind_and_weight(plain)?;
            self.wiring.add(transition, kind, Arc { place, weight, span: start.to(self.cursor.behind) });
            self.wiring.check_size(&self.net, start)?;
        }
        Ok(())
    }

    fn kind_and_weight(&mut self, plain: ArcKind) -> Result<(ArcKind, u32), Diagnostic> {
        let sign = self.cursor.span();
        let kind = match self.cursor.token {
            Some(Token::Star) => plain,
            // A transition whose stopwatch stands still cannot fire.
            Some(Token::Test | Token::Stopwatch) => ArcKind::Read,
            Some(Token::Inhibitor | Token::StopwatchInhibitor) => ArcKind::Inhibitor,
            _ => return Ok((plain, 1)),
        };
        if plain == ArcKind::Output && kind != plain {
            let error = Diagnostic::new(Code::Syntax, format!("{} cannot lead to a place", kind.in_words()));
            return Err(error.label(sign, "an output can only have `*`").help("move it to the other side of `->`"));
        }
        if self.cursor.advance().starts_with('!') {
            self.ignored.note("timing", sign);
        }
        let weight = self.number(Quantity::Weight)?;
        if weight == 0 && kind == ArcKind::Inhibitor {
            self.diagnostics.push(Quantity::Weight.out_of_range("`0`", self.cursor.behind));
        }
        Ok((kind, weight))
    }

    /// `12`, or `12K` for 12,000.
    fn number(&mut self, quantity: Quantity) -> Result<u32, Diagnostic> {
        let (text, span) = (self.cursor.text(), self.cursor.span());
        let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        let thousands = ["", "K", "M", "G", "T", "P", "E"].iter().position(|&suffix| suffix == &text[digits.len()..]);
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let thousands = thousands.filter(|_| is_number).ok_or_else(|| self.cursor.expected("a number"))?;
        self.cursor.advance();
        let number =
            digits.parse::<u32>().ok().and_then(|number| (0..thousands).try_fold(number, |it, _| it.checked_mul(1000)));
        Ok(number.unwrap_or_else(|| {
            self.diagnostics.report(Code::NumberRange, span, |_| quantity.out_of_range(&quote(text), span));
            1
        }))
    }

    fn at_name(&self) -> bool {
        self.cursor.token.is_some_and(Token::is_name)
    }

    fn pass_names(&mut self) {
        while self.at_name() {
            self.cursor.advance();
        }
    }

    fn name(&mut self) -> Result<Symbol, Diagnostic> {
        if !self.at_name() {
            return Err(self.cursor.expected("a name"));
        }
        Ok(self.net.symbols.intern(&token::value(self.cursor.advance())))
    }

    fn place(&mut self, name: Symbol, span: Span) -> PlaceId {
        self.places.get(name).unwrap_or_else(|| {
            let place = self.net.places.push(Place::new(name, 0, Origin::at(span)));
            self.places.insert(name, place);
            place
        })
    }

    fn transition(&mut self, name: Symbol, span: Span) -> TransitionId {
        self.transitions.get(name).unwrap_or_else(|| {
            let label = label_called(name, &self.net.symbols);
            let transition = self.net.transitions.push(Transition::new(name, label, Origin::at(span)));
            self.transitions.insert(name, transition);
            transition
        })
    }
}
