//! What an [`IncludedSchema`] can do with a file.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use spec_document::edit::AsGiven;
use spec_document::{Format, read_file};

use super::IncludedSchema;
use crate::check::{CustomSchema, Report, writing};

impl<T> IncludedSchema<T> {
    /// The macro has checked the schema, so only a pattern that is too much for the engine can fail.
    fn compiled(&self) -> Result<&CustomSchema, Report> {
        self.compiled
            .get_or_init(|| CustomSchema::of_json(self.text))
            .as_ref()
            .map_err(Report::clone)
    }

    /// Checks text or bytes, whose content tells their format.
    pub fn validate(&self, text: impl AsRef<[u8]>) -> Report {
        self.compiled().map_or_else(|report| report, |schema| schema.validate(text))
    }
}

impl<T: DeserializeOwned> IncludedSchema<T> {
    /// [Validates](IncludedSchema::validate) a file, and reads it into its type. Serializing that
    /// gives the same content back.
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid, has several documents, or has an integer beyond 64 bits.
    pub fn parse(&self, text: impl AsRef<[u8]>) -> Result<T, Report> {
        self.compiled()?.parse(text.as_ref(), None)
    }

    /// [Parses](IncludedSchema::parse) the file at `path`, whose name tells its format.
    ///
    /// # Errors
    ///
    /// The report, with that path, also if the file cannot be read.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<T, Report> {
        let path = path.as_ref();
        let bytes = read_file(path).map_err(|error| Report::unreadable(path, &error))?;
        self.compiled()?
            .parse(&bytes, Format::of_path(path))
            .map_err(|report| report.with_path(path))
    }
}

impl<T: Serialize> IncludedSchema<T> {
    /// `file` as YAML, with its keys in the order of the schema. It is not validated.
    pub fn to_yaml(&self, file: &T) -> String {
        writing::to_yaml(file, &AsGiven)
    }

    /// `text`, which is YAML, JSON or JSONC, with only what differs from `file` rewritten. `file` is not
    /// validated.
    ///
    /// # Errors
    ///
    /// If `text` does not parse.
    pub fn update(&self, text: impl AsRef<[u8]>, file: &T) -> Result<String, Report> {
        self.compiled()?.update(text.as_ref(), file)
    }
}
