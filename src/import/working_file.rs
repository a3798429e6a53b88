//! [`WorkingFile`]: the file that a dump is imported into again.

use std::collections::HashSet;
use std::fmt;

use serde_json::Value;
use spec_document::{Node, edit};

use super::ObjectName;
use super::merge::Merger;
use super::new_snapshot::validate;
use crate::check::serialize;
use crate::embedded::EmbeddedSchema;
use crate::engine::diff::{self, Side};
use crate::file::key_order::KeyOrder;
use crate::file::validation::{Validation, format_of, parse};
use crate::project::ids;
use crate::project::membership::Membership;
use crate::{Change, Changes, DiffOptions, Input, Kind, MatchBy, Report, engine};

/// A valid working file of PostgreSQL, which need not have a snapshot yet.
pub struct WorkingFile<'a> {
    input: &'a Input,
    validation: Validation<'a>,
    schema: &'static EmbeddedSchema,
}

impl<'a> WorkingFile<'a> {
    pub fn of(input: &'a Input) -> Result<Self, Report> {
        let validation = input.check(Some(Kind::Working));
        let is_usable =
            |schema: &&EmbeddedSchema| validation.is_valid() && schema.engine == Some(engine::NAME);
        match validation.schema().filter(is_usable) {
            Some(schema) => Ok(Self { input, validation, schema }),
            None => Err(validation.report_without_tables().with_path(input.path())),
        }
    }

    pub fn version(&self) -> Option<&'static str> {
        self.schema.version
    }

    /// Returns the names of the file's tables, and of all in them but indexes.
    pub fn object_names(&self) -> HashSet<ObjectName> {
        self.validation.side().map(|side| ObjectName::all_of(&side.database)).unwrap_or_default()
    }

    /// Returns the file with the snapshot of `imported`, a working file of the same version, and what
    /// that has changed. It keeps its own value at all JSON Pointers outside the snapshot's lists,
    /// apart from those in `replaced`. Nothing is saved.
    pub fn update(&self, imported: &str, replaced: &[&str]) -> Result<(Input, Changes), Report> {
        let (imported, path) = (validate(imported, self.schema), self.input.path());
        let old = self.validation.side().map_err(|report| report.with_path(path))?;
        let new = Side { description: None, ..imported.side()? };
        let changes = diff::changes(&old, &new, &DiffOptions::default().match_by(MatchBy::Name));

        let value = self.merged(&imported, &changes, replaced);
        let parsed = parse(self.input.as_ref(), format_of(path));
        let Some(edits) = serialize::update(&parsed, &value, &KeyOrder(Kind::Working)) else {
            return Err(Validation::of_failed_edit(parsed, Kind::Working).report().with_path(path));
        };
        let updated = self.input.with_bytes(edit::apply_to_file(self.input.as_ref(), &edits));
        WorkingFile::of(&updated)?;
        Ok((updated, Changes::new(changes, self.validation.report_of([]))))
    }

    fn merged(&self, imported: &Validation<'_>, changes: &[Change], replaced: &[&str]) -> Value {
        let [mut file, imported] = [&self.validation, imported]
            .map(|own| own.root().map(Node::to_value).unwrap_or_default());
        let history = Membership::find(self.input.path()).map(|own| ids::history(&own));
        let merger = Merger::new(changes, history.unwrap_or_default());
        file["snapshot"] = merger.snapshot(&file["snapshot"], &imported["snapshot"]);
        for pointer in replaced {
            if let Some((own, new)) = file.pointer_mut(pointer).zip(imported.pointer(pointer)) {
                own.clone_from(new);
            }
        }
        file
    }
}

impl fmt::Debug for WorkingFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WorkingFile").field(self.input).finish()
    }
}
