//! [`Input`]: a file whose kind is not known beforehand.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, panic, thread};

use spec_document::{Document, Format, Node, Span, StagedFile, decode, edit, read_stream};

use crate::check::fixes::{self, Applicability};
use crate::check::{CustomSchema, Diagnostic, Parsed, Report, SchemaLoader, without_controls};
use crate::engine::id_history::IdHistory;
use crate::file::declaration::Declaration;
use crate::file::key_order::KeyOrder;
use crate::file::kind_detection;
use crate::file::named_schema::{self, NamedSchemas};
use crate::file::selection::{Request, Selection, select};
use crate::file::validation::{self, Settings, Validation, format_of, parse};
use crate::project::ids;
use crate::project::manifest_cache::ManifestCache;
use crate::project::membership::Membership;
use crate::project::verified_file::{self, OpenedAs, VerifiedFile};
use crate::{Changes, Dialect, DiffOptions, Kind, MatchBy, Schema, SqlOptions};

/// The stack of a thread that validates, which recurses once for each level of nesting.
const STACK_SIZE: usize = 8 << 20;

/// A file's path and bytes, for when its kind is not known beforehand.
///
/// ```
/// let report = spec::Input::open("examples/shop/bfloo.yml")?.validate(None);
/// assert_eq!(report.kind(), Some(spec::Kind::Config));
/// assert!(report.is_valid());
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Clone)]
pub struct Input {
    path: PathBuf,
    bytes: Arc<Vec<u8>>,
    /// What the file held when it was last read or saved, shared by all inputs made from one
    /// reading. It is `None` for a stream.
    on_disk: Option<Arc<Mutex<Arc<Vec<u8>>>>>,
    dialect: Option<Dialect>,
    engine_version: Option<String>,
    /// What the project says about a file that was opened as an entry of its manifest.
    declared: Option<Declaration>,
    /// Without a cache, each check reads the manifest as it is then.
    manifests: Option<ManifestCache>,
    opened_as: OpenedAs,
}

impl Input {
    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// Fails if it cannot be read, or is not a regular file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Report> {
        Self::open_as(path.as_ref(), None)
    }

    /// Reads the file of a manifest's entry.
    pub(crate) fn open_entry(path: &Path, declared: &Declaration) -> Result<Self, Report> {
        let input = Self::open_as(path, Some(declared.kind))?;
        Ok(Self { declared: Some(declared.clone()), opened_as: OpenedAs::Entry, ..input })
    }

    fn open_as(path: &Path, kind: Option<Kind>) -> Result<Self, Report> {
        let bytes = Arc::new(validation::read(path, kind)?);
        let on_disk = Some(Arc::new(Mutex::new(Arc::clone(&bytes))));
        Ok(Self { on_disk, ..Self::new(path.to_owned(), bytes) })
    }

    fn new(path: PathBuf, bytes: Arc<Vec<u8>>) -> Self {
        Self {
            path,
            bytes,
            on_disk: None,
            dialect: None,
            engine_version: None,
            declared: None,
            manifests: None,
            opened_as: OpenedAs::Path,
        }
    }

    /// Reads a stream to its end, or to just past the limit on a file's size, and calls it `path`.
    ///
    /// # Errors
    ///
    /// Fails if the stream fails.
    pub fn read(path: impl AsRef<Path>, stream: impl Read) -> Result<Self, Report> {
        let path = path.as_ref();
        let bytes = read_stream(stream).map_err(|error| Report::unreadable(path, &error))?;
        Ok(Self::new(path.to_owned(), Arc::new(bytes)))
    }

    /// Sets the dialect. By default it is that of the file's project, and a file outside any
    /// project gets no dialect's warnings.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Sets the version of a snapshot for which neither a manifest nor the file itself names one. By
    /// default that is the oldest of its engine. `version` is such as `v15.0`, and may have an engine
    /// before it, as in `postgresql:v15.0`.
    ///
    /// A snapshot of another version then gets the error `wrong-version`, and any file gets
    /// `unsupported-version` if there are no schemas for `version`.
    ///
    /// ```
    /// let input = spec::Input::read("v1.yml", &b"tables: []"[..])?;
    /// assert!(input.clone().with_engine_version("v15.0").validate(None).is_valid());
    /// assert!(input.with_engine_version("v9.6").content_hash(None).is_err());
    /// # Ok::<(), spec::Report>(())
    /// ```
    #[must_use]
    pub fn with_engine_version(self, version: impl Into<String>) -> Self {
        Self { engine_version: Some(version.into()), ..self }
    }

    /// Shares `manifests` with other inputs, for a command that checks many files.
    #[doc(hidden)]
    #[must_use]
    pub fn with_manifest_cache(self, manifests: &ManifestCache) -> Self {
        Self { manifests: Some(manifests.clone()), ..self }
    }

    pub(crate) fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { bytes: Arc::new(bytes), ..self.clone() }
    }

    /// Returns the path that the input's reports carry.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Checks the file as `kind`. With `None`, the kind is that of its place in the project around
    /// it, else that of the editor's modeline, else what its keys and its path suggest. A snapshot's
    /// version is that of its manifest's entry, else its own `engine-version`, else as
    /// [`Input::with_engine_version`] says.
    ///
    /// The ids of a project's working file are also compared with those of its parent.
    pub fn validate(&self, kind: Option<Kind>) -> Report {
        let membership = Membership::find(&self.path);
        let mut validation = self.check_as(kind, membership.as_ref());
        if let Some(membership) = &membership {
            validation.add(membership.changed_ids(&validation));
        }
        validation.report().with_path(&self.path)
    }

    /// Checks a file that names a JSON Schema, by a modeline or by `$schema`, against that schema,
    /// and any other against the one in the catalogue of `loader`. Each YAML document may name its
    /// own. Without a `format`, the file's name tells that, or else its content.
    ///
    /// A bfloo file, and one without a schema, is checked as by [`Input::validate`].
    pub fn validate_with(&self, loader: &SchemaLoader, format: Option<Format>) -> Report {
        let format = format.or_else(|| Format::of_path(&self.path));
        match self.named_schemas(format, loader) {
            Some(schemas) => schemas.validate(&self.bytes, format).with_path(&self.path),
            None => self.validate(None),
        }
    }

    /// Works like [`Input::validate_with`], but returns `None` for a file that has no schema and is
    /// not [plainly bfloo's](Input::kind).
    #[doc(hidden)]
    pub fn validate_if_known(
        &self,
        loader: &SchemaLoader,
        format: Option<Format>,
    ) -> Option<Report> {
        let format = format.or_else(|| Format::of_path(&self.path));
        match self.named_schemas(format, loader) {
            Some(schemas) if schemas.is_skipped() => None,
            Some(schemas) => Some(schemas.validate(&self.bytes, format).with_path(&self.path)),
            None => self.kind().map(|_| self.validate(None)),
        }
    }

    /// Returns the schema that [`Input::validate_with`] has for the document at `index`, for the
    /// language server. `format` is that of the bytes.
    #[doc(hidden)]
    pub fn document_schema(
        &self,
        loader: &SchemaLoader,
        format: Option<Format>,
        index: usize,
    ) -> Option<Arc<CustomSchema>> {
        self.named_schemas(format, loader)?.of_document(index)
    }

    /// Returns the file's [content hash](crate::Schema::content_hash), with `kind` as in
    /// [`Input::validate`].
    ///
    /// # Errors
    ///
    /// Returns the report if the file is invalid or holds no snapshot.
    pub fn content_hash(&self, kind: Option<Kind>) -> Result<String, Report> {
        self.check(kind).content_hash().map_err(|report| report.with_path(&self.path))
    }

    /// Returns the file's [SQL](crate::Schema::sql), with `kind` as in [`Input::validate`]. A file
    /// of a project gets its [options](crate::ProjectSchema::sql_options).
    ///
    /// # Errors
    ///
    /// Returns the report if the file is invalid or holds no snapshot, or if it is a stored file
    /// without the hash that its manifest records.
    pub fn sql(&self, kind: Option<Kind>) -> Result<String, Report> {
        let file = VerifiedFile::new(&self.path, self.opened_as, self.check(kind))?;
        let options = file.sql_options()?;
        file.sql(&options)
    }

    /// Works like [`Input::sql`], with other options.
    ///
    /// # Errors
    ///
    /// Fails as [`Input::sql`] does.
    pub fn sql_with(&self, kind: Option<Kind>, options: &SqlOptions) -> Result<String, Report> {
        VerifiedFile::new(&self.path, self.opened_as, self.check(kind))?.sql(options)
    }

    /// Returns the file's [diagram](crate::Schema::diagram), with `kind` as in [`Input::validate`].
    ///
    /// # Errors
    ///
    /// Returns the report if the file is invalid or holds no snapshot.
    pub fn diagram(&self, kind: Option<Kind>) -> Result<String, Report> {
        self.diagram_around(&[], kind)
    }

    /// Returns a [diagram](Input::diagram) of only `tables` and the tables that a foreign key joins
    /// to one of them. With no names, it has all tables.
    ///
    /// # Errors
    ///
    /// Returns the report if the file is invalid, holds no snapshot, or lacks one of `tables`.
    pub fn diagram_around(&self, tables: &[&str], kind: Option<Kind>) -> Result<String, Report> {
        self.check(kind).diagram(tables).map_err(|report| report.with_path(self.path()))
    }

    /// Returns what has changed since the snapshot in `old`, or since one without tables. `kind` is
    /// that of each file which is not part of a project; without it, their content tells.
    ///
    /// If both are files of one manifest, the migration takes each step between them, through their
    /// common ancestor. An id that a snapshot on that path lacks is then no rename.
    ///
    /// ```
    /// use spec::{Input, MatchBy};
    ///
    /// let old = Input::open("examples/shop/.bfloo/shop/snapshots/2026-04-13_v1.1.0.yml")?;
    /// let new = Input::open("examples/shop/db-schemas/shop.yml")?;
    /// let changes = new.diff(Some(&old), None, MatchBy::Id)?;
    /// assert!(!changes.is_empty());
    /// # Ok::<(), spec::Report>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Returns the report of a file on the path that is invalid, holds no snapshot or lacks its
    /// recorded hash, or that of a manifest whose mistakes hide the path.
    pub fn diff(
        &self,
        old: Option<&Self>,
        kind: Option<Kind>,
        by: MatchBy,
    ) -> Result<Changes, Report> {
        self.diff_with(old, kind, &DiffOptions::default().match_by(by))
    }

    /// Works like [`Input::diff`], with further options.
    ///
    /// # Errors
    ///
    /// Fails as [`Input::diff`] does.
    pub fn diff_with(
        &self,
        old: Option<&Self>,
        kind: Option<Kind>,
        options: &DiffOptions,
    ) -> Result<Changes, Report> {
        let check_old = || old.map(|old| old.check_for_diff(kind)).transpose();
        // Validating the two files is most of the work.
        let (new, checked) = join(|| self.check_for_diff(kind), check_old);
        let new = new?;
        verified_file::compare(checked?.as_ref(), &new, options)
    }

    pub(crate) fn check_for_diff(&self, kind: Option<Kind>) -> Result<VerifiedFile<'_>, Report> {
        let membership = Membership::find(&self.path);
        let validation = self.check_as(kind.filter(|_| membership.is_none()), membership.as_ref());
        VerifiedFile::new(&self.path, self.opened_as, validation)
    }

    /// Returns an id for `item` of the file's document that no snapshot of its schema has used, for
    /// the language server.
    #[doc(hidden)]
    pub fn next_id(&self, item: Node<'_>) -> Option<i64> {
        match Membership::find(&self.path) {
            Some(membership) if membership.kind != Kind::Working => None,
            Some(membership) => ids::history(&membership).next_id(item),
            None => IdHistory::default().next_id(item),
        }
    }

    /// Returns the schema that checks `node` in a file of `kind`, for the language server. The node
    /// may be from a repaired copy of the file.
    #[doc(hidden)]
    pub fn schema_at(&self, kind: Kind, node: Node<'_>) -> Option<Schema> {
        match self.select(node.document(), Some(kind), Membership::find(&self.path).as_ref()) {
            Selection::Target(target) => Some(Schema::new(target.schema_at(node))),
            Selection::UnknownKind | Selection::Refused(..) => None,
        }
    }

    /// Returns whether the file is a stored snapshot of a project, for the language server.
    #[doc(hidden)]
    pub fn is_frozen(&self) -> bool {
        Membership::find(&self.path).is_some_and(|membership| membership.is_frozen())
    }

    /// Returns the file's kind, if it is plainly bfloo's: by its project, its modeline, its path or
    /// several of its keys. It need not parse. [`Input::validate`] accepts much weaker evidence.
    pub fn kind(&self) -> Option<Kind> {
        let by_project = Membership::find(&self.path).map(|membership| membership.kind);
        by_project.or_else(|| kind_detection::certain(self.path(), &decode(&self.bytes).0))
    }

    /// Returns the path or URL of the JSON Schema that the file names, by a modeline or by
    /// `$schema`.
    pub fn named_schema(&self) -> Option<String> {
        named_schema::first_location(self.path(), &self.bytes)
    }

    /// Applies each safe [fix](crate::Fix) that `check` finds, and checks again until none is left.
    /// Returns the fixed file and the diagnostics that were fixed. Nothing is saved.
    ///
    /// ```
    /// let input = spec::Input::read("v1.yml", &b"tabels: [] # none yet"[..])?;
    /// let (fixed, diagnostics) = input.fix(|input| input.validate(Some(spec::Kind::Stored)));
    /// assert_eq!((fixed.as_ref(), diagnostics.len()), (&b"tables: [] # none yet"[..], 1));
    /// # Ok::<(), spec::Report>(())
    /// ```
    pub fn fix(&self, check: impl Fn(&Self) -> Report) -> (Self, Vec<Diagnostic>) {
        self.apply_fixes(Applicability::Safe, check)
    }

    /// Does what [`Input::fix`] does, with the unsafe fixes too. Those are guesses, so someone
    /// should review the result.
    pub fn fix_with_unsafe(&self, check: impl Fn(&Self) -> Report) -> (Self, Vec<Diagnostic>) {
        self.apply_fixes(Applicability::Unsafe, check)
    }

    fn apply_fixes(
        &self,
        required: Applicability,
        check: impl Fn(&Self) -> Report,
    ) -> (Self, Vec<Diagnostic>) {
        let check = |bytes: &[u8]| check(&self.with_bytes(bytes.to_vec()));
        let (bytes, fixed) = fixes::apply(self.bytes.to_vec(), required, check);
        (self.with_bytes(bytes), fixed)
    }

    /// Returns the file with its keys in the order of the bfloo CLI, indented by two. Comments,
    /// single empty lines, quotes and all between brackets stay. `kind` is as in
    /// [`Input::validate`].
    ///
    /// # Errors
    ///
    /// Returns the report if the file does not parse or is not a bfloo file.
    pub fn format(&self, kind: Option<Kind>) -> Result<Self, Report> {
        let failure = |validation: Validation<'_>| validation.report().with_path(self.path());
        // The file is parsed again, because validation may have repaired the indentation of its
        // document.
        let (validation, parsed) = (self.check(kind), parse(&self.bytes, Format::Yaml));
        let Some(kind) = validation.confirmed_kind().filter(|_| parsed.errors.is_empty()) else {
            return Err(failure(validation));
        };
        let Some(edits) = edit::format(&parsed.document, &KeyOrder(kind)) else {
            return Err(failure(Validation::of_failed_edit(parsed, kind)));
        };
        Ok(self.with_bytes(edit::apply_to_file(&self.bytes, &edits)))
    }

    /// Returns its text as a report would show it: with `***` for each secret, and no control
    /// characters.
    pub fn redacted(&self, kind: Option<Kind>) -> String {
        let document = self.check(kind).into_document();
        let text = document.text().unwrap_or_default();
        without_controls(&document.secrets().mask(text, Span::new(0..text.len())))
    }

    /// Replaces the file at its path, whole or not at all. The file keeps its owner, group, mode
    /// and extended attributes, and a symbolic link stays a link.
    ///
    /// # Errors
    ///
    /// Fails if the file is read-only or cannot be written, if its access rights cannot be kept, or
    /// if someone else has changed it since [`Input::open`] read it.
    pub fn save(&self) -> Result<(), Report> {
        let save = || {
            let staged = StagedFile::new(self.path(), &self.bytes)?;
            let Some(on_disk) = &self.on_disk else { return staged.commit() };
            let mut on_disk = on_disk.lock().unwrap_or_else(PoisonError::into_inner);
            staged.commit_if_unchanged(Some(&on_disk))?;
            *on_disk = Arc::clone(&self.bytes);
            Ok(())
        };
        save().map_err(|error| Report::unwritable(self.path(), &error))
    }

    fn named_schemas(&self, format: Option<Format>, loader: &SchemaLoader) -> Option<NamedSchemas> {
        let is_in_project = || Membership::find(&self.path).is_some();
        NamedSchemas::find(&self.path, &self.bytes, format, loader, is_in_project)
    }

    fn select(
        &self,
        document: &Document<'_>,
        kind: Option<Kind>,
        membership: Option<&Membership>,
    ) -> Selection {
        let request = Request { kind, version: self.engine_version.as_deref() };
        let read = || Some(membership?.declaration(&self.manifests.clone().unwrap_or_default()));
        let declared = self.declared.clone().or_else(read);
        select(&self.path, document, declared.as_ref(), request)
    }

    pub(crate) fn check(&self, kind: Option<Kind>) -> Validation<'_> {
        self.check_as(kind, Membership::find(&self.path).as_ref())
    }

    /// Parses a file whose name stands for a format that bfloo does not write. Returns `None` for
    /// any other, and for JSONC that is bfloo's by `kind` or by its keys.
    fn parse_as_foreign(&self, kind: Option<Kind>) -> Option<Parsed<'_>> {
        let format = Format::of_path(&self.path)
            .filter(|own| !matches!(own, Format::Yaml | Format::Json))?;
        let parsed = parse(&self.bytes, format);
        let is_unknown =
            || matches!(self.select(&parsed.document, kind, None), Selection::UnknownKind);
        (format == Format::Toml || is_unknown()).then_some(parsed)
    }

    fn check_as(&self, kind: Option<Kind>, membership: Option<&Membership>) -> Validation<'_> {
        if let Some(foreign) = self.parse_as_foreign(kind) {
            return Validation::of_unknown_kind(foreign);
        }
        let parsed = parse(&self.bytes, format_of(&self.path));
        let selection = self.select(&parsed.document, kind, membership);
        let dialect = self
            .dialect
            .or(membership.map(|membership| membership.dialect))
            .unwrap_or(Dialect::Spec);
        match membership.filter(|membership| kind.is_none_or(|kind| kind == membership.kind)) {
            Some(membership) => membership.validate(parsed, selection, dialect),
            None => Validation::of(parsed, selection, Settings { dialect, ..Settings::default() }),
        }
    }
}

/// Returns the results of both functions, of which `other` gets a thread if one is to be had.
pub(crate) fn join<A, B: Send>(own: impl FnOnce() -> A, other: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &other);
        let own = own();
        match worker {
            Ok(worker) => (own, worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic))),
            Err(_) => (own, other()),
        }
    })
}

impl AsRef<[u8]> for Input {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

// The output leaves out the bytes, which may hold secrets.
impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("path", &self.path).finish_non_exhaustive()
    }
}
