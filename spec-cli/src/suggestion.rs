//! Refusing a name on the command line.

use spec_document::Speller;
use spec_document::words::did_you_mean;

/// Says that `name` is none of `known`, and which is meant or which `command` lists them.
pub(crate) fn unknown_name<'a>(
    what: &str,
    name: &str,
    known: impl Iterator<Item = &'a str>,
    command: &str,
) -> String {
    let help = match Speller::default().nearest(name, known) {
        Some(near) => did_you_mean(near),
        None => format!("`bfloo-spec {command}` lists them"),
    };
    format!("unknown {what} `{}`; {help}", name.escape_debug())
}
