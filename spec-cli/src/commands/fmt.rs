//! The `fmt` command.

use std::path::{Path, PathBuf};
use std::time::Duration;

use similar::TextDiff;
use spec::{Input, Kind, ManifestCache, Project, Report};
use spec_document::words::count;

use crate::args::Fmt;
use crate::console::{Console, GREEN, RED, Status};

/// After this time, the diff is approximated. It is still correct, but longer.
const DIFF_TIMEOUT: Duration = Duration::from_secs(2);

pub(crate) fn run(args: &Fmt, console: &mut Console) -> Status {
    let (manifests, status) = (ManifestCache::default(), Status::SUCCESS);
    let mut run = Formatter { args, console, manifests, status, files: 0, changed: 0 };
    let current_dir = args.paths.is_empty().then_some(Path::new("."));
    for path in args.paths.iter().map(PathBuf::as_path).chain(current_dir) {
        if !super::is_stdin(path) && path.is_dir() {
            run.project(path);
        } else {
            run.file(path, args.kind);
        }
    }
    let Formatter { console, status, files, changed, .. } = run;
    if files > 0 {
        let what = if args.check { "to format" } else { "formatted" };
        console.line(format_args!("{} checked, {changed} {what}", count(files, "file")));
    }
    status
}

struct Formatter<'a> {
    args: &'a Fmt,
    console: &'a mut Console,
    manifests: ManifestCache,
    status: Status,
    files: usize,
    changed: usize,
}

impl Formatter<'_> {
    fn project(&mut self, folder: &Path) {
        match Project::discover(folder) {
            Ok(project) => {
                for file in project.files().iter().filter(|file| file.kind().is_some()) {
                    self.file(file.path(), file.kind());
                }
            }
            Err(report) => self.fail(report, Status::USAGE),
        }
    }

    fn file(&mut self, path: &Path, kind: Option<Kind>) {
        let before = match super::read(path) {
            Ok(input) => self.args.version.apply(input).with_manifest_cache(&self.manifests),
            Err(report) => return self.fail(report, Status::USAGE),
        };
        let after = match before.format(kind) {
            Ok(input) => input,
            Err(report) => return self.fail(report, Status::INVALID),
        };
        if super::is_stdin(path) && !self.args.check {
            return self.console.bytes(after.as_ref());
        }
        self.files += 1;
        if after.as_ref() == before.as_ref() {
            return;
        }
        if self.args.check {
            self.diff(&before, &after, kind);
            self.status = self.status.max(Status::INVALID);
        } else if let Err(report) = after.save() {
            return self.fail(report, Status::USAGE);
        } else {
            self.console.line(format_args!("formatted {}", super::display_path(path)));
        }
        self.changed += 1;
    }

    fn diff(&mut self, before: &Input, after: &Input, kind: Option<Kind>) {
        let (name, old, new) =
            (super::display_path(before.path()), before.redacted(kind), after.redacted(kind));
        self.console.line(format_args!("--- {name}\n+++ {name}"));
        let diff = TextDiff::configure()
            .timeout(DIFF_TIMEOUT)
            .diff_lines(&old, &new)
            .unified_diff()
            .to_string();
        for line in diff.lines() {
            let line = match line.chars().next() {
                Some('-') => self.console.styled(RED, line),
                Some('+') => self.console.styled(GREEN, line),
                _ => line.to_owned(),
            };
            self.console.line(line);
        }
    }

    fn fail(&mut self, report: Report, status: Status) {
        let report = super::with_flags(report).relative_to(&super::current_dir());
        self.console.eprint(format_args!("{}\n", report.colored()));
        self.status = self.status.max(status);
    }
}
