//! The open files, and what has been found in them and in their projects.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_server::{Message, Notification};
use serde_json::json;
use spec::{Input, Kind, Project, Report, SchemaLoader};

use super::protocol::{Change, Failure, Reply};
use super::text::{Text, Units};
use super::{findings, uri};
use crate::args::Maps;

pub(super) struct Workspace<'a> {
    pub maps: &'a Maps,
    pub units: Units,
    /// It keeps the schemas that it has read, so it is made anew when a file may have changed.
    pub loader: SchemaLoader,
    files: BTreeMap<String, File>,
    /// For each project's root, its files that are not open and have findings.
    published: BTreeMap<PathBuf, BTreeSet<PathBuf>>,
}

pub(super) struct File {
    pub uri: String,
    /// Empty if it is not on this machine.
    pub path: PathBuf,
    pub text: Text,
    version: Option<i64>,
    /// `None` unless it is bfloo's.
    pub kind: Option<Kind>,
    /// `None` if it is none of our business.
    pub report: Option<Report>,
}

impl File {
    /// The file as if it held `text`.
    pub(super) fn input_of(&self, text: &str) -> Reply<Input> {
        Input::read(&self.path, text.as_bytes())
            .map_err(|report| Failure::refused(report.to_string()))
    }

    pub(super) fn input(&self) -> Reply<Input> {
        self.input_of(&self.text.content)
    }

    pub(super) fn check(&self, input: &Input, loader: &SchemaLoader) -> Report {
        match self.kind {
            Some(kind) => input.validate(Some(kind)),
            None => input.validate_with(loader, None),
        }
    }

    fn refresh(&mut self, loader: &SchemaLoader) -> Reply<()> {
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
    pub(super) fn new(maps: &'a Maps) -> Self {
        let (units, loader, files, published) = Default::default();
        Self { maps, units, loader, files, published }
    }

    pub(super) fn file(&self, uri: &str) -> Reply<&File> {
        self.files.get(uri).ok_or_else(|| not_open(uri))
    }

    pub(super) fn open(
        &mut self,
        uri: &str,
        text: &str,
        version: Option<i64>,
    ) -> Reply<Vec<Message>> {
        let (path, text) = (uri::to_path(uri).unwrap_or_default(), Text::new(text, self.units));
        self.files.insert(
            uri.to_owned(),
            File { uri: uri.to_owned(), path, text, version, kind: None, report: None },
        );
        self.check_with_project(uri)
    }

    pub(super) fn change(
        &mut self,
        uri: &str,
        changes: &[Change],
        version: Option<i64>,
    ) -> Reply<Vec<Message>> {
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        for change in changes {
            file.text = file.text.changed(change);
        }
        file.version = version;
        file.refresh(&self.loader)?;
        Ok(vec![self.publish_open(&self.files[uri])])
    }

    /// Checks the file `uri`, and all of its project as that is on disk.
    pub(super) fn check_with_project(&mut self, uri: &str) -> Reply<Vec<Message>> {
        self.loader = self.maps.apply(SchemaLoader::new(), SchemaLoader::map);
        let file = self.files.get_mut(uri).ok_or_else(|| not_open(uri))?;
        file.refresh(&self.loader)?;
        let path = file.kind.map(|_| file.path.clone());
        let others = path.map(|path| self.check_project(&path)).unwrap_or_default();
        Ok([self.publish_open(&self.files[uri])].into_iter().chain(others).collect())
    }

    /// What its project has against the file stays.
    pub(super) fn close(&mut self, uri: &str) -> Reply<Vec<Message>> {
        let file = self.files.remove(uri).ok_or_else(|| not_open(uri))?;
        let mut messages = vec![publish(uri, None, &[])];
        if file.kind.is_some() {
            messages.extend(self.check_project(&file.path));
        }
        Ok(messages)
    }

    /// Checks the project around `path`, and returns what to say of its files but for an open one at `path`.
    fn check_project(&mut self, path: &Path) -> Vec<Message> {
        let Some(Ok(project)) = path.parent().map(Project::discover) else { return Vec::new() };
        let mut stale = self.published.remove(project.root()).unwrap_or_default();
        let mut messages = Vec::new();
        for member in project.files() {
            let (report, saved) = (member.validate(), self.saved(member.path()));
            let was_published = stale.remove(member.path());
            if let Some(file) = self.files.values_mut().find(|file| file.path == member.path()) {
                // The places of the project's findings are those on disk.
                if file.text.content == saved.content {
                    file.report = Some(report);
                }
                let uri = file.uri.clone();
                messages
                    .extend((member.path() != path).then(|| self.publish_open(&self.files[&uri])));
            } else if was_published || !report.diagnostics().is_empty() {
                let uri = uri::of_path(member.path());
                messages.push(publish(
                    &uri,
                    None,
                    &findings::of(&report, &uri, &saved, self.units),
                ));
                self.published
                    .entry(project.root().to_owned())
                    .or_default()
                    .insert(member.path().to_owned());
            }
        }
        stale.retain(|gone| self.files.values().all(|file| file.path != *gone));
        messages.extend(stale.iter().map(|gone| publish(&uri::of_path(gone), None, &[])));
        messages
    }

    fn saved(&self, path: &Path) -> Text {
        Text::of_file(&spec_document::read_file(path).unwrap_or_default(), self.units)
    }

    fn publish_open(&self, file: &File) -> Message {
        let found = file
            .report
            .as_ref()
            .map(|report| findings::of(report, &file.uri, &file.text, self.units));
        publish(&file.uri, file.version, &found.unwrap_or_default())
    }
}

fn publish(uri: &str, version: Option<i64>, diagnostics: &[serde_json::Value]) -> Message {
    let mut params = json!({"uri": uri, "diagnostics": diagnostics});
    if let Some(version) = version {
        params["version"] = version.into();
    }
    Notification { method: "textDocument/publishDiagnostics".to_owned(), params }.into()
}

fn not_open(uri: &str) -> Failure {
    Failure::invalid(format!("{} is not open", spec_document::words::quote(uri)))
}
