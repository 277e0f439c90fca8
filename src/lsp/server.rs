//! The open texts, and the answer to each request about them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::mpsc::Sender;

use gen_lsp_types::{self as lsp, Notification as _, Uri};
use lsp_server::{ErrorCode, Notification, Request, Response};
use serde_json::{Value, json};

use super::document::Document;
use super::{Event, colours, completion, hover, navigation, problems};
use crate::options::Options;

pub(super) fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true },
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "completionProvider": {},
        "hoverProvider": true,
        "documentFormattingProvider": true,
        "semanticTokensProvider": { "legend": colours::legend(), "full": true },
        "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::QuickFix] },
    })
}

pub(super) struct Server {
    documents: BTreeMap<String, Document>,
    /// The documents whose diagnostics the editor does not have yet.
    unchecked: BTreeSet<String>,
    options: Options,
    events: Sender<Event>,
}

impl Server {
    pub(super) fn new(options: Options, events: Sender<Event>) -> Self {
        Server { documents: BTreeMap::new(), unchecked: BTreeSet::new(), options, events }
    }

    /// A notification cannot be answered, so one that makes no sense is dropped.
    pub(super) fn take_in(&mut self, notification: Notification) -> Option<()> {
        let uri = uri_in(&notification.params)?.to_owned();
        let method = notification.method.as_str();
        if method == lsp::DidOpenTextDocumentNotification::METHOD.as_str() {
            let opened: lsp::DidOpenTextDocumentParams = serde_json::from_value(notification.params).ok()?;
            let item = opened.text_document;
            let mut document = Document::new(item.uri, item.version, item.text, self.options);
            document.prove(&self.events);
            self.documents.insert(uri.clone(), document);
        } else if method == lsp::DidSaveTextDocumentNotification::METHOD.as_str() {
            self.documents.get_mut(&uri)?.prove(&self.events);
            return Some(());
        } else if method == lsp::DidChangeTextDocumentNotification::METHOD.as_str() {
            let changed: lsp::DidChangeTextDocumentParams = serde_json::from_value(notification.params).ok()?;
            let document = self.documents.get_mut(&uri)?;
            changed
                .content_changes
                .into_iter()
                .for_each(|change| document.apply(change, changed.text_document.version));
        } else if method == lsp::DidCloseTextDocumentNotification::METHOD.as_str() {
            self.documents.remove(&uri);
        } else {
            return None;
        }
        self.unchecked.insert(uri);
        Some(())
    }

    pub(super) fn collect_proofs(&mut self) {
        let proved = self.documents.iter_mut().filter_map(|(uri, text)| text.collect_proof().then(|| uri.clone()));
        self.unchecked.extend(proved);
    }

    pub(super) fn publish(&mut self) -> Vec<Notification> {
        let publish = |uri: String| {
            let document = self.documents.get(&uri);
            let diagnostics = document.map(problems::diagnostics).unwrap_or_default();
            let parameters = lsp::PublishDiagnosticsParams {
                uri: Uri(uri),
                version: document.map(|open| open.version),
                diagnostics,
            };
            Notification::new(lsp::PublishDiagnosticsNotification::METHOD.as_str().into(), parameters)
        };
        std::mem::take(&mut self.unchecked).into_iter().map(publish).collect()
    }

    pub(super) fn answer(&self, request: Request) -> Response {
        let answered = Err(request)
            .or_else(|request| {
                self.on::<lsp::DefinitionRequest>(request, |text, at| Ok(navigation::definition(text, at)))
            })
            .or_else(|request| {
                self.on::<lsp::ReferencesRequest>(request, |text, at| Ok(navigation::references(text, at)))
            })
            .or_else(|request| {
                self.on::<lsp::PrepareRenameRequest>(request, |text, at| Ok(navigation::prepare_rename(text, at)))
            })
            .or_else(|request| self.on::<lsp::RenameRequest>(request, navigation::rename))
            .or_else(|request| {
                self.on::<lsp::CompletionRequest>(request, |text, at| Ok(completion::complete(text, at)))
            })
            .or_else(|request| self.on::<lsp::HoverRequest>(request, |text, at| Ok(hover::hover(text, at))))
            .or_else(|request| self.on::<lsp::DocumentFormattingRequest>(request, |text, _| Ok(text.formatting())))
            .or_else(|request| {
                self.on::<lsp::SemanticTokensRequest>(request, |text, _| Ok(Some(colours::colours(text))))
            })
            .or_else(|request| {
                self.on::<lsp::CodeActionRequest>(request, |text, at| Ok(Some(problems::fixes(text, &at))))
            });
        answered
            .unwrap_or_else(|request| refuse(request, ErrorCode::MethodNotFound, "pnetc does not offer this".into()))
    }

    /// Gives the request back if it is not an `R`.
    fn on<R: lsp::Request>(
        &self,
        request: Request,
        handler: impl FnOnce(&Document, R::Params) -> Result<R::Result, String>,
    ) -> Result<Response, Request> {
        if request.method != R::METHOD.as_str() {
            return Err(request);
        }
        let document = uri_in(&request.params).and_then(|uri| self.documents.get(uri));
        Ok(match (serde_json::from_value(request.params.clone()), document) {
            (Err(error), _) => refuse(request, ErrorCode::InvalidParams, error.to_string()),
            (Ok(_), None) => Response::new_ok(request.id, ()),
            (Ok(parameters), Some(document)) => match handler(document, parameters) {
                Ok(result) => Response::new_ok(request.id, result),
                Err(reason) => refuse(request, ErrorCode::RequestFailed, reason),
            },
        })
    }
}

fn uri_in(parameters: &Value) -> Option<&str> {
    parameters["textDocument"]["uri"].as_str()
}

pub(super) fn refuse(request: Request, code: ErrorCode, reason: String) -> Response {
    Response::new_err(request.id, code as i32, reason)
}
