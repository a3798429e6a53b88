//! The `validate` command.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use rayon::prelude::*;
use spec::{CustomSchema, Fix, Format, Input, ManifestCache, Project, Report, SchemaLoader};

use super::targets::{self, Job, Target};
use crate::args::Validate;
use crate::console::{Console, GREEN, Status};
use crate::exclusions::Exclusions;
use crate::printer::{FixCounts, Printer, Skipped};
use crate::progress::Progress;
use crate::walk;

/// Files are checked this many at a time for each thread, and then printed in order, so that
/// memory does not grow with their number.
const BATCH: usize = 32;

pub(crate) fn run(args: &Validate, console: &mut Console) -> Status {
    let start = Instant::now();
    let (loader, schema) = match schemas(args) {
        Ok(loaded) => loaded,
        Err(report) => {
            console.eprint(super::with_flags(report).colored());
            return Status::USAGE;
        }
    };
    let exclusions = Exclusions::new(&args.exclude, targets::arguments(args));
    let mut targets = match targets::find(args, &loader, &exclusions) {
        Ok(targets) => targets,
        Err(message) => {
            console.error(message);
            return Status::USAGE;
        }
    };
    let new_checks = || Checks {
        args,
        schema: schema.as_ref(),
        loader: &loader,
        manifests: ManifestCache::default(),
    };
    let (fixing, fixed) = if args.fix {
        fix(&mut targets, &exclusions, &new_checks(), console)
    } else {
        (Status::SUCCESS, FixCounts::default())
    };
    // A fix may have changed a manifest, so these checks have a cache of their own.
    let checks = new_checks();
    let is_excluded = |job: &Job<'_>| job.path().is_some_and(|path| exclusions.contains(path));
    let (excluded, jobs): (Vec<_>, Vec<_>) =
        targets.iter().flat_map(Target::jobs).partition(is_excluded);
    let mut skipped = Skipped { excluded: excluded.len(), without_schema: 0 };

    let current_dir = super::current_dir();
    let progress = Progress::new(jobs.len(), start, !args.quiet);
    let present = |report| super::with_flags(args.levels.apply(report)).relative_to(&current_dir);
    let check = |job: &Job<'_>| {
        let outcome = checks.run(job);
        progress.step();
        Some(outcome?.map(present).map_err(present))
    };
    // Threads are not worth starting for one file, and may be refused.
    let pool = (jobs.len() > 1).then(|| rayon::ThreadPoolBuilder::new().build().ok()).flatten();
    let mut printer = Printer::start(args, fixed, console);
    printer.schemas(schema.iter().flat_map(CustomSchema::warnings).map(present));
    for batch in
        jobs.chunks(BATCH * pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads))
    {
        let outcomes: Vec<_> = match &pool {
            Some(pool) => {
                pool.install(|| batch.par_iter().with_max_len(1).filter_map(check).collect())
            }
            None => batch.iter().filter_map(check).collect(),
        };
        skipped.without_schema += batch.len() - outcomes.len();
        progress.suspend(|| printer.files(&outcomes));
    }
    drop(progress);
    printer.schemas(loader.warnings().into_iter().map(present));
    // A hook passes whichever files have changed, so only a folder or a glob must have a match.
    if targets::arguments(args).any(walk::is_folder_or_glob) {
        printer.require_a_file(skipped);
    }
    printer.finish(skipped).max(fixing)
}

/// Returns the loader of the files' schemas, and the one schema for all files if there is one.
fn schemas(args: &Validate) -> Result<(SchemaLoader, Option<CustomSchema>), Report> {
    let loader = args.maps.apply(SchemaLoader::new(), SchemaLoader::map).formats(!args.no_formats);
    let loader = args.catalog.iter().try_fold(loader, SchemaLoader::catalog)?;
    let open = |path: &Path| match path.to_str().and_then(spec::schema_by_id) {
        Some(embedded) => CustomSchema::new(embedded.as_value()),
        None => loader.open(path),
    };
    let schema = args.schema.as_deref().map(open).transpose()?;
    Ok((loader, schema))
}

/// Applies the fixes. A fixed configuration or manifest may lead to more files.
fn fix(
    targets: &mut [Target],
    exclusions: &Exclusions<'_>,
    checks: &Checks<'_>,
    console: &mut Console,
) -> (Status, FixCounts) {
    let check = |input: &Input| Some(checks.args.levels.apply(checks.of_input(input.clone())?));
    let (args, seen, counts) = (checks.args, HashSet::new(), FixCounts::default());
    let mut fixer = Fixer { console, check: &check, args, counts, seen, status: Status::SUCCESS };
    let mut fix_file = |path: &Path| !exclusions.contains(path) && fixer.file(path);
    for target in targets {
        match target {
            Target::File(path) => _ = fix_file(path),
            Target::Project(project) => {
                while project.files().iter().filter(|file| fix_file(file.path())).count() > 0 {
                    let Ok(again) = Project::discover_for(project.root(), project.dialect()) else {
                        break;
                    };
                    *project = again;
                }
            }
            Target::Failed(_) => {}
        }
    }
    (fixer.status, fixer.counts)
}

/// What files are checked against.
struct Checks<'a> {
    args: &'a Validate,
    schema: Option<&'a CustomSchema>,
    loader: &'a SchemaLoader,
    manifests: ManifestCache,
}

impl Checks<'_> {
    /// Checks one file, or returns `None` if it is skipped. An error means that it cannot be read.
    fn run(&self, job: &Job<'_>) -> Option<Result<Report, Report>> {
        let format = self.args.input_format;
        Some(match (job, self.schema) {
            (Job::File(path), Some(schema)) if super::is_stdin(path) => {
                schema.validate_stream(super::STDIN, std::io::stdin().lock(), format)
            }
            (Job::File(path), Some(schema)) => schema.validate_file(path, format),
            (Job::File(path), None) => {
                super::read(path).map(|input| self.of_input(input)).transpose()?
            }
            (Job::InProject(file), _) => Ok(file.validate_for_version(self.args.version.get())),
            (Job::Failed(report), _) => Err((*report).clone()),
        })
    }

    fn of_input(&self, input: Input) -> Option<Report> {
        let mut input = self.args.version.apply(input).with_manifest_cache(&self.manifests);
        let Validate { kind, dialect, input_format, ref catalog, .. } = *self.args;
        if let Some(dialect) = dialect {
            input = input.with_dialect(dialect);
        }
        Some(match (self.schema, input_format.or_else(|| Format::of_path(input.path()))) {
            (Some(schema), Some(format)) => schema.validate_as(&input, format),
            (Some(schema), None) => schema.validate(&input),
            (None, _) if kind.is_some() => input.validate(kind),
            (None, format) if !catalog.is_empty() => {
                input.validate_if_known(self.loader, format)?
            }
            (None, format) => input.validate_with(self.loader, format),
        })
    }
}

struct Fixer<'a> {
    pub console: &'a mut Console,
    pub check: &'a dyn Fn(&Input) -> Option<Report>,
    pub args: &'a Validate,
    pub counts: FixCounts,
    pub seen: HashSet<PathBuf>,
    pub status: Status,
}

impl Fixer<'_> {
    /// Fixes one file and returns whether it has changed. A file that cannot be read is left for
    /// the check to report.
    fn file(&mut self, path: &Path) -> bool {
        if !self.seen.insert(path.to_owned()) {
            return false;
        }
        let Ok(input) = Input::open(path) else { return false };
        let has_fixes =
            |report: &Report| report.diagnostics().iter().any(|found| found.fix().is_some());
        if !(self.check)(&input).is_some_and(|report| has_fixes(&report)) {
            return false;
        }
        // A fix could remove what made the file known as bfloo's.
        let check = |input: &Input| (self.check)(input).unwrap_or_else(|| input.validate(None));
        let (fixed, applied) =
            if self.args.unsafe_fixes { input.fix_with_unsafe(check) } else { input.fix(check) };
        if applied.is_empty() {
            return false;
        }
        if let Err(report) = fixed.save() {
            self.console
                .eprint(format_args!("{}\n", report.relative_to(&super::current_dir()).colored()));
            self.status = Status::USAGE;
            return false;
        }
        self.counts.add(&applied);
        // Fixes are listed on standard error, so that standard output stays a report of what is
        // left.
        let name = super::display_path(path);
        for found in applied.iter().filter(|_| !self.args.quiet) {
            let (line, code, message) = (found.line().unwrap_or(1), found.code(), found.message());
            let change = match found.fix().and_then(Fix::correction) {
                Some(word) => format!("now {word}"),
                None => found.help().unwrap_or_default().to_owned(),
            };
            self.console.eprint(format_args!(
                "{GREEN}fixed[{code}]{GREEN:#}: {name}:{line}: {message}; {change}\n"
            ));
        }
        true
    }
}
