//! The Aldebaran format, `.aut`, as mCRL2's tools read and write it.

use std::io::{self, Write};

use foldhash::HashMap;

use super::{ActionId, Edge, Lts, StateId};
use crate::budget::{Budget, Exhausted, Limit};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::support::text::{counted, grouped};

/// `name` must give legal mCRL2 names, which need no escapes.
pub(crate) fn write<'n>(lts: &Lts, name: impl Fn(ActionId) -> &'n str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "des (0,{},{})", lts.items().len(), lts.len())?;
    let (mut from, mut to) = (itoa::Buffer::new(), itoa::Buffer::new());
    let mut lines = String::new();
    for state in lts.keys() {
        let from = from.format(state.index());
        for edge in &lts[state] {
            lines.extend(["(", from, ",\"", name(edge.action), "\",", to.format(edge.target.index()), ")\n"]);
        }
        out.write_all(lines.as_bytes())?;
        lines.clear();
    }
    Ok(())
}

/// Told from a net by its header, and by its name where even that is broken.
pub(crate) fn is_aut(source: &Source) -> bool {
    let after_keyword = source.text().trim_start().strip_prefix("des");
    after_keyword.is_some_and(|rest| rest.trim_start().starts_with('(')) || source.name().ends_with(".aut")
}

/// `action` numbers each label but `tau`, and is asked once for each.
pub(crate) fn read<'s>(
    source: &'s Source,
    mut action: impl FnMut(&'s str) -> ActionId,
    budget: &Budget,
) -> Result<Lts, Diagnostic> {
    let mut lines = lines(source.text());
    let (header, header_span) = lines.next().unwrap_or_default();
    let [initial, edge_count, state_count] = parse_header(header)
        .ok_or_else(|| malformed("expected the header `des (initial, transitions, states)`", header_span))?;
    // The header may promise any number of states, so only those that the file names get an index.
    let mut states = HashMap::default();
    let mut state = |number: u64, span: Span| {
        if number >= state_count {
            let fault = malformed(&format!("there is no state {}", grouped(number)), span);
            return Err(fault.note(format!("the header promises {}, numbered from 0", counted(state_count, "state"))));
        }
        let next = StateId::new(states.len());
        match *states.entry(number).or_insert(next) {
            id if id.index() < budget.states() => Ok(id),
            _ => Err(Exhausted { states: budget.states(), limit: Limit::States }.diagnostic("the `.aut` file")),
        }
    };
    state(initial, header_span)?;
    let mut actions: HashMap<&str, ActionId> = [("tau", ActionId::SILENT)].into_iter().collect();
    let mut edges = Vec::new();
    for (line, span) in lines {
        let (from, label, to) =
            parse_edge(line).ok_or_else(|| malformed("expected a transition `(from, \"label\", to)`", span))?;
        let action = *actions.entry(label).or_insert_with(|| action(label));
        edges.push((state(from, span)?, Edge { action, target: state(to, span)? }));
    }
    if edges.len() as u64 != edge_count {
        let counts = format!(
            "the header promises {}, but the file has {}",
            counted(edge_count, "transition"),
            grouped(edges.len())
        );
        return Err(malformed(&counts, header_span).help("the file may have been cut off; write it again"));
    }
    Ok(Lts::group(states.len(), edges.iter().copied()))
}

/// The lines that are not blank, trimmed.
fn lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let mut start = 0;
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]).filter_map(move |end| {
        let line = text[std::mem::replace(&mut start, end + 1)..end].trim_start();
        let (offset, line) = (end - line.len(), line.trim_end());
        (!line.is_empty()).then(|| (line, Span::new(offset, offset + line.len())))
    })
}

fn parse_header(line: &str) -> Option<[u64; 3]> {
    let inside = line.strip_prefix("des")?.trim_start().strip_prefix('(')?.strip_suffix(')')?;
    inside.splitn(3, ',').map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn parse_edge(line: &str) -> Option<(u64, &str, u64)> {
    let (from, rest) = line.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
    let (label, to) = rest.rsplit_once(',')?;
    let label = label.trim();
    let label = label.strip_prefix('"').map_or(Some(label), |quoted| quoted.strip_suffix('"'))?;
    Some((number(from)?, label, number(to)?))
}

fn number(text: &str) -> Option<u64> {
    text.trim().parse().ok()
}

fn malformed(reason: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::MalformedAut, format!("malformed `.aut` file: {reason}")).label(span, "here")
}
