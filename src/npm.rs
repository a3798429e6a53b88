//! What the npm package needs because its values have no Rust types. It may change in any release.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use spec_document::Json;

use crate::check::{Finding, serialize};
use crate::embedded::Scope;
use crate::file::save::{self, Digest};
use crate::file::selection::{Request, select};
use crate::file::validation::{Settings, Validation, parse_value};
use crate::file::{defaults, structure};
use crate::project::declared_file::DeclaredFile;
use crate::{
    Changes, Diagnostic, DiffOptions, Input, ProjectSchema, ProjectSnapshot, Report, Schema, code,
};

/// The parts of an [`OpenFile`](crate::OpenFile), which the package keeps apart.
#[expect(missing_debug_implementations, reason = "the value may hold secrets")]
pub struct Opened<T> {
    /// The file's value.
    pub value: T,
    /// The file's report.
    pub warnings: Report,
    /// The digest of the file's bytes.
    pub digest: Digest,
}

/// Works like [`Schema::edit`].
pub fn open<T: DeserializeOwned>(schema: &Schema<T>, path: &Path) -> Result<Opened<T>, Report> {
    let (value, warnings, bytes) = schema.read(path)?;
    Ok(Opened { value, warnings, digest: save::digest(&bytes) })
}

/// Works like [`Schema::save_with_header`], and returns the file's new digest. With `expected`, the
/// file must still have that one.
pub fn save<T: Serialize>(
    schema: &Schema<T>,
    path: &Path,
    file: &T,
    header: &str,
    expected: Option<Digest>,
) -> Result<Digest, Report> {
    schema.write(path, file, header, expected)
}

/// Returns `file` with the defaults that the getters of the Rust types give.
pub fn with_defaults<T: Serialize>(schema: &Schema<T>, file: &T) -> Result<Json, Report> {
    let failure = |code, message: &str| Report::without_file(Finding::unplaced(code, message));
    let validator = structure::validator(schema.entry)
        .as_ref()
        .map_err(|cause| failure(&code::INVALID_SCHEMA, cause))?;
    serialize::with_tree(file, |root| defaults::fill(validator, root))
        .ok_or_else(|| failure(&code::LIMIT_EXCEEDED, "the value is larger than a file may be"))
}

/// Returns a report of the diagnostics that [`Input::fix`] has fixed, since only a report serializes.
pub fn report_of(fixed: Vec<Diagnostic>) -> Report {
    Report::of(fixed)
}

/// A snapshot in a project.
#[derive(Clone, Copy, Debug)]
pub enum Revision<'a> {
    /// The working file, whatever it holds now.
    Working(&'a ProjectSchema),
    /// An entry of the manifest.
    Entry(&'a ProjectSnapshot),
}

impl<'a> Revision<'a> {
    fn file(self) -> DeclaredFile<'a> {
        match self {
            Self::Working(schema) => schema.working_file(),
            Self::Entry(snapshot) => snapshot.file(),
        }
    }

    /// Returns the schema of the file's own version.
    pub fn schema(self) -> Result<Schema, Report> {
        self.file().schema()
    }

    /// Reads the file with `schema`, unless the project gives it another version.
    pub fn read<T: DeserializeOwned>(self, schema: &Schema<T>) -> Result<Opened<T>, Report> {
        let file = self.file();
        open(&file.confirm(schema)?, file.path)
    }

    /// Opens the file, for its SQL or a comparison.
    pub fn open(self) -> Result<Input, Report> {
        match self {
            Self::Working(schema) => Input::open(schema.working_path()),
            Self::Entry(snapshot) => snapshot.open(),
        }
    }

    /// Returns the entry of `schema` that this one was made from. Fails if a mistake in the manifest may
    /// hide that, since every table would then seem to be new.
    pub fn parent(self, schema: &'a ProjectSchema) -> Result<Option<Self>, Report> {
        if let Some(error) = &schema.manifest_error {
            return Err(error.clone());
        }
        let entry = match self {
            Self::Working(_) => schema.current(),
            Self::Entry(snapshot) => Some(snapshot),
        };
        Ok(entry.and_then(|entry| schema.parent(entry)).map(Self::Entry))
    }
}

/// One side of a comparison outside a project.
#[derive(Debug)]
pub enum Operand {
    /// The content of a file.
    Text(Input),
    /// A value, with the schema that it was read with, if that is known.
    Value(Value, Option<&'static Schema>),
}

impl Operand {
    fn check(&self, version: Option<&str>) -> Result<Validation<'_>, Report> {
        let (value, known) = match self {
            Self::Text(input) => return Ok(input.check_for_diff(None)?.validation),
            Self::Value(value, known) => (value, known),
        };
        let request = Request {
            kind: known.map(Schema::kind),
            version: known.and_then(Schema::version).or(version),
        };
        let check = |scope| {
            let parsed = parse_value(value);
            let selection = select(Path::new(""), &parsed.document, None, request);
            Validation::of(parsed, selection, Settings { scope, ..Settings::default() })
        };
        let validation = check(Scope::Full);
        if validation.postgresql_snapshot().is_some()
            || check(Scope::Structure).postgresql_snapshot().is_some()
        {
            Ok(validation)
        } else {
            Err(validation.report_without_tables())
        }
    }
}

/// Compares `new` with `old`, or with a snapshot without tables. `version` is that of each value for
/// which nothing else tells one.
///
/// A text must be valid. A value need only have the right structure, as one of a Rust type has: if it
/// breaks a rule, the changes have its report and no SQL.
pub fn diff(
    old: Option<&Operand>,
    new: &Operand,
    version: Option<&str>,
    options: &DiffOptions,
) -> Result<Changes, Report> {
    let no_tables = Operand::Value(Value::Array(Vec::new()), None);
    match (old, new) {
        (None, Operand::Text(new)) => new.diff_with(None, None, options),
        (Some(Operand::Text(old)), Operand::Text(new)) => new.diff_with(Some(old), None, options),
        _ => Ok(new
            .check(version)?
            .changes_since(old.unwrap_or(&no_tables).check(version)?, options)),
    }
}
