//! [`Schema`]: the methods of one embedded schema.

use std::path::Path;

use napi::bindgen_prelude::Buffer;
use napi::{Either, Result};
use napi_derive::napi;
use spec::{Input, Report, npm};

use crate::files::{self, Fixed};
use crate::report::{Failure, RenderedReport, outcome, outcome_with, render, to_json};
use crate::value::FileValue;
use crate::{arguments, diff};

/// A file that has been read.
#[napi(object)]
#[derive(Debug)]
pub struct Parsed {
    /// The file's value.
    pub json: String,
    /// Its warnings.
    pub report: RenderedReport,
    /// The digest of the file's bytes. It is empty for a text.
    pub digest: Vec<u8>,
}

impl Parsed {
    fn of_text((file, warnings): (FileValue, Report)) -> Result<Self> {
        Ok(Self { json: to_json(&file)?, report: render(&warnings)?, digest: Vec::new() })
    }

    pub(crate) fn of_file(file: npm::Opened<FileValue>) -> Result<Self> {
        Ok(Self { digest: file.digest.into(), ..Self::of_text((file.value, file.warnings))? })
    }
}

/// Returns the path of the schema that `spec::schema_for` finds.
#[napi(catch_unwind)]
pub fn schema_path(engine: String, version: String, kind: String) -> Result<Option<&'static str>> {
    Ok(spec::schema_for(&engine, &version, arguments::kind(&kind)?).map(spec::Schema::path))
}

/// An embedded schema. Each `file` is JSON, and each method is that of `spec::Schema`.
#[napi]
#[derive(Debug)]
pub struct Schema {
    inner: spec::Schema<FileValue>,
}

#[napi]
#[expect(missing_docs, reason = "`spec::Schema` documents the methods")]
impl Schema {
    #[napi(constructor, catch_unwind)]
    pub fn new(path: String, structure_only: bool) -> Result<Self> {
        let schema = arguments::schema(&path)?.cast();
        Ok(Self { inner: if structure_only { schema.structure_only() } else { schema } })
    }

    #[napi(catch_unwind)]
    pub fn json(&self) -> &'static str {
        self.inner.as_str()
    }

    #[napi(catch_unwind)]
    pub fn kind(&self) -> &'static str {
        self.inner.kind().as_str()
    }

    #[napi(catch_unwind)]
    pub fn engine(&self) -> Option<&'static str> {
        self.inner.engine()
    }

    #[napi(catch_unwind)]
    pub fn version(&self) -> Option<&'static str> {
        self.inner.version()
    }

    #[napi(catch_unwind)]
    pub fn validate(&self, text: &[u8], dialect: Option<String>) -> Result<RenderedReport> {
        render(&self.with_dialect(dialect)?.validate(text))
    }

    #[napi(catch_unwind)]
    pub fn validate_value(&self, file: String, dialect: Option<String>) -> Result<RenderedReport> {
        render(
            &self.with_dialect(dialect)?.validate_value(&FileValue::from_json(&file)?.to_value()?),
        )
    }

    #[napi(catch_unwind)]
    pub fn parse(&self, text: &[u8], dialect: Option<String>) -> Result<Either<Parsed, Failure>> {
        outcome_with(self.with_dialect(dialect)?.parse_with_warnings(text), Parsed::of_text)
    }

    #[napi(catch_unwind)]
    pub fn open(&self, path: String, dialect: Option<String>) -> Result<Either<Parsed, Failure>> {
        outcome_with(npm::open(&self.with_dialect(dialect)?, path.as_ref()), Parsed::of_file)
    }

    #[napi(catch_unwind)]
    pub fn to_yaml(&self, file: String, header: String) -> Result<Either<String, Failure>> {
        let file = self.read_well_formed(&file)?;
        outcome(file.map(|file| self.inner.to_yaml_with_header(&file, &header)))
    }

    #[napi(catch_unwind)]
    pub fn update(&self, text: &[u8], file: String) -> Result<Either<String, Failure>> {
        let file = self.read_well_formed(&file)?;
        outcome(file.and_then(|file| self.inner.update(text, &file.with_order_of(text))))
    }

    /// Returns the file's new digest. With `digest`, it saves over that content and no other.
    #[napi(catch_unwind)]
    pub fn save(
        &self,
        path: String,
        file: String,
        header: String,
        digest: Option<Vec<u8>>,
    ) -> Result<Either<Vec<u8>, Failure>> {
        let digest = digest.map(TryInto::try_into).transpose();
        let digest = digest.map_err(|_| napi::Error::from_reason("not a digest"))?;
        // If the file cannot be read, `save` creates it or says why.
        let old = spec_document::read_file(Path::new(&path)).unwrap_or_default();
        let file = FileValue::from_json(&file)?.with_order_of(&old);
        outcome(npm::save(&self.inner, path.as_ref(), &file, &header, digest).map(Vec::from))
    }

    #[napi(catch_unwind)]
    pub fn fix(
        &self,
        text: &[u8],
        dialect: Option<String>,
        with_unsafe: bool,
    ) -> Result<Either<Fixed, Failure>> {
        let schema = self.with_dialect(dialect)?;
        files::fix(Input::read("", text), with_unsafe, |input| schema.validate(input), |_| Ok(()))
    }

    #[napi(catch_unwind)]
    pub fn format(&self, text: &[u8]) -> Result<Either<Buffer, Failure>> {
        let formatted =
            Input::read("<text>", text).and_then(|input| input.format(Some(self.inner.kind())));
        outcome(formatted.map(|input| input.as_ref().into()))
    }

    #[napi(catch_unwind)]
    pub fn in_dialect(&self, file: String, dialect: String) -> Result<Either<String, Failure>> {
        let dialect = arguments::dialect(&dialect)?;
        let file = self.read_well_formed(&file)?;
        outcome_with(file, |file| to_json(&self.inner.in_dialect(&file, dialect)))
    }

    #[napi(catch_unwind)]
    pub fn with_defaults(&self, file: String) -> Result<Either<String, Failure>> {
        let file = self.read_well_formed(&file)?;
        outcome_with(file.and_then(|file| npm::with_defaults(&self.inner, &file)), |file| {
            to_json(&file)
        })
    }

    #[napi(catch_unwind)]
    pub fn new_entry(
        &self,
        file: String,
        label: String,
        created_at: String,
    ) -> Result<Either<String, Failure>> {
        let entry = self.inner.new_entry(&FileValue::from_json(&file)?, &label, &created_at);
        outcome_with(entry, |entry| to_json(&entry))
    }

    #[napi(catch_unwind)]
    pub fn content_hash(&self, text: &[u8]) -> Result<Either<String, Failure>> {
        outcome(self.inner.content_hash(text))
    }

    #[napi(catch_unwind)]
    pub fn hash_of(&self, file: String) -> Result<Either<String, Failure>> {
        outcome(self.inner.hash_of(&FileValue::from_json(&file)?))
    }

    #[napi(catch_unwind)]
    pub fn has_hash(&self, file: String, hash: String) -> Result<bool> {
        Ok(self.inner.has_hash(&FileValue::from_json(&file)?, &hash))
    }

    #[napi(catch_unwind)]
    pub fn sql(
        &self,
        text: &[u8],
        target_schema: Option<String>,
    ) -> Result<Either<String, Failure>> {
        let options = diff::sql_options(target_schema.as_deref());
        outcome(options.and_then(|options| self.inner.sql_with(text, &options)))
    }

    #[napi(catch_unwind)]
    pub fn diagram(&self, text: &[u8]) -> Result<Either<String, Failure>> {
        outcome(self.inner.diagram(text))
    }

    pub(crate) fn inner(&self) -> &spec::Schema<FileValue> {
        &self.inner
    }

    fn with_dialect(&self, name: Option<String>) -> Result<spec::Schema<FileValue>> {
        let dialect = name.as_deref().map(arguments::dialect).transpose()?;
        Ok(self.inner.with_dialect(dialect.unwrap_or(spec::Dialect::Spec)))
    }

    /// Reads a file of the right structure, which stands in for the check that Rust's types give. The
    /// file may still break a rule, as one does in the middle of an edit.
    fn read_well_formed(&self, json: &str) -> Result<std::result::Result<FileValue, Report>> {
        let file = FileValue::from_json(json)?;
        let report = self.inner.structure_only().validate_value(&file.to_value()?);
        Ok(if report.is_valid() { Ok(file) } else { Err(report) })
    }
}
