//! The commands for any schema.

use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};
use spec::Kind;

use super::{EngineVersion, input_formats, kinds};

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

/// Print valid data for a schema, or for a kind of bfloo file
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Exits 4 if no sample is found, and otherwise as `generate` does.

Examples:
  bfloo-spec sample working
  bfloo-spec sample --schema order.json --count 100 --format jsonl")]
pub(crate) struct Sample {
    /// The kind of bfloo file [default: working]
    #[arg(value_parser = kinds(), conflicts_with = "schema")]
    pub kind: Option<Kind>,

    #[command(flatten)]
    pub version: EngineVersion,

    /// Any JSON Schema instead
    #[arg(long, value_name = "FILE", conflicts_with = "engine_version")]
    pub schema: Option<PathBuf>,

    #[command(flatten)]
    pub maps: Maps,

    /// The same seed gives the same output
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,

    /// How many samples to print
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub count: usize,

    /// Several samples are documents in YAML, a list in JSON, and lines in JSON Lines
    #[arg(long, value_enum, default_value_t)]
    pub format: DataFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub(crate) enum DataFormat {
    #[default]
    Yaml,
    Json,
    Jsonl,
}

/// Print a schema for sample data, or for a TypeScript type
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Exits 1 if a file has a mistake, and 2 if it cannot be read.

Examples:
  bfloo-spec infer orders.jsonl more/*.yml
  bfloo-spec infer order.ts --type Order")]
pub(crate) struct Infer {
    /// Samples in JSON, JSONC, JSON Lines, YAML or TOML, or `-` for standard input; or one TypeScript file
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// The type to read from a TypeScript file, or `*` for all that it exports
    #[arg(long = "type", value_name = "NAME")]
    pub type_name: Option<String>,

    /// Let objects have keys that their types do not declare
    #[arg(long, requires = "type_name")]
    pub open: bool,

    /// The configuration that resolves imports [default: the nearest tsconfig.json]
    #[arg(long, value_name = "FILE", requires = "type_name")]
    pub tsconfig: Option<PathBuf>,

    /// The format of the samples [default: by name, then content]
    #[arg(long, value_name = "FORMAT", value_parser = input_formats(), conflicts_with = "type_name")]
    pub input_format: Option<spec::Format>,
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
