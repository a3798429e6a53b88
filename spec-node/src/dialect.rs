//! [`Dialect`], and the other names and paths of a new project.

#![expect(missing_docs, reason = "the library documents its items of the same names")]

use std::path::PathBuf;

use napi::{Either, Result};
use napi_derive::napi;

use crate::arguments;
use crate::report::{Failure, RenderedReport, outcome, render};

#[napi]
#[derive(Debug)]
pub struct Dialect {
    inner: spec::Dialect,
}

#[napi]
impl Dialect {
    #[napi(constructor, catch_unwind)]
    pub fn new(name: String) -> Result<Self> {
        Ok(Self { inner: arguments::dialect(&name)? })
    }

    #[napi(catch_unwind)]
    pub fn config_path(&self, root: String) -> String {
        to_string(self.inner.config_path(root))
    }

    #[napi(catch_unwind)]
    pub fn working_path(
        &self,
        root: String,
        schema: String,
        dir: Option<String>,
    ) -> Result<Either<String, Failure>> {
        outcome(self.inner.working_path(root, &schema, dir.as_deref()).map(to_string))
    }

    #[napi(catch_unwind)]
    pub fn manifest_path(&self, root: String, schema: String) -> Result<Either<String, Failure>> {
        outcome(self.inner.manifest_path(root, &schema).map(to_string))
    }

    #[napi(catch_unwind)]
    pub fn stored_path(
        &self,
        root: String,
        schema: String,
        file: String,
    ) -> Result<Either<String, Failure>> {
        outcome(self.inner.stored_path(root, &schema, &file).map(to_string))
    }

    #[napi(catch_unwind)]
    pub fn validate_schema_name(&self, name: String) -> Result<RenderedReport> {
        render(&self.inner.validate_schema_name(&name))
    }

    #[napi(catch_unwind)]
    pub fn validate_environment_name(&self, name: String) -> Result<RenderedReport> {
        render(&self.inner.validate_environment_name(&name))
    }

    #[napi(catch_unwind)]
    pub fn validate_label(&self, label: String) -> Result<RenderedReport> {
        render(&self.inner.validate_label(&label))
    }
}

#[napi(catch_unwind)]
pub fn validate_api_key(key: String) -> Result<RenderedReport> {
    render(&spec::validate_api_key(&key))
}

#[napi(catch_unwind)]
pub fn stored_file_name(created_at: String, label: String) -> Result<Either<String, Failure>> {
    outcome(spec::stored_file_name(&created_at, &label))
}

/// Nothing is lost, since each path is joined from JavaScript's strings.
fn to_string(path: PathBuf) -> String {
    path.to_string_lossy().into_owned()
}
