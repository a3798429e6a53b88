//! Reading schemas from files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use spec_schema::{Error, Resolver};

use super::custom_schema::CustomSchema;
use super::report::Report;

type Named = BTreeMap<(PathBuf, String), Result<Arc<CustomSchema>, Error>>;

/// Reads schemas in JSON, JSONC or YAML, with all that they refer to. Nothing is downloaded.
///
/// ```no_run
/// let loader = spec::SchemaLoader::new().map("https://schemas.example/", "vendor/schemas");
/// let report = loader.open("app.schema.json")?.validate_file("app.yml", None)?;
/// print!("{report}");
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Debug, Default)]
pub struct SchemaLoader {
    resolver: Resolver,
    ignores_formats: bool,
    /// The schemas that files have named, by their folder and the name.
    named: Mutex<Named>,
}

impl SchemaLoader {
    /// Creates a loader that reads local files, knows the standard meta-schemas, and checks
    /// formats.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the URLs that start with `url_prefix` from `folder`. The longest prefix wins.
    #[must_use]
    pub fn map(self, url_prefix: &str, folder: impl Into<PathBuf>) -> Self {
        Self { resolver: self.resolver.map(url_prefix, folder), ..self }
    }

    /// Sets whether a string must have the `format` that its schema names.
    #[must_use]
    pub fn formats(self, formats: bool) -> Self {
        Self { ignores_formats: !formats, ..self }
    }

    /// Compiles the schema at `path`.
    ///
    /// # Errors
    ///
    /// Fails if a file is missing or no valid schema, or a reference leads nowhere.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<CustomSchema, Report> {
        CustomSchema::compile(self.resolver.load(path), !self.ignores_formats)
            .map_err(|error| Report::of_error(&error))
    }

    /// Returns the [warnings](CustomSchema::warnings) of the schemas that files have named so far.
    pub fn warnings(&self) -> Vec<Report> {
        let mut reports: Vec<Report> = Vec::new();
        for report in self.lock().values().flatten().flat_map(|schema| schema.warnings()) {
            // Files in several folders may name one schema, each by another path.
            if !reports.iter().any(|known| known.diagnostics() == report.diagnostics()) {
                reports.push(report);
            }
        }
        reports
    }

    /// Returns whether there is a file at `location`, a path from `folder` or a URL.
    pub(crate) fn has(&self, location: &str, folder: &Path) -> bool {
        self.resolver.has_named(location, folder)
    }

    /// Returns the schema at `location`, which is compiled once for each folder.
    pub(crate) fn named(&self, location: &str, folder: &Path) -> Result<Arc<CustomSchema>, Error> {
        let compile = || {
            CustomSchema::compile(self.resolver.load_named(location, folder), !self.ignores_formats)
                .map(Arc::new)
        };
        let is_url = location.contains("://");
        let key = (if is_url { PathBuf::new() } else { folder.to_owned() }, location.to_owned());
        self.lock().entry(key).or_insert_with(compile).clone()
    }

    fn lock(&self) -> MutexGuard<'_, Named> {
        self.named.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
