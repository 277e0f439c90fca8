//! One saved version of the file that could be read and drawn.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use index_vec::IndexVec;
use serde_json::{Value, json};

use super::Settings;
use super::process::{Choice, Translation};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::draw::{Element, NodeId, Picture, svg};
use crate::limits;
use crate::net::claim::Assertion;
use crate::net::{Label, Net, TransitionId};
use crate::options::Encoding;
use crate::source::{Source, Span};
use crate::support::text::{abridge, is_disruptive};

/// Characters of a name.
const LONGEST_NAME: usize = 200;
/// A longer line of the source goes on in a further row. Some tools write a whole net on one line.
const ROW: usize = 160;

pub(super) struct Edition {
    pub(super) number: u64,
    pub(super) source: Source,
    pub(super) net: Net,
    pub(super) assertions: Vec<Assertion>,
    pub(super) settings: Settings,
    /// The page calls a node by its number in the picture.
    pub(super) elements: IndexVec<NodeId, Element>,
    nodes: HashMap<Element, NodeId>,
    /// Where each row of the listing starts.
    row_starts: Vec<usize>,
    /// All that the page needs to show it.
    pub(super) description: Value,
    translations: Mutex<HashMap<Choice, Arc<OnceLock<Translation>>>>,
    budget: Budget,
}

impl Edition {
    pub(super) fn new(
        number: u64,
        source: &Source,
        net: Net,
        assertions: Vec<Assertion>,
        settings: Settings,
    ) -> Result<Self, Diagnostic> {
        let picture = Picture::of(&net);
        let geometry = picture.arrange().map_err(|refusal| refusal.help("try a smaller instance of the net"))?;
        let mut drawing = Vec::new();
        svg::write(&picture, &geometry, &mut drawing)
            .map_err(|error| Diagnostic::new(Code::TooLarge, error.to_string()))?;
        let elements: IndexVec<NodeId, Element> = picture.elements().collect();
        let arcs: Value = picture.ends().map(|ends| json!(ends.map(NodeId::index))).collect();
        let (row_starts, rows) = listing(source);
        let mut edition = Edition {
            number,
            source: Source::verbatim(source.name(), source.text().to_owned()),
            nodes: elements.iter_enumerated().map(|(node, &element)| (element, node)).collect(),
            elements,
            net,
            assertions,
            settings,
            row_starts,
            description: Value::Null,
            translations: Mutex::default(),
            budget: Budget::new(settings.options.max_states),
        };
        edition.description = json!({
            "edition": number,
            "name": abridge(edition.net.name(), LONGEST_NAME),
            "svg": String::from_utf8_lossy(&drawing),
            "nodes": edition.elements.iter().map(|&element| edition.describe_node(element)).collect::<Value>(),
            "arcs": arcs,
            "rows": rows,
            "assertions": edition.assertions.iter().map(|it| edition.describe_assertion(it)).collect::<Value>(),
            "choice": edition.first_choice().describe(),
            "longestRun": limits::PLAYED_STEPS,
        });
        Ok(edition)
    }

    /// The room of a capacity has no node.
    pub(super) fn node(&self, element: Element) -> Option<usize> {
        self.nodes.get(&element).map(|node| node.index())
    }

    pub(super) fn nodes_of(&self, run: impl IntoIterator<Item = TransitionId>) -> Value {
        run.into_iter().filter_map(|step| self.node(Element::Transition(step))).collect()
    }

    pub(super) fn transition(&self, node: usize) -> Option<TransitionId> {
        match self.elements.raw.get(node)? {
            &Element::Transition(transition) => Some(transition),
            Element::Place(_) => None,
        }
    }

    /// The row of the listing in which the span starts, unless the listing ends before.
    pub(super) fn row(&self, span: Span) -> Option<usize> {
        let row = self.row_starts.partition_point(|&start| start <= span.start()) - 1;
        (row < limits::LISTED_ROWS && span != Span::default()).then_some(row)
    }

    /// The first to ask for a translation makes it, and only those who want the same one wait.
    pub(super) fn with_translation<T>(&self, choice: Choice, work: impl FnOnce(&Translation) -> T) -> T {
        let slot = self.translations.lock().unwrap_or_else(PoisonError::into_inner).entry(choice).or_default().clone();
        work(slot.get_or_init(|| Translation::new(self, choice)))
    }

    /// For one piece of work, which ends early if the edition is replaced.
    pub(super) fn budget(&self) -> Budget {
        self.budget.share().with_timeout(self.settings.timeout)
    }

    pub(super) fn cancel(&self) {
        self.budget.cancel();
    }

    /// Where nobody has named an encoding, any CCS is better to look at than a refusal.
    fn first_choice(&self) -> Choice {
        let is_named = self.settings.options.overrides_net || self.net.encoding.is_some();
        let options = self.net.options(&self.settings.options);
        let encoding = if is_named { options.encoding } else { Encoding::Auto };
        Choice { encoding, optimise: options.optimise, static_row: options.static_row }
    }

    fn describe_node(&self, element: Element) -> Value {
        let net = &self.net;
        let (kind, name, caption, origin, label) = match element {
            Element::Place(id) => {
                let place = net.places[id];
                ("place", place.name, place.caption, place.origin, None)
            }
            Element::Transition(id) => {
                let it = net.transitions[id];
                match it.label {
                    Label::Silent => ("silent", it.name, it.caption, it.origin, None),
                    Label::Visible(label) => ("transition", it.name, it.caption, it.origin, Some(label)),
                }
            }
        };
        let shown = |symbol| abridge(&net.symbols[symbol], LONGEST_NAME);
        json!({
            "kind": kind,
            "key": net.symbols[name],
            "name": shown(caption),
            "label": label.filter(|&label| label != caption).map(shown),
            "row": self.row(origin.span),
        })
    }

    fn describe_assertion(&self, assertion: &Assertion) -> Value {
        json!({
            "title": abridge(assertion.title(), LONGEST_NAME),
            "claim": abridge(&assertion.written, 4 * LONGEST_NAME),
            "row": assertion.origin.and_then(|origin| self.row(origin.span)),
        })
    }
}

/// Where each row starts, with the end of the last; and each row's line number and text.
fn listing(source: &Source) -> (Vec<usize>, Value) {
    let (mut starts, mut rows) = (Vec::new(), Vec::new());
    let last_line = source.line_index(source.text().trim_end().len());
    let mut pieces = (0..=last_line).flat_map(|line| {
        let range = source.line_range(line);
        let text = &source.text()[range.clone()];
        let cuts = std::iter::once(0).chain(text.char_indices().map(|(at, _)| at).step_by(ROW).skip(1));
        cuts.map(move |cut| (line, range.start + cut, &text[cut..]))
    });
    for (line, start, rest) in pieces.by_ref().take(limits::LISTED_ROWS) {
        starts.push(start);
        rows.push(json!([line + 1, harmless(rest.chars().take(ROW))]));
    }
    starts.extend(pieces.next().map(|(_, start, _)| start));
    (starts, rows.into())
}

/// Source text without the characters that would hide or reorder it.
pub(super) fn harmless(text: impl Iterator<Item = char>) -> String {
    text.map(|c| if c != '\t' && is_disruptive(c) { char::REPLACEMENT_CHARACTER } else { c }).collect()
}
