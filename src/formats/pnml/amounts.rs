//! Token counts, weights and capacities, which is where a coloured net gives itself away.

use foldhash::HashMap;

use super::dialect::Field;
use super::record::{Record, Value};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Quantity, declared_twice};
use crate::source::Span;
use crate::support::text::quote;

#[derive(Default)]
pub(super) struct Amounts {
    /// TAPAAL's, which can stand for a weight.
    pub(super) constants: HashMap<String, String>,
    /// PIPE's name for the one colour that a net may use.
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

    /// A weight is 0 only where PIPE lists no token of any colour.
    pub(super) fn count(&mut self, value: Value<'_>, quantity: Quantity, diagnostics: &mut Diagnostics) -> Option<u32> {
        let mut text = value.text;
        if !text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(',') {
            let parts: Vec<_> = text.split(',').map(str::trim).collect();
            let mut used = parts.chunks(2).filter(|pair| pair.get(1).and_then(|text| number(text)) != Some(0.0));
            match (used.next(), used.next()) {
                (None, _) => return Some(0),
                (Some(&[colour, count]), None) if self.colour.get_or_insert_with(|| colour.into()) == colour => {
                    text = count;
                }
                _ => return self.coloured(value.span, "there is more than one colour of token".into(), diagnostics),
            }
        }
        let Some(number) = number(text).or_else(|| number(self.constants.get(text)?)) else {
            let reason = format!("{quantity} must be a whole number, not {}", quote(value.text));
            return self.coloured(value.span, reason, diagnostics);
        };
        if number.fract() == 0.0 && (f64::from(quantity.least())..=f64::from(u32::MAX)).contains(&number) {
            return Some(number as u32);
        }
        diagnostics.report(Code::NumberRange, value.span, |_| match quantity.out_of_range(&quote(text), value.span) {
            error if number.fract() > 0.0 => {
                error.help("tokens are whole; a continuous net or a probability is not read")
            }
            error => error,
        });
        None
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

/// `2`, `+2`, `2.0`, `2e0`, and a fraction also with a comma. Every count is exact in an `f64`.
fn number(text: &str) -> Option<f64> {
    let is_numeral = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b',' | b'e' | b'E'));
    // `1,000` and `1,0` may be lists, or have grouped digits.
    let with_comma = || format!("0.{}", text.strip_prefix("0,")?).parse().ok();
    text.parse().ok().or_else(with_comma).filter(|_| is_numeral && !has_grouped_digits(text))
}

/// `1.000` is a thousand in much of the world.
fn has_grouped_digits(text: &str) -> bool {
    text.split_once('.').is_some_and(|(whole, fraction)| fraction == "000" && whole != "0")
}
