//! The place/transition nets of LoLA 1 and 2, by the grammars in their manuals.

mod read;
mod token;
mod write;

pub(crate) use read::read;
pub(super) use write::{admit, write};

use super::cursor::Cursor;
use token::Token;

/// How the comment starts in which we keep a label. Then comes `tau` or a JSON string.
const LABEL_COMMENT: &str = "{ pnetc label:";

/// `.pnet` in capitals has no `MARKING`.
pub(super) fn recognises(text: &str) -> bool {
    let mut cursor = Cursor::<Token>::new(text, "");
    let first = cursor.advance();
    matches!(first, "PLACE" | "NET" | "SPECIFICATION" | "SORT" | "FUNCTION") && text.contains("MARKING")
}
