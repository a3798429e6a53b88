//! From a folder to its project's configuration, and from there to each schema's files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::history::History;
use super::layout::{self, DEFAULT_DIRS, HISTORY};
use super::{Project, ProjectFile, ProjectSchema};
use crate::finding::Finding;
use crate::rules::Faults;
use crate::rules::config::{self, Dir, SchemaEntry};
use crate::validation::{Validation, candidates, unreadable};
use crate::words::quote;
use crate::{Input, Kind, Report, code};

pub(super) fn discover(folder: &Path) -> Result<Project, Report> {
    let start = Path::new(".")
        .join(folder)
        .canonicalize()
        .map_err(|error| unreadable(folder, None, &error))?;
    let found = start
        .ancestors()
        .map(|root| (root, layout::configs(root)))
        .find(|(_, configs)| !configs.is_empty());
    let Some((root, configs)) = found else {
        let message = "no bfloo project here: neither this folder nor any above it has `bfloo.yml` \
                       or `.bfloo/config.yml`";
        return Err(Report::about(folder, None, Finding::unplaced(&code::NO_PROJECT, message)));
    };

    let mut project = Project { root: root.to_owned(), schemas: Vec::new(), files: Vec::new() };
    let report = match Input::open_as(&configs[0], Some(Kind::Config)) {
        Ok(input) => project.read_config(&input),
        Err(report) => report,
    };
    let seconds = configs[1..].iter().map(|second| {
        let message = format!(
            "the project has a second configuration file, beside {}",
            shown(root, &configs[0])
        );
        let finding = Finding::unplaced(&code::TWO_CONFIGS, message).help("keep one of the two");
        ProjectFile::checked(Report::about(second, Some(Kind::Config), finding))
    });
    project.files.splice(..0, std::iter::once(ProjectFile::checked(report)).chain(seconds));
    Ok(project)
}

impl Project {
    /// Adds the schemas of the configuration and their files, and returns its own report.
    fn read_config(&mut self, input: &Input) -> Report {
        let mut validation =
            Validation::read(input.as_ref()).check(&candidates(Kind::Config, None), None);
        let mut findings = Vec::new();
        if let Some(root) = validation.root() {
            let faults = Faults::new(&validation.findings);
            let entries = config::schemas(root, &faults);
            for entry in &entries {
                self.add_schema(entry, input.path(), &mut findings);
            }
            if !entries.is_empty() && entries.iter().all(|entry| entry.has_sound_name) {
                self.add_unlisted_histories(&entries);
            }
        }
        validation.findings.extend(findings);
        validation.report().with_path(input.path())
    }

    fn add_schema(&mut self, entry: &SchemaEntry<'_>, config: &Path, findings: &mut Vec<Finding>) {
        let name = entry.key.text();
        // An engine in the wrong case has its error, and its files can be checked all the same.
        let engine =
            entry.engine.and_then(|engine| crate::schema_for(engine, "", Kind::Config)?.engine());
        let Some(engine) = engine.filter(|_| entry.has_sound_name && layout::is_plain_name(name))
        else {
            return;
        };

        let folder = self.root.join(HISTORY).join(name);
        let manifest = layout::yaml_file(&folder, "manifest");
        let history = manifest.as_ref().map(|manifest| {
            History::read(manifest, &layout::stored_folders(&folder, config), engine)
        });
        if history.is_none() {
            let message = format!(
                "the schema {} has no manifest, so its history is not checked",
                quote(name)
            );
            let note = format!("looked for {}", shown(&self.root, &folder.join("manifest.yml")));
            findings.push(Finding::new(&code::MISSING_MANIFEST, entry.key, message).note(note));
        }
        let History { files, stored, current } = history.unwrap_or_default();
        let working = self.working_file(entry, findings);
        self.files.extend(files);
        self.files.extend(
            working.clone().map(|path| ProjectFile::snapshot(path, Kind::Working, engine, current)),
        );
        self.schemas.push(ProjectSchema {
            name: name.to_owned(),
            engine,
            working,
            manifest,
            stored,
        });
    }

    fn working_file(
        &self,
        entry: &SchemaEntry<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<PathBuf> {
        let name = entry.key.text();
        let dirs = match &entry.dir {
            Dir::Given(dir) => std::slice::from_ref(&dir.value),
            Dir::Default | Dir::Unknown => &DEFAULT_DIRS,
        };
        let found = dirs.iter().find_map(|dir| layout::yaml_file(&self.root.join(dir), name));
        match entry.dir {
            _ if found.is_some() => {}
            Dir::Unknown => {}
            Dir::Given(dir) if crate::rules::variables::has_any(dir.value) => {
                let message = format!(
                    "the working file of {} is not checked, since variables are not expanded",
                    quote(name)
                );
                findings.push(Finding::new(&code::VARIABLE_DIR, dir, message));
            }
            Dir::Given(_) | Dir::Default => {
                let expected = quote(&format!("{}/{name}.yml", dirs[0].trim_end_matches('/')));
                let mut finding = Finding::new(
                    &code::MISSING_WORKING_FILE,
                    entry.key,
                    format!("the working file {expected} does not exist"),
                );
                if let Dir::Given(dir) = entry.dir {
                    finding = finding.related(dir, "its folder, relative to the project's root");
                }
                findings.push(
                    finding.help("create the file, or set `dir` to the folder that holds it"),
                );
            }
        }
        found
    }

    fn add_unlisted_histories(&mut self, entries: &[SchemaEntry<'_>]) {
        let names: HashSet<_> = entries.iter().map(|entry| entry.key.text()).collect();
        for folder in layout::entries(&self.root.join(HISTORY)) {
            if folder.is_dir()
                && !folder
                    .file_name()
                    .and_then(|name| name.to_str())
                    .is_some_and(|name| names.contains(name))
            {
                let finding = Finding::unplaced(
                    &code::UNLISTED_FILE,
                    "no schema in the configuration has this history folder",
                );
                self.files.push(ProjectFile::checked(Report::about(&folder, None, finding)));
            }
        }
    }
}

/// A path below the project's root, for a message.
fn shown(root: &Path, path: &Path) -> String {
    let parts: Vec<_> =
        path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_string_lossy()).collect();
    format!("`{}`", parts.join("/"))
}
