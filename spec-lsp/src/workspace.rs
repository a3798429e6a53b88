//! The open files, and what has been found in them and in their projects.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use lsp_server::Message;
use lsp_types::{
    Diagnostic, PublishDiagnosticsNotification, PublishDiagnosticsParams,
    TextDocumentContentChangeEvent, TextEdit, Uri, WorkspaceEdit,
};
use spec::{Format, Input, Kind, Project, Report, SchemaLoader};
use spec_document::{Document, Options};
use spec_schema::file_uri;

use crate::protocol::{RequestError, Result, notification};
use crate::schemas::Schemas;
use crate::text::{Text, Units};
use crate::{Settings, diagnostics};

pub(crate) struct Workspace<'a> {
    pub units: Units,
    pub schemas: Schemas<'a>,
    files: HashMap<Uri, File>,
    /// The projects that files have been opened in, by their roots.
    projects: BTreeMap<PathBuf, KnownProject>,
}

#[derive(Default)]
struct KnownProject {
    /// The root as the editor spells it, which may be through a symbolic link.
    editor_root: Option<PathBuf>,
    /// Its files that are not open and have findings.
    published: HashSet<Uri>,
}

pub(crate) struct File {
    pub uri: Uri,
    /// The path, which is empty if the file is not on this machine.
    pub path: PathBuf,
    pub text: Text,
    version: Option<i32>,
    /// The kind, or `None` if the file is not bfloo's.
    pub kind: Option<Kind>,
    /// The report, or `None` if the file is not bfloo's and has no schema.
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

    /// Returns the format to parse the text in. JSON counts as JSONC, whose trailing commas are
    /// common while typing.
    pub(crate) fn format(&self) -> Format {
        let by_content =
            || Document::read(self.text.content.as_bytes(), Options::default()).0.format();
        match Format::of_path(&self.path).or_else(by_content) {
            Some(Format::Toml) => Format::Toml,
            Some(Format::Yaml) | None => Format::Yaml,
            Some(_) => Format::Jsonc,
        }
    }

    pub(crate) fn check(&self, input: &Input, loader: &SchemaLoader) -> Option<Report> {
        match self.kind {
            Some(kind) => Some(input.validate(Some(kind))),
            None => input.validate_if_known(loader, None),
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
        self.report = self.check(&input, loader);
        Ok(())
    }
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        let (units, files, projects) = Default::default();
        Self { units, schemas: Schemas::new(settings), files, projects }
    }

    pub(crate) fn file(&self, uri: &Uri) -> Result<&File> {
        self.files.get(uri).ok_or_else(|| not_open(uri))
    }

    /// Returns the URI by which the editor knows the file at `path`, or would know it.
    pub(crate) fn uri_of(&self, path: &Path) -> Uri {
        if let Some(file) = self.files.values().find(|file| file.path == path) {
            return file.uri.clone();
        }
        let respelt = self.projects.iter().rev().find_map(|(root, project)| {
            Some(project.editor_root.as_ref()?.join(path.strip_prefix(root).ok()?))
        });
        file_uri::from_path(respelt.as_deref().unwrap_or(path)).into()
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
        self.refresh(uri)
    }

    /// Checks the file `uri`, and the other open files too if a schema has changed.
    fn refresh(&mut self, uri: &Uri) -> Result<Vec<Message>> {
        self.file(uri)?;
        let is_stale = self.schemas.reload_if_stale();
        self.refresh_where(|file| file.uri == *uri || (is_stale && file.kind.is_none()))
    }

    fn refresh_where(&mut self, is_due: impl Fn(&File) -> bool) -> Result<Vec<Message>> {
        let mut refreshed = Vec::new();
        for file in self.files.values_mut().filter(|file| is_due(file)) {
            file.refresh(&self.schemas.loader)?;
            refreshed.push(file.uri.clone());
        }
        Ok(refreshed.iter().map(|uri| self.publish_open(&self.files[uri])).collect())
    }

    /// Checks the file `uri`, and all of its project as that is on disk.
    pub(crate) fn check_with_project(&mut self, uri: &Uri) -> Result<Vec<Message>> {
        let mut messages = self.refresh(uri)?;
        if let Some(root) = self.add_project_of(uri) {
            messages.extend(self.check_project(&root));
        }
        Ok(latest(messages))
    }

    /// Checks all open files and known projects, after a change on disk.
    pub(crate) fn check_all(&mut self) -> Result<Vec<Message>> {
        self.schemas.reload_if_stale();
        let mut messages = self.refresh_where(|_| true)?;
        for uri in self.files.keys().cloned().collect::<Vec<_>>() {
            self.add_project_of(&uri);
        }
        for root in self.projects.keys().cloned().collect::<Vec<_>>() {
            messages.extend(self.check_project(&root));
        }
        Ok(latest(messages))
    }

    /// Closes a file. The findings that its project has for it stay published.
    pub(crate) fn close(&mut self, uri: &Uri) -> Result<Vec<Message>> {
        let root = self.add_project_of(uri);
        self.files.remove(uri).ok_or_else(|| not_open(uri))?;
        let mut messages = vec![publish(uri, None, Vec::new())];
        messages.extend(root.map(|root| self.check_project(&root)).unwrap_or_default());
        Ok(latest(messages))
    }

    /// Remembers the project of the open file `uri`, and returns its root.
    fn add_project_of(&mut self, uri: &Uri) -> Option<PathBuf> {
        let file = self.files.get(uri).filter(|file| file.kind.is_some())?;
        let root = Project::discover(file.path.parent()?).ok()?.root().to_owned();
        let path = file_uri::to_path_or_share(&uri.0)?;
        let is_root = |folder: &&Path| dunce::canonicalize(folder).is_ok_and(|real| real == root);
        self.projects.entry(root.clone()).or_default().editor_root =
            path.ancestors().find(is_root).map(Path::to_owned);
        Some(root)
    }

    /// Checks the project at `root`, and returns the diagnostics of its files.
    fn check_project(&mut self, root: &Path) -> Vec<Message> {
        let project = Project::discover(root).ok().filter(|project| project.root() == root);
        let (mut messages, mut published) = (Vec::new(), HashSet::new());
        for member in project.iter().flat_map(Project::files) {
            let (report, saved) = (member.validate(), self.saved(member.path()));
            let uri = self.uri_of(member.path());
            if let Some(file) = self.files.get_mut(&uri) {
                // The positions in the project's findings refer to the text on disk.
                if file.text.content == saved.content {
                    file.report = Some(report);
                }
                messages.push(self.publish_open(&self.files[&uri]));
            } else if !report.diagnostics().is_empty() {
                messages.push(publish(&uri, None, diagnostics::of(&report, &uri, &saved, self)));
                published.insert(uri);
            }
        }
        let known = self.projects.entry(root.to_owned()).or_default();
        let stale =
            known.published.difference(&published).filter(|uri| !self.files.contains_key(uri));
        messages.extend(stale.map(|uri| publish(uri, None, Vec::new())));
        known.published = published;
        messages
    }

    fn saved(&self, path: &Path) -> Text {
        Text::of_file(&spec_document::read_file(path).unwrap_or_default(), self.units)
    }

    fn publish_open(&self, file: &File) -> Message {
        let found =
            file.report.as_ref().map(|report| diagnostics::of(report, &file.uri, &file.text, self));
        publish(&file.uri, file.version, found.unwrap_or_default())
    }
}

fn publish(uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) -> Message {
    let params = PublishDiagnosticsParams { uri: uri.clone(), version, diagnostics };
    notification::<PublishDiagnosticsNotification>(params)
}

/// Keeps only the last diagnostics for each file, so that an editor does not flicker.
fn latest(mut messages: Vec<Message>) -> Vec<Message> {
    let mut seen = HashSet::new();
    messages.reverse();
    messages.retain(|message| match message {
        Message::Notification(notification) => seen.insert(notification.params["uri"].to_string()),
        _ => true,
    });
    messages.reverse();
    messages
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
