//! Where each file belongs in a dialect.

use std::path::{Path, PathBuf};

use spec_document::words::quote;

use super::paths::{self, DEFAULT_DIRS, HISTORY};
use crate::check::{Finding, Report};
use crate::{Dialect, code};

impl Dialect {
    /// Where the configuration of the project at `root` belongs.
    pub fn config_path(self, root: impl AsRef<Path>) -> PathBuf {
        match self {
            Self::Cli => root.as_ref().join("bfloo.yml"),
            Self::Spec => root.as_ref().join(HISTORY).join("config.yml"),
        }
    }

    /// Where the working file of `schema` belongs, whose `dir` may be set.
    ///
    /// # Errors
    ///
    /// If `schema` is not a plain name.
    pub fn working_path(
        self,
        root: impl AsRef<Path>,
        schema: &str,
        dir: Option<&str>,
    ) -> Result<PathBuf, Report> {
        let folders =
            paths::working_folders(root.as_ref(), Some(dir.unwrap_or(DEFAULT_DIRS[0])), self);
        Ok(inside(&folders[0], schema)?.with_added_extension("yml"))
    }

    /// Where the manifest of `schema` belongs.
    ///
    /// # Errors
    ///
    /// If `schema` is not a plain name.
    pub fn manifest_path(self, root: impl AsRef<Path>, schema: &str) -> Result<PathBuf, Report> {
        Ok(inside(&root.as_ref().join(HISTORY), schema)?.join("manifest.yml"))
    }

    /// Where the stored snapshot belongs that the manifest of `schema` calls `file`.
    ///
    /// # Errors
    ///
    /// If `schema` or `file` is not a plain name.
    pub fn stored_path(
        self,
        root: impl AsRef<Path>,
        schema: &str,
        file: &str,
    ) -> Result<PathBuf, Report> {
        let [folder, _] =
            paths::stored_folders(&inside(&root.as_ref().join(HISTORY), schema)?, self);
        inside(&folder, file)
    }
}

/// Names may come from a server, and must not lead out of their folder.
fn inside(folder: &Path, name: &str) -> Result<PathBuf, Report> {
    if paths::is_plain_name(name) && !name.contains('\\') {
        return Ok(folder.join(name));
    }
    let message = format!("{} cannot be the name of a file here", quote(name));
    Err(Report::about(folder, Finding::unplaced(&code::FORBIDDEN_VALUE, message)))
}
