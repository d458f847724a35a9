//! The server's loop. It answers all waiting messages first, and then brings diagnostics up to date.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, TryRecvError};

use lsp_server::{ErrorCode, Message, Response};
use serde_json::{Value, json};
use ucp::Severity;

use super::actions;
use super::documents::{Documents, Kind};
use super::grammars::Grammars;
use super::languages::Languages;
use super::navigation::{self, Navigator};
use super::prose::{Context, Prose, Wishes};
use super::protocol::{self, Answer, failure, path_of, uri_in};
use super::transport::send;
use crate::cli::Status;

const ABOUT_GRAMMARS: [&str; 9] = [
    "definition",
    "references",
    "prepareRename",
    "rename",
    "documentSymbol",
    "hover",
    "completion",
    "semanticTokens/full",
    "formatting",
];

#[derive(PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub struct Server {
    phase: Phase,
    documents: Documents,
    grammars: Grammars,
    languages: Languages,
    /// By the addresses of their documents.
    prose: HashMap<String, Prose>,
    wishes: Wishes,
    /// A grammar's file has been closed, so its diagnostics may have to go.
    has_closed: bool,
    /// The text that was checked last, so that each gets its turn.
    last_checked: String,
}

/// A fault of ours must not end the server either.
fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    let fault = |_| Err(failure(ErrorCode::InternalError, "an internal fault, of which the server's log tells more"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(fault)
}

impl Server {
    pub fn new(languages: Languages, grammars: Grammars, messages: Option<String>) -> Server {
        Server {
            phase: Phase::Starting,
            documents: Documents::default(),
            grammars,
            languages,
            prose: HashMap::new(),
            wishes: Wishes { language: None, messages },
            has_closed: false,
            last_checked: String::new(),
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) -> Status {
        loop {
            let message = match messages.try_recv() {
                Err(TryRecvError::Empty) if self.work() => continue,
                Err(_) => messages.recv().ok(),
                Ok(message) => Some(message),
            };
            match message {
                Some(Message::Request(request)) => {
                    let response_result = guarded(|| self.answer(&request.method, &request.params));
                    send(Response { id: request.id, response_result });
                }
                Some(Message::Notification(note)) if note.method != "exit" => {
                    if let Err(error) = guarded(|| self.take(&note.method, &note.params)) {
                        protocol::show(Severity::Warning, &format!("{}: {}", note.method, error.message));
                    }
                }
                Some(Message::Response(_)) => {}
                // The protocol asks for status 1 without a shutdown.
                _ => return if self.phase == Phase::ShutDown { Status::Done } else { Status::Found },
            }
        }
    }

    /// Does a little of what is left. Returns false if nothing was.
    fn work(&mut self) -> bool {
        let stale = || self.documents.open.iter().filter(|(_, document)| document.is_stale);
        let next = stale().find(|(uri, _)| **uri > self.last_checked).or(stale().next()).map(|(uri, _)| uri.clone());
        if self.phase != Phase::Running || (next.is_none() && !self.has_closed) {
            return false;
        }
        let uri = next.unwrap_or_default();
        let done = guarded(|| {
            let kind = self.documents.open.get(&uri).map(|document| document.kind);
            if std::mem::take(&mut self.has_closed) || matches!(kind, Some(Kind::Grammar(_) | Kind::OtherGrammar)) {
                self.grammars.publish(&mut self.documents);
            }
            Ok(self.check_prose(&uri))
        });
        let is_done = done.inspect_err(|error| protocol::show(Severity::Error, &error.message)).unwrap_or(true);
        self.documents.open.entry(uri.clone()).and_modify(|document| document.is_stale = !is_done);
        self.last_checked = uri;
        true
    }

    /// Returns whether nothing is left to check of the document.
    fn check_prose(&mut self, uri: &str) -> bool {
        let Some(document) = self.documents.open.get(uri).filter(|it| it.is_stale) else { return true };
        let Kind::Prose(markup) = document.kind else { return true };
        let context = Context { documents: &self.documents, languages: &mut self.languages, wishes: &self.wishes };
        self.prose.entry(uri.to_owned()).or_default().advance(uri, document, markup, context)
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        match (method, &self.phase) {
            ("initialize", Phase::Starting) => Ok(self.initialize(params)),
            (_, Phase::Starting) => Err(failure(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            ("initialize", _) | (_, Phase::ShutDown) => {
                Err(failure(ErrorCode::InvalidRequest, "it is too late for this"))
            }
            ("shutdown", _) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            ("textDocument/codeAction", _) => {
                // The findings must be those of the text as it is now.
                let uri = uri_in(params)?;
                self.check_prose(uri);
                let document = self.documents.get(uri)?;
                self.prose.get(uri).map_or(Ok(json!([])), |prose| actions::code_actions(params, document, prose))
            }
            ("workspace/executeCommand", _) => {
                self.documents.mark_stale();
                actions::execute(params, &self.documents)
            }
            ("workspace/symbol", _) => navigation::workspace_symbols(params, &self.documents, &mut self.grammars),
            _ => match method.strip_prefix("textDocument/").filter(|name| ABOUT_GRAMMARS.contains(name)) {
                Some(name) => Navigator::answer(name, params, &self.documents, &mut self.grammars),
                None => Err(failure(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
            },
        }
    }

    fn take(&mut self, method: &str, params: &Value) -> Answer<()> {
        let paths = |list: &Value| {
            list.as_array().into_iter().flatten().filter_map(|it| path_of(it["uri"].as_str()?)).collect::<Vec<_>>()
        };
        match method {
            _ if self.phase != Phase::Running => return Ok(()),
            "textDocument/didChange" => return self.documents.change(params),
            "textDocument/didOpen" => {
                self.grammars.forget_roots();
                return self.documents.add(params);
            }
            "textDocument/didClose" => {
                let uri = uri_in(params)?;
                self.documents.open.remove(uri);
                self.has_closed |= self.prose.remove(uri).inspect(|_| protocol::publish(uri, None, &[])).is_none();
                self.grammars.forget_roots();
                return Ok(());
            }
            "textDocument/didSave" => path_of(uri_in(params)?).iter().for_each(|path| self.languages.note_saved(path)),
            "workspace/didChangeWatchedFiles" => {
                paths(&params["changes"]).iter().for_each(|it| self.languages.note_saved(it))
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = paths(&params["event"]["removed"]);
                self.documents.folders.retain(|folder| !removed.contains(folder));
                self.documents.folders.extend(paths(&params["event"]["added"]));
            }
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            _ => return Ok(()),
        }
        self.grammars.forget_roots();
        self.documents.mark_stale();
        Ok(())
    }

    fn configure(&mut self, settings: &Value) {
        let own = settings.get("ucp").unwrap_or(settings);
        if let Some(tag) = own["messages"].as_str().or(own["motherTongue"].as_str()) {
            self.wishes.messages = Some(tag.to_owned());
        }
        if let Some(file) = own["language"].as_str() {
            let folder = self.documents.folders.first().filter(|_| file.ends_with(".toml"));
            self.wishes.language = Some(folder.map_or(file.into(), |folder| folder.join(file)));
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let listed = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        self.documents.folders = listed.chain([&params["rootUri"]]).filter_map(|uri| path_of(uri.as_str()?)).collect();
        self.documents.folders.dedup();
        self.configure(&params["initializationOptions"]);
        self.phase = Phase::Running;
        let legend = json!({"tokenTypes": navigation::KINDS.map(|row| row.1), "tokenModifiers": ["definition"]});
        let capabilities = json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "hoverProvider": true,
            "completionProvider": {"triggerCharacters": ["'", "!"]},
            "semanticTokensProvider": {"legend": legend, "full": true},
            "documentFormattingProvider": true,
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
            "executeCommandProvider": {"commands": actions::COMMANDS},
            "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        });
        json!({"capabilities": capabilities, "serverInfo": {"name": "ucp", "version": env!("CARGO_PKG_VERSION")}})
    }
}
