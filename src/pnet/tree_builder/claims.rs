//! The actions of the grammar that build claims.

use super::TreeBuilder;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::net::claim::Paths;
use crate::pnet::syntax::{AssertionSyntax, Name, Part, PartId, Run, Statement};
use crate::source::{Source, Span};
use crate::support::text::{abridge, grouped, quote};

/// A formula that is being parsed.
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    first: PartId,
    span: Span,
    /// Of prefixes, `until` and `implies`. A row of `and` or `or` is not deep.
    depth: u32,
    /// The first temporal word whose operand runs, without brackets, to the end of the phrase.
    trailing: Option<Reach>,
    /// One whose operand is followed by a connective.
    doubtful: Option<Reach>,
}

/// A temporal word, and the end of its operand.
#[derive(Clone, Copy)]
struct Reach {
    word: Span,
    end: u32,
}

impl Phrase {
    pub(crate) fn bracketed(self, span: Span) -> Self {
        Phrase { span, trailing: None, ..self }
    }
}

impl TreeBuilder<'_> {
    pub(crate) fn assertion(&mut self, keyword: Span, name: Option<Name>, claim: Phrase) {
        let parts = Run { start: claim.first, end: self.tree.parts.next_idx() };
        self.push(Statement::Assert(AssertionSyntax { keyword, name, parts, span: claim.span }));
    }

    pub(crate) fn part(&mut self, part: Part, span: Span) -> Phrase {
        Phrase { first: self.tree.parts.push((part, span)), span, depth: 0, trailing: None, doubtful: None }
    }

    pub(crate) fn prefix(&mut self, word: Span, part: Part, operand: Phrase) -> Phrase {
        let reach = Reach { word, end: operand.span.end() as u32 };
        let trailing = if matches!(part, Part::Not) { operand.trailing } else { Some(reach) };
        self.deepen(part, Phrase { span: word.to(operand.span), trailing, ..operand })
    }

    pub(crate) fn until(&mut self, paths: Paths, left: Phrase, right: Phrase, span: Span) -> Phrase {
        self.deepen(Part::Until(paths), Phrase { depth: left.depth.max(right.depth), ..left.bracketed(span) })
    }

    pub(crate) fn connect(&mut self, left: Phrase, connective: Part, right: Phrase) -> Phrase {
        let whole = Phrase {
            first: left.first,
            span: left.span.to(right.span),
            depth: left.depth.max(right.depth),
            trailing: right.trailing,
            doubtful: left.doubtful.or(left.trailing).or(right.doubtful),
        };
        if matches!(connective, Part::Implies) {
            return self.deepen(connective, whole);
        }
        self.tree.parts.push((connective, whole.span));
        whole
    }

    /// Ends a formula that stands alone or in brackets.
    pub(crate) fn settle(&mut self, formula: Phrase) -> Phrase {
        if let Some(reach) = formula.doubtful {
            self.errors.add(Code::Syntax, reach.word, |source| two_readings(reach, formula.span, source));
        }
        Phrase { doubtful: None, ..formula }
    }

    fn deepen(&mut self, part: Part, phrase: Phrase) -> Phrase {
        self.tree.parts.push((part, phrase.span));
        if phrase.depth as usize == limits::NESTING {
            let message = format!("the claim nests deeper than the limit of {}", grouped(limits::NESTING));
            let word = |_: &Source| Diagnostic::new(Code::TooDeep, message).label(phrase.span, "one level too many");
            self.errors.add(Code::TooDeep, phrase.span, word);
        }
        Phrase { depth: phrase.depth + 1, ..phrase }
    }
}

fn two_readings(reach: Reach, formula: Span, source: &Source) -> Diagnostic {
    let (word, whole) = (&source[reach.word], reach.word.to(formula));
    let operand = source.text()[reach.word.end()..reach.end as usize].trim_start();
    let rest = Span::new(reach.end as usize, formula.end());
    let readings = [format!("{word} ({operand}{})", &source[rest]), format!("({word} {operand}){}", &source[rest])];
    let [wide, narrow] = readings.each_ref().map(|reading| abridge(reading, 120));
    let error = Diagnostic::new(Code::Syntax, format!("it is unclear how far {} reaches", quote(word)))
        .label(whole, "this can be read in two ways")
        .help(format!("write `{wide}` or `{narrow}`"));
    readings.into_iter().fold(error, |error, reading| error.fix(format!("Write {}", quote(&reading)), whole, reading))
}
