//! Checking files against a schema of the user's own.

use std::fmt;
use std::io::{self, Read};
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use spec_document::edit::AsGiven;
use spec_document::{
    Format, LineReader, Node, Number, Options, open_stream, read_file, read_stream,
};
use spec_schema::{Error, Graph, Resolver, Validator};

use super::analysis::{Analysis, Parsed, Policy};
use super::document_schemas::DocumentSchemas;
use super::finding::Finding;
use super::report::{Report, ReportBuilder};
use super::serialize;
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
    validator: Validator,
    pub(super) has_secrets: bool,
}

impl CustomSchema {
    /// Compiles `schema`, which must stand alone.
    ///
    /// # Errors
    ///
    /// Fails if it is not a valid schema, or refers to something that it does not hold.
    pub fn new(schema: &Value) -> Result<Self, Report> {
        Self::compile(Resolver::new().in_memory([]).load_value(schema), true)
            .map_err(|error| Report::of_error(&error))
    }

    /// Compiles text, in which keys keep their order and an integer all its digits.
    #[doc(hidden)]
    pub fn of_json(text: &str) -> Result<Self, Report> {
        const NAME: &str = "schema.json";
        Self::compile(Resolver::new().in_memory([(NAME.into(), text.into())]).load(NAME), true)
            .map_err(|error| Report::of_error(&error))
    }

    pub(super) fn compile(graph: Result<Graph, Error>, formats: bool) -> Result<Self, Error> {
        let graph = graph?;
        let has_secrets = graph.ids().any(|id| graph[id].is_secret());
        Ok(Self { validator: Validator::new(graph, formats)?, has_secrets })
    }

    /// Returns the keywords of the schema that do not do what they seem to, in a report for each of
    /// its files that has any. Each keyword comes once, with the number of its places.
    pub fn warnings(&self) -> Vec<Report> {
        Report::of_problems(&code::DUBIOUS_SCHEMA, &self.validator.warnings())
    }

    /// Checks text or bytes, whose content tells their format.
    pub fn validate(&self, text: impl AsRef<[u8]>) -> Report {
        self.report(self.check(Parsed::new(text.as_ref(), Options::default())))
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
    /// Fails if it cannot be read.
    pub fn validate_file(
        &self,
        path: impl AsRef<Path>,
        format: Option<Format>,
    ) -> Result<Report, Report> {
        let path = path.as_ref();
        let format = format.or_else(|| Format::of_path(path));
        let report = if format == Some(Format::JsonLines) || !(path.is_file() || path.is_dir()) {
            open_stream(path).and_then(|file| self.read(file, format))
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
    /// Fails if the stream fails.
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
        self.report(self.check(Parsed::new(bytes, Options { format, ..Options::default() })))
    }

    fn read(&self, stream: impl Read, format: Option<Format>) -> io::Result<Report> {
        match format {
            Some(Format::JsonLines) => self.read_lines(stream),
            _ => Ok(self.validate_bytes(&read_stream(stream)?, format)),
        }
    }

    fn read_lines(&self, stream: impl Read) -> io::Result<Report> {
        let mut lines = LineReader::new(stream)?;
        let mut builder = ReportBuilder::default();
        while let Some(line) = lines.next_line()? {
            if let Some((document, errors)) = line.read() {
                let options = Options::of(Format::JsonLines);
                let analysis = self.check(Parsed { document, errors, options, bytes: &[] });
                let (document, findings) =
                    DocumentSchemas(&[self]).with_secrets_hidden(analysis).finish();
                builder.add(&document, findings, line.number - 1);
            }
        }
        Ok(builder.finish())
    }

    fn check<'t>(&self, parsed: Parsed<'t>) -> Analysis<'t> {
        DocumentSchemas(&[self]).check(parsed)
    }

    fn report(&self, analysis: Analysis<'_>) -> Report {
        DocumentSchemas(&[self]).report(analysis)
    }

    /// Returns its validator, for the language server.
    #[doc(hidden)]
    pub fn validator(&self) -> &Validator {
        &self.validator
    }

    pub(crate) fn parse<T: DeserializeOwned>(
        &self,
        bytes: &[u8],
        format: Option<Format>,
    ) -> Result<T, Report> {
        let mut analysis = self.check(Parsed::new(bytes, Options { format, ..Options::default() }));
        let Some(root) = analysis.document.root().filter(|_| analysis.is_valid()) else {
            return Err(self.report(analysis));
        };
        let finding = if let Some(second) = analysis.document.roots().nth(1) {
            Finding::new(
                &code::SYNTAX,
                second,
                "a second document cannot be read into the same value",
            )
        } else if let Some(huge) = root.descendants().find(|&node| is_rounded(node)) {
            too_large(huge)
        } else if let Ok(file) = T::deserialize(root) {
            return Ok(file);
        } else {
            // The cause could quote a secret.
            let unfit = || {
                Finding::new(
                    &code::WRONG_TYPE,
                    root,
                    "a value does not fit the Rust type of its schema",
                )
            };
            root.descendants().find(|&node| is_beyond_64_bits(node)).map_or_else(unfit, too_large)
        };
        analysis.add([finding]);
        Err(self.report(analysis))
    }

    pub(crate) fn update(&self, bytes: &[u8], file: &impl Serialize) -> Result<String, Report> {
        let parsed = Parsed::new(bytes, Options::default());
        if let Some(edits) = serialize::update(&parsed, file, &AsGiven) {
            return Ok(serialize::edited_text(bytes, &edits));
        }
        let failure = serialize::edit_failure(&parsed);
        let mut analysis = Analysis::new(parsed, Policy::default());
        analysis.add(failure);
        Err(self.report(analysis))
    }
}

impl fmt::Debug for CustomSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CustomSchema").finish_non_exhaustive()
    }
}

/// Returns whether `node` is an integer whose digits a float would change.
fn is_rounded(node: Node<'_>) -> bool {
    matches!(node.as_number(), Some(Number::Huge(float)) if node.integer_digits() != Some(format!("{float:.0}")))
}

fn is_beyond_64_bits(node: Node<'_>) -> bool {
    node.integer_digits()
        .is_some_and(|digits| digits.parse::<i64>().is_err() && digits.parse::<u64>().is_err())
}

fn too_large(node: Node<'_>) -> Finding {
    Finding::new(
        &code::OUT_OF_RANGE,
        node,
        "this integer is beyond the 64 bits that can be read into a Rust type",
    )
}
