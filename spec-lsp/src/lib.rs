//! The language server of `bfloo-spec`. It handles one message at a time, in order.
//!
//! ```
//! // An editor that hangs up without a `shutdown` has not ended the session in order.
//! let settings = spec_lsp::Settings::default();
//! assert!(!spec_lsp::serve(&settings, &mut std::io::empty(), &mut std::io::sink()));
//! ```

mod actions;
mod client;
mod completion;
mod diagnostics;
mod document_symbols;
mod hover;
mod mentions;
mod navigation;
mod placeholder;
mod protocol;
mod recovery;
mod rename;
mod schemas;
mod server;
mod text;
mod transport;
mod workspace;

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use lsp_server::Message;
use lsp_types::{ExitNotification, Notification as _};

use server::Server;
use transport::Incoming;

/// Where the server finds schemas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The starts of URLs, each with the folder that holds the schemas below it.
    pub maps: Vec<(String, PathBuf)>,
    /// A catalogue in SchemaStore's format, for the files that name no schema.
    pub catalog: Option<PathBuf>,
}

/// Serves one editor until it exits or hangs up, and returns whether it sent `shutdown` first.
pub fn serve(settings: &Settings, input: &mut impl BufRead, output: &mut impl Write) -> bool {
    let mut server = Server::new(settings);
    // Either stream fails only when the editor has gone.
    _ = exchange_messages(&mut server, input, output);
    server.is_shut_down()
}

fn exchange_messages(
    server: &mut Server<'_>,
    input: &mut impl BufRead,
    output: &mut impl Write,
) -> io::Result<()> {
    while let Some(incoming) = transport::read(input)? {
        match incoming {
            Incoming::Message(Message::Notification(notification))
                if notification.method == ExitNotification::METHOD.as_str() =>
            {
                break;
            }
            Incoming::Message(message) => {
                server.handle(message).iter().try_for_each(|reply| reply.write(output))?;
            }
            Incoming::Malformed(reply) => transport::write(&reply, output)?,
        }
        output.flush()?;
    }
    Ok(())
}
