//! The protocol: the handshake, and each request and notification.

use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    CompletionList, CompletionOptions, CompletionResponse, DocumentSymbolResponse, GotoDefinitionResponse,
    InitializeParams, LogMessageParams, MessageType, OneOf, PublishDiagnosticsParams, ServerCapabilities,
    TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::{Value, json};

use crate::snapshot::Snapshot;
use crate::workspace::Workspace;
use crate::{Options, text};

struct Server<'c> {
    connection: &'c Connection,
    workspace: Workspace,
    /// By URI, for each file that the editor is showing any diagnostics for.
    published: BTreeMap<String, PublishDiagnosticsParams>,
}

/// Serves one editor on standard input and output, until that says to exit. Call it on the compiler's big stack.
pub fn serve(options: Options) -> io::Result<()> {
    let (connection, threads) = Connection::stdio();
    let served = Server::start(&connection, options).and_then(Server::run);
    drop(connection);
    // After a failure the reading thread may wait for ever.
    served?;
    threads.join()
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let triggers = [".", "(", ",", "#"].map(String::from).into();
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions { trigger_characters: Some(triggers), ..Default::default() }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

impl<'c> Server<'c> {
    fn start(connection: &'c Connection, options: Options) -> io::Result<Self> {
        let (id, written) = connection.initialize_start().map_err(io::Error::other)?;
        // Older editors name one folder, in a field of its own.
        let root = serde_json::from_value(written["rootUri"].clone()).ok();
        let parameters: InitializeParams = serde_json::from_value(written)?;
        let about = json!({ "name": "takt", "version": env!("CARGO_PKG_VERSION") });
        connection
            .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": about }))
            .map_err(io::Error::other)?;

        let folders = parameters.workspace_folders.into_iter().flatten().map(|folder| folder.uri).chain(root);
        let workspace = Workspace::new(options, folders.filter_map(|uri| text::path_of(&uri)).collect());
        let server = Self { connection, workspace, published: BTreeMap::new() };
        let watching = parameters.capabilities.workspace.and_then(|it| it.did_change_watched_files);
        if watching.and_then(|it| it.dynamic_registration) == Some(true) {
            let watchers = json!({ "watchers": [{ "globPattern": "**/*.{st,fbd,exp,xml,ST,FBD,EXP,XML}" }] });
            let watch =
                json!({ "id": "sources", "method": told::DidChangeWatchedFiles::METHOD, "registerOptions": watchers });
            server.send(Request::new(
                0.into(),
                asked::RegisterCapability::METHOD.into(),
                json!({ "registrations": [watch] }),
            ))?;
        }
        Ok(server)
    }

    fn send(&self, message: impl Into<Message>) -> io::Result<()> {
        self.connection.sender.send(message.into()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn run(mut self) -> io::Result<()> {
        let receiver = &self.connection.receiver;
        loop {
            // Checking waits while more is coming, so fast typing is checked once.
            let message = match receiver.try_recv() {
                Ok(message) => Some(message),
                Err(_) => self.publish().map(|()| receiver.recv().ok())?,
            };
            match message {
                Some(Message::Request(request))
                    if self.connection.handle_shutdown(&request).map_err(io::Error::other)? =>
                {
                    return Ok(());
                }
                Some(Message::Request(request)) => {
                    let response = self.respond(request);
                    self.send(response)?;
                }
                Some(Message::Notification(notification)) if notification.method != told::Exit::METHOD => {
                    if let Err(error) = self.take_note(&notification.method, notification.params) {
                        self.workspace.complaints.push(format!("{}: {error}", notification.method));
                    }
                }
                Some(Message::Response(_)) => {}
                Some(Message::Notification(_)) | None => {
                    return Err(io::Error::other("the editor left without a shutdown request"));
                }
            }
        }
    }

    fn take_note(&mut self, method: &str, parameters: Value) -> serde_json::Result<()> {
        match method {
            told::DidOpenTextDocument::METHOD => {
                let document =
                    serde_json::from_value::<lsp_types::DidOpenTextDocumentParams>(parameters)?.text_document;
                self.workspace.open(document.uri, document.version, document.text);
            }
            told::DidChangeTextDocument::METHOD => {
                let change: lsp_types::DidChangeTextDocumentParams = serde_json::from_value(parameters)?;
                self.workspace.change(&change.text_document.uri, change.text_document.version, change.content_changes);
            }
            told::DidCloseTextDocument::METHOD => {
                self.workspace.close(
                    &serde_json::from_value::<lsp_types::DidCloseTextDocumentParams>(parameters)?.text_document.uri,
                );
            }
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => self.workspace.reread(),
            _ => {}
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        // A fault in the compiler should cost one answer, not the editor's session.
        match catch_unwind(AssertUnwindSafe(|| self.answer(&method, params))) {
            Ok(Ok(Some(result))) => Response::new_ok(id, result),
            Ok(Ok(None)) => {
                Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("takt does not answer {method}"))
            }
            Ok(Err(error)) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
            Err(_) => Response::new_err(id, ErrorCode::InternalError as i32, "a fault in takt; see its log".into()),
        }
    }

    fn answer(&mut self, method: &str, parameters: Value) -> serde_json::Result<Option<Value>> {
        Ok(Some(match method {
            asked::HoverRequest::METHOD => json!(self.at(parameters, Snapshot::hover)?),
            asked::GotoDefinition::METHOD => {
                json!(self.at(parameters, Snapshot::definition)?.map(GotoDefinitionResponse::Scalar))
            }
            asked::Completion::METHOD => {
                let items = self.at(parameters, |snapshot, file, offset| Some(snapshot.complete(file, offset)))?;
                // The conversions from a type are offered only once its name has been typed.
                json!(items.map(|items| CompletionResponse::List(CompletionList { is_incomplete: true, items })))
            }
            asked::DocumentSymbolRequest::METHOD => {
                let uri = serde_json::from_value::<lsp_types::DocumentSymbolParams>(parameters)?.text_document.uri;
                let found = self.workspace.snapshot_of(&uri).filter(|(snapshot, file)| snapshot.is_text(*file));
                json!(found.map(|(snapshot, file)| DocumentSymbolResponse::Nested(snapshot.outline(file))))
            }
            _ => return Ok(None),
        }))
    }

    /// Answers a request that is about a position in a document.
    fn at<T>(
        &mut self,
        parameters: Value,
        answer: impl FnOnce(&Snapshot, u32, u32) -> Option<T>,
    ) -> serde_json::Result<Option<T>> {
        let TextDocumentPositionParams { text_document, position } = serde_json::from_value(parameters)?;
        let found = self.workspace.snapshot_of(&text_document.uri).filter(|(snapshot, file)| snapshot.is_text(*file));
        Ok(found.and_then(|(snapshot, file)| {
            answer(snapshot, file, text::offset(&snapshot.sources[file as usize].text, position) as u32)
        }))
    }

    /// Sends the diagnostics of each file for which they differ from what the editor has.
    fn publish(&mut self) -> io::Result<()> {
        let gather =
            || Some(self.workspace.take_changes()?.into_iter().flat_map(Snapshot::diagnostics).collect::<Vec<_>>());
        if let Ok(Some(current)) = catch_unwind(AssertUnwindSafe(gather)) {
            let current = current.into_iter().map(|file| (file.uri.as_str().to_owned(), file)).collect();
            let previous = std::mem::replace(&mut self.published, current);
            let cleared = previous.iter().filter(|(uri, _)| !self.published.contains_key(*uri));
            let cleared = cleared.map(|(_, file)| PublishDiagnosticsParams::new(file.uri.clone(), Vec::new(), None));
            let changed = self.published.iter().filter(|(uri, file)| previous.get(*uri) != Some(file));
            for file in cleared.chain(changed.map(|(_, file)| file.clone())) {
                self.send(Notification::new(told::PublishDiagnostics::METHOD.into(), file))?;
            }
        }
        for message in std::mem::take(&mut self.workspace.complaints) {
            self.send(Notification::new(
                told::LogMessage::METHOD.into(),
                LogMessageParams { typ: MessageType::WARNING, message },
            ))?;
        }
        Ok(())
    }
}
