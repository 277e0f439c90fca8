//! Diagnostics and their quick fixes, in the protocol's terms.

use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DiagnosticSeverity,
};
use serde_json::json;

use super::document::Document;
use crate::diagnostic::{Code, Diagnostic, Fix, Severity};
use crate::pnet::lexer::tokens;
use crate::pnet::token::Token;
use crate::source::Span;

pub(super) fn diagnostics(document: &Document) -> Vec<lsp::Diagnostic> {
    document.diagnostics().map(|diagnostic| translate(document, diagnostic)).collect()
}

pub(super) fn fixes(document: &Document, request: &CodeActionParams) -> Vec<CodeActionResponse> {
    // The empty kind is the root of them all.
    let takes_fixes = |kind: &CodeActionKind| *kind == CodeActionKind::QuickFix || json!(kind) == "";
    if request.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(takes_fixes)) {
        return Vec::new();
    }
    let selection = document.span(request.range);
    let is_selected = |diagnostic: &&Diagnostic| {
        diagnostic.span().is_some_and(|span| span.start() <= selection.end() && selection.start() <= span.end())
    };
    let actions = document.diagnostics().filter(is_selected).flat_map(|diagnostic| {
        let fixes = diagnostic.parts().fixes.iter().cloned().chain(choose_auto(document, diagnostic));
        fixes.enumerate().map(|(rank, fix)| CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![translate(document, diagnostic)]),
            is_preferred: Some(rank == 0),
            edit: Some(document.change(vec![document.edit(fix.span, fix.replacement)])),
            ..CodeAction::default()
        })
    });
    actions.map(CodeActionResponse::CodeAction).collect()
}

/// For a net that its encoding refuses, where the file has the last word on that.
fn choose_auto(document: &Document, diagnostic: &Diagnostic) -> Option<Fix> {
    let (code, source) = (diagnostic.parts().code, &document.source);
    if !(code.is_class_violation() || code == Code::ArbiterTooLarge)
        || document.options.overrides_net
        || source.is_xml()
    {
        return None;
    }
    if let Some((_, span)) = document.outline().net.encoding {
        return Some(Fix { title: "Change to `encoding auto;`".into(), span, replacement: "auto".into() });
    }
    let line_end = if source.text().contains("\r\n") { "\r\n" } else { "\n" };
    let mut words = tokens(source.text()).filter(|(token, _)| !token.is_comment());
    let (at, replacement) = match words.next()? {
        (Token::Net, _) => (words.find(|(token, _)| *token == Token::Semicolon)?.1.end(), [line_end, "encoding auto;"]),
        (_, first) => (first.start(), ["encoding auto;", line_end]),
    };
    Some(Fix { title: "Add `encoding auto;`".into(), span: Span::at(at), replacement: replacement.concat() })
}

fn translate(document: &Document, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let parts = diagnostic.parts();
    let notes = parts.notes.iter().map(|note| format!("\nnote: {note}"));
    let help = parts.help.iter().map(|help| format!("\nhelp: {help}"));
    let related = parts.labels.iter().skip(1).map(|label| lsp::DiagnosticRelatedInformation {
        location: document.location(label.span),
        message: label.message.clone(),
    });
    lsp::Diagnostic {
        range: document.range(diagnostic.span().unwrap_or_default()),
        severity: Some(match diagnostic.severity() {
            // The editor's budget is small, so this says little about the net.
            _ if parts.code == Code::Undecided => DiagnosticSeverity::Information,
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            Severity::Note => DiagnosticSeverity::Information,
        }),
        code: Some(lsp::Code::String(diagnostic.code().to_owned())),
        code_description: None,
        source: Some("pnetc".to_owned()),
        message: lsp::Message::String(std::iter::once(parts.message.clone()).chain(notes).chain(help).collect()),
        tags: None,
        related_information: Some(related.collect()),
        data: None,
    }
}
