//! Guesses what text in an unknown spelling is about. A guess only ever leads to a warning.

use super::dialect::{self, Field, is_true};

const TIME: [&str; 9] =
    ["time", "processingtime", "waitingtime", "firingtime", "duration", "delay", "interval", "eft", "lft"];
const GUARD: [&str; 4] = ["guard", "condition", "precondition", "guardexpression"];
const WEIGHT: [&str; 4] = ["weight", "multiplicity", "cardinality", "arcweight"];
const CAPACITY: [&str; 4] = ["capacity", "bound", "maxtokens", "placecapacity"];
const KIND: [&str; 5] = ["type", "kind", "arctype", "arckind", "mode"];

/// For the text of the element at `path`.
pub(super) fn in_text(path: &str, value: &str) -> Option<Field> {
    if value.is_empty() {
        return None;
    }
    let (outer, word) = path.rsplit_once('/')?;
    in_word(word, value).or_else(|| inside(outer, value, true))
}

/// For an attribute of the element at `path`.
pub(super) fn in_attribute(path: &str, attribute: &str, value: &str) -> Option<Field> {
    match attribute {
        "value" | "expression" => in_text(path, value),
        "x" | "y" | "tool" | "version" | "localNodeID" => None,
        _ => in_word(&attribute.to_ascii_lowercase(), value).or_else(|| inside(path, value, false)),
    }
}

/// For `<inhibitor/>`.
pub(super) fn in_bare_element(path: &str) -> Option<Field> {
    is_special(path.rsplit('/').next()?).then_some(Field::OddKind)
}

fn in_word(word: &str, value: &str) -> Option<Field> {
    let counts_tokens = || ["tokens", "token", "tokencount", "marking"].iter().any(|end| word.ends_with(end));
    Some(match word {
        _ if TIME.contains(&word) && !is_nothing(value) => Field::Timed,
        _ if GUARD.contains(&word) && restricts(value) => Field::Guard,
        _ if WEIGHT.contains(&word) => Field::OddWeight,
        _ if CAPACITY.contains(&word) => Field::OddCapacity,
        _ if counts_tokens() && !is_nothing(value) => Field::OddTokens,
        _ if (KIND.contains(&word) && is_special(value)) || (is_true(value) && is_special(word)) => Field::OddKind,
        _ => return None,
    })
}

/// For a part of something, as the `<mean>` of a `<processingTime>`.
fn inside(path: &str, value: &str, is_text: bool) -> Option<Field> {
    let is_positive = || value.parse::<f64>().is_ok_and(|number| number > 0.0);
    path.split('/').find_map(|word| match word {
        _ if TIME.contains(&word) && is_positive() => Some(Field::Timed),
        _ if GUARD.contains(&word) && is_text && restricts(value) => Some(Field::Guard),
        "marking" | "tokens" if is_text && is_positive() => Some(Field::OddTokens),
        _ => None,
    })
}

/// `inhibitor`, or `isinhibitor`.
fn is_special(word: &str) -> bool {
    dialect::is_special(word.strip_prefix("is").unwrap_or(word))
}

fn is_nothing(value: &str) -> bool {
    value.is_empty() || value.eq_ignore_ascii_case("false") || value.parse() == Ok(0.0)
}

fn restricts(guard: &str) -> bool {
    !guard.is_empty() && !is_true(guard)
}
