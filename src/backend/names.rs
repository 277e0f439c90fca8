//! The one table that gives every label, term and channel its name in a target.

use std::borrow::Cow;
use std::fmt::Write;

use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use crate::ccs::{Channel, ChannelId, Term, TermId, Vocabulary};
use crate::net::{Label, Net};
use crate::support::symbols::{Symbol, SymbolMap, Symbols};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Mcrl2,
    Cwb,
}

const MCRL2_KEYWORDS: &str = "Bag Bool FBag FSet Int List Nat Pos Real Set act allow block comm condeq condsm cons \
    delay delta dist div end eqinf eqn eqninf exists false forall form glob hide in inf init lambda map mod mu nu \
    pbes pres proc rename sort struct sum sup tau true val var whr yaled";
/// No keyword, but `lps2lts` takes `ctau` for a silent step that goes first.
const MCRL2_SPECIAL: [&str; 1] = ["ctau"];
const CWB_KEYWORDS: &str = "tau eps";

/// A prefix, the name of a node, and perhaps a separator and a number.
type Wish = (&'static str, Symbol, Option<(&'static str, u32)>);

pub(crate) struct Names {
    /// Every name that is taken in the target.
    taken: Symbols,
    labels: SymbolMap<Symbol>,
    terms: IndexVec<TermId, Symbol>,
    channels: IndexVec<ChannelId, Symbol>,
}

impl Names {
    /// The names of a net's labels in an `.aut` file, which are those in mCRL2.
    pub(crate) fn for_aut(net: &Net) -> Self {
        Names::of_labels(Syntax::Mcrl2, [&net.labels(), &net.hidden], &net.symbols)
    }

    pub(crate) fn for_cwb(vocabulary: &Vocabulary) -> Self {
        Names::new(Syntax::Cwb, vocabulary)
    }

    /// Labels choose first, so that their names depend on nothing else.
    fn of_labels(syntax: Syntax, labels: [&[Symbol]; 2], symbols: &Symbols) -> Self {
        let mut names = Names {
            taken: Symbols::default(),
            labels: SymbolMap::default(),
            terms: IndexVec::new(),
            channels: IndexVec::new(),
        };
        let keywords = if syntax == Syntax::Mcrl2 { MCRL2_KEYWORDS } else { CWB_KEYWORDS };
        let special = MCRL2_SPECIAL.into_iter().filter(|_| syntax == Syntax::Mcrl2);
        let reserved: HashSet<&str> = keywords.split(' ').chain(special).chain(["Main"]).collect();
        reserved.iter().for_each(|word| _ = names.taken.add_distinct(word));
        let mut changed = Vec::new();
        for &label in labels.into_iter().flatten() {
            match &symbols[label] {
                text if syntax.is_action(text) && !reserved.contains(text) => {
                    names.labels.insert(label, names.taken.add_distinct(text));
                }
                _ => changed.push(label),
            }
        }
        // By their text, so that moving a transition in the file renames nothing.
        changed.sort_unstable_by_key(|&label| &symbols[label]);
        for label in changed {
            names.labels.insert(label, names.taken.fresh(&syntax.action(&symbols[label])));
        }
        names
    }

    pub(super) fn new(syntax: Syntax, vocabulary: &Vocabulary) -> Self {
        let mut names = Names::of_labels(syntax, [&vocabulary.labels, &vocabulary.hidden], &vocabulary.symbols);
        let named = vocabulary.terms.indices().filter(|&term| !vocabulary.is_nameless(term));
        let terms = named.clone().map(|term| match vocabulary.terms[term] {
            Term::Token(node) | Term::Generator(node) | Term::State(node, _) => ("X_", node, None),
            Term::Thread(node, _) => ("T_", node, None),
            Term::Cell(node, tokens) => ("X_", node, Some(("_", tokens))),
            Term::Inbox(node, tokens) => ("X_", node, Some(("_inbox_", tokens))),
            Term::Busy(node, number) => ("X_", node, Some(("_busy_", number))),
        });
        let granted = names.generate(terms, &vocabulary.symbols);
        names.terms = index_vec![Symbol::new(0); vocabulary.terms.len()];
        named.zip(granted).for_each(|(term, name)| names.terms[term] = name);
        let channels = vocabulary.channels.iter().map(|channel| match *channel {
            Channel::Join(node) => ("s_", node, None),
            Channel::Put(node) => ("put_", node, None),
            Channel::Move(node) => ("move_", node, None),
        });
        names.channels = names.generate(channels, &vocabulary.symbols).into();
        names
    }

    /// A node whose name is legal as it is goes first.
    fn generate(&mut self, wishes: impl Iterator<Item = Wish> + Clone, symbols: &Symbols) -> Vec<Symbol> {
        let mut wish = String::new();
        if self.are_all_free(wishes.clone(), symbols) {
            let grant = |(prefix, node, _): Wish| {
                wish.clear();
                wish.extend([prefix, &symbols[node]]);
                self.taken.add_distinct(&wish)
            };
            return wishes.map(grant).collect();
        }
        let mut names = vec![Symbol::new(0); wishes.clone().count()];
        self.taken.reserve(names.len());
        for legal_turn in [true, false] {
            for (name, (prefix, node, suffix)) in names.iter_mut().zip(wishes.clone()) {
                if symbols[node].bytes().all(is_word_byte) == legal_turn {
                    wish.clear();
                    wish.extend([prefix, &transliterate(&symbols[node])]);
                    if let Some((separator, number)) = suffix {
                        _ = write!(wish, "{separator}{number}");
                    }
                    *name = self.taken.fresh(&wish);
                }
            }
        }
        names
    }

    /// The usual case, which needs no hashing: one prefix that no name has, before distinct legal names.
    fn are_all_free(&self, mut wishes: impl Iterator<Item = Wish> + Clone, symbols: &Symbols) -> bool {
        let Some((common, _, _)) = wishes.clone().next() else { return true };
        let mut seen = SymbolMap::default();
        let is_plain = |(prefix, node, suffix): Wish| {
            prefix == common
                && suffix.is_none()
                && symbols[node].bytes().all(is_word_byte)
                && seen.insert(node, ()).is_none()
        };
        wishes.all(is_plain) && self.taken.iter().all(|name| !name.starts_with(common))
    }

    /// A further generated name, for a back end that needs one.
    pub(super) fn fresh(&mut self, wish: &str) -> Symbol {
        self.taken.fresh(wish)
    }

    #[inline]
    pub(super) fn text(&self, name: Symbol) -> &str {
        &self.taken[name]
    }

    pub(crate) fn label(&self, label: Label) -> &str {
        match label {
            Label::Visible(label) => self.labels.get(label).map_or("", |name| self.text(name)),
            Label::Silent => "tau",
        }
    }

    /// Not for a term that is written in place.
    pub(crate) fn term(&self, term: TermId) -> &str {
        self.text(self.terms[term])
    }

    pub(crate) fn channel(&self, channel: ChannelId) -> &str {
        self.text(self.channels[channel])
    }
}

impl Syntax {
    fn is_action(self, name: &str) -> bool {
        let Some((&first, rest)) = name.as_bytes().split_first() else { return false };
        match self {
            Syntax::Mcrl2 => {
                (first.is_ascii_alphabetic() || first == b'_')
                    && rest.iter().all(|&byte| is_word_byte(byte) || byte == b'\'')
            }
            Syntax::Cwb => first.is_ascii_lowercase() && rest.iter().copied().all(is_word_byte),
        }
    }

    fn action(self, label: &str) -> String {
        let mut name = transliterate(label).into_owned();
        if self == Syntax::Cwb
            && let Some(first) = name.get_mut(..1)
        {
            first.make_ascii_lowercase();
        }
        if self.is_action(&name) { name } else { format!("a_{}", name.trim_start_matches('_')) }
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// ASCII letters, digits and `_`, with one `_` for each run of other characters.
fn transliterate(text: &str) -> Cow<'_, str> {
    if text.bytes().all(is_word_byte) {
        return text.into();
    }
    let ascii = deunicode::deunicode_with_tofu_cow(text, "?");
    let runs = ascii.as_bytes().chunk_by(|&one, &other| !is_word_byte(one) && !is_word_byte(other));
    runs.map(|run| if is_word_byte(run[0]) { char::from(run[0]) } else { '_' }).collect()
}
