//! Holds a net against its own translation, or against another system.

use foldhash::{HashMap, HashSet};

use crate::backend::Names;
use crate::budget::Budget;
use crate::ccs::counters::Counters;
use crate::compile::{options_for, to_process};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::limits;
use crate::lts::{self, ActionId, Alphabet, Comparison, Difference, Lts, aut};
use crate::net::{Label, Net};
use crate::options::{Encoding, Equivalence, Options};
use crate::read::Hiding;
use crate::reduce::TwoTauNet;
use crate::reduction::reduce;
use crate::source::Source;
use crate::support::text::grouped;

/// Builds transition systems over one alphabet.
pub(crate) struct Verifier<'a> {
    pub(crate) alphabet: Alphabet,
    budget: &'a Budget,
}

/// A net on its way to a process. It is made first, because a class violation is the quickest answer.
pub(crate) enum Translation<'n> {
    Direct(&'n Net),
    Reduced(Box<TwoTauNet>, Options),
}

pub(crate) enum Verdict {
    Equivalent,
    Different(Option<Difference>),
}

impl<'n> Translation<'n> {
    pub(crate) fn of(net: &'n Net, options: &Options, diagnostics: &mut Diagnostics) -> Result<Self, Rejected> {
        let options = &options_for(net, options).map_err(|conflict| diagnostics.reject(conflict))?;
        Ok(match options.encoding {
            Encoding::Direct => Translation::Direct(net),
            _ => Translation::Reduced(Box::new(reduce(net.clone(), options, diagnostics)?), *options),
        })
    }

    /// What holds between the net and this translation.
    pub(crate) fn promise(&self) -> Equivalence {
        match self {
            Translation::Direct(_) => Encoding::Direct.promise(),
            Translation::Reduced(reduced, _) => reduced.encoding().promise(),
        }
    }
}

impl<'a> Verifier<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Verifier { alphabet: Alphabet::default(), budget }
    }

    pub(crate) fn of_net(&mut self, net: &Net) -> Result<Lts, Diagnostic> {
        let (exploration, lts) = lts::explore_with_edges(net, &mut self.alphabet, self.budget);
        exploration.failure(net).map_or(Ok(lts), Err)
    }

    pub(crate) fn of_translation(&mut self, translation: Translation<'_>) -> Result<Lts, Diagnostic> {
        let lts = match translation {
            Translation::Direct(net) => {
                lts::of_counters(&Counters::of_net(net).0, &net.symbols, &mut self.alphabet, self.budget)
            }
            Translation::Reduced(reduced, options) => {
                lts::of_process(&to_process(*reduced, &options, self.budget)?, &mut self.alphabet, self.budget)
            }
        };
        lts.map_err(|exhausted| exhausted.diagnostic("the compiled process"))
    }

    /// The file may call a label of `net` by its mCRL2 name, as `lps2lts` does, or else by its own text.
    pub(crate) fn of_aut(&mut self, source: &Source, net: &Net, hiding: &mut Hiding<'_>) -> Result<Lts, Diagnostic> {
        let mut spelt = Alphabet::default();
        let mut spellings = Vec::new();
        let number = |spelling| {
            spellings.push(spelling);
            spelt.visible(spelling)
        };
        let mut lts = aut::read(source, number, self.budget)?;

        let labels = net.labels();
        let names = Names::for_aut(net);
        let by_name: HashMap<&str, &str> =
            labels.iter().map(|&label| (names.label(Label::Visible(label)), &net.symbols[label])).collect();
        let named: HashSet<&str> = spellings.iter().filter_map(|spelling| by_name.get(spelling).copied()).collect();
        let mut meaning = |spelling: &str| match by_name.get(spelling) {
            Some(label) if hiding.hides(label) => ActionId::SILENT,
            Some(label) => self.alphabet.visible(label),
            None if hiding.hides(spelling) => ActionId::SILENT,
            // Two actions of the file must not become one.
            None if named.contains(spelling) => self.alphabet.visible(&format!("{spelling} (as spelt in the file)")),
            None => self.alphabet.visible(spelling),
        };
        let meanings: HashMap<ActionId, ActionId> =
            spellings.iter().map(|spelling| (spelt.visible(spelling), meaning(spelling))).collect();
        for edge in lts.items_mut() {
            edge.action = meanings.get(&edge.action).copied().unwrap_or(ActionId::SILENT);
        }
        Ok(lts)
    }
}

pub(crate) fn decide(first: Lts, second: &Lts, equivalence: Equivalence) -> Result<Verdict, Diagnostic> {
    match lts::compare(first, second, equivalence) {
        Comparison::Equivalent => Ok(Verdict::Equivalent),
        Comparison::Different(difference) => Ok(Verdict::Different(difference)),
        Comparison::TooLarge => {
            let message = format!(
                "weak bisimilarity would need more than the limit of {} weak steps",
                grouped(limits::WEAK_STEPS)
            );
            Err(Diagnostic::new(Code::TooManyStates, message)
                .help("the two are not branching bisimilar; `--equivalence branching` shows why"))
        }
    }
}
