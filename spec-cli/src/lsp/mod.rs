//! The language server. It handles one message at a time, in order.

mod actions;
mod completion;
mod findings;
mod hover;
mod mending;
mod navigation;
mod outline;
mod protocol;
mod schema;
mod server;
mod symbols;
mod text;
mod transport;
mod uri;
mod workspace;

use std::io::{self, Write};

use server::Server;
use transport::Incoming;

use crate::args::Maps;
use crate::console::Status;

pub(crate) fn run(maps: &Maps) -> Status {
    let mut server = Server::new(maps);
    // Either stream fails only when the editor has gone.
    _ = serve(&mut server);
    if server.is_shut_down() { Status::SUCCESS } else { Status::INVALID }
}

fn serve(server: &mut Server<'_>) -> io::Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    while let Some(incoming) = transport::read(&mut input)? {
        match incoming {
            Incoming::Message(lsp_server::Message::Notification(notice))
                if notice.method == "exit" =>
            {
                break;
            }
            Incoming::Message(message) => {
                server.handle(message).iter().try_for_each(|reply| reply.write(&mut output))?;
            }
            Incoming::Malformed(reply) => transport::write(&reply, &mut output)?,
        }
        output.flush()?;
    }
    Ok(())
}
