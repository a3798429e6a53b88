//! Reading schemas from files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use spec_document::words::{count, quote};
use spec_schema::{Error, Resolver};

#[cfg(feature = "catalog")]
use super::catalog::{self, Catalog};
use super::custom_schema::CustomSchema;
use super::finding::Finding;
use super::report::Report;
use crate::code;

/// The folders into which npm, pip and Composer install packages.
const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "site-packages", "vendor"];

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
    skips_unavailable: bool,
    #[cfg(feature = "catalog")]
    catalogs: Vec<Catalog>,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    /// The schemas by their URIs. Each has a cell, so that threads can compile several at once.
    schemas: BTreeMap<String, Arc<OnceLock<Loaded>>>,
    /// The URIs of the user's own schemas, which are those that get warnings.
    linted: BTreeSet<String>,
    /// For each schema that is not available, the files that have been skipped for it.
    unavailable: BTreeMap<String, BTreeSet<PathBuf>>,
    /// The files that have been read or looked for, as they were then.
    inputs: BTreeMap<PathBuf, Fingerprint>,
}

type Loaded = Result<Arc<CustomSchema>, Error>;

/// A file's time of modification and its size, or `None` if it is missing.
type Fingerprint = Option<(SystemTime, u64)>;

fn fingerprint(path: &Path) -> Fingerprint {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// A schema's path or URL, and the folder at which a path starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SchemaReference<'a> {
    pub location: &'a str,
    pub folder: &'a Path,
    pub is_from_catalog: bool,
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

    /// Reads a catalogue in SchemaStore's format, by which
    /// [`Input::validate_with`](crate::Input::validate_with) finds the schema of a file that names
    /// none. This needs the feature `catalog`.
    ///
    /// Several catalogues count as one. A URL of SchemaStore that no map has a file for is read
    /// from the catalogue's folder. From here on, a file is only parsed if its schema has a URL that
    /// leads to no file, or is in a package that is not installed. [`SchemaLoader::warnings`] says so.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read or is no catalogue.
    #[cfg(feature = "catalog")]
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Result<Self, Report> {
        let path = path.as_ref();
        self.watch(path.to_owned());
        let catalog = Catalog::open(path)?;
        let resolver = self.resolver.or_map_schemastore(&catalog.folder);
        self.catalogs.push(catalog);
        Ok(Self { resolver, skips_unavailable: true, ..self })
    }

    /// Makes it a warning, and no error, if a file's schema is not available.
    #[doc(hidden)]
    #[must_use]
    pub fn skip_unavailable(self) -> Self {
        Self { skips_unavailable: true, ..self }
    }

    /// Compiles the schema at `path`, which may also be a URL that is mapped or built in.
    ///
    /// # Errors
    ///
    /// Fails if a file is missing or no valid schema, or a reference leads nowhere.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<CustomSchema, Report> {
        CustomSchema::compile(self.resolver.load(path), !self.ignores_formats)
            .map_err(|error| Report::of_error(&error))
    }

    /// Returns the [warnings](CustomSchema::warnings) of the schemas that files have named so far.
    /// With a catalogue, only those count that are named by a path, and each schema that is not
    /// available has a warning.
    pub fn warnings(&self) -> Vec<Report> {
        let mut reports: Vec<Report> = Vec::new();
        let state = self.lock();
        let linted = state.linted.iter().filter_map(|uri| state.schemas[uri].get()?.as_ref().ok());
        for report in linted.flat_map(|schema| schema.warnings()) {
            // Several schemas may refer to one file, each by another path.
            if !reports.iter().any(|known| known.diagnostics() == report.diagnostics()) {
                reports.push(report);
            }
        }
        drop(state);
        reports.extend(self.unavailable());
        reports
    }

    /// Returns a warning for each schema that files have been skipped for.
    #[doc(hidden)]
    pub fn unavailable(&self) -> Vec<Report> {
        let warning = |(url, files): (&String, &BTreeSet<PathBuf>)| {
            let message = "the file is not checked, since its schema is not available";
            let note = match files.len() - 1 {
                0 => format!("its schema is {url}"),
                more => format!("its schema is {url}, as is that of {}", count(more, "other file")),
            };
            let finding = Finding::unplaced(&code::UNAVAILABLE_SCHEMA, message);
            let finding = if url.contains("://") {
                finding.with_map_help()
            } else {
                finding.help("install the package that has the schema")
            };
            Some(Report::about(files.first()?, finding.note(note)))
        };
        self.lock().unavailable.iter().filter_map(warning).collect()
    }

    /// Returns whether a file has changed that the schemas or the catalogue were read from.
    #[doc(hidden)]
    pub fn is_stale(&self) -> bool {
        self.lock().inputs.iter().any(|(path, known)| fingerprint(path) != *known)
    }

    /// Makes [`SchemaLoader::is_stale`] depend on the file at `path`.
    #[doc(hidden)]
    pub fn watch(&self, path: PathBuf) {
        self.lock().inputs.entry(path).or_insert_with_key(|path| fingerprint(path));
    }

    /// Returns whether the catalogue has a schema for `path`.
    #[doc(hidden)]
    pub fn has_catalog_entry(&self, path: &Path) -> bool {
        !self.catalog_entries(path).is_empty()
    }

    /// Returns the schemas that the catalogues have for `path`. Several are equally specific.
    #[cfg(feature = "catalog")]
    pub(crate) fn catalog_entries(&self, path: &Path) -> Vec<SchemaReference<'_>> {
        catalog::best_matches(&self.catalogs, path)
    }

    #[cfg(not(feature = "catalog"))]
    #[expect(clippy::unused_self, reason = "with the feature, it has catalogues to ask")]
    pub(crate) fn catalog_entries(&self, _: &Path) -> Vec<SchemaReference<'_>> {
        Vec::new()
    }

    /// Returns whether there is a file at `reference`.
    pub(crate) fn has(&self, reference: SchemaReference<'_>) -> bool {
        self.resolver.has_named(reference.location, reference.folder)
    }

    /// Returns whether files are skipped for `reference`.
    pub(crate) fn is_unavailable(&self, reference: SchemaReference<'_>) -> bool {
        self.skips_unavailable
            && (self.resolver.is_unavailable(reference.location)
                || is_in_missing_package(reference))
    }

    /// Returns the schema of the file at `path`, or `None` if the file is to be skipped because the
    /// schema is not available. Each schema is compiled once.
    pub(crate) fn load(&self, reference: SchemaReference<'_>, path: &Path) -> Option<Loaded> {
        let SchemaReference { location, folder, is_from_catalog } = reference;
        if self.is_unavailable(reference) {
            self.lock().unavailable.entry(location.to_owned()).or_default().insert(path.to_owned());
            return None;
        }
        let uri = self.resolver.uri_of_named(location, folder).unwrap_or_else(|| quote(location));
        let is_own = !is_from_catalog && (uri.starts_with("file:") || !self.skips_unavailable);
        let cell = {
            let mut state = self.lock();
            state.linted.extend(is_own.then(|| uri.clone()));
            Arc::clone(state.schemas.entry(uri).or_default())
        };
        let compile = || {
            let (graph, inputs) = self.resolver.load_named_with_inputs(location, folder);
            for input in inputs {
                self.watch(input);
            }
            CustomSchema::compile(graph, !self.ignores_formats).map(Arc::new)
        };
        Some(cell.get_or_init(compile).clone())
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Returns whether `reference` is a path into a package whose folder does not exist. A file that is
/// missing from an installed package is a mistake instead.
fn is_in_missing_package(reference: SchemaReference<'_>) -> bool {
    let (path, _) = reference.location.split_once('#').unwrap_or((reference.location, ""));
    let components: Vec<_> = path.split(['/', '\\']).collect();
    let Some(root) = components.iter().rposition(|name| PACKAGE_FOLDERS.contains(name)) else {
        return false;
    };
    let is_scoped = components.get(root + 1).is_some_and(|name| name.starts_with('@'));
    let end = root + 2 + usize::from(is_scoped);
    !path.contains("://")
        && end < components.len()
        && !reference.folder.join(components[..end].join("/")).exists()
}
