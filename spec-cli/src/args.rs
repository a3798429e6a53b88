//! The command line's grammar and help.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand, ValueEnum, ValueHint};
use spec::{Dialect, Kind};

use crate::levels::Levels;

/// Validates bfloo projects offline, and compiles JSON Schemas.
#[derive(Debug, Parser)]
#[command(
    name = "bfloo-spec",
    version,
    after_help = "\
Examples:
  bfloo-spec validate                  Check the project around this folder
  bfloo-spec explain unknown-value     Say what a diagnostic means"
)]
pub(crate) struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    Validate(Validate),
    Fmt(Fmt),
    Generate(Generate),
    Resolve(Resolve),
    Types(Types),
    Show(Show),
    Hash(Hash),
    Explain(Explain),
    Completions(Completions),
}

/// Check files or whole projects
#[derive(Debug, clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
#[command(after_help = "\
Exits 0 if all is valid, 1 if not, and 2 for a wrong call or an unreadable argument.

Examples:
  bfloo-spec validate                           The project around this folder
  bfloo-spec validate db-schemas/shop.yml       One file
  bfloo-spec validate --kind tables -           A list of tables from standard input
  bfloo-spec validate --schema app.json app.yml A file against any JSON Schema")]
pub(crate) struct Validate {
    /// Files, project folders, or `-` for standard input [default: the project around this folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The kind of the files [default: by project, modeline, then content and path]
    #[arg(long, value_parser = kinds(), conflicts_with = "schema")]
    pub kind: Option<Kind>,

    /// Who reads the files [default: `cli` in a project with `bfloo.yml`, else `spec`]
    #[arg(long, value_parser = dialects(), conflicts_with = "schema")]
    pub dialect: Option<Dialect>,

    /// Check against this JSON Schema [default: the one that a file names, unless it is bfloo's]
    #[arg(long, value_name = "FILE", requires = "paths")]
    pub schema: Option<PathBuf>,

    /// The format of files that are not bfloo's [default: by name, then content]
    #[arg(long, value_name = "FORMAT", value_parser = input_formats(), conflicts_with = "kind")]
    pub input_format: Option<spec::Format>,

    #[command(flatten)]
    pub maps: Maps,

    /// Do not check the `format` keywords of a schema that is not bfloo's
    #[arg(long)]
    pub no_formats: bool,

    /// Apply the safe fixes, and then check again
    #[arg(long)]
    pub fix: bool,

    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,

    #[command(flatten)]
    pub levels: Levels,

    /// Exit 1 on a warning too
    #[arg(long)]
    pub deny_warnings: bool,

    /// Print only the files that fail, with no summary or progress bar
    #[arg(long, short)]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Human,
    Json,
    Github,
    Sarif,
}

/// Lay bfloo files out as the bfloo CLI does, keeping their comments
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Exits 1 if a file does not parse or `--check` finds a difference, and 2 if a file cannot be read
or written.

Examples:
  bfloo-spec fmt            The project around this folder
  bfloo-spec fmt --check    Show what would change")]
pub(crate) struct Fmt {
    /// Files, project folders, or `-` to print standard input [default: the project around this folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The kind of the files [default: by project, modeline, then content and path]
    #[arg(long, value_parser = kinds())]
    pub kind: Option<Kind>,

    /// Write nothing, show a diff, and exit 1 if there is one
    #[arg(long)]
    pub check: bool,
}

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

/// Print an embedded schema, or list them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bfloo-spec show working
  bfloo-spec show config/postgresql.json")]
pub(crate) struct Show {
    /// A kind, a schema's path, or `smap.json`
    pub name: Option<String>,
}

/// Print the content hash of a snapshot
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Exits 1 if the file is invalid or has no snapshot, and 2 if it cannot be read.

Example:
  bfloo-spec hash db-schemas/shop.yml")]
pub(crate) struct Hash {
    /// A working or stored file, or `-` for standard input
    pub file: PathBuf,

    /// The kind of the file [default: by project, modeline, then content and path]
    #[arg(long, value_parser = kinds())]
    pub kind: Option<Kind>,
}

/// Say what a diagnostic code means, or list the codes
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  bfloo-spec explain target-not-unique")]
pub(crate) struct Explain {
    /// The code, as in the brackets after `error`
    pub code: Option<String>,
}

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  bfloo-spec completions bash > ~/.local/share/bash-completion/completions/bfloo-spec")]
pub(crate) struct Completions {
    /// The shell
    pub shell: clap_complete::Shell,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.as_str()))
        .try_map(|name| Kind::from_name(&name).ok_or("unknown kind"))
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.as_str()))
        .try_map(|name| Dialect::from_name(&name).ok_or("unknown dialect"))
}

fn input_formats() -> impl TypedValueParser<Value = spec::Format> {
    PossibleValuesParser::new(spec::Format::ALL.iter().map(|format| format.as_str()))
        .try_map(|name| spec::Format::from_name(&name).ok_or("unknown format"))
}

fn mapping(argument: &str) -> Result<(String, PathBuf), &'static str> {
    match argument.split_once('=') {
        Some((prefix, folder)) if prefix.contains(':') && !folder.is_empty() => {
            Ok((prefix.to_owned(), folder.into()))
        }
        _ => Err("write a URL's start, `=` and a folder, such as https://schemas.example/=vendor"),
    }
}
