//! Interned strings.

use std::ops::{Index, Range};

use foldhash::HashMap;

use super::index_table::IndexTable;

super::indices! {
    /// A string in a [`Symbols`] table. Equal strings have equal symbols.
    Symbol;
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols {
    text: String,
    ends: Vec<usize>,
    table: IndexTable<Symbol>,
    /// How many of the last symbols the table does not know yet.
    unlisted: usize,
    /// The last suffix tried for a contested name, so that `n` rivals cost `n` tries and not `n²`.
    last_suffix: HashMap<Symbol, u32>,
}

impl Symbols {
    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        self.claim(text).unwrap_or_else(|holder| holder)
    }

    /// Adds `text`, or fails with the symbol that already holds it.
    fn claim(&mut self, text: &str) -> Result<Symbol, Symbol> {
        if self.unlisted > 0 {
            self.list_all();
        }
        let digest = self.table.digest(text);
        if let Some(holder) = self.table.find(digest, |symbol| self.holds(symbol, text)) {
            return Err(holder);
        }
        let symbol = self.append(text);
        self.table.add(digest, symbol);
        Ok(symbol)
    }

    /// Adds a text that the caller knows to be new. It is not hashed until the next `claim`.
    pub(crate) fn add_distinct(&mut self, text: &str) -> Symbol {
        self.unlisted += 1;
        self.append(text)
    }

    fn holds(&self, symbol: Symbol, text: &str) -> bool {
        self.text.as_bytes()[self.range(symbol)] == *text.as_bytes()
    }

    fn range(&self, symbol: Symbol) -> Range<usize> {
        symbol.index().checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[symbol.index()]
    }

    fn append(&mut self, text: &str) -> Symbol {
        self.text.push_str(text);
        self.ends.push(self.text.len());
        Symbol::new(self.ends.len() - 1)
    }

    #[cold]
    fn list_all(&mut self) {
        _ = self.table.try_reserve(self.unlisted);
        for symbol in (self.ends.len() - std::mem::take(&mut self.unlisted)..self.ends.len()).map(Symbol::new) {
            debug_assert_eq!(self.find(&self[symbol]), None);
            self.table.add(self.table.digest(&self[symbol]), symbol);
        }
    }

    /// A copy for a later stage, which only looks symbols up.
    pub(crate) fn without_table(&self) -> Self {
        Symbols { text: self.text.clone(), ends: self.ends.clone(), unlisted: self.ends.len(), ..Symbols::default() }
    }

    /// Frees the table, for the same kind of stage.
    pub(crate) fn drop_table(&mut self) {
        (self.table, self.unlisted) = (IndexTable::default(), self.ends.len());
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| &self[Symbol::new(index)])
    }

    /// Adds `wish`, or if that is taken the first free one of `wish_2`, `wish_3`, ...
    pub(crate) fn fresh(&mut self, wish: &str) -> Symbol {
        let holder = match self.claim(wish) {
            Ok(symbol) => return symbol,
            Err(holder) => holder,
        };
        loop {
            let suffix = *self.last_suffix.entry(holder).and_modify(|last| *last += 1).or_insert(2);
            if let Ok(symbol) = self.claim(&format!("{wish}_{suffix}")) {
                return symbol;
            }
        }
    }

    pub(crate) fn find(&self, text: &str) -> Option<Symbol> {
        debug_assert_eq!(self.unlisted, 0);
        self.table.find(self.table.digest(text), |symbol| self.holds(symbol, text))
    }

    /// Warms the cache for texts that are about to be looked up, all at once.
    pub(crate) fn prefetch<'a>(&self, texts: impl Iterator<Item = &'a str>) {
        let digests: Vec<_> = texts.map(|text| self.table.digest(text)).collect();
        digests.into_iter().for_each(|digest| self.table.prefetch(digest));
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.ends.reserve(more);
        // Only a hint: without the room, the table grows as it fills.
        _ = self.table.try_reserve(more);
    }
}

impl Index<Symbol> for Symbols {
    type Output = str;

    #[inline]
    fn index(&self, symbol: Symbol) -> &str {
        &self.text[self.range(symbol)]
    }
}

/// A map from symbols that needs no hashing.
#[derive(Clone, Debug)]
pub(crate) struct SymbolMap<T>(Vec<Option<T>>);

impl<T> Default for SymbolMap<T> {
    fn default() -> Self {
        SymbolMap(Vec::new())
    }
}

impl<T: Copy> SymbolMap<T> {
    pub(crate) fn get(&self, symbol: Symbol) -> Option<T> {
        self.0.get(symbol.index()).copied().flatten()
    }

    /// Stores `value` and returns the one that it replaces.
    pub(crate) fn insert(&mut self, symbol: Symbol, value: T) -> Option<T> {
        if self.0.len() <= symbol.index() {
            self.0.resize(symbol.index() + 1, None);
        }
        self.0[symbol.index()].replace(value)
    }
}
