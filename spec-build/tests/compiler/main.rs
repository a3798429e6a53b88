//! The schema compiler, through its public API.

#![cfg(test)]

#[path = "../../../tests/support/folder.rs"]
mod folder;
mod output;
mod tree;

use std::fs;
use std::path::{Path, PathBuf};

use folder::Folder;
use spec_build::Compiler;

impl Folder {
    /// A copy of the tree of two engines.
    fn two_engines() -> Self {
        let (folder, source) = (Self::of(&[]), Path::new("../tests/fixtures/two-engines"));
        for (path, bytes) in files(source) {
            folder.write(path, bytes);
        }
        folder
    }

    fn edit(&self, name: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(from), "{name} has no {from:?}");
        self.write(name, text.replacen(from, to, 1));
    }

    fn compiler(&self) -> Compiler {
        Compiler::new(self.0.path(), "https://schemas.example/")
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
