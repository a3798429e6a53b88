//! The schema compiler, through its public API.

#![cfg(test)]

mod agreement;
mod lints;
mod output;
mod resolve;
mod tree;
mod types;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use spec_build::{Compiler, Error, Resolved, Resolver};
use tempfile::TempDir;

const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";

/// A temporary folder of schema sources.
struct Folder(TempDir);

impl Folder {
    fn of(files: &[(&str, Value)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, schema) in files {
            folder.write(name, format!("{schema:#}"));
        }
        folder
    }

    /// A copy of the tree of two engines.
    fn two_engines() -> Self {
        let (folder, source) = (Self::of(&[]), Path::new("../tests/fixtures/two-engines"));
        for (path, bytes) in files(source) {
            folder.write(path, bytes);
        }
        folder
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn edit(&self, name: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(from), "{name} has no {from:?}");
        self.write(name, text.replacen(from, to, 1));
    }

    fn compiler(&self) -> Compiler {
        Compiler::new(self.0.path(), "https://schemas.example/")
    }

    fn resolve(&self) -> Result<Resolved, Error> {
        Resolver::new()
            .map("https://vendor.example/", self.path("vendor"))
            .resolve(self.path("root.json"))
    }

    /// A message with the paths in it relative to the folder.
    fn relative(&self, message: impl std::fmt::Display) -> String {
        message.to_string().replace(&self.path("").display().to_string(), "").replace('\\', "/")
    }
}

/// The files below `folder`, by their paths in it, sorted.
fn files(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let (mut pending, mut files) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files
                .push((path.strip_prefix(folder).unwrap().to_owned(), fs::read(&path).unwrap())),
        }
    }
    files.sort();
    files
}
