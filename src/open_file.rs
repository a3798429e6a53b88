//! [`OpenFile`]: a typed file that is saved only over what was read.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::file::save::Digest;
use crate::{Report, Schema};

/// A file that [`Schema::edit`] has opened. It dereferences to the file's value, and remembers what
/// was read, so that saving it loses nobody else's edit.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("v1.yml");
/// # std::fs::write(&path, "tables: []\n").unwrap();
/// let schema = spec::postgresql::v15_0::stored();
/// let (mut ours, mut theirs) = (schema.edit(&path)?, schema.edit(&path)?);
/// theirs.description = Some("Theirs".into());
/// theirs.save()?;
///
/// ours.description = Some("Ours".into());
/// assert!(ours.save().unwrap_err().to_string().contains("changed on disk"));
/// # Ok::<(), spec::Report>(())
/// ```
pub struct OpenFile<T> {
    schema: Schema<T>,
    path: PathBuf,
    value: T,
    /// The digest of the file when it was last read or saved.
    digest: Digest,
}

impl<T> OpenFile<T> {
    /// Pairs `value` with the file that has `digest`.
    pub(crate) fn new(schema: &Schema<T>, path: PathBuf, value: T, digest: Digest) -> Self {
        Self { schema: schema.cast(), path, value, digest }
    }

    /// Returns the path that the file was opened at.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl<T: Serialize> OpenFile<T> {
    /// Writes the value back as [`Schema::save`] does. It can be changed and saved again.
    ///
    /// # Errors
    ///
    /// Fails as [`Schema::save`] does, and if someone else has changed or removed the file since it
    /// was opened or last saved. Nothing is written then.
    pub fn save(&mut self) -> Result<(), Report> {
        self.digest = self.schema.write(&self.path, &self.value, "", Some(self.digest))?;
        Ok(())
    }
}

impl<T> Deref for OpenFile<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for OpenFile<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

// The output leaves out the value, which may hold secrets if it is untyped.
impl<T> fmt::Debug for OpenFile<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OpenFile").field("path", &self.path).finish_non_exhaustive()
    }
}
