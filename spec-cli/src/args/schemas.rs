//! The commands for any schema.

use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};

/// Write the self-contained schemas and `smap.json`
#[derive(Debug, clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
#[command(after_help = "\
Exits 1 for a missing file, 2 for an invalid schema or a wrong call, 3 for a circular reference,
4 for a failed lint or stale output, and 5 if a file cannot be read or written.

Examples:
  bfloo-spec generate --base-url https://schemas.example --typescript
  bfloo-spec generate --source schemas --out public --check")]
pub(crate) struct Generate {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "output", value_hint = ValueHint::DirPath)]
    pub out: PathBuf,

    /// What each `$id` starts with [default: `BASE_URL` from the environment, then from `.env`]
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,

    /// A tree of modular schemas [default: the embedded ones]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub source: Option<PathBuf>,

    #[command(flatten)]
    pub maps: Maps,

    /// Put TypeScript declarations beside each schema
    #[arg(long)]
    pub typescript: bool,

    /// Put a Markdown reference beside each schema
    #[arg(long)]
    pub markdown: bool,

    /// Write nothing, and fail if the folder is not up to date
    #[arg(long)]
    pub check: bool,

    /// Fail on a lint's warning
    #[arg(long)]
    pub deny_warnings: bool,
}

/// Print a JSON Schema with all that it refers to, as one file
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Exits as `generate` does. Nothing is ever downloaded.

Example:
  bfloo-spec resolve order.json --map https://schemas.example/=vendor/schemas")]
pub(crate) struct Resolve {
    /// The schema, of draft 4 to 2020-12, in JSON, JSONC or YAML
    pub file: PathBuf,

    /// Keep shared parts as definitions, instead of inlining them
    #[arg(long)]
    pub bundle: bool,

    #[command(flatten)]
    pub maps: Maps,
}

/// Print TypeScript or Markdown for a JSON Schema
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Exits as `generate` does.

Examples:
  bfloo-spec types order.json --name Order > order.d.ts
  bfloo-spec types order.json --lang markdown")]
pub(crate) struct Types {
    /// The schema, of draft 4 to 2020-12, in JSON, JSONC or YAML
    pub file: PathBuf,

    /// The name of the root's type [default: its title, or else the file's name]
    #[arg(long, value_name = "ROOT")]
    pub name: Option<String>,

    /// Write nested types in place, apart from recursive ones
    #[arg(long)]
    pub inline: bool,

    /// What to print
    #[arg(long, value_enum, default_value_t)]
    pub lang: Language,

    #[command(flatten)]
    pub maps: Maps,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum Language {
    #[default]
    Typescript,
    Markdown,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Maps {
    /// Read the URLs with this prefix from this folder; may be repeated
    #[arg(long, value_name = "URL_PREFIX=DIR", value_parser = mapping)]
    pub map: Vec<(String, PathBuf)>,
}

impl Maps {
    /// `reader`, after `map` has told it of each.
    pub(crate) fn apply<T>(&self, reader: T, map: impl Fn(T, &str, PathBuf) -> T) -> T {
        self.map.iter().fold(reader, |reader, (prefix, folder)| map(reader, prefix, folder.clone()))
    }
}

fn mapping(argument: &str) -> Result<(String, PathBuf), &'static str> {
    match argument.split_once('=') {
        Some((prefix, folder)) if prefix.contains(':') && !folder.is_empty() => {
            Ok((prefix.to_owned(), folder.into()))
        }
        _ => Err("write a URL's start, `=` and a folder, such as https://schemas.example/=vendor"),
    }
}
