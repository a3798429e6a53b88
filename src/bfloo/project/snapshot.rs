//! One entry of a manifest, with its file.

use std::path::{Path, PathBuf};

use spec_document::Format;

use crate::bfloo::hash;
use crate::bfloo::validation::{Target, Validation, parse};
use crate::check::Report;
use crate::{Input, Kind, Root};

/// An entry of a schema's manifest.
/// [`ProjectSchema::read_manifest`](crate::ProjectSchema::read_manifest) has all its fields, under
/// its [id](ProjectSnapshot::id).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProjectSnapshot {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) parent_id: Option<String>,
    pub(super) is_draft: bool,
    pub(super) is_current: bool,
    pub(super) version: Option<String>,
    pub(super) hash: Option<String>,
    pub(super) path: PathBuf,
}

impl ProjectSnapshot {
    /// Returns the snapshot's key in the manifest.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Returns the snapshot's label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Returns the id of the snapshot that this one was made from.
    pub fn parent_id(&self) -> Option<&str> {
        self.parent_id.as_deref()
    }

    /// Returns whether the snapshot may still change.
    pub fn is_draft(&self) -> bool {
        self.is_draft
    }

    /// Returns whether the snapshot's file is the working file, and not a stored one.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// Returns the path of the snapshot's file, or where it belongs if it does not exist.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Reads the snapshot's file: into a `Working` if it [is current](ProjectSnapshot::is_current),
    /// and otherwise into a `Stored`.
    ///
    /// # Errors
    ///
    /// Returns the report, with the file's path, if the file is missing or invalid.
    pub fn read<T: Root>(&self) -> Result<T, Report> {
        T::schema().open(&self.path)
    }

    /// Returns whether the working file lacks the recorded hash.
    pub(super) fn has_changed(&self, engine: &str) -> Result<bool, Report> {
        let input = Input::open_as(&self.path, Some(Kind::Working))?;
        let own = self
            .version
            .as_ref()
            .and_then(|version| crate::schema_for(engine, version, Kind::Working));
        let target = own.map_or_else(
            || Target::kind(Kind::Working, Some(engine)),
            |schema| Target::schema(schema.entry),
        );
        let validation = Validation::run(parse(input.as_ref(), Format::Yaml), &target);
        if !validation.is_valid() {
            return Err(validation.report().with_path(&self.path));
        }
        let (Some(snapshot), Some(recorded)) = (validation.snapshot(), &self.hash) else {
            return Ok(true);
        };
        Ok(!hash::matches(&snapshot, recorded))
    }
}
