//! The error for an arc to an undeclared place, with its repairs.

use super::expand::Entry;
use crate::diagnostic::{Code, Diagnostic};
use crate::net::Net;
use crate::pnet::name::{spelling, stem, value};
use crate::pnet::syntax::{HeadKind, Name, Statement, Tree};
use crate::source::{Source, Span};
use crate::support::text::{abridge, nearest, quote};

/// Where the arc that is being lowered stands.
#[derive(Default)]
pub(super) struct Site {
    /// The head of the outermost loop around the statement.
    pub(super) outermost_loop: Option<Span>,
    /// The statement's keyword.
    pub(super) statement: Span,
}

pub(super) fn unknown_place(entry: &Entry<'_>, site: &Site, net: &Net, tree: &Tree, source: &Source) -> Diagnostic {
    let (wanted, name) = (entry.name, entry.item.name);
    let diagnostic = Diagnostic::new(Code::UnknownPlace, format!("unknown place {}", quote(wanted)))
        .label(name.span(), "not declared");
    let declared = net.places.indices().map(|place| net.place_name(place));
    let written = value(&source[name.token]);

    if let Some(help) = wrong_indices(&written, declared.clone()) {
        return diagnostic.help(help);
    }
    let namesake = tree.statements.iter().find_map(|statement| match statement {
        Statement::Transition(other)
            if other.keyword != site.statement && value(&source[other.name.token]) == written =>
        {
            Some(other.name)
        }
        _ => None,
    });
    if let Some(namesake) = namesake {
        return diagnostic.label(namesake.span(), "this is a transition").help(
            "an arc joins a transition and a place: declare a place that one transition gives to and the other takes from",
        );
    }

    // Only the name is replaced, so with indices it is the stems that must be alike.
    let similar =
        nearest(&written, declared.map(|declared| if name.indices.is_empty() { declared } else { stem(declared) }));
    let heads = entry.heads.iter().map(|&head| tree.heads[head]);
    let loops: Vec<_> = heads.filter(|head| matches!(head.kind, HeadKind::Loop { .. })).map(|head| head.span).collect();
    let (at, declaration) = declaration(wanted, name, site, &loops, source);
    let diagnostic = match similar {
        Some(similar) => diagnostic.help(format!("did you mean {}?", quote(similar))).fix(
            format!("Change to {}", quote(similar)),
            name.token,
            spelling(similar).into_owned(),
        ),
        None => diagnostic.help(format!("declare it: `{}`", abridge(&declaration, 120))),
    };
    let before = &source.text()[source.line_range(source.line_index(at)).start..at];
    let separator = if before.trim_start().is_empty() { format!("\n{before}") } else { " ".to_owned() };
    diagnostic.fix(format!("Declare {}", quote(&source[name.span()])), Span::at(at), declaration + &separator)
}

/// The help for a name whose family is declared, but not with these indices.
pub(super) fn wrong_indices<'a>(wanted: &str, declared: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut family = declared.filter(|declared| declared.starts_with(stem(wanted)) && stem(declared) == stem(wanted));
    let first = family.next()?;
    let others = family.last().map(|last| format!(" to {}", quote(last))).unwrap_or_default();
    Some(format!("check the indices: the file declares {}{others}", quote(first)))
}

/// Where to declare the place, and how. One whose indices can vary is declared under the same loops.
fn declaration(wanted: &str, name: Name, site: &Site, loops: &[Span], source: &Source) -> (usize, String) {
    let indices = &source.text()[name.token.end()..name.span().end()];
    if !indices.contains(|c: char| c.is_alphabetic() || c == '_' || c == '.') {
        let outside = site.outermost_loop.and_then(|head| source.text()[..head.start()].rfind("for"));
        return (outside.unwrap_or(site.statement.start()), format!("place {};", spelling(wanted)));
    }
    let heads: String = loops.iter().map(|&head| format!("for {} {{ ", &source[head])).collect();
    (site.statement.start(), format!("{heads}place {};{}", &source[name.span()], " }".repeat(loops.len())))
}
