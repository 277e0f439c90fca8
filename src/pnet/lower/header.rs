//! What a file says of the net as a whole, and the constants that the user overrides.

use super::evaluate::Evaluator;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Class, Net, declared_twice};
use crate::options::Encoding;
use crate::pnet::syntax::{ClassId, Name, Run, Statement, Tree};
use crate::source::{Source, Span};
use crate::support::text::{list, quote};

/// `earlier` is the keyword of the first `net` statement.
pub(super) fn name_net(
    keyword: Span,
    name: Name,
    classes: Run<ClassId>,
    earlier: &mut Option<Span>,
    evaluator: &mut Evaluator<'_>,
    net: &mut Net,
) {
    if let Some(first) = *earlier {
        return evaluator.report(Code::DeclaredTwice, keyword, |_| declared_twice("the net's name", keyword, first));
    }
    *earlier = Some(keyword);
    if let Some(name) = evaluator.name(name, &mut String::new()) {
        name.clone_into(&mut net.name);
    }
    for &span in &evaluator.tree.classes[classes.range()] {
        let word = &evaluator.source[span];
        match Class::named(word) {
            Some(class) if net.classes.iter().any(|&(asserted, _)| asserted == class) => {}
            Some(class) => net.classes.push((class, span)),
            None => evaluator
                .report(Code::Syntax, span, |_| not_one_of("a class", &Class::ALL.map(Class::name), word, span)),
        }
    }
}

pub(super) fn choose_encoding(span: Span, evaluator: &mut Evaluator<'_>, net: &mut Net) {
    let word = &evaluator.source[span];
    match (Encoding::named(word), net.encoding) {
        (_, Some((_, first))) => {
            evaluator.report(Code::DeclaredTwice, span, |_| declared_twice("the encoding", span, first))
        }
        (Some(encoding), None) => net.encoding = Some((encoding, span)),
        (None, None) => {
            evaluator.report(Code::Syntax, span, |_| {
                not_one_of("an encoding", &Encoding::CHOICES.map(Encoding::name), word, span)
            });
        }
    }
}

fn not_one_of(kind: &str, choices: &[&str], word: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, format!("expected {kind}, found {}", quote(word)))
        .label(span, format!("not {kind}"))
        .help(format!("write {}", list(choices.iter().copied().map(quote), "or", choices.len())))
}

pub(super) fn check_overrides(
    source: &Source,
    tree: &Tree,
    overrides: &[(String, i64)],
    diagnostics: &mut Diagnostics,
) {
    let constants = tree.statements.iter().filter_map(|statement| match statement {
        Statement::Constant { name, .. } => Some(&source[*name]),
        _ => None,
    });
    for (wanted, _) in overrides {
        if tree.skipped.is_empty() && !constants.clone().any(|name| name == wanted) {
            diagnostics.push(unknown_override(wanted, constants.clone()));
        }
    }
}

pub(crate) fn unknown_override<'a>(wanted: &str, constants: impl Iterator<Item = &'a str>) -> Diagnostic {
    let help = match list(constants.map(quote), "and", 8) {
        none if none.is_empty() => "the file declares no constants".to_owned(),
        declared => format!("the file declares {declared}"),
    };
    Diagnostic::new(Code::UnknownInOption, format!("there is no constant {} to override", quote(wanted)))
        .with_flag_message(format!("`-D` names an unknown constant, {}", quote(wanted)))
        .help(help)
}
