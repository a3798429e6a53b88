//! [`Output`]: the compiled files, which are written all or not at all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use spec_document::StagedFile;
use spec_schema::{Error, ErrorKind, Problem};

use crate::index::Index;

/// The files that a [`Compiler`](crate::Compiler) has produced.
#[derive(Debug)]
pub struct Output {
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) warnings: Vec<Problem>,
    pub(crate) index: Index,
    /// Where the type model fell back to an untyped value.
    pub(crate) untyped: Vec<Problem>,
    pub(crate) inputs: Vec<PathBuf>,
}

impl Output {
    /// Returns each file's path, with `/`, and its text, sorted by path.
    pub fn files(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// Returns the warnings of the lints.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// Returns the schemas and their types, for the macro's tests.
    #[doc(hidden)]
    pub fn index(&self) -> &Index {
        &self.index
    }

    /// Writes the files below `folder`. Unchanged files are not touched, and nothing else in the
    /// folder is. A file that is replaced keeps its access rights and line ends, and a link stays
    /// one.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be written. The folder is then as it was before.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let mut transaction = Transaction::default();
        let done = self
            .files()
            .try_for_each(|(path, text)| transaction.stage(folder.as_ref().join(path), text))
            .and_then(|()| transaction.commit());
        if done.is_err() {
            transaction.undo();
        }
        done
    }

    /// Compares the files with those below `folder`, whatever their line ends, and writes nothing.
    ///
    /// # Errors
    ///
    /// Fails with one problem for each file that is missing or differs.
    pub fn check(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let mut stale = Vec::new();
        for (path, text) in self.files() {
            let path = folder.as_ref().join(path);
            match existing(&path)? {
                Some(bytes) if is_same(&bytes, text) => {}
                Some(_) => stale.push(Problem::in_file(
                    path.display(),
                    "stale: it differs from what the sources give",
                )),
                None => stale.push(Problem::in_file(path.display(), "stale: it is missing")),
            }
        }
        Error::unless_empty(ErrorKind::ValidationFailed, stale)
    }
}

/// Returns whether a file holds `text`. Git may have checked it out with CRLF line ends.
fn is_same(file: &[u8], text: &str) -> bool {
    str::from_utf8(file).is_ok_and(|file| file.replace("\r\n", "\n") == text)
}

fn existing(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => fs::read(path).map(Some),
        Ok(_) => Err(io::Error::other("it is not a regular file")),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
    .map_err(|error| failure(path, &error))
}

fn failure(path: &Path, error: &io::Error) -> Error {
    Problem::in_file(path.display(), format!("cannot be used for output: {error}"))
        .fail(ErrorKind::FileSystem)
}

/// A set of writes. Each is staged beside its target, and all are then renamed into place.
#[derive(Default)]
struct Transaction {
    new_folders: Vec<PathBuf>,
    staged: Vec<Staged>,
    committed: usize,
}

struct Staged {
    target: PathBuf,
    /// The new content, until it is renamed into place.
    file: Option<StagedFile>,
    before: Option<Vec<u8>>,
}

impl Transaction {
    fn stage(&mut self, target: PathBuf, text: &str) -> Result<(), Error> {
        let before = existing(&target)?;
        if before.as_deref().is_some_and(|before| is_same(before, text)) {
            return Ok(());
        }
        let parents = target.ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty());
        let missing: Vec<_> = parents.take_while(|folder| !folder.exists()).collect();
        for folder in missing.into_iter().rev().filter(|folder| !folder.exists()) {
            fs::create_dir(folder).map_err(|error| failure(folder, &error))?;
            self.new_folders.push(folder.to_owned());
        }
        let has_crlf = before.iter().any(|before| before.windows(2).any(|pair| pair == b"\r\n"));
        let text = text.replace('\n', if has_crlf { "\r\n" } else { "\n" });
        let file =
            StagedFile::new(&target, text.as_bytes()).map_err(|error| failure(&target, &error))?;
        self.staged.push(Staged { target, file: Some(file), before });
        Ok(())
    }

    fn commit(&mut self) -> Result<(), Error> {
        for Staged { target, file, before } in &mut self.staged {
            let Some(file) = file.take() else { continue };
            file.commit_if_unchanged(before.as_deref()).map_err(|error| failure(target, &error))?;
            self.committed += 1;
        }
        Ok(())
    }

    /// Rolls the writes back. Errors are ignored, since the user needs to see the one that caused
    /// the rollback.
    fn undo(mut self) {
        self.staged.truncate(self.committed);
        for Staged { target, before, .. } in &self.staged {
            _ = match before {
                Some(before) => StagedFile::new(target, before).and_then(StagedFile::commit),
                None => fs::remove_file(target),
            };
        }
        for folder in self.new_folders.iter().rev() {
            _ = fs::remove_dir(folder);
        }
    }
}
