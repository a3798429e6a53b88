//! What an embedded [`Schema`] can do with a value of its type.

use std::path::Path;
use std::{fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;
use spec_document::{StagedFile, edit, read_file};

use super::run::Validation;
use super::spelling;
use crate::bfloo::reading;
use crate::bfloo::written::Written;
use crate::check::{Report, writing};
use crate::{Dialect, Schema};

impl<T: Serialize> Schema<T> {
    /// `file` as YAML, laid out as the bfloo CLI writes it. It is not validated.
    ///
    /// ```
    /// let schema = spec::postgresql::v15_0::stored();
    /// let file = schema.parse(r#"{"tables": [], "description": "no"}"#)?;
    /// assert_eq!(schema.to_yaml(&file), "description: \"no\"\ntables: []\n");
    /// # Ok::<(), spec::Report>(())
    /// ```
    pub fn to_yaml(&self, file: &T) -> String {
        writing::to_yaml(file, &Written(self.kind()))
    }

    /// `text` with only what differs from `file` rewritten. Comments, empty lines, quotes, brackets,
    /// indentation and line ends stay, and new parts look like their neighbours. Items are matched by
    /// `id`, so a comment moves and goes with its table. `file` is not validated.
    ///
    /// ```
    /// let (schema, text) = (spec::postgresql::v15_0::stored(), "description: 'Old' # why\ntables: []");
    /// let mut file = schema.parse(text)?;
    /// file.description = Some("New".into());
    /// assert_eq!(schema.update(text, &file)?, "description: 'New' # why\ntables: []");
    /// # Ok::<(), spec::Report>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` does not parse.
    pub fn update(&self, text: impl AsRef<[u8]>, file: &T) -> Result<String, Report> {
        let edits = Validation::read(text.as_ref()).update(self.kind(), file)?;
        Ok(writing::edited_text(text.as_ref(), &edits))
    }

    /// Validates `file`, and then [updates](Schema::update) the file at `path`, or creates it and its
    /// folders. A file is replaced whole or not at all, and keeps its encoding and access rights.
    ///
    /// # Errors
    ///
    /// If `file` is invalid, or the file at `path` does not parse, cannot be written with its access
    /// rights, or is changed by someone else during the call.
    pub fn save(&self, path: impl AsRef<Path>, file: &T) -> Result<(), Report> {
        let path = path.as_ref();
        let report = self.validate_typed(file);
        if !report.is_valid() {
            return Err(report.with_path(path));
        }
        let written = match read_file(path) {
            Ok(old) => {
                let edits =
                    Validation::read_as(&old, reading::format_of(path)).update(self.kind(), file);
                let edits = edits.map_err(|report| report.with_path(path))?;
                if edits.is_empty() {
                    Ok(())
                } else {
                    StagedFile::new(path, &edit::apply_to_file(&old, &edits))
                        .and_then(|staged| staged.commit_if_unchanged(Some(&old)))
                }
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                fs::create_dir_all(path.parent().unwrap_or(path))
                    .and_then(|()| StagedFile::new(path, self.new_text(path, file).as_bytes()))
                    .and_then(|staged| staged.commit_if_unchanged(None))
            }
            Err(error) => return Err(Report::unreadable(path, &error)),
        };
        written.map_err(|error| Report::unwritable(path, &error))
    }

    fn new_text(&self, path: &Path, file: &T) -> String {
        match reading::format_of(path) {
            spec_document::Format::Json => {
                serde_json::to_string_pretty(file).unwrap_or_default() + "\n"
            }
            _ => self.to_yaml(file),
        }
    }

    /// The [content hash](Schema::content_hash) of `file`.
    ///
    /// # Errors
    ///
    /// The report, if it is invalid or holds no snapshot.
    pub fn hash_of(&self, file: &T) -> Result<String, Report> {
        self.check_typed(file).content_hash()
    }

    /// Whether `file` is valid and `hash` is its content hash. A snapshot without tables has two.
    pub fn has_hash(&self, file: &T, hash: &str) -> bool {
        self.check_typed(file).snapshot().is_some_and(|snapshot| snapshot.has_hash(hash))
    }
}

impl<T: Serialize + DeserializeOwned + Clone> Schema<T> {
    /// The configuration `file` with the spellings of `dialect`, and for the bfloo CLI with each
    /// `port` written out. Any other kind of file is the same in both.
    pub fn in_dialect(&self, file: &T, dialect: Dialect) -> T {
        let json = writing::with_tree(file, |root| {
            edit::apply(root.source(), &spelling::respell(root, dialect))
        });
        json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_else(|| file.clone())
    }
}
