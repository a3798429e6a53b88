//! The time from a change in the editor to its findings.

use std::io::{BufReader, Write};
use std::process::Stdio;
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::json;

use crate::timing::{self, Figures};
use crate::{OURS, Result};

/// Sends the whole of `file` as each change, and compares that with `validate`.
pub(crate) fn compare(runs: usize, file: &str) -> Result<Figures> {
    let mut server =
        timing::command(OURS, &["lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("no pipes")?;
    let mut output = BufReader::new(output);
    let mut exchange = |message: Message| -> Result<f64> {
        let mut bytes = Vec::new();
        message.write(&mut bytes)?;
        let start = Instant::now();
        input.write_all(&bytes)?;
        match Message::read(&mut output)? {
            Some(Message::Notification(reply)) if reply.params["diagnostics"] != json!([]) => {
                Err(format!("{reply:?}").into())
            }
            _ => Ok(start.elapsed().as_secs_f64() * 1000.0),
        }
    };
    let uri = spec_schema::file_uri::from_path(&std::path::absolute(file)?);
    let text = std::fs::read_to_string(file)?;
    let opening = json!({"textDocument": {"uri": uri, "text": text}});
    let change = json!({"textDocument": {"uri": uri}, "contentChanges": [{"text": text}]});
    let notice = |event, params| Notification::new(format!("textDocument/{event}"), params).into();
    exchange(Request::new(1.into(), "initialize".to_owned(), json!({})).into())?;
    exchange(notice("didOpen", &opening))?;

    let mut times = [vec![], vec![]];
    for _ in 0..runs {
        times[0].push(exchange(notice("didChange", &change))?);
        times[1].push(timing::run(&mut timing::command(OURS, &["validate", file]))?.0);
    }
    drop(input);
    server.wait()?;
    Ok(Figures { milliseconds: times.map(timing::least), mebibytes: None })
}
