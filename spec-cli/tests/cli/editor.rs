//! A stand-in for an editor, which talks to `lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};
use spec_schema::file_uri;

use crate::Folder;

pub(crate) struct Editor {
    pub folder: Folder,
    server: Child,
    replies: BufReader<ChildStdout>,
    /// What the server has said without being asked, and errors without an id.
    pub notices: Vec<Value>,
    /// What the server has said that it can do.
    pub capabilities: Value,
}

impl Editor {
    pub(crate) fn start(folder: Folder, encoding: &str) -> Self {
        let editor = Self::with(folder, "lsp", &Self::all_capabilities(encoding));
        assert_eq!(editor.capabilities["positionEncoding"], encoding);
        editor
    }

    pub(crate) fn with(folder: Folder, args: &str, capabilities: &Value) -> Self {
        let mut server =
            folder.command(args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor =
            Self { folder, server, replies, notices: Vec::new(), capabilities: Value::Null };
        let mut reply = editor.request("initialize", &json!({"capabilities": capabilities}));
        editor.capabilities = reply["result"]["capabilities"].take();
        editor
    }

    pub(crate) fn all_capabilities(encoding: &str) -> Value {
        json!({
            "general": {"positionEncodings": [encoding]},
            "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
            "textDocument": {
                "codeAction": {"codeActionLiteralSupport": {}},
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                "hover": {"contentFormat": ["markdown"]},
                "rename": {"prepareSupport": true},
            },
        })
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        file_uri::from_path(&dunce::canonicalize(self.folder.path("")).unwrap().join(name))
    }

    pub(crate) fn write(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub(crate) fn send(&mut self, body: &str) {
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    /// The whole reply.
    pub(crate) fn request(&mut self, method: &str, params: &Value) -> Value {
        self.send(
            &json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string(),
        );
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(self.replies.read_line(&mut header).unwrap() > 0, "the server has ended");
            }
            let mut body =
                vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.replies.read_exact(&mut body).unwrap();
            let message: Value = serde_json::from_slice(&body).unwrap();
            if message["id"] == 1 {
                return message;
            }
            self.notices.push(message);
        }
    }

    /// Tells the server of an `event` in the file `name`.
    pub(crate) fn tell(&mut self, event: &str, name: &str, mut params: Value) {
        params["textDocument"]["uri"] = self.uri(name).into();
        self.notify(&format!("textDocument/{event}"), &params);
    }

    pub(crate) fn notify(&mut self, method: &str, params: &Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub(crate) fn open(&mut self, name: &str, text: &str) {
        self.tell("didOpen", name, json!({"textDocument": {"text": text, "version": 1}}));
    }

    /// Opens `text` without its `|`, and asks about that place.
    pub(crate) fn ask(&mut self, method: &str, name: &str, text: &str, mut params: Value) -> Value {
        let (before, after) = text.split_once('|').unwrap();
        self.open(name, &format!("{before}{after}"));
        let position = json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len()});
        params["textDocument"] = json!({"uri": self.uri(name)});
        (params["range"], params["position"]) =
            (json!({"start": position, "end": position}), position);
        let mut reply = self.request(&format!("textDocument/{method}"), &params);
        if reply["error"].is_null() { reply["result"].take() } else { reply }
    }

    /// The findings that stand for the file `name` once all so far is handled.
    pub(crate) fn findings(&mut self, name: &str) -> Vec<Value> {
        self.request("wait", &Value::Null);
        let uri = self.uri(name);
        let last = self.notices.iter().rfind(|notice| notice["params"]["uri"] == *uri);
        last.map(|notice| notice["params"]["diagnostics"].as_array().unwrap().clone())
            .unwrap_or_default()
    }

    /// Shuts the server down, and returns its exit code.
    pub(crate) fn quit(mut self) -> Option<i32> {
        self.request("shutdown", &Value::Null);
        self.send(r#"{"jsonrpc": "2.0", "method": "exit"}"#);
        self.server.wait().unwrap().code()
    }
}

/// The ASCII `text` after `edits`.
pub(crate) fn applied(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let [line, character] = ["line", "character"]
            .map(|key| usize::try_from(position[key].as_u64().unwrap()).unwrap());
        text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + character
    };
    let mut edits: Vec<_> = edits
        .as_array()
        .unwrap()
        .iter()
        .map(|edit| {
            (
                offset(&edit["range"]["start"]),
                offset(&edit["range"]["end"]),
                edit["newText"].as_str().unwrap(),
            )
        })
        .collect();
    edits.sort_unstable();
    let mut result = text.to_owned();
    for (start, end, new) in edits.into_iter().rev() {
        result.replace_range(start..end, new);
    }
    result
}
