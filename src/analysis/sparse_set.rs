//! A set of numbers that stores only its non-empty words. It is as quick as a bit set where the
//! members lie close together, and as small as a list where they are few.

#[derive(Clone, Debug, Default)]
pub(super) struct SparseSet {
    /// In the order of their indices. No `bits` are 0.
    words: Vec<Word>,
}

#[derive(Clone, Copy, Debug)]
struct Word {
    index: u32,
    bits: u64,
}

impl Word {
    fn of(member: u32) -> Self {
        Word { index: member / u64::BITS, bits: 1 << (member % u64::BITS) }
    }

    fn members(mut self) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let lowest = (self.bits != 0).then(|| self.bits.trailing_zeros())?;
            self.bits &= self.bits - 1;
            Some(self.index * u64::BITS + lowest)
        })
    }
}

impl SparseSet {
    /// What an operation on the whole set costs.
    pub(super) fn words(&self) -> usize {
        self.words.len()
    }

    pub(super) fn contains(&self, member: u32) -> bool {
        let word = Word::of(member);
        self.bits(word.index) & word.bits != 0
    }

    pub(super) fn insert(&mut self, member: u32) {
        self.insert_word(Word::of(member));
    }

    pub(super) fn remove(&mut self, member: u32) {
        let word = Word::of(member);
        if let Ok(at) = self.find(word.index) {
            self.words[at].bits &= !word.bits;
            if self.words[at].bits == 0 {
                self.words.remove(at);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.words.clear();
    }

    pub(super) fn assign(&mut self, other: &Self) {
        self.words.clone_from(&other.words);
    }

    /// Adds the members of `other`, and tells `on_new` of each that was not here.
    pub(super) fn unite(&mut self, other: &Self, mut on_new: impl FnMut(u32)) {
        for &word in &other.words {
            self.insert_word(word).members().for_each(&mut on_new);
        }
    }

    pub(super) fn intersect(&mut self, other: &Self) {
        self.words.retain_mut(|word| {
            word.bits &= other.bits(word.index);
            word.bits != 0
        });
    }

    /// Returns the part of `word` that is new.
    fn insert_word(&mut self, word: Word) -> Word {
        match self.find(word.index) {
            Ok(at) => {
                let new = word.bits & !self.words[at].bits;
                self.words[at].bits |= new;
                Word { bits: new, ..word }
            }
            Err(at) => {
                self.words.insert(at, word);
                word
            }
        }
    }

    fn bits(&self, index: u32) -> u64 {
        self.find(index).map_or(0, |at| self.words[at].bits)
    }

    fn find(&self, index: u32) -> Result<usize, usize> {
        // Without gaps before it, a word is where its index says.
        let guess = index.wrapping_sub(self.words.first().map_or(0, |first| first.index)) as usize;
        match self.words.get(guess) {
            Some(word) if word.index == index => Ok(guess),
            _ => self.words.binary_search_by_key(&index, |word| word.index),
        }
    }
}
