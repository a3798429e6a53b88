//! The server's state, and which handler each message goes to.

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOptions, CompletionOptions,
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, InitializeResult,
    LspNotificationMethod, LspRequestMethod, MessageType, PositionEncodingKind, Registration,
    RegistrationParams, RenameOptions, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
    TextDocumentSyncOptions, Uri,
};
use serde::Serialize;
use serde_json::Value;

use crate::client::Client;
use crate::protocol::{RequestError, Result, log, param};
use crate::text::Units;
use crate::workspace::Workspace;
use crate::{Settings, actions, completion, document_symbols, hover, navigation, rename};

const URI: &str = "/textDocument/uri";
/// The files that may be schemas or part of a project.
const WATCHED: &str = "**/*.{json,jsonc,yml,yaml}";

pub(crate) struct Server<'a> {
    workspace: Workspace<'a>,
    client: Client,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    Running,
    ShutDown,
}

impl<'a> Server<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        Self { workspace: Workspace::new(settings), client: Client::default(), state: State::New }
    }

    pub(crate) fn is_shut_down(&self) -> bool {
        self.state == State::ShutDown
    }

    /// Returns the messages to send in answer.
    pub(crate) fn handle(&mut self, message: Message) -> Vec<Message> {
        match message {
            Message::Request(Request { id, method, params }) => {
                let response = match self.request(method.as_str().into(), &params) {
                    Ok(result) => Response { id, response_result: Ok(result) },
                    Err(error) => Response::new_err(id, error.code as i32, error.message),
                };
                vec![response.into()]
            }
            Message::Notification(Notification { method, params })
                if self.state == State::Running =>
            {
                // A notification has no reply, so its failure goes to the editor's log.
                let handled = self.notification(method.as_str().into(), &params);
                let mut messages = handled.unwrap_or_else(|error| {
                    vec![log(MessageType::Error, format!("{method}: {}", error.message))]
                });
                messages.extend(self.workspace.schemas.take_log());
                messages
            }
            _ => Vec::new(),
        }
    }

    fn request(&mut self, method: LspRequestMethod<'_>, params: &Value) -> Result<Value> {
        match (self.state, method) {
            (State::New, LspRequestMethod::Initialize) => reply(self.initialize(params)),
            (State::New, _) => {
                Err(RequestError::new(ErrorCode::ServerNotInitialized, "send `initialize` first"))
            }
            (State::ShutDown, _) | (_, LspRequestMethod::Initialize) => Err(RequestError::new(
                ErrorCode::InvalidRequest,
                format!("it is too late for `{method}`"),
            )),
            (State::Running, LspRequestMethod::Shutdown) => {
                self.state = State::ShutDown;
                reply(())
            }
            (State::Running, _) => self.file_request(method, params),
        }
    }

    fn file_request(&self, method: LspRequestMethod<'_>, params: &Value) -> Result<Value> {
        use LspRequestMethod as Method;

        let workspace = &self.workspace;
        let file = || workspace.file(&param(params, URI)?);
        let offset = || Ok(file()?.text.offset(param(params, "/position")?));
        match method {
            // Such a client takes only commands, and every action is an edit.
            Method::TextDocumentCodeAction if !self.client.has_code_action_literals => {
                reply(Vec::<CodeAction>::new())
            }
            Method::TextDocumentCodeAction => {
                let (range, only) =
                    (param(params, "/range")?, param::<Option<Vec<_>>>(params, "/context/only")?);
                reply(actions::code_actions(
                    file()?,
                    &workspace.schemas.loader,
                    range,
                    only.as_deref(),
                )?)
            }
            Method::TextDocumentFormatting => reply(actions::formatting(file()?)?),
            Method::TextDocumentCompletion => {
                reply(completion::complete(file()?, &workspace.schemas, offset()?))
            }
            Method::TextDocumentHover => {
                reply(hover::hover(file()?, &workspace.schemas, offset()?, self.client))
            }
            Method::TextDocumentDefinition => reply(navigation::definition(file()?, offset()?)),
            Method::TextDocumentReferences => {
                let with_definition = param(params, "/context/includeDeclaration").unwrap_or(true);
                reply(navigation::references(file()?, offset()?, with_definition))
            }
            Method::TextDocumentPrepareRename => reply(rename::prepare(file()?, offset()?)?),
            Method::TextDocumentRename => {
                reply(rename::rename(file()?, offset()?, &param::<String>(params, "/newName")?)?)
            }
            Method::TextDocumentDocumentSymbol if self.client.has_nested_symbols => {
                reply(document_symbols::outline(file()?))
            }
            Method::TextDocumentDocumentSymbol => reply(document_symbols::flat(file()?)),
            _ => Err(RequestError::new(
                ErrorCode::MethodNotFound,
                format!("unknown method `{method}`"),
            )),
        }
    }

    fn notification(
        &mut self,
        method: LspNotificationMethod<'_>,
        params: &Value,
    ) -> Result<Vec<Message>> {
        use LspNotificationMethod as Method;

        let uri = || param::<Uri>(params, URI);
        let version = param(params, "/textDocument/version").ok();
        match method {
            Method::TextDocumentDidOpen => self.workspace.open(
                &uri()?,
                &param::<String>(params, "/textDocument/text")?,
                version,
            ),
            Method::TextDocumentDidChange => self.workspace.change(
                &uri()?,
                &param::<Vec<_>>(params, "/contentChanges")?,
                version,
            ),
            Method::TextDocumentDidSave => self.workspace.check_with_project(&uri()?),
            Method::TextDocumentDidClose => self.workspace.close(&uri()?),
            Method::WorkspaceDidChangeWatchedFiles => self.workspace.check_all(),
            Method::Initialized if self.client.has_file_watchers => Ok(vec![register_watchers()?]),
            _ => Ok(Vec::new()),
        }
    }

    fn initialize(&mut self, params: &Value) -> InitializeResult {
        let offered: Vec<PositionEncodingKind> =
            param(params, "/capabilities/general/positionEncodings").unwrap_or_default();
        let known =
            offered.into_iter().find_map(|encoding| Some((Units::of(&encoding)?, encoding)));
        let (units, encoding) = known.unwrap_or((Units::Utf16, PositionEncodingKind::UTF16));
        (self.workspace.units, self.state) = (units, State::Running);
        self.client = Client::new(params);
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult {
            capabilities: capabilities(encoding, self.client),
            server_info: Some(ServerInfo { name: "bfloo-spec".to_owned(), version }),
        }
    }
}

fn register_watchers() -> Result<Message> {
    let watcher = FileSystemWatcher { glob_pattern: WATCHED.to_owned().into(), kind: None };
    let method = LspNotificationMethod::WorkspaceDidChangeWatchedFiles.as_str().to_owned();
    let options = reply(DidChangeWatchedFilesRegistrationOptions { watchers: vec![watcher] })?;
    let registration = Registration { id: method.clone(), method, register_options: Some(options) };
    let params = RegistrationParams { registrations: vec![registration] };
    let request = LspRequestMethod::ClientRegisterCapability.as_str().to_owned();
    Ok(Request::new(request.clone().into(), request, params).into())
}

fn capabilities(encoding: PositionEncodingKind, client: Client) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        save: Some(true.into()),
        ..Default::default()
    };
    let code_action_kinds = Some(vec![CodeActionKind::QuickFix, CodeActionKind::SourceFixAll]);
    let trigger_characters = Some([" ", "[", "\""].map(str::to_owned).into());
    ServerCapabilities {
        position_encoding: Some(encoding),
        text_document_sync: Some(sync.into()),
        code_action_provider: client
            .has_code_action_literals
            .then(|| CodeActionOptions { code_action_kinds, ..Default::default() }.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        definition_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(if client.has_prepare_rename {
            RenameOptions { prepare_provider: Some(true), ..Default::default() }.into()
        } else {
            true.into()
        }),
        ..Default::default()
    }
}

fn reply(result: impl Serialize) -> Result<Value> {
    serde_json::to_value(result)
        .map_err(|error| RequestError::new(ErrorCode::InternalError, error.to_string()))
}
