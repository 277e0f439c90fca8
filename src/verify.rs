//! Holds a net against its own translation, or against another system.

use foldhash::{HashMap, HashSet};

use crate::backend::{Names, Printed, Program};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::lts::{self, ActionId, Alphabet, Comparison, Difference, Lts, aut};
use crate::net::{Label, Net};
use crate::options::Equivalence;
use crate::read::Hiding;
use crate::source::Source;
use crate::support::text::grouped;

/// Builds transition systems over one alphabet.
pub(crate) struct Verifier<'a> {
    pub(crate) alphabet: Alphabet,
    pub(crate) budget: &'a Budget,
}

pub(crate) enum Verdict {
    Equivalent,
    Different(Option<Difference>),
}

impl<'a> Verifier<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Verifier { alphabet: Alphabet::default(), budget }
    }

    pub(crate) fn of_net(&mut self, net: &Net) -> Result<Lts, Diagnostic> {
        let (exploration, lts) = lts::explore_with_edges(net, &mut self.alphabet, self.budget);
        exploration.failure(net).map_or(Ok(lts), Err)
    }

    /// Executes what the program prints: its counter form if it has one, and otherwise its CCS.
    pub(crate) fn of_program(&mut self, program: &Program) -> Result<Lts, Diagnostic> {
        let lts = match program.printed() {
            Printed::Counters(counters, symbols) => {
                lts::of_counters(counters, symbols, &mut self.alphabet, self.budget)
            }
            Printed::Process(process) => lts::of_process(process, &mut self.alphabet, self.budget),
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
        Comparison::TooSlow => {
            let limit = grouped(limits::RETRACED_STEPS);
            let message = format!("the comparison would trace back more than the limit of {limit} silent steps");
            Err(Diagnostic::new(Code::TooManyStates, message)
                .note("a long chain of silent steps is split again and again")
                .help("try a smaller instance, or hide fewer labels"))
        }
        Comparison::TooLarge => {
            let message = format!(
                "weak bisimilarity would need more than the limit of {} weak steps",
                grouped(limits::WEAK_STEPS)
            );
            Err(Diagnostic::new(Code::TooManyStates, message)
                .help("the two are not branching bisimilar; asking for that shows why")
                .with_flag_help("the two are not branching bisimilar; `--equivalence branching` shows why"))
        }
    }
}
