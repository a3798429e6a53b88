//! [`Membership`]: a file's place in a project, and the checks that depend on it.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use spec_document::{Document, Format, Node, Options, read_file};

use super::manifest_cache::ManifestCache;
use super::{file_locations, ids};
use crate::check::{Finding, InvalidNodes, Parsed};
use crate::engine::id_history::IdPolicy;
use crate::file::declaration::{Declaration, Recorded};
use crate::file::paths::{self, HISTORY, SNAPSHOTS};
use crate::file::rules::manifest::{CURRENT, Manifest};
use crate::file::selection::{Request, Selection, select};
use crate::file::validation::{Settings, Validation, parse};
use crate::file::variables;
use crate::{Dialect, Kind};

/// A file's place in a project.
#[derive(Clone, Debug)]
pub(crate) struct Membership {
    pub root: PathBuf,
    pub path: PathBuf,
    pub kind: Kind,
    /// The dialect of the project's configuration.
    pub dialect: Dialect,
    /// Whether the file is the working file of a schema that sets no `dir`.
    pub lacks_dir: bool,
}

/// The snapshot that a working file was made from.
pub(crate) enum Parent {
    File(PathBuf),
    /// The working file is the first snapshot, so it follows one without tables.
    Empty,
    Unknown,
}

impl Membership {
    /// Returns the role of the file at `path` in the projects around it. The file need not exist.
    pub(crate) fn find(path: &Path) -> Option<Self> {
        let (folder, name) = (path.parent().filter(|_| paths::is_yaml(path))?, path.file_name()?);
        let real = paths::canonical(folder).ok()?;
        // A folder of the project may be a link that leads out of it.
        let through_link = || {
            let written = std::path::absolute(Path::new(".").join(folder)).ok()?;
            let is_direct = written.components().all(|part| part != Component::ParentDir);
            (is_direct && written != real).then(|| Self::find_above(&written, &real, name))?
        };
        Self::find_above(&real, &real, name).or_else(through_link)
    }

    /// Searches `folder` and those above it for the project of the file `name` in it. `real` is the
    /// same folder without links.
    fn find_above(folder: &Path, real: &Path, name: &OsStr) -> Option<Self> {
        let path = folder.join(name);
        let mut membership = None;
        for root in folder.ancestors() {
            for (config, dialect) in paths::configs(root) {
                let as_kind = |kind, lacks_dir| {
                    Some(Self {
                        root: root.to_owned(),
                        path: path.clone(),
                        kind,
                        dialect,
                        lacks_dir,
                    })
                };
                if config.with_extension("") == path.with_extension("") {
                    // A project further up may still have a schema called `bfloo`.
                    membership = membership.or(as_kind(Kind::Config, false));
                } else if let Some(lacks_dir) =
                    as_working_file(root, &config, dialect, &real.join(name))
                {
                    return as_kind(Kind::Working, lacks_dir);
                } else if let Some(kind) = kind_in_history(root, &path) {
                    membership = membership.or(as_kind(kind, false));
                }
            }
        }
        membership
    }

    /// Returns whether any change to what the file says would break its recorded hash.
    pub(crate) fn is_frozen(&self) -> bool {
        self.kind == Kind::Stored
    }

    /// Checks the file in `dialect`, against the schema of `selection`.
    pub(crate) fn validate<'t>(
        &self,
        parsed: Parsed<'t>,
        selection: Selection,
        dialect: Dialect,
    ) -> Validation<'t> {
        let read_history = &|| ids::history(self);
        let ids =
            if self.is_frozen() { IdPolicy::Frozen } else { IdPolicy::Editable { read_history } };
        let mut validation =
            Validation::of(parsed, selection, Settings { dialect, ids, ..Settings::default() });
        if let (Dialect::Cli, Some(root)) = (dialect, validation.root()) {
            validation.add(file_locations::warnings(self, root, &validation.invalid()));
        }
        validation
    }

    /// Checks the `bytes` of the file, about which the project has already been read.
    pub(super) fn validate_declared<'t>(
        &self,
        bytes: &'t [u8],
        declared: &Declaration,
        version: Option<&str>,
    ) -> Validation<'t> {
        let parsed = parse(bytes, Format::Yaml);
        let selection =
            select(&self.path, &parsed.document, Some(declared), Request { kind: None, version });
        self.validate(parsed, selection, self.dialect)
    }

    /// Returns the warnings about ids that differ from the parent's, if `file` is a valid working file.
    pub(crate) fn changed_ids(&self, file: &Validation<'_>) -> Vec<Finding> {
        let snapshot = file.postgresql_snapshot().filter(|own| own.schema.kind == Kind::Working);
        snapshot.map(|snapshot| ids::changed(&snapshot, self)).unwrap_or_default()
    }

    /// Reads what the configuration and the manifest say about the file. Both are only parsed, since
    /// each has a report of its own.
    pub(crate) fn declaration(&self, manifests: &ManifestCache) -> Declaration {
        Declaration {
            kind: self.kind,
            engine: self.declared_engine(),
            version: self.recorded_version(manifests),
        }
    }

    fn declared_engine(&self) -> Option<String> {
        let name = self.schema_name()?.to_str()?;
        let engine = paths::configs(&self.root).into_iter().find_map(|(config, _)| {
            with_root(&config, |root| {
                Some(root.get("schemas")?.get(name)?.get("engine")?.as_str()?.to_owned())
            })
        });
        engine.filter(|engine| !variables::has_any(engine))
    }

    fn recorded_version(&self, manifests: &ManifestCache) -> Option<Recorded> {
        let file = match self.kind {
            Kind::Working => CURRENT,
            Kind::Stored => self.path.file_name()?.to_str()?,
            Kind::Config | Kind::Manifest | Kind::Tables => return None,
        };
        let manifest = paths::yaml_file(&self.history_of(self.schema_name()?), "manifest")?;
        manifests.version(&manifest, file)
    }

    /// Returns the name of the schema that the file belongs to. A configuration belongs to none.
    fn schema_name(&self) -> Option<&OsStr> {
        match self.kind {
            Kind::Working => self.path.file_stem(),
            Kind::Stored | Kind::Manifest => {
                self.path.strip_prefix(self.root.join(HISTORY)).ok()?.iter().next()
            }
            Kind::Config | Kind::Tables => None,
        }
    }

    fn history_of(&self, schema: &OsStr) -> PathBuf {
        self.root.join(HISTORY).join(schema)
    }

    /// Returns the history folder of a working file's schema.
    fn history(&self) -> Option<PathBuf> {
        Some(self.history_of(self.schema_name().filter(|_| self.kind == Kind::Working)?))
    }

    /// Returns the YAML files in the history of a working file's schema, listed or not.
    pub(crate) fn history_files(&self) -> impl Iterator<Item = PathBuf> {
        let folders = self.history().map(|history| paths::stored_folders(&history, self.dialect));
        let paths = folders.into_iter().flatten().flat_map(|folder| paths::entries(&folder));
        paths.filter(|path| paths::is_yaml(path))
    }

    pub(crate) fn parent(&self) -> Parent {
        self.known_parent().unwrap_or(Parent::Unknown)
    }

    fn known_parent(&self) -> Option<Parent> {
        let history = self.history()?;
        with_root(&paths::yaml_file(&history, "manifest")?, |root| {
            let manifest = Manifest::read(root, InvalidNodes::none());
            let current = manifest.entry_of(CURRENT)?;
            if current.is_root {
                return Some(Parent::Empty);
            }
            let file = manifest.parent(current)?.file?.value;
            let folders = paths::stored_folders(&history, self.dialect);
            let mut paths = folders.iter().map(|folder| folder.join(file));
            paths.find(|path| paths::is_plain_name(file) && paths::exists(path)).map(Parent::File)
        })
    }
}

/// Returns what `read` makes of the file at `path`, or `None` if that cannot be read or parsed.
fn with_root<T>(path: &Path, read: impl FnOnce(Node<'_>) -> Option<T>) -> Option<T> {
    let bytes = read_file(path).ok()?;
    read(Document::read(&bytes, Options::of(Format::Yaml)).0.root()?)
}

/// Returns `None` unless `path` is the working file of a schema in `config`, and otherwise whether
/// that schema sets no `dir`.
fn as_working_file(root: &Path, config: &Path, dialect: Dialect, path: &Path) -> Option<bool> {
    with_root(config, |settings| {
        let schema = settings.get("schemas")?.get(path.file_stem()?.to_str()?)?;
        let dir = schema.get("dir").and_then(Node::as_str);
        let folders = paths::working_folders(root, dir, dialect);
        let mut folders = folders.iter().filter_map(|folder| paths::canonical(folder).ok());
        folders.any(|folder| Some(&*folder) == path.parent()).then_some(dir.is_none())
    })
}

/// Returns the kind of a file in a schema's history folder.
fn kind_in_history(root: &Path, path: &Path) -> Option<Kind> {
    let parts: Vec<&OsStr> = path.strip_prefix(root.join(HISTORY)).ok()?.iter().collect();
    match parts[..] {
        [_schema, _] if path.file_stem()? == "manifest" => Some(Kind::Manifest),
        [_schema, _] => Some(Kind::Stored),
        [_schema, folder, _] if folder == SNAPSHOTS => Some(Kind::Stored),
        _ => None,
    }
}
