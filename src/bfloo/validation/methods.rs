//! What an embedded [`Schema`] can do with a file.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use spec_document::read_file;

use super::run::Validation;
use crate::bfloo::reading;
use crate::check::Finding;
use crate::{Dialect, Report, Schema, code};

impl<T> Schema<T> {
    pub(super) fn check<'t>(&self, validation: Validation<'t>) -> Validation<'t> {
        validation.check(&[self.entry], None)
    }

    /// Checks YAML or JSON, as text or bytes: its structure, and then the rules beyond it.
    ///
    /// ```
    /// let report = spec::postgresql::v15_0::stored().validate("tables: {}");
    /// assert_eq!(report.diagnostics()[0].message(), "`tables` must be a list, but is a map");
    /// ```
    pub fn validate(&self, text: impl AsRef<[u8]>) -> Report {
        self.check(Validation::read(text.as_ref())).report()
    }

    /// [`Schema::validate`], with the warnings of the reader that `dialect` names.
    ///
    /// ```
    /// let text = "schema: {name: Shop}\nsnapshot: {label: v1, tables: []}";
    /// let report = spec::postgresql::v15_0::working().validate_for(text, spec::Dialect::Cli);
    /// assert_eq!(report.diagnostics()[0].help(), Some("add `engine-version: v15.0`"));
    /// ```
    pub fn validate_for(&self, text: impl AsRef<[u8]>, dialect: Dialect) -> Report {
        self.check(Validation::read(text.as_ref())).for_dialect(dialect, None).report()
    }

    /// Checks a value in the same way. The diagnostics have pointers, but no lines.
    pub fn validate_value(&self, value: &Value) -> Report {
        self.check(Validation::of_value(value)).report()
    }

    /// The content hash of a snapshot, as its manifest records it: `sha256:` and 64 hex digits.
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn content_hash(&self, text: impl AsRef<[u8]>) -> Result<String, Report> {
        self.check(Validation::read(text.as_ref())).content_hash()
    }

    pub(crate) fn validate_typed(&self, file: &impl Serialize) -> Report {
        self.check_typed(file).report()
    }

    pub(super) fn check_typed(&self, file: &impl Serialize) -> Validation<'static> {
        // The generated types have only strings as keys, so this cannot fail.
        self.check(Validation::of_value(&serde_json::to_value(file).unwrap_or_default()))
    }
}

impl<T: DeserializeOwned> Schema<T> {
    /// [Validates](Schema::validate) a file, and reads it into its type.
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid.
    pub fn parse(&self, text: impl AsRef<[u8]>) -> Result<T, Report> {
        self.parse_with_warnings(text).map(|(file, _)| file)
    }

    /// [Parses](Schema::parse) the file at `path`.
    ///
    /// # Errors
    ///
    /// The report, with that path, if the file cannot be read or is invalid.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<T, Report> {
        let path = path.as_ref();
        let bytes = read_file(path)
            .map_err(|error| Report::unreadable(path, &error).of_kind(Some(self.kind())))?;
        let parsed = self.typed(Validation::read_as(&bytes, reading::format_of(path)));
        parsed.map(|(file, _)| file).map_err(|report| report.with_path(path))
    }

    /// [`Schema::parse`], with the report of the file's warnings.
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid.
    pub fn parse_with_warnings(&self, text: impl AsRef<[u8]>) -> Result<(T, Report), Report> {
        self.typed(Validation::read(text.as_ref()))
    }

    fn typed(&self, validation: Validation<'_>) -> Result<(T, Report), Report> {
        let mut validation = self.check(validation);
        match validation.root().filter(|_| validation.is_valid()).map(T::deserialize) {
            Some(Ok(file)) => return Ok((file, validation.report())),
            // Only if a schema allows more than its type holds. The cause could quote a secret.
            Some(Err(_)) => validation.add([Finding::unplaced(
                &code::WRONG_TYPE,
                "a value does not fit the Rust type of its schema",
            )]),
            None => {}
        }
        Err(validation.report())
    }
}
