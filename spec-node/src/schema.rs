//! [`Schema`]: the methods of one embedded schema.

use napi::{Either, Result};
use napi_derive::napi;
use serde_json::Value;
use spec::{CustomSchema, Dialect, OpenFile, Report};

use crate::file::File;
use crate::{Failure, failure, lookup, outcome, parse_dialect, to_json};

/// A file that has been opened.
#[napi(object)]
#[derive(Debug)]
pub struct Opened {
    /// The file's value.
    pub json: String,
    /// The digest of the file's bytes.
    pub digest: Vec<u8>,
}

/// An embedded schema. Each `file` is JSON, and each method is that of `spec::Schema`.
#[napi]
#[derive(Debug)]
pub struct Schema {
    inner: spec::Schema<File>,
}

#[napi]
#[expect(missing_docs, reason = "`spec::Schema` documents the methods")]
impl Schema {
    #[napi(constructor, catch_unwind)]
    pub fn new(path: String) -> Result<Self> {
        Ok(Self { inner: lookup("schema", &path, spec::schema_by_path)?.cast() })
    }

    #[napi(catch_unwind)]
    pub fn json(&self) -> &'static str {
        self.inner.as_str()
    }

    #[napi(catch_unwind)]
    pub fn validate(&self, text: &[u8], dialect: Option<String>) -> Result<String> {
        to_json(&self.inner.validate_for(text, parse_dialect(dialect)?.unwrap_or(Dialect::Spec)))
    }

    #[napi(catch_unwind)]
    pub fn validate_value(&self, file: String) -> Result<String> {
        to_json(&self.inner.validate_value(&to_value(&File::from_json(&file)?)?))
    }

    #[napi(catch_unwind)]
    pub fn parse(&self, text: &[u8]) -> Result<Either<String, Failure>> {
        parsed(self.inner.parse(text))
    }

    #[napi(catch_unwind)]
    pub fn open(&self, path: String) -> Result<Either<Opened, Failure>> {
        match self.inner.edit(path) {
            Ok(file) => {
                Ok(Either::A(Opened { json: to_json(&*file)?, digest: file.digest().into() }))
            }
            Err(report) => failure(&report).map(Either::B),
        }
    }

    #[napi(catch_unwind)]
    pub fn to_yaml(&self, file: String) -> Result<Either<String, Failure>> {
        outcome(self.read_well_formed(&file)?.map(|file| self.inner.to_yaml(&file)))
    }

    #[napi(catch_unwind)]
    pub fn update(&self, text: &[u8], file: String) -> Result<Either<String, Failure>> {
        let file = self.read_well_formed(&file)?;
        outcome(file.and_then(|file| self.inner.update(text, &file.with_order_of(text))))
    }

    #[napi(catch_unwind)]
    pub fn save(&self, path: String, file: String) -> Result<Option<Failure>> {
        let file = in_order_of_file(&path, &file)?;
        self.inner.save(path, &file).err().as_ref().map(failure).transpose()
    }

    /// Saves over the content that has `digest` and no other, and returns the new digest.
    #[napi(catch_unwind)]
    pub fn save_opened(
        &self,
        path: String,
        file: String,
        digest: Vec<u8>,
    ) -> Result<Either<Vec<u8>, Failure>> {
        let digest = digest.try_into().map_err(|_| napi::Error::from_reason("not a digest"))?;
        let file = in_order_of_file(&path, &file)?;
        let mut file = OpenFile::new(&self.inner, path.into(), file, digest);
        match file.save() {
            Ok(()) => Ok(Either::A(file.digest().into())),
            Err(report) => failure(&report).map(Either::B),
        }
    }

    #[napi(catch_unwind)]
    pub fn in_dialect(&self, file: String, dialect: String) -> Result<Either<String, Failure>> {
        let dialect = lookup("dialect", &dialect, Dialect::from_name)?;
        parsed(self.read_well_formed(&file)?.map(|file| self.inner.in_dialect(&file, dialect)))
    }

    #[napi(catch_unwind)]
    pub fn content_hash(&self, text: &[u8]) -> Result<Either<String, Failure>> {
        outcome(self.inner.content_hash(text))
    }

    #[napi(catch_unwind)]
    pub fn hash_of(&self, file: String) -> Result<Either<String, Failure>> {
        outcome(self.inner.hash_of(&File::from_json(&file)?))
    }

    #[napi(catch_unwind)]
    pub fn has_hash(&self, file: String, hash: String) -> Result<bool> {
        Ok(self.inner.has_hash(&File::from_json(&file)?, &hash))
    }

    #[napi(catch_unwind)]
    pub fn sql(&self, text: &[u8]) -> Result<Either<String, Failure>> {
        outcome(self.inner.sql(text))
    }

    #[napi(catch_unwind)]
    pub fn diagram(&self, text: &[u8]) -> Result<Either<String, Failure>> {
        outcome(self.inner.diagram(text))
    }

    /// Reads a file that the JSON Schema accepts, which stands in for the check that Rust's types
    /// give. The file may still break a rule, as one does in the middle of an edit.
    fn read_well_formed(&self, json: &str) -> Result<std::result::Result<File, Report>> {
        let file = File::from_json(json)?;
        let report = self.inner.validate_value(&to_value(&file)?);
        let is_well_formed = report.is_valid()
            || CustomSchema::new(self.inner.as_value())
                .is_ok_and(|schema| schema.validate(json).is_valid());
        Ok(if is_well_formed { Ok(file) } else { Err(report) })
    }
}

fn in_order_of_file(path: &str, json: &str) -> Result<File> {
    // If the file cannot be read, `save` creates it or says why.
    let old = spec_document::read_file(path.as_ref()).unwrap_or_default();
    Ok(File::from_json(json)?.with_order_of(&old))
}

fn parsed(result: std::result::Result<File, Report>) -> Result<Either<String, Failure>> {
    match result {
        Ok(file) => to_json(&file).map(Either::A),
        Err(report) => failure(&report).map(Either::B),
    }
}

fn to_value(file: &File) -> Result<Value> {
    serde_json::to_value(file).map_err(|error| napi::Error::from_reason(error.to_string()))
}
