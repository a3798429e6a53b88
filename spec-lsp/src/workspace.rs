//! The open files, and what has been found in them and in their projects.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_server::Message;
use lsp_types::{
    Diagnostic, PublishDiagnosticsNotification, PublishDiagnosticsParams,
    TextDocumentContentChangeEvent, TextEdit, Uri, WorkspaceEdit,
};
use spec::{Input, Kind, Project, Report, SchemaLoader};
use spec_schema::{Resolver, Validator, file_uri};

use crate::diagnostics;
use crate::protocol::{RequestError, Result, notification};
use crate::text::{Text, Units};

pub(crate) struct Workspace<'a> {
    maps: &'a [(String, PathBuf)],
    pub units: Units,
    /// The loader caches schemas, so it is replaced whenever a file may have changed.
    pub loader: SchemaLoader,
    files: HashMap<Uri, File>,
    /// For each project's root, its files that are not open and have findings.
    published: BTreeMap<PathBuf, BTreeSet<PathBuf>>,
}

pub(crate) struct File {
    pub uri: Uri,
    /// The path, which is empty if the file is not on this machine.
    pub path: PathBuf,
    pub text: Text,
    version: Option<i32>,
    /// The kind, or `None` if the file is not bfloo's.
    pub kind: Option<Kind>,
    /// The report, or `None` if the file is not bfloo's and names no schema.
    pub report: Option<Report>,
}

impl File {
    /// Returns the file as if it held `text`.
    pub(crate) fn input_of(&self, text: &str) -> Result<Input> {
        Input::read(&self.path, text.as_bytes())
            .map_err(|report| RequestError::refused(report.to_string()))
    }

    pub(crate) fn input(&self) -> Result<Input> {
        self.input_of(&self.text.content)
    }

    pub(crate) fn check(&self, input: &Input, loader: &SchemaLoader) -> Report {
        match self.kind {
            Some(kind) => input.validate(Some(kind)),
            None => input.validate_with(loader, None),
        }
    }

    pub(crate) fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        WorkspaceEdit {
            changes: Some([(self.uri.clone(), edits)].into()),
            ..WorkspaceEdit::default()
        }
    }

    fn refresh(&mut self, loader: &SchemaLoader) -> Result<()> {
        let input = self.input()?;
        self.kind = input.kind();
        self.report = (self.kind.is_some() || input.named_schema().is_some())
            .then(|| self.check(&input, loader));
        // The schema that it names may be another tool's after all.
        self.report.take_if(|report| {
            report.diagnostics().iter().any(|found| found.code() == "unknown-kind")
        });
        Ok(())
    }
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(maps: &'a [(String, PathBuf)]) -> Self {
        let (units, loader, files, published) = Default::default();
        Self { maps, units, loader, files, published }
    }

    pub(crate) fn file(&self, uri: &Uri) -> Result<&File> {
        self.files.get(uri).ok_or_else(|| not_open(uri))
    }

    /// Returns the schema of `file`: that of its kind, or else the one that it names.
    pub(crate) fn schema_of(&self, file: &File) -> Option<Validator> {
        let graph = if let Some(kind) = file.kind {
            let schema = spec::schemas().iter().find(|schema| schema.kind() == kind)?;
            // The text is loaded, because a value would lose the order of the keys.
            Resolver::new()
                .in_memory([("schema.json".into(), schema.as_str().into())])
                .load("schema.json")
        } else {
            let resolver = self
                .maps
                .iter()
                .fold(Resolver::new(), |resolver, (prefix, folder)| resolver.map(prefix, folder));
            resolver.load_named(&file.input().ok()?.named_schema()?, file.path.parent()?)
        };
        Some(Validator::lazy(Arc::new(graph.ok()?), false))
    }

    pub(crate) fn open(
        &mut self,
        uri: &Uri,
        text: &str,
        version: Option<i32>,
    ) -> Result<Vec<Message>> {
        let (path, text) = (local_path(uri).unwrap_or_default(), Text::new(text, self.units));
        self.files.insert(
            uri.clone(),
            File { uri: uri.clone(), path, text, version, kind: None, report: None },
        );
        self.check_with_project(uri)
    }

    pub(crate) fn change(
        &mut self,
        uri: &Uri,
        changes: &[TextDocumentContentChangeEvent],
        version: Option<i32>,
    ) -> Result<Vec<Message>> {
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        for change in changes {
            file.text = file.text.changed(change);
        }
        file.version = version;
        file.refresh(&self.loader)?;
        Ok(vec![self.publish_open(&self.files[uri])])
    }

    /// Checks the file `uri`, and all of its project as that is on disk.
    pub(crate) fn check_with_project(&mut self, uri: &Uri) -> Result<Vec<Message>> {
        self.loader = self
            .maps
            .iter()
            .fold(SchemaLoader::new(), |loader, (prefix, folder)| loader.map(prefix, folder));
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        file.refresh(&self.loader)?;
        let path = file.kind.map(|_| file.path.clone());
        let others = path.map(|path| self.check_project(&path)).unwrap_or_default();
        Ok([self.publish_open(&self.files[uri])].into_iter().chain(others).collect())
    }

    /// Closes a file. The findings that its project has for it stay published.
    pub(crate) fn close(&mut self, uri: &Uri) -> Result<Vec<Message>> {
        let file = self.files.remove(uri).ok_or_else(|| not_open(uri))?;
        let mut messages = vec![publish(uri, None, Vec::new())];
        if file.kind.is_some() {
            messages.extend(self.check_project(&file.path));
        }
        Ok(messages)
    }

    /// Checks the project around `path`, and returns the diagnostics of its files, except for an
    /// open file at `path`.
    fn check_project(&mut self, path: &Path) -> Vec<Message> {
        let Some(Ok(project)) = path.parent().map(Project::discover) else { return Vec::new() };
        let mut stale = self.published.remove(project.root()).unwrap_or_default();
        let mut messages = Vec::new();
        for member in project.files() {
            let (report, saved) = (member.validate(), self.saved(member.path()));
            let was_published = stale.remove(member.path());
            if let Some(file) = self.files.values_mut().find(|file| file.path == member.path()) {
                // The positions in the project's findings refer to the text on disk.
                if file.text.content == saved.content {
                    file.report = Some(report);
                }
                let uri = file.uri.clone();
                messages
                    .extend((member.path() != path).then(|| self.publish_open(&self.files[&uri])));
            } else if was_published || !report.diagnostics().is_empty() {
                let uri = Uri::from(file_uri::from_path(member.path()));
                messages.push(publish(
                    &uri,
                    None,
                    diagnostics::of(&report, &uri, &saved, self.units),
                ));
                self.published
                    .entry(project.root().to_owned())
                    .or_default()
                    .insert(member.path().to_owned());
            }
        }
        stale.retain(|gone| self.files.values().all(|file| file.path != *gone));
        messages.extend(
            stale.iter().map(|gone| publish(&file_uri::from_path(gone).into(), None, Vec::new())),
        );
        messages
    }

    fn saved(&self, path: &Path) -> Text {
        Text::of_file(&spec_document::read_file(path).unwrap_or_default(), self.units)
    }

    fn publish_open(&self, file: &File) -> Message {
        let found = file
            .report
            .as_ref()
            .map(|report| diagnostics::of(report, &file.uri, &file.text, self.units));
        publish(&file.uri, file.version, found.unwrap_or_default())
    }
}

fn publish(uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) -> Message {
    let params = PublishDiagnosticsParams { uri: uri.clone(), version, diagnostics };
    notification::<PublishDiagnosticsNotification>(params)
}

/// Returns the path of a file on this machine. Like the paths of a project, it has no links in its
/// folder.
fn local_path(uri: &Uri) -> Option<PathBuf> {
    let path = file_uri::to_path_or_share(&uri.0)?;
    let resolved = || Some(dunce::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    resolved().or(Some(path))
}

fn not_open(uri: &Uri) -> RequestError {
    RequestError::invalid(format!("{} is not open", spec_document::words::quote(&uri.0)))
}
