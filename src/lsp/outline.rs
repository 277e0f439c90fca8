//! Every name in a text and what it stands for, as far as the text parses.

use foldhash::HashMap;

use crate::diagnostic::Diagnostics;
use crate::net::Net;
use crate::pnet::syntax::{ArcSyntax, HeadKind, Name, Statement, Step, Tree};
use crate::pnet::{self, name};
use crate::source::{Source, Span};

pub(super) struct Outline {
    /// In source order.
    pub(super) mentions: Vec<Mention>,
    /// As much of the net as could be built.
    pub(super) net: Net,
    pub(super) parses: bool,
}

pub(super) struct Mention {
    /// The identifier or the string, without indices.
    pub(super) token: Span,
    pub(super) subject: Subject,
    pub(super) declares: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Place(Family),
    Transition(Family),
    /// A constant or a loop variable, by where it is declared.
    Constant(Span),
}

/// The names that differ only in their indices, which an editor treats as one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Family {
    pub(super) stem: String,
    pub(super) is_indexed: bool,
}

impl Outline {
    pub(super) fn of(source: &Source) -> Self {
        let mut diagnostics = Diagnostics::default();
        let tree = if source.is_xml() { Tree::default() } else { pnet::parse(source, &mut diagnostics) };
        let parses = !diagnostics.has_errors();
        let mut mentions = constants(source, &tree);
        let mut add = |name: Name, subject: fn(Family) -> Subject, declares| {
            let written = name::value(&source[name.token]);
            let stem = name::stem(&written);
            let family = Family { stem: stem.to_owned(), is_indexed: stem != written || !name.indices.is_empty() };
            mentions.push(Mention { token: name.token, subject: subject(family), declares });
        };
        for statement in &tree.statements {
            match statement {
                Statement::Place { name, .. } => add(*name, Subject::Place, true),
                Statement::Transition(transition) => add(transition.name, Subject::Transition, true),
                _ => {}
            }
        }
        tree.arcs.iter().filter_map(ArcSyntax::name).for_each(|&place| add(place, Subject::Place, false));
        mentions.sort_by_key(|mention| mention.token);
        Outline { mentions, net: pnet::lower(source, &tree, &[], &mut diagnostics), parses }
    }

    pub(super) fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let started = self.mentions.partition_point(|mention| mention.token.start() <= offset);
        self.mentions[..started].last().filter(|mention| mention.token.touches(offset))
    }

    pub(super) fn mentions_of<'a>(&'a self, subject: &'a Subject) -> impl Iterator<Item = &'a Mention> {
        self.mentions.iter().filter(move |mention| mention.subject == *subject)
    }
}

/// No constant shadows another, so a use means the last declaration of its name.
fn constants(source: &Source, tree: &Tree) -> Vec<Mention> {
    let declared = tree.statements.iter().filter_map(|statement| match statement {
        Statement::Constant { name, .. } => Some(*name),
        _ => None,
    });
    let declarations = declared
        .chain(tree.heads.iter().filter_map(|head| match head.kind {
            HeadKind::Loop { variable, .. } => Some(variable),
            HeadKind::Branch { .. } => None,
        }))
        .map(|token| (token, true));
    let uses = tree.steps.iter().filter(|(step, _)| *step == Step::Constant).map(|&(_, token)| (token, false));
    let mut all: Vec<_> = declarations.chain(uses).collect();
    all.sort_unstable();
    let mut latest: HashMap<&str, Span> = HashMap::default();
    let resolve = |(token, declares): (Span, bool)| {
        latest.extend(declares.then_some((&source[token], token)));
        Some(Mention { token, subject: Subject::Constant(*latest.get(&source[token])?), declares })
    };
    all.into_iter().filter_map(resolve).collect()
}
