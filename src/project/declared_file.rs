//! [`DeclaredFile`]: a snapshot's file, which is read with the schema that its project gives it.

use std::path::Path;

use spec_document::{Format, read_file};

use crate::embedded::Scope;
use crate::file::declaration::Declaration;
use crate::file::selection::{Refusal, Request, Selection, select, select_without_file};
use crate::file::validation::{Settings, Validation, parse};
use crate::{Report, Root, Schema};

/// A working or stored file, with what its project says about it.
pub(crate) struct DeclaredFile<'a> {
    pub path: &'a Path,
    pub declared: &'a Declaration,
    pub scope: Scope,
}

impl DeclaredFile<'_> {
    pub(super) fn read<T: Root>(&self) -> Result<T, Report> {
        self.confirm(T::schema())?.open(self.path)
    }

    /// Returns the schema of the file's own version. The file need not exist, or be valid.
    pub(crate) fn schema(&self) -> Result<Schema, Report> {
        let bytes = read_file(self.path).unwrap_or_default();
        let parsed = parse(&bytes, Format::Yaml);
        match select(self.path, &parsed.document, Some(self.declared), Request::default()) {
            Selection::Target(target) => Ok(Schema::new(target.schema)),
            refusal => Err(Validation::of(parsed, refusal, Settings::default())
                .report()
                .with_path(self.path)),
        }
    }

    /// Returns `schema` for reading the file. One of another version than is declared is refused,
    /// even if the file fits it, since its value would have another hash.
    pub(crate) fn confirm<T>(&self, schema: &Schema<T>) -> Result<Schema<T>, Report> {
        let version = schema
            .engine()
            .zip(schema.version())
            .map(|(engine, version)| format!("{engine}:{version}"));
        match select_without_file(self.declared.kind, Some(self.declared), version.as_deref()) {
            Err(Refusal::Conflict(finding)) => {
                let finding = finding.help("read it into the type of its own version");
                Err(Report::about(self.path, finding).of_kind(Some(self.declared.kind)))
            }
            Ok(_) | Err(Refusal::Unsupported(_)) => Ok(match self.scope {
                Scope::Full => schema.cast(),
                Scope::Structure => schema.structure_only(),
            }),
        }
    }
}
