//! Names for a format that cannot spell every name.

use std::ops::Index;

use crate::support::symbols::{Symbol, SymbolMap, Symbols};

/// What a name should become, or `None` if the format can spell it as it is.
pub(super) type Respell = fn(&str) -> Option<String>;

/// Distinct names stay distinct, and one that can be spelt is never changed.
pub(super) struct Names<'a> {
    original: &'a Symbols,
    taken: Symbols,
    changed: SymbolMap<Symbol>,
}

impl<'a> Names<'a> {
    pub(super) fn new(original: &'a Symbols, names: impl Iterator<Item = Symbol> + Clone, respell: Respell) -> Self {
        let wishes: Vec<_> = names.clone().filter_map(|name| Some((name, respell(&original[name])?))).collect();
        let (mut taken, mut changed) = (Symbols::default(), SymbolMap::default());
        if !wishes.is_empty() {
            names.for_each(|name| _ = taken.intern(&original[name]));
        }
        for (name, wish) in wishes {
            if changed.get(name).is_none() {
                changed.insert(name, taken.fresh(&wish));
            }
        }
        Names { original, taken, changed }
    }

    pub(super) fn is_changed(&self, name: Symbol) -> bool {
        self.changed.get(name).is_some()
    }
}

impl Index<Symbol> for Names<'_> {
    type Output = str;

    fn index(&self, name: Symbol) -> &str {
        self.changed.get(name).map_or(&self.original[name], |changed| &self.taken[changed])
    }
}

/// `name` with `_` for each character that is not allowed, and after it if it is empty or reserved.
pub(super) fn respell(name: &str, is_allowed: fn(char) -> bool, is_reserved: bool) -> Option<String> {
    if name.is_empty() || is_reserved {
        Some(format!("{name}_"))
    } else if name.chars().all(is_allowed) {
        None
    } else {
        Some(name.chars().map(|c| if is_allowed(c) { c } else { '_' }).collect())
    }
}
