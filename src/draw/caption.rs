//! A node's text in short lines, and the room that it needs in any sans-serif font.

use unicode_width::UnicodeWidthChar;

use crate::support::text::abridge;

pub(super) const FONT_SIZE: f64 = 13.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;
const LONGEST: usize = 120;
/// A line ends at its last space before this many characters, and a word is cut at twice as many.
const LINE: usize = 16;

pub(super) struct Caption {
    /// Printable, with a line feed between lines.
    text: String,
    width: f64,
    lines: usize,
}

impl Caption {
    pub(super) fn new(text: &str) -> Self {
        let (mut wrapped, mut column) = (String::new(), 0);
        for word in abridge(&text.replace(['\n', '\r', '\t'], " "), LONGEST).split_whitespace() {
            if column > 0 {
                let fits = column + 1 + word.chars().count() <= LINE;
                wrapped.push(if fits { ' ' } else { '\n' });
                column = if fits { column + 1 } else { 0 };
            }
            for c in word.chars() {
                if column == 2 * LINE {
                    wrapped.push('\n');
                    column = 0;
                }
                wrapped.push(c);
                column += 1;
            }
        }
        let width = wrapped.lines().map(text_width).fold(0.0, f64::max);
        Caption { width, lines: wrapped.lines().count(), text: wrapped }
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines()
    }

    pub(super) fn width(&self) -> f64 {
        self.width
    }

    pub(super) fn height(&self) -> f64 {
        self.lines as f64 * LINE_HEIGHT
    }
}

/// The viewer picks the font, so each character gets its width in a wide one.
pub(super) fn text_width(text: &str) -> f64 {
    let ems = text.chars().map(|c| match c {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | 'I' | ' ' | '.' | ',' | ':' | '\'' | '(' | ')' | '[' | ']' | '-' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' | '_' => 0.64,
        _ if c.is_ascii() => 0.82,
        _ => [0.0, 0.9, 1.25][c.width().unwrap_or(0).min(2)],
    });
    ems.sum::<f64>() * FONT_SIZE
}
