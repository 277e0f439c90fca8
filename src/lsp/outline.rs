//! Every name in a text and what it stands for, as far as the text parses.

use foldhash::{HashMap, HashSet};

use crate::diagnostic::Diagnostics;
use crate::net::Net;
use crate::pnet::syntax::{ArcId, HeadKind, LabelSyntax, Name, Part, Statement, Step, Tree};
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
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Declaration,
    Use,
    /// A use where more words are keywords.
    InClaim,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Place(Family),
    /// Also the label that it has by its name.
    Transition(Family),
    /// One that only `as` gives.
    Label(Family),
    /// A constant or a loop variable, by where it is declared.
    Constant(Span),
}

/// The names that differ only in their indices, which an editor treats as one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Family {
    pub(super) stem: String,
    pub(super) is_indexed: bool,
}

impl Mention {
    pub(super) fn declares(&self) -> bool {
        self.role == Role::Declaration
    }
}

impl Family {
    fn of(name: Name, source: &Source) -> Self {
        let written = name::value(&source[name.token]);
        let stem = name::stem(&written);
        Family { stem: stem.to_owned(), is_indexed: stem != written || !name.indices.is_empty() }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        name::stem(name) == self.stem && (name != self.stem) == self.is_indexed
    }
}

impl Outline {
    pub(super) fn of(source: &Source) -> Self {
        let mut diagnostics = Diagnostics::default();
        let tree = if source.is_xml() { Tree::default() } else { pnet::parse(source, &mut diagnostics) };
        let parses = !diagnostics.has_errors();
        let mut mentions = constants(source, &tree);
        mentions.extend(nodes(source, &tree));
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

fn nodes(source: &Source, tree: &Tree) -> Vec<Mention> {
    let family = |name| Family::of(name, source);
    let own_labels = tree.statements.iter().filter_map(|statement| match statement {
        Statement::Transition(it) if matches!(it.label, LabelSyntax::Implied) => Some(family(it.name)),
        _ => None,
    });
    let own_labels: HashSet<Family> = own_labels.collect();
    let label = |name| match family(name) {
        family if own_labels.contains(&family) => Subject::Transition(family),
        family => Subject::Label(family),
    };
    let mut mentions = Vec::new();
    let mut add = |name: Name, subject, role| mentions.push(Mention { token: name.token, subject, role });
    for statement in &tree.statements {
        match statement {
            &Statement::Place { name, .. } => add(name, Subject::Place(family(name)), Role::Declaration),
            Statement::Transition(transition) => {
                add(transition.name, Subject::Transition(family(transition.name)), Role::Declaration);
                if let LabelSyntax::Named(name) = transition.label {
                    add(
                        name,
                        label(name),
                        if own_labels.contains(&family(name)) { Role::Use } else { Role::Declaration },
                    );
                }
            }
            _ => {}
        }
    }
    let mut claimed: HashMap<ArcId, Part> = HashMap::default();
    for &(part, _) in &tree.parts {
        claimed.extend(part.lists().flat_map(|list| list.ids()).map(|item| (item, part)));
        if let Part::Before { earlier: one, later: other } | Part::Follows { response: one, trigger: other } = part {
            [one, other].into_iter().for_each(|name| add(name, label(name), Role::InClaim));
        }
    }
    for (item, &name) in tree.arcs.iter_enumerated().filter_map(|(item, arc)| Some((item, arc.name()?))) {
        match claimed.get(&item) {
            None => add(name, Subject::Place(family(name)), Role::Use),
            Some(Part::Trace(_)) => add(name, label(name), Role::InClaim),
            Some(Part::Enabled(_)) => add(name, Subject::Transition(family(name)), Role::InClaim),
            Some(_) => add(name, Subject::Place(family(name)), Role::InClaim),
        }
    }
    mentions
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
        let role = if declares { Role::Declaration } else { Role::Use };
        Some(Mention { token, subject: Subject::Constant(*latest.get(&source[token])?), role })
    };
    all.into_iter().filter_map(resolve).collect()
}
