//! A file of any kind.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use spec_document::{Format, read_file, read_stream};

use super::run::{Validation, candidates};
use super::{detect, named};
use crate::bfloo::layout::Member;
use crate::bfloo::reading;
use crate::check::{Report, SchemaLoader, modeline};
use crate::{Dialect, Kind};

/// A file's path and bytes, for when its kind is not known beforehand.
///
/// ```
/// let report = spec::Input::open("examples/shop/bfloo.yml")?.validate(None);
/// assert_eq!(report.kind(), Some(spec::Kind::Config));
/// assert!(report.is_valid());
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Clone)]
pub struct Input {
    path: PathBuf,
    pub(super) bytes: Arc<Vec<u8>>,
    /// What the file held when it was last read or saved, shared by all inputs made from one
    /// reading. It is `None` for a stream.
    pub(super) on_disk: Option<Arc<Mutex<Arc<Vec<u8>>>>>,
    dialect: Option<Dialect>,
}

impl Input {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is not a regular file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Report> {
        Self::open_as(path.as_ref(), None)
    }

    pub(crate) fn open_as(path: &Path, kind: Option<Kind>) -> Result<Self, Report> {
        let bytes =
            read_file(path).map_err(|error| Report::unreadable(path, &error).of_kind(kind))?;
        let bytes = Arc::new(bytes);
        let on_disk = Some(Arc::new(Mutex::new(Arc::clone(&bytes))));
        Ok(Self { path: path.to_owned(), bytes, on_disk, dialect: None })
    }

    /// Reads a stream to its end, or to just past the limit on a file's size, and calls it `path`.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn read(path: impl AsRef<Path>, stream: impl Read) -> Result<Self, Report> {
        let path = path.as_ref();
        let bytes = read_stream(stream).map_err(|error| Report::unreadable(path, &error))?;
        Ok(Self { path: path.to_owned(), bytes: Arc::new(bytes), on_disk: None, dialect: None })
    }

    /// Says who reads the file. Without this, the project that it belongs to does, and a file
    /// outside any project gets no dialect's warnings.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    pub(super) fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { bytes: Arc::new(bytes), ..self.clone() }
    }

    /// The path that its reports carry.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Checks the file as `kind`. With `None`, the kind is that of its place in the project around
    /// it, else that of the editor's modeline, else what its keys and its path suggest.
    pub fn validate(&self, kind: Option<Kind>) -> Report {
        self.check(kind).report().with_path(&self.path)
    }

    /// Checks a file that names a JSON Schema, by a modeline or by `$schema`, against that schema.
    /// Without a `format`, its name tells that, or else its content.
    ///
    /// A bfloo file, and one that names no schema, is checked as by [`Input::validate`].
    pub fn validate_with(&self, loader: &SchemaLoader, format: Option<Format>) -> Report {
        match named::validate(&self.path, &self.bytes, format, loader) {
            Some(report) => report.with_path(&self.path),
            None => self.validate(None),
        }
    }

    /// The file's [content hash](crate::Schema::content_hash), with `kind` as in [`Input::validate`].
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn content_hash(&self, kind: Option<Kind>) -> Result<String, Report> {
        self.check(kind).content_hash().map_err(|report| report.with_path(&self.path))
    }

    pub(super) fn check(&self, kind: Option<Kind>) -> Validation<'_> {
        let validation = Validation::read_as(&self.bytes, reading::format_of(&self.path));
        let member = Member::find(&self.path);
        let modeline = validation.document().text().and_then(modeline::schema_location);
        let root = validation.document().root();
        let kind = kind
            .or(member.as_ref().map(|member| member.kind))
            .or_else(|| detect::from_location(modeline?))
            .or_else(|| detect::guess(&self.path, root));
        let Some(kind) = kind else { return validation.of_no_kind() };
        let schemas = match modeline.and_then(detect::embedded_schema) {
            // A configuration may hold other engines than that of its modeline.
            Some(schema) if schema.kind == kind && kind != Kind::Config => vec![schema],
            _ => candidates(kind, None),
        };
        let dialect = self.dialect.or(member.as_ref().map(|member| member.dialect));
        let member = member.filter(|member| member.kind == kind);
        validation
            .check(&schemas, None)
            .in_project(dialect.unwrap_or(Dialect::Spec), member.as_ref())
    }
}

impl AsRef<[u8]> for Input {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

// Without the bytes, which may hold secrets.
impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("path", &self.path).finish_non_exhaustive()
    }
}
