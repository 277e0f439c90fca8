//! Token counts, weights and capacities, which is where a coloured net gives itself away.

use super::dialect::{self, Field};
use super::record::{Record, Value};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Quantity, declared_twice};
use crate::source::Span;
use crate::support::text::quote;

#[derive(Default)]
pub(super) struct Amounts {
    /// PIPE's name for the one colour that a net may have.
    colour: Option<String>,
    is_coloured: bool,
}

impl Amounts {
    /// The marking or the weight of an element.
    pub(super) fn of(
        &mut self,
        record: &Record<'_>,
        field: Field,
        quantity: Quantity,
        diagnostics: &mut Diagnostics,
    ) -> Option<u32> {
        let mut values = record.filled(field);
        let value = values.next();
        if let Some(span) = record.find(Field::Coloured).or(record.find(Field::Structured).filter(|_| value.is_none()))
        {
            return self.coloured(span, format!("{quantity} must be a plain number"), diagnostics);
        }
        let (first, count) = (value?.span, self.count(value?, quantity, diagnostics)?);
        for again in values {
            if self.count(again, quantity, diagnostics)? != count {
                diagnostics.report(Code::DeclaredTwice, again.span, |_| {
                    declared_twice(&quantity.to_string(), again.span, first)
                });
            }
        }
        Some(count)
    }

    pub(super) fn count(&mut self, value: Value<'_>, quantity: Quantity, diagnostics: &mut Diagnostics) -> Option<u32> {
        let (colour, number) = dialect::split_colour(value.text);
        if colour.is_some_and(|colour| {
            number.contains(',') || self.colour.get_or_insert_with(|| colour.to_owned()) != colour
        }) {
            return self.coloured(value.span, "there is more than one colour of token".into(), diagnostics);
        }
        let number = number.strip_suffix(".0").unwrap_or(number);
        let digits = number.strip_prefix(['-', '+']).unwrap_or(number);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.coloured(
                value.span,
                format!("{quantity} must be a whole number, not {}", quote(value.text)),
                diagnostics,
            );
        }
        let count = number.parse().ok().filter(|&count| count >= quantity.least());
        if count.is_none() {
            let word = |_| quantity.out_of_range(&quote(number), value.span);
            diagnostics.report(Code::NumberRange, value.span, word);
        }
        count
    }

    /// A coloured net is one fault, however many of its elements show it.
    fn coloured(&mut self, span: Span, reason: String, diagnostics: &mut Diagnostics) -> Option<u32> {
        if !std::mem::replace(&mut self.is_coloured, true) {
            let diagnostic =
                Diagnostic::new(Code::Coloured, format!("the net is coloured: {reason}")).label(span, "first here");
            diagnostics
                .push(diagnostic.help("unfold the net into a place/transition net first, in the tool that made it"));
        }
        None
    }
}
