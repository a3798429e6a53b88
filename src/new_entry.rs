//! New entries of a manifest, and the names of their files.

use serde::Serialize;

use crate::file::rules::manifest::CURRENT;
use crate::file::single_value::validate_created_at;
use crate::manifest::{Entry, NewEntry, Status, SyncState};
use crate::{Dialect, Kind, Report, Schema};

/// Returns the name of the stored file of a snapshot: the date of `created_at` as it is written, and
/// the label.
///
/// ```
/// assert_eq!(spec::stored_file_name("2026-05-04T08:15:00Z", "v1.2")?, "2026-05-04_v1.2.yml");
/// # Ok::<(), spec::Report>(())
/// ```
///
/// # Errors
///
/// Fails unless `created_at` is a date and time of RFC 3339, and `label` is one that the bfloo CLI
/// takes. Both dialects allow only those characters in the name of a file.
pub fn stored_file_name(created_at: &str, label: &str) -> Result<String, Report> {
    validate_created_at(created_at).into_result()?;
    Dialect::Cli.validate_label(label).into_result()?;
    let date = created_at.split(['T', 't']).next().unwrap_or_default();
    Ok(format!("{date}_{label}.yml"))
}

impl<T: Serialize> Schema<T> {
    /// Returns an entry of the manifest for the snapshot in `file`, with its version, its hash and the
    /// name of its file.
    ///
    /// A working file becomes the `current` draft, and any other snapshot is `done` and
    /// [stored](stored_file_name). The entry has no parent and is `local-only`, until you set those
    /// fields.
    ///
    /// ```
    /// let schema = spec::postgresql::v15_0::stored();
    /// let entry = schema.new_entry(&schema.parse("tables: []")?, "v1", "2026-05-04T08:15:00Z")?;
    /// assert_eq!((&*entry.file, &*entry.database_version), ("2026-05-04_v1.yml", "v15.0"));
    /// # Ok::<(), spec::Report>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `file` is invalid or holds no snapshot, or if a manifest cannot hold `label` or
    /// `created_at`.
    pub fn new_entry(&self, file: &T, label: &str, created_at: &str) -> Result<Entry, Report> {
        let content_hash = self.hash_of(file)?;
        let (status, file) = if self.kind() == Kind::Working {
            validate_created_at(created_at).into_result()?;
            self.dialect.validate_label(label).into_result()?;
            (Status::Draft, CURRENT.to_owned())
        } else {
            (Status::Done, stored_file_name(created_at, label)?)
        };
        let mut entry = Entry::from(NewEntry {
            label: label.to_owned(),
            parent_id: None,
            status,
            database_version: self.version().unwrap_or_default().to_owned(),
            created_at: created_at.to_owned(),
            file,
            content_hash,
            sync_state: SyncState::LocalOnly,
        });
        // The bfloo CLI needs the key.
        entry.synced_at = Some(None);
        Ok(entry)
    }
}
