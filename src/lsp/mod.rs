//! The language server. It answers from the compiler's own passes, and keeps only the open texts.

mod colours;
mod completion;
mod document;
mod hover;
mod navigation;
mod outline;
mod problems;

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;

use gen_lsp_types::{self as lsp, Notification as _, Request as _, Uri};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::options::{Encoding, Options};
use document::Document;

pub(crate) enum Ending {
    AfterShutdown,
    Abrupt,
}

pub(crate) fn serve(connection: Connection) -> Result<Ending, Box<dyn Error>> {
    let (id, parameters) = connection.initialize_start()?;
    let about = json!({ "name": "pnetc", "version": env!("CARGO_PKG_VERSION") });
    connection.initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": about }))?;
    let encoding = chosen_encoding(&parameters["initializationOptions"]["encoding"], &connection)?;
    let mut server = Server {
        documents: BTreeMap::new(),
        unchecked: BTreeSet::new(),
        options: Options {
            encoding: encoding.unwrap_or_default(),
            overrides_net: encoding.is_some(),
            ..Options::default()
        },
    };
    let mut ending = Ending::Abrupt;
    for message in &connection.receiver {
        let request = match message {
            Message::Notification(notification) if notification.method == lsp::ExitNotification::METHOD.as_str() => {
                break;
            }
            Message::Notification(notification) => {
                server.take_in(notification);
                None
            }
            Message::Request(request) => Some(request),
            Message::Response(_) => None,
        };
        // While more keystrokes are waiting, checking this text would only delay them.
        if request.is_some() || connection.receiver.is_empty() {
            for notification in server.publish() {
                connection.sender.send(notification.into())?;
            }
        }
        let response = match (request, &ending) {
            (None, _) => continue,
            (Some(request), Ending::AfterShutdown) => {
                refuse(request, ErrorCode::InvalidRequest, "the server has shut down".into())
            }
            (Some(request), _) if request.method == lsp::ShutdownRequest::METHOD.as_str() => {
                ending = Ending::AfterShutdown;
                Response::new_ok(request.id, ())
            }
            (Some(request), _) => server.answer(request),
        };
        connection.sender.send(response.into())?;
    }
    Ok(ending)
}

fn chosen_encoding(wanted: &Value, connection: &Connection) -> Result<Option<Encoding>, Box<dyn Error>> {
    let encoding = wanted.as_str().and_then(Encoding::named);
    if encoding.is_none() && !wanted.is_null() {
        let message =
            format!("pnetc has no encoding {wanted}; it has {}", Encoding::CHOICES.map(Encoding::name).join(", "));
        let warning = json!({ "type": lsp::MessageType::Warning, "message": message });
        connection
            .sender
            .send(Notification::new(lsp::ShowMessageNotification::METHOD.as_str().into(), warning).into())?;
    }
    Ok(encoding)
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental },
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

struct Server {
    documents: BTreeMap<String, Document>,
    /// The documents whose diagnostics the editor does not have yet.
    unchecked: BTreeSet<String>,
    options: Options,
}

impl Server {
    /// A notification cannot be answered, so one that makes no sense is dropped.
    fn take_in(&mut self, notification: Notification) -> Option<()> {
        let uri = uri_in(&notification.params)?.to_owned();
        let method = notification.method.as_str();
        if method == lsp::DidOpenTextDocumentNotification::METHOD.as_str() {
            let opened: lsp::DidOpenTextDocumentParams = serde_json::from_value(notification.params).ok()?;
            let item = opened.text_document;
            self.documents.insert(uri.clone(), Document::new(item.uri, item.version, item.text, self.options));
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

    fn publish(&mut self) -> Vec<Notification> {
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

    fn answer(&self, request: Request) -> Response {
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
                self.on::<lsp::CodeActionRequest>(request, |text, at| Ok(Some(problems::fixes(text, at.range))))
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

fn refuse(request: Request, code: ErrorCode, reason: String) -> Response {
    Response::new_err(request.id, code as i32, reason)
}
