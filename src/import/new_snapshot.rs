//! [`NewSnapshot`]: the snapshot that a dump is compared with.

use std::collections::HashSet;
use std::fmt;
use std::path::Path;

use spec_document::Format;

use super::{DumpDetails, ObjectName};
use crate::embedded::EmbeddedSchema;
use crate::engine::diff::{Planner, Side};
use crate::file::target::Target;
use crate::file::validation::{Settings, Validation, parse};
use crate::project::verified_file::VerifiedFile;
use crate::{Changes, DiffOptions, Input, Kind, MatchBy, Report};

/// A valid file with a snapshot of tables.
pub struct NewSnapshot<'a>(VerifiedFile<'a>);

impl<'a> NewSnapshot<'a> {
    /// Validates `input`, with `kind` as in [`Input::diff`].
    pub fn of(input: &'a Input, kind: Option<Kind>) -> Result<Self, Report> {
        input.check_for_diff(kind).map(Self)
    }

    pub fn version(&self) -> Option<&'static str> {
        self.0.validation.snapshot()?.schema.version
    }

    /// Returns the names of the snapshot's tables, and of all in them but indexes.
    pub fn object_names(&self) -> Result<HashSet<ObjectName>, Report> {
        Ok(ObjectName::all_of(&self.0.side(None)?.database))
    }

    /// Returns the changes since `imported`, a working file of the extended version that was made of
    /// the dump at `path`.
    pub fn diff(
        &self,
        imported: &str,
        path: &Path,
        dump: &DumpDetails<'_>,
        options: &DiffOptions,
    ) -> Result<Changes, Report> {
        let old = validate(imported, super::working_schema(None)?.entry);
        // A database has no place for the description of a snapshot.
        let old = Side { description: None, path: Some(path), dump: Some(dump), ..old.side()? };
        let options = options.clone().match_by(MatchBy::Name);
        let plan = Planner::new(&options).direct(&old, &self.0.side(None)?);
        let changes = self.0.validation.changes(plan, Vec::new());
        Ok(changes.with_path(self.0.path).with_options(self.0.sql_options()?))
    }
}

/// Validates a working file that an import has written.
pub(super) fn validate<'t>(imported: &'t str, schema: &'static EmbeddedSchema) -> Validation<'t> {
    Validation::run(
        parse(imported.as_bytes(), Format::Yaml),
        Target::of(schema),
        Settings::default(),
    )
}

impl fmt::Debug for NewSnapshot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("NewSnapshot").field(&self.0.path).finish()
    }
}
