//! Checking files against a schema of the user's own.

use std::io::{self, Read};
use std::path::Path;
use std::{fmt, fs};

use serde_json::Value;
use spec_build::{Error, Graph, Judge, Resolver};
use spec_document::{Document, Format, LineReader, Options, Span, read_file, read_stream};

use crate::check::advisor::NoAdvice;
use crate::check::checker::Checker;
use crate::check::kept::Kept;
use crate::check::reading::Reading;
use crate::check::report::{Assembly, Report};
use crate::check::secrets;
use crate::code;

/// A JSON Schema of your own, of draft 4 to 2020-12 by its `$schema`. Formats are checked.
///
/// ```
/// let schema = spec::CustomSchema::new(&serde_json::json!({"enum": ["north", "south"]}))?;
/// assert_eq!(schema.validate("nroth").diagnostics()[0].help(), Some("did you mean `north`?"));
/// # Ok::<(), spec::Report>(())
/// ```
///
/// A report shows no value whose schema is `writeOnly` or has the format `password`, nor one under
/// a key such as `password` or `apiKey`.
/// [`SchemaLoader`](crate::SchemaLoader) reads a schema from files.
pub struct CustomSchema {
    checker: Checker,
    has_secrets: bool,
}

impl CustomSchema {
    /// Compiles `schema`, which must stand alone.
    ///
    /// # Errors
    ///
    /// If it is not a valid schema, or refers to something that it does not hold.
    pub fn new(schema: &Value) -> Result<Self, Report> {
        Self::compile(Resolver::new().in_memory([]).load_value(schema), true)
            .map_err(|error| Report::of_error(&error))
    }

    /// Compiles text, in which an integer keeps all its digits.
    pub(crate) fn of_json(text: &str) -> Result<Self, Report> {
        const NAME: &str = "schema.json";
        Self::compile(Resolver::new().in_memory([(NAME.into(), text.into())]).load(NAME), true)
            .map_err(|error| Report::of_error(&error))
    }

    pub(super) fn compile(graph: Result<Graph, Error>, formats: bool) -> Result<Self, Error> {
        let graph = graph?;
        let has_secrets = graph.ids().any(|id| graph[id].is_secret());
        Ok(Self { checker: Checker::new(Judge::new(graph, formats)?), has_secrets })
    }

    /// The keywords of the schema that do not do what they seem to, in a report for each of its
    /// files that has any. Each keyword comes once, with the number of its places.
    pub fn warnings(&self) -> Vec<Report> {
        Report::of_problems(&code::DUBIOUS_SCHEMA, &self.checker.judge.warnings())
    }

    /// Checks text or bytes, whose content tells their format.
    pub fn validate(&self, text: impl AsRef<[u8]>) -> Report {
        self.check(Reading::of_bytes(text.as_ref(), Options::default())).report()
    }

    /// Checks text or bytes of `format`. TOML needs the feature `toml`.
    ///
    /// ```
    /// let schema = spec::CustomSchema::new(&serde_json::json!({"type": "integer"}))?;
    /// let report = schema.validate_as("1\n2\n\"three\"\n", spec::Format::JsonLines);
    /// assert_eq!(report.diagnostics()[0].line(), Some(3));
    /// # Ok::<(), spec::Report>(())
    /// ```
    pub fn validate_as(&self, text: impl AsRef<[u8]>, format: Format) -> Report {
        self.validate_bytes(text.as_ref(), Some(format))
    }

    /// Checks the file or pipe at `path`. Without a `format`, its name tells that, or else its
    /// content.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    pub fn validate_file(
        &self,
        path: impl AsRef<Path>,
        format: Option<Format>,
    ) -> Result<Report, Report> {
        let path = path.as_ref();
        let format = format.or_else(|| Format::of_path(path));
        let report = if format == Some(Format::JsonLines) || !(path.is_file() || path.is_dir()) {
            fs::File::open(path).and_then(|file| self.read(file, format))
        } else {
            read_file(path).map(|bytes| self.validate_bytes(&bytes, format))
        };
        report
            .map(|report| report.with_path(path))
            .map_err(|error| Report::unreadable(path, &error))
    }

    /// Checks a stream, and calls it `path`. Of JSON Lines, one line is in memory at a time.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn validate_stream(
        &self,
        path: impl AsRef<Path>,
        stream: impl Read,
        format: Option<Format>,
    ) -> Result<Report, Report> {
        let path = path.as_ref();
        self.read(stream, format)
            .map(|report| report.with_path(path))
            .map_err(|error| Report::unreadable(path, &error))
    }

    pub(crate) fn validate_bytes(&self, bytes: &[u8], format: Option<Format>) -> Report {
        if format == Some(Format::JsonLines) {
            return self
                .read_lines(bytes)
                .unwrap_or_else(|error| Report::unreadable(Path::new(""), &error));
        }
        self.check(Reading::of_bytes(bytes, Options { format, ..Options::default() })).report()
    }

    fn read(&self, stream: impl Read, format: Option<Format>) -> io::Result<Report> {
        match format {
            Some(Format::JsonLines) => self.read_lines(stream),
            _ => Ok(self.validate_bytes(&read_stream(stream)?, format)),
        }
    }

    fn read_lines(&self, stream: impl Read) -> io::Result<Report> {
        let mut lines = LineReader::new(stream)?;
        let mut assembly = Assembly::default();
        while let Some(line) = lines.next_line()? {
            if let Some(read) = line.read() {
                let reading = self.check(Reading::new(read, Options::of(Format::JsonLines)));
                let (document, findings) = reading.finish();
                assembly.add(&document, findings, line.number - 1);
            }
        }
        Ok(assembly.finish())
    }

    pub(super) fn check<'t>(&self, mut reading: Reading<'t>) -> Reading<'t> {
        reading.check(&self.checker, |reading| self.structure(reading));
        self.hide_secrets(&mut reading);
        reading
    }

    pub(super) fn hide_secrets(&self, reading: &mut Reading<'_>) {
        if reading.findings.is_empty() {
            return;
        }
        let mut spans = self.secrets_of(&reading.document);
        if self.has_secrets {
            spans.extend(secrets::of_unknown_keys(&reading.document, &reading.findings));
        }
        reading.document.hide(spans);
    }

    fn secrets_of(&self, document: &Document<'_>) -> Vec<Span> {
        let judge = &self.checker.judge;
        let mut spans = secrets::by_plain_name(judge, document);
        if self.has_secrets {
            spans.extend(secrets::by_schema(judge, document));
        }
        spans
    }

    fn structure(&self, reading: &mut Reading<'_>) {
        if reading.document.roots().all(|root| self.checker.judge.is_valid(root)) {
            return;
        }
        // The secrets must be known before any message quotes a value.
        reading.document.hide(self.secrets_of(&reading.document));
        let errors = reading.document.roots().flat_map(|root| self.checker.check(root, &NoAdvice));
        reading.add_errors(errors.collect::<Kept>().into_vec());
    }
}

impl fmt::Debug for CustomSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CustomSchema").finish_non_exhaustive()
    }
}
