//! Assertions in the logics of the checkers.

mod conditions;
mod mu;
mod probes;
mod workbench;

pub(super) use probes::Probe;

use foldhash::HashMap;
use index_vec::IndexVec;

use super::names::Names;
use super::{Body, Program};
use crate::ccs::Term;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::claim::{Assertion, Claim, Formula, Property};
use crate::net::{Label, Net, PlaceId};
use crate::options::Encoding;
use crate::support::symbols::Symbol;
use crate::support::text::{printable, quote};
use conditions::Conditions;
use probes::Probes;

/// Why a claim has no formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Omission {
    Bounded,
    NoFinalMarking,
    /// It speaks of markings or single steps, and the process has others than the net.
    NotKept,
    /// The Workbench would read the action as `min` or `max`.
    Unspeakable(Symbol),
}

/// For each assertion, its text with a comment.
pub(crate) type Formulas = Vec<Result<String, Omission>>;

impl Program {
    /// The formulas for mCRL2. The process gains the probes that they need.
    pub(crate) fn modal_formulas(&mut self, net: &Net, assertions: &[Assertion]) -> Formulas {
        let mut names = self.names();
        let conditions = self.tokens_by_place(net, &names).map(|tokens| Conditions::new(net, tokens));
        let actions = Actions::of(self, &names);
        let mut probes = conditions.map(|conditions| Probes::new(conditions, &mut names));
        let drafts: Vec<_> = assertions.iter().map(|it| mu::draft(net, &it.claim, &actions, probes.as_mut())).collect();
        self.probes = probes.map(Probes::into_list).unwrap_or_default();
        let step = mu::any_step(self.vocabulary().labels.iter().filter_map(|&label| actions.get(label)), &self.probes);
        let finish = |(draft, assertion): (Result<mu::Draft, _>, _)| {
            Ok(format!("% {}\n{}\n", comment(assertion), draft?.finish(&step)))
        };
        drafts.into_iter().zip(assertions).map(finish).collect()
    }

    /// A `prop` and a `checkprop` for each assertion.
    pub(crate) fn workbench_formulas(&self, assertions: &[Assertion]) -> Formulas {
        let actions = Actions::of(self, &self.names());
        let commands = |(assertion, number): (&Assertion, usize)| {
            let formula = workbench::formula(&assertion.claim, &actions)?;
            Ok(format!("* {}\nprop Claim{number} = {formula};\ncheckprop(Main, Claim{number});\n", comment(assertion)))
        };
        assertions.iter().zip(1..).map(commands).collect()
    }

    /// Adds a probe for the predicate, and returns its action. `None` unless the steps are the net's own.
    pub(crate) fn add_goal(&mut self, net: &Net, predicate: &Formula) -> Option<String> {
        let mut names = self.names();
        let condition = Conditions::new(net, self.tokens_by_place(net, &names)?).predicate(predicate);
        let name = names.fresh("goal");
        let action = names.text(name).to_owned();
        self.probes.push(Probe { action: action.clone(), condition });
        Some(action)
    }

    /// `None` unless the states and the steps are the net's own.
    fn tokens_by_place(&self, net: &Net, names: &Names) -> Option<Tokens> {
        let Body::Direct(vocabulary, _) = &self.body else { return None };
        let mut by_name: HashMap<Symbol, String> = HashMap::default();
        for (term, kind) in vocabulary.terms.iter_enumerated() {
            let parameter = names.term(term);
            match *kind {
                Term::Token(place) => _ = by_name.insert(place, parameter.to_owned()),
                _ => by_name.extend(
                    vocabulary
                        .nodes(term)
                        .zip(1..)
                        .map(|(place, number): (_, u32)| (place, format!("if({parameter} == {number}, 1, 0)"))),
                ),
            }
        }
        // A place has no parameter if its tokens never change.
        let tokens = net.places.iter().map(|place| by_name.remove(&place.name).unwrap_or(place.tokens.to_string()));
        (self.options.encoding == Encoding::Direct).then(|| tokens.collect())
    }
}

/// For each place, an mCRL2 expression for its tokens.
pub(super) type Tokens = IndexVec<PlaceId, String>;

/// The printed name of each label that the process declares. A hidden label has none.
struct Actions(HashMap<Symbol, String>);

impl Actions {
    fn of(program: &Program, names: &Names) -> Self {
        let labels = program.vocabulary().labels.iter();
        Actions(labels.map(|&label| (label, names.label(Label::Visible(label)).to_owned())).collect())
    }

    fn get(&self, label: Symbol) -> Option<&str> {
        self.0.get(&label).map(String::as_str)
    }
}

/// A claim ends in no `\`, which would make the Workbench join the next line to the comment.
fn comment(assertion: &Assertion) -> String {
    let name = assertion.name.iter().map(|name| format!("{name}: "));
    printable(&name.chain([assertion.written.clone()]).collect::<String>())
}

/// Why a claim about more than actions has no formula, where there are no probes.
fn omission(claim: &Claim) -> Omission {
    if *claim == Claim::Property(Property::Bounded) { Omission::Bounded } else { Omission::NotKept }
}

/// Says which assertions have no formula.
pub(crate) fn report_omissions(
    net: &Net,
    assertions: &[Assertion],
    formulas: &Formulas,
    diagnostics: &mut Diagnostics,
) {
    for (assertion, formula) in assertions.iter().zip(formulas) {
        let Err(omission) = *formula else { continue };
        let reason = match omission {
            Omission::Bounded => "no modal formula can say that there are finitely many states".to_owned(),
            Omission::NoFinalMarking => "the net has no final marking".to_owned(),
            Omission::NotKept => "it speaks of the net's markings and steps, and the process has others".to_owned(),
            Omission::Unspeakable(label) => {
                format!("in a formula, the Workbench cannot read an action such as {}", quote(&net.symbols[label]))
            }
        };
        let warning = Diagnostic::new(Code::NoFormula, format!("{} is left out: {reason}", quote(assertion.title())));
        let warning = assertion.origin.iter().fold(warning, |it, origin| it.label(origin.span, "this has no formula"));
        diagnostics.push(match omission {
            Omission::Bounded => warning.with_flag_help("`pnetc prove` decides it"),
            Omission::NoFinalMarking => warning.help("say where a case ends, as in `final end;`"),
            Omission::NotKept => warning
                .help("only the encoding `direct` keeps it")
                .with_flag_help("`--encoding direct --to mcrl2` keeps it, and `pnetc prove` decides it"),
            Omission::Unspeakable(_) => warning.help("give it a label that starts with neither `min` nor `max`"),
        });
    }
}
