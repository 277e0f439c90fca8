//! LoLA's text to a net: the places, their marking, and then the transitions.

use super::LABEL_COMMENT;
use super::token::Token;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::formats::Format;
use crate::formats::cursor::Cursor;
use crate::formats::ignored::Ignored;
use crate::formats::silence::label_called;
use crate::formats::wiring::{self, Wiring};
use crate::net::{Arc, ArcKind, Label, Net, Origin, Place, PlaceId, Quantity, Transition, declared_twice};
use crate::source::{Source, Span};
use crate::support::symbols::{Symbol, SymbolMap};
use crate::support::text::{nearest, quote};

pub(crate) fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Net, Rejected> {
    let mut reader = Reader {
        text: source.text(),
        cursor: Cursor::new(source.text(), Format::Lola.title()),
        net: Net { name: source.stem().to_owned(), ..Net::default() },
        places: SymbolMap::default(),
        transitions: SymbolMap::default(),
        wiring: Wiring::default(),
        ignored: Ignored::default(),
        diagnostics,
    };
    let outcome = reader.file();
    let Reader { cursor, mut net, wiring, ignored, diagnostics, .. } = reader;
    match outcome {
        Err(_) if cursor.at(Token::UnclosedComment) => {
            let error = Diagnostic::new(Code::Syntax, "the comment is never closed");
            return Err(diagnostics.reject(error.label(cursor.span(), "it starts here")));
        }
        outcome => outcome.map_err(|fault| diagnostics.reject(fault))?,
    }
    ignored.report(diagnostics);
    wiring.connect(&mut net, diagnostics);
    Ok(net)
}

/// It stops at a fault of syntax, and reports the others as it goes.
struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a, Token>,
    net: Net,
    places: SymbolMap<PlaceId>,
    transitions: SymbolMap<Span>,
    wiring: Wiring,
    ignored: Ignored,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    fn file(&mut self) -> Result<(), Diagnostic> {
        match self.cursor.text() {
            "SPECIFICATION" | "SORT" | "FUNCTION" => return Err(coloured("it defines sorts", self.cursor.span())),
            "NET" => _ = self.cursor.advance(),
            _ => {}
        }
        self.cursor.expect(Token::Place, "`PLACE`")?;
        while !self.cursor.eat(Token::Marking) {
            self.section_of_places()?;
        }
        let marking = self.counted_places(Quantity::Tokens)?;
        wiring::mark(&mut self.net, &marking, self.diagnostics);
        while self.cursor.eat(Token::Transition) {
            self.transition()?;
        }
        match self.cursor.text() {
            "" => {}
            "FORMULA" | "ANALYSE" | "AUTOMATON" => self.diagnostics.push(unread_task(self.cursor.span())),
            _ => return Err(self.cursor.expected("`TRANSITION`")),
        }
        Ok(())
    }

    /// `SAFE 2: p, q;`. LoLA does not enforce that bound, so it is no capacity.
    fn section_of_places(&mut self) -> Result<(), Diagnostic> {
        if self.cursor.eat(Token::Safe) {
            // Version 1 can do without the `:`, and then a number is a place.
            let is_bound = self.text[self.cursor.span().end()..].trim_start().starts_with(':');
            if is_bound && is_number(self.cursor.text()) {
                self.cursor.advance();
            }
            self.cursor.eat(Token::Colon);
        } else if !self.cursor.at(Token::Word) && !self.cursor.at(Token::Semicolon) {
            return Err(self.cursor.expected("a place or `MARKING`"));
        }
        self.list(|reader| {
            let (name, span) = reader.name("a place")?;
            if reader.cursor.at(Token::Colon) {
                return Err(coloured("a place has a sort", reader.cursor.span()));
            }
            match reader.places.get(name) {
                Some(first) => reader.twice("place", name, span, reader.net.places[first].origin.span),
                None => _ = reader.places.insert(name, reader.net.places.push(Place::new(name, 0, Origin::at(span)))),
            }
            Ok(())
        })
    }

    fn transition(&mut self) -> Result<(), Diagnostic> {
        let (name, span) = self.name("the name of a transition")?;
        if let Some(first) = self.transitions.insert(name, span) {
            self.twice("transition", name, span, first);
        }
        let label = self.label_after(span).unwrap_or_else(|| label_called(name, &self.net.symbols));
        let id = self.net.transitions.push(Transition::new(name, label, Origin::at(span)));
        if self.cursor.eat(Token::Fairness) {
            let start = self.cursor.behind;
            self.cursor.expect(Token::Fair, "`FAIR`")?;
            self.ignored.note("fairness", start.to(self.cursor.behind));
        }
        if matches!(self.cursor.text(), "VAR" | "GUARD") {
            return Err(coloured("a transition has variables", self.cursor.span()));
        }
        for (keyword, spelling, kind) in
            [(Token::Consume, "`CONSUME`", ArcKind::Input), (Token::Produce, "`PRODUCE`", ArcKind::Output)]
        {
            self.cursor.expect(keyword, spelling)?;
            self.counted_places(Quantity::Weight)?.into_iter().for_each(|arc| self.wiring.add(id, kind, arc));
        }
        self.wiring.check_size(&self.net, span)
    }

    fn label_after(&mut self, name: Span) -> Option<Label> {
        let comment = self.text[name.end()..].trim_start().strip_prefix(LABEL_COMMENT)?;
        match comment.split_once('}')?.0.trim() {
            "tau" => Some(Label::Silent),
            literal => Some(Label::Visible(self.net.symbols.intern(&serde_json::from_str::<String>(literal).ok()?))),
        }
    }

    /// `p: 2, q;`
    fn counted_places(&mut self, quantity: Quantity) -> Result<Vec<Arc>, Diagnostic> {
        let mut arcs = Vec::new();
        self.list(|reader| {
            let (name, span) = reader.name("a place")?;
            let weight = if reader.cursor.eat(Token::Colon) { reader.number(quantity)? } else { 1 };
            match reader.places.get(name) {
                Some(place) => arcs.push(Arc { place, weight, span: span.to(reader.cursor.behind) }),
                None => reader.diagnostics.report(Code::UnknownPlace, span, |_| unknown_place(&reader.net, name, span)),
            }
            wiring::check_size(arcs.len(), span)
        })?;
        Ok(arcs)
    }

    /// Items with commas between them, up to a `;`.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<(), Diagnostic>) -> Result<(), Diagnostic> {
        while !self.cursor.at(Token::Semicolon) {
            item(self)?;
            self.wiring.check_size(&self.net, self.cursor.behind)?;
            if !self.cursor.eat(Token::Comma) {
                break;
            }
        }
        self.cursor.expect(Token::Semicolon, "`,` or `;`").map(drop)
    }

    fn name(&mut self, wanted: &str) -> Result<(Symbol, Span), Diagnostic> {
        let text = self.cursor.expect(Token::Word, wanted)?;
        Ok((self.net.symbols.intern(text), self.cursor.behind))
    }

    fn number(&mut self, quantity: Quantity) -> Result<u32, Diagnostic> {
        let (text, span) = (self.cursor.text(), self.cursor.span());
        if !text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.cursor.expected("a number"));
        }
        Ok(self.cursor.advance().parse().unwrap_or_else(|_| {
            self.diagnostics.report(Code::NumberRange, span, |_| quantity.out_of_range(&quote(text), span));
            1
        }))
    }

    fn twice(&mut self, kind: &str, name: Symbol, again: Span, first: Span) {
        let word = |_| declared_twice(&format!("{kind} {}", quote(&self.net.symbols[name])), again, first);
        self.diagnostics.report(Code::DeclaredTwice, again, word);
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unknown_place(net: &Net, name: Symbol, span: Span) -> Diagnostic {
    let name = &net.symbols[name];
    let help = match nearest(name, net.places.indices().map(|place| net.place_name(place))) {
        Some(similar) => format!("did you mean {}?", quote(similar)),
        None => "add it to the list after `PLACE`".to_owned(),
    };
    Diagnostic::new(Code::UnknownPlace, format!("unknown place {}", quote(name))).label(span, "not declared").help(help)
}

fn coloured(reason: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Coloured, format!("the net is coloured: {reason}"))
        .label(span, "first here")
        .help("unfold it into a place/transition net first, as `lola -n` of LoLA 1 does")
}

fn unread_task(span: Span) -> Diagnostic {
    Diagnostic::new(Code::IgnoredExtension, "the task after the net is not read")
        .label(span, "from here on")
        .help("to ask it of pnetc, convert the net to `.pnet` and write it as an `assert`")
}
