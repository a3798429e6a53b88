//! From a folder to its project's configuration, and from there to each schema's files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::history::History;
use super::{Project, ProjectFile, ProjectSchema};
use crate::bfloo::layout::Member;
use crate::bfloo::layout::paths::{self, DEFAULT_DIRS, HISTORY, shown};
use crate::bfloo::rules::config::{self, Dir, SchemaEntry};
use crate::bfloo::rules::variables;
use crate::bfloo::validation::Input;
use crate::bfloo::validation::{Validation, candidates};
use crate::check::Finding;
use crate::{Dialect, Kind, Report, code};
use spec_document::words::quote;

pub(super) fn discover(folder: &Path, dialect: Option<Dialect>) -> Result<Project, Report> {
    let start = paths::canonical(folder).map_err(|error| Report::unreadable(folder, &error))?;
    let found = start
        .ancestors()
        .map(|root| (root, paths::configs(root)))
        .find(|(_, configs)| !configs.is_empty());
    let Some((root, configs)) = found else {
        let message = "no bfloo project here: neither this folder nor any above it has `bfloo.yml` \
                       or `.bfloo/config.yml`";
        return Err(Report::about(folder, Finding::unplaced(&code::NO_PROJECT, message)));
    };

    let (config, own_dialect) = &configs[0];
    let dialect = dialect.unwrap_or(*own_dialect);
    let mut project =
        Project { root: root.to_owned(), dialect, schemas: Vec::new(), files: Vec::new() };
    let report = match Input::open_as(config, Some(Kind::Config)) {
        Ok(input) => project.add_schemas(&input),
        Err(report) => report,
    };
    let seconds = configs[1..].iter().map(|(second, _)| {
        let message =
            format!("the project has a second configuration file, beside {}", shown(root, config));
        let finding = Finding::unplaced(&code::TWO_CONFIGS, message).help("keep one of the two");
        ProjectFile::checked(Report::about(second, finding).of_kind(Some(Kind::Config)))
    });
    project.files.splice(..0, std::iter::once(ProjectFile::checked(report)).chain(seconds));
    Ok(project)
}

impl Project {
    /// Adds the schemas of the configuration and their files, and returns its own report.
    fn add_schemas(&mut self, input: &Input) -> Report {
        let member = self.member(input.path().to_owned(), Kind::Config);
        let mut validation = Validation::read(input.as_ref())
            .check(&candidates(Kind::Config, None), None)
            .for_dialect(self.dialect, Some(&member));
        let mut findings = Vec::new();
        if let Some(root) = validation.root() {
            let faults = validation.faults();
            let entries = config::schemas(root, &faults);
            for entry in &entries {
                self.add_schema(entry, &mut findings);
            }
            if !entries.is_empty() && entries.iter().all(|entry| entry.has_sound_name) {
                self.add_unlisted_histories(&entries);
            }
        }
        validation.add(findings);
        validation.report().with_path(input.path())
    }

    fn add_schema(&mut self, entry: &SchemaEntry<'_>, findings: &mut Vec<Finding>) {
        let name = entry.key.text();
        // An engine in the wrong case has its error, and its files can be checked all the same.
        let engine =
            entry.engine.and_then(|engine| crate::schema_for(engine, "", Kind::Config)?.engine());
        let Some(engine) = engine.filter(|_| entry.has_sound_name && paths::is_plain_name(name))
        else {
            return;
        };

        let folder = self.root.join(HISTORY).join(name);
        let manifest = paths::yaml_file(&folder, "manifest");
        let history = manifest.as_ref().map(|manifest| {
            History::read(
                &self.member(manifest.clone(), Kind::Manifest),
                &paths::stored_folders(&folder, self.dialect),
                engine,
            )
        });
        if history.is_none() {
            let message = format!(
                "the schema {} has no manifest, so its history is not checked",
                quote(name)
            );
            let note = format!("looked for {}", shown(&self.root, &folder.join("manifest.yml")));
            findings.push(Finding::new(&code::MISSING_MANIFEST, entry.key, message).note(note));
        }
        let History { files, stored, mut snapshots, current } = history.unwrap_or_default();
        let working = self.working_file(entry, findings);
        self.files.extend(files);
        if let Some(path) = working.clone() {
            let lacks_dir = matches!(entry.dir, Dir::Default);
            let member = Member { lacks_dir, ..self.member(path, Kind::Working) };
            self.files.push(ProjectFile::snapshot(member, engine, current));
        }
        let dir = if let Dir::Given(dir) = entry.dir { Some(dir.value) } else { None };
        let home = self.dialect.working_path(&self.root, name, dir).unwrap_or_default();
        for snapshot in snapshots.iter_mut().filter(|snapshot| snapshot.is_current) {
            snapshot.path.clone_from(working.as_ref().unwrap_or(&home));
        }
        let homes = [home, folder.join("manifest.yml")];
        self.schemas.push(ProjectSchema {
            name: name.to_owned(),
            engine,
            working,
            manifest,
            stored,
            snapshots,
            homes,
        });
    }

    fn working_file(
        &self,
        entry: &SchemaEntry<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<PathBuf> {
        let name = entry.key.text();
        let given = if let Dir::Given(dir) = entry.dir { Some(dir.value) } else { None };
        let folders = paths::working_folders(&self.root, given, self.dialect);
        let found = folders.iter().find_map(|folder| paths::yaml_file(folder, name));
        match entry.dir {
            _ if found.is_some() => {}
            Dir::Unknown => {}
            Dir::Given(dir) if variables::has_any(dir.value) => {
                let message = format!(
                    "the working file of {} is not checked, since variables are not expanded",
                    quote(name)
                );
                findings.push(Finding::new(&code::VARIABLE_DIR, dir, message));
            }
            Dir::Given(_) | Dir::Default => {
                let expected = quote(&format!(
                    "{}/{name}.yml",
                    given.unwrap_or(DEFAULT_DIRS[0]).trim_end_matches('/')
                ));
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
        for folder in paths::entries(&self.root.join(HISTORY)) {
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
                self.files.push(ProjectFile::checked(Report::about(&folder, finding)));
            }
        }
    }
}
