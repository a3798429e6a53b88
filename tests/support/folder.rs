//! A temporary folder of schemas.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

/// A temporary folder of schema sources.
pub(crate) struct Folder(pub TempDir);

impl Folder {
    pub(crate) fn of(files: &[(&str, Value)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, schema) in files {
            folder.write(name, format!("{schema:#}"));
        }
        folder
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// A message with the paths in it relative to the folder.
    pub(crate) fn relative(&self, message: impl std::fmt::Display) -> String {
        message.to_string().replace(&self.path("").display().to_string(), "").replace('\\', "/")
    }
}
