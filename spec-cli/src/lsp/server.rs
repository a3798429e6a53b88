//! Which message goes where.

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::protocol::{Change, Failure, Reply, param};
use super::text::Units;
use super::workspace::Workspace;
use super::{actions, completion, hover, navigation, outline, schema};
use crate::args::Maps;

const URI: &str = "/textDocument/uri";

pub(super) struct Server<'a> {
    workspace: Workspace<'a>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    Running,
    ShutDown,
}

impl<'a> Server<'a> {
    pub(super) fn new(maps: &'a Maps) -> Self {
        Self { workspace: Workspace::new(maps), state: State::New }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.state == State::ShutDown
    }

    /// Returns what to send.
    pub(super) fn handle(&mut self, message: Message) -> Vec<Message> {
        match message {
            Message::Request(Request { id, method, params }) => vec![match self
                .request(&method, &params)
            {
                Ok(result) => Response { id, response_result: Ok(result) }.into(),
                Err(Failure(code, message)) => Response::new_err(id, code as i32, message).into(),
            }],
            Message::Notification(Notification { method, params })
                if self.state == State::Running =>
            {
                // A notification has no reply, so its failure goes to the editor's log.
                self.notice(&method, &params).unwrap_or_else(|Failure(_, cause)| {
                    let params = json!({"type": 1, "message": format!("{method}: {cause}")});
                    vec![Notification { method: "window/logMessage".to_owned(), params }.into()]
                })
            }
            _ => Vec::new(),
        }
    }

    fn request(&mut self, method: &str, params: &Value) -> Reply {
        match (self.state, method) {
            (State::New, "initialize") => Ok(self.initialize(params)),
            (State::New, _) => {
                Err(Failure(ErrorCode::ServerNotInitialized, "send `initialize` first".to_owned()))
            }
            (State::ShutDown, _) | (_, "initialize") => {
                Err(Failure(ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (State::Running, "shutdown") => {
                self.state = State::ShutDown;
                Ok(Value::Null)
            }
            (State::Running, _) => self.about_a_file(method, params),
        }
    }

    fn about_a_file(&self, method: &str, params: &Value) -> Reply {
        let file = || self.workspace.file(&param::<String>(params, URI)?);
        let offset = || Ok(file()?.text.offset(param(params, "/position")?));
        let graph = || Ok(schema::of_file(file()?, self.workspace.maps));
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => actions::code_actions(file()?, &self.workspace.loader, params),
            "formatting" => actions::formatting(file()?),
            "completion" => {
                let (file, offset) = (file()?, offset()?);
                Ok(graph()?.map_or(json!([]), |graph| completion::complete(file, &graph, offset)))
            }
            "hover" => {
                let (file, offset) = (file()?, offset()?);
                Ok(graph()?.and_then(|graph| hover::hover(file, &graph, offset)).into())
            }
            "definition" => Ok(navigation::definition(file()?, offset()?)),
            "references" => Ok(navigation::references(
                file()?,
                offset()?,
                params["context"]["includeDeclaration"] != false,
            )),
            "prepareRename" => Ok(navigation::prepare_rename(file()?, offset()?)),
            "rename" => {
                navigation::rename(file()?, offset()?, &param::<String>(params, "/newName")?)
            }
            "documentSymbol" => Ok(outline::outline(file()?)),
            _ => Err(Failure(ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
        }
    }

    fn notice(&mut self, method: &str, params: &Value) -> Reply<Vec<Message>> {
        let uri = || param::<String>(params, URI);
        let version = params["textDocument"]["version"].as_i64();
        match method {
            "textDocument/didOpen" => self.workspace.open(
                &uri()?,
                &param::<String>(params, "/textDocument/text")?,
                version,
            ),
            "textDocument/didChange" => self.workspace.change(
                &uri()?,
                &param::<Vec<Change>>(params, "/contentChanges")?,
                version,
            ),
            "textDocument/didSave" => self.workspace.check_with_project(&uri()?),
            "textDocument/didClose" => self.workspace.close(&uri()?),
            _ => Ok(Vec::new()),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let offered: Vec<String> =
            param(params, "/capabilities/general/positionEncodings").unwrap_or_default();
        let known = offered
            .iter()
            .find_map(|offer| Units::NAMED.into_iter().find(|(name, _)| name == offer));
        let (encoding, units) = known.unwrap_or(("utf-16", Units::Utf16));
        (self.workspace.units, self.state) = (units, State::Running);
        json!({
            "serverInfo": {"name": "bfloo-spec", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": encoding,
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "codeActionProvider": {"codeActionKinds": [actions::QUICK_FIX, actions::FIX_ALL]},
                "completionProvider": {"triggerCharacters": [" ", "["]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": {"prepareProvider": true},
            },
        })
    }
}
