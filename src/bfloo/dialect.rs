//! The two dialects of bfloo's files.

use std::fmt;
#[cfg(feature = "validate")]
use std::path::{Path, PathBuf};

#[cfg(feature = "validate")]
use super::layout;
#[cfg(feature = "validate")]
use crate::Report;

/// The dialect of a project's files, which is determined by the program that reads them.
///
/// The schemas accept both dialects and any mix of them, so the choice never changes whether a file
/// is valid.
///
/// ```
/// assert_eq!(spec::Dialect::from_name("cli"), Some(spec::Dialect::Cli));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The bfloo CLI 0.0.1, whose configuration is `bfloo.yml`. All that it would refuse or read
    /// differently gets the warning `cli-incompatible`.
    Cli,
    /// A reader of specification 0.3, whose configuration is `.bfloo/config.yml`.
    Spec,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::Cli, Self::Spec];

    /// Returns `cli` or `spec`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Cli => "cli",
            Self::Spec => "spec",
        }
    }

    /// Returns the dialect that [`Dialect::as_str`] calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.as_str() == name)
    }
}

#[cfg(feature = "validate")]
impl Dialect {
    /// Returns where the configuration of the project at `root` belongs.
    pub fn config_path(self, root: impl AsRef<Path>) -> PathBuf {
        match self {
            Self::Cli => root.as_ref().join("bfloo.yml"),
            Self::Spec => root.as_ref().join(layout::HISTORY).join("config.yml"),
        }
    }

    /// Returns where the working file of `schema` belongs, whose `dir` may be set.
    ///
    /// # Errors
    ///
    /// Fails if `schema` is not a plain name.
    pub fn working_path(
        self,
        root: impl AsRef<Path>,
        schema: &str,
        dir: Option<&str>,
    ) -> Result<PathBuf, Report> {
        let folders = layout::working_folders(
            root.as_ref(),
            Some(dir.unwrap_or(layout::DEFAULT_DIRS[0])),
            self,
        );
        Ok(layout::inside(&folders[0], schema)?.with_added_extension("yml"))
    }

    /// Returns where the manifest of `schema` belongs.
    ///
    /// # Errors
    ///
    /// Fails if `schema` is not a plain name.
    pub fn manifest_path(self, root: impl AsRef<Path>, schema: &str) -> Result<PathBuf, Report> {
        Ok(layout::inside(&root.as_ref().join(layout::HISTORY), schema)?.join("manifest.yml"))
    }

    /// Returns where the stored snapshot belongs that the manifest of `schema` calls `file`.
    ///
    /// # Errors
    ///
    /// Fails if `schema` or `file` is not a plain name.
    pub fn stored_path(
        self,
        root: impl AsRef<Path>,
        schema: &str,
        file: &str,
    ) -> Result<PathBuf, Report> {
        let [folder, _] = layout::stored_folders(
            &layout::inside(&root.as_ref().join(layout::HISTORY), schema)?,
            self,
        );
        layout::inside(&folder, file)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
