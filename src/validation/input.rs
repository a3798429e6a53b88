//! A file of any kind.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use super::{Validation, candidates, detect};
use crate::document::SIZE_LIMIT;
use crate::finding::Finding;
use crate::{Kind, Report, code};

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
    bytes: Vec<u8>,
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
        // Opening a FIFO would wait for ever.
        let opened = fs::metadata(path).and_then(|metadata| match metadata.file_type() {
            ty if ty.is_file() => Self::fill(path, fs::File::open(path)?, metadata.len()),
            ty if ty.is_dir() => Err(io::Error::other("it is a folder")),
            _ => Err(io::Error::other("it is a pipe or a device, not a regular file")),
        });
        opened.map_err(|error| unreadable(path, kind, &error))
    }

    /// Reads a stream to its end, or to just past the limit on a file's size, and calls it `path`.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn read(path: impl AsRef<Path>, stream: impl Read) -> Result<Self, Report> {
        Self::fill(path.as_ref(), stream, 0)
            .map_err(|error| unreadable(path.as_ref(), None, &error))
    }

    fn fill(path: &Path, stream: impl Read, expected: u64) -> io::Result<Self> {
        let most = SIZE_LIMIT as u64 + 1;
        let mut bytes = Vec::with_capacity(expected.min(most).try_into().unwrap_or(0));
        stream.take(most).read_to_end(&mut bytes)?;
        Ok(Self { path: path.to_owned(), bytes })
    }

    /// The path that its reports carry.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Checks the file as `kind`. With `None`, the kind is taken from the editor's modeline, else
    /// from the path, else from the keys at the top of the file.
    pub fn validate(&self, kind: Option<Kind>) -> Report {
        self.check(kind).report().with_path(&self.path)
    }

    /// The file's [content hash](crate::Schema::content_hash), with `kind` as in [`Input::validate`].
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn content_hash(&self, kind: Option<Kind>) -> Result<String, Report> {
        self.check(kind).content_hash().map_err(|report| report.with_path(&self.path))
    }

    fn check(&self, kind: Option<Kind>) -> Validation<'_> {
        let mut validation = Validation::read(&self.bytes);
        let (named, schema) = validation.document.text().and_then(detect::from_modeline).unzip();
        let root = validation.document.root();
        let kind = kind
            .or(named)
            .or_else(|| detect::from_path(&self.path))
            .or_else(|| detect::from_content(root?));
        match (kind, schema.flatten()) {
            // A configuration may hold other engines than that of its modeline.
            (Some(kind), Some(schema)) if schema.kind == kind && kind != Kind::Config => {
                validation.check(&[schema], None)
            }
            (Some(kind), _) => validation.check(&candidates(kind, None), None),
            (None, _) => {
                if let Some(unknown) = root.map(detect::unknown_kind) {
                    validation.findings = vec![unknown];
                }
                validation
            }
        }
    }
}

pub(crate) fn unreadable(path: &Path, kind: Option<Kind>, error: &io::Error) -> Report {
    let cause = match error.kind() {
        io::ErrorKind::NotFound if path.is_symlink() => "it is a link to nothing".to_owned(),
        io::ErrorKind::NotFound => "it does not exist".to_owned(),
        _ => error.to_string(),
    };
    Report::about(
        path,
        kind,
        Finding::unplaced(&code::UNREADABLE_FILE, format!("cannot read the file: {cause}")),
    )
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
