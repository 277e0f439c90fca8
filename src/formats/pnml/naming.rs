//! Gives each node a unique name that a person would want to keep.

use super::draft::Node;
use crate::support::symbols::{Symbol, SymbolMap, Symbols};

/// For each node its `<name>` where that is unique, else its id, else `prefix` and its position.
pub(super) fn unique_names(
    nodes: impl Iterator<Item = Node> + Clone,
    prefix: char,
    symbols: &mut Symbols,
) -> Vec<Symbol> {
    let mut is_unique = SymbolMap::default();
    for name in nodes.clone().filter_map(|node| node.name) {
        is_unique.insert(name, is_unique.get(name).is_none());
    }
    let name_of = |(index, node): (usize, Node)| match node.name {
        Some(name) if is_unique.get(name) == Some(true) && (node.is_exact || !is_generated(&symbols[name])) => name,
        _ if is_unique.get(node.id) != Some(true) && !is_generated(&symbols[node.id]) => node.id,
        _ => symbols.fresh(&format!("{prefix}{}", index + 1)),
    };
    nodes.enumerate().map(name_of).collect()
}

/// True for a text with a UUID in it.
pub(super) fn is_generated(text: &str) -> bool {
    const SHAPE: &[u8] = b"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    let matches = |(&shape, byte): (&u8, &u8)| if shape == b'x' { byte.is_ascii_hexdigit() } else { *byte == shape };
    text.as_bytes().windows(SHAPE.len()).any(|window| SHAPE.iter().zip(window).all(matches))
}
