//! The `validate` command.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use rayon::prelude::*;
use spec::{CustomSchema, Format, Input, Project, ProjectFile, Report, SchemaLoader};

use crate::args::Validate;
use crate::console::{Console, GREEN, Status};
use crate::printer::{FixCounts, Printer};
use crate::progress::Progress;

/// Files are checked this many at a time for each thread, and then printed in order, so that
/// memory does not grow with their number.
const BATCH: usize = 32;

/// What an argument stands for.
enum Target<'a> {
    File(&'a Path),
    Project(Result<Project, Report>),
}

enum Job<'a> {
    Argument(&'a Path),
    InProject(&'a ProjectFile),
    Failed(&'a Report),
}

pub(crate) fn run(args: &Validate, console: &mut Console) -> Status {
    let start = Instant::now();
    let Some(mut targets) = targets(args, console) else { return Status::USAGE };
    let loader = args.maps.apply(SchemaLoader::new(), SchemaLoader::map).formats(!args.no_formats);
    let schema = match args.schema.as_deref().map(|path| loader.open(path)).transpose() {
        Ok(schema) => schema,
        Err(report) => {
            console.eprint(super::with_flags(report).colored());
            return Status::USAGE;
        }
    };
    let checks = Checks { args, schema: schema.as_ref(), loader: &loader };
    let (fixing, fixed) = if args.fix {
        fix(&mut targets, &checks, console)
    } else {
        (Status::SUCCESS, FixCounts::default())
    };
    let jobs: Vec<_> = targets.iter().flat_map(Target::jobs).collect();

    let current_dir = super::current_dir();
    let progress = Progress::new(jobs.len(), start, !args.quiet);
    let present = |report| super::with_flags(args.levels.apply(report)).relative_to(&current_dir);
    let check = |job: &Job<'_>| {
        let outcome = checks.run(job);
        progress.step();
        outcome.map(present).map_err(present)
    };
    // Threads are not worth starting for one file, and may be refused.
    let pool = (jobs.len() > 1).then(|| rayon::ThreadPoolBuilder::new().build().ok()).flatten();
    let mut printer = Printer::start(args, fixed, console);
    printer.schemas(schema.iter().flat_map(CustomSchema::warnings).map(present));
    for batch in
        jobs.chunks(BATCH * pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads))
    {
        let outcomes: Vec<_> = match &pool {
            Some(pool) => pool.install(|| batch.par_iter().with_max_len(1).map(check).collect()),
            None => batch.iter().map(check).collect(),
        };
        progress.suspend(|| printer.files(&outcomes));
    }
    drop(progress);
    printer.schemas(loader.warnings().into_iter().map(present));
    printer.finish().max(fixing)
}

/// Applies the fixes. A fixed configuration or manifest may lead to more files.
fn fix(
    targets: &mut [Target<'_>],
    checks: &Checks<'_>,
    console: &mut Console,
) -> (Status, FixCounts) {
    let check = |input: &Input| checks.args.levels.apply(checks.of_input(input.clone()));
    let (args, seen, counts) = (checks.args, HashSet::new(), FixCounts::default());
    let mut fixer = Fixer { console, check: &check, args, counts, seen, status: Status::SUCCESS };
    for target in targets {
        match target {
            Target::File(path) => _ = fixer.file(path),
            Target::Project(Ok(project)) => {
                while project.files().iter().filter(|file| fixer.file(file.path())).count() > 0 {
                    let Ok(again) = Project::discover_for(project.root(), project.dialect()) else {
                        break;
                    };
                    *project = again;
                }
            }
            Target::Project(Err(_)) => {}
        }
    }
    (fixer.status, fixer.counts)
}

/// Returns what the arguments stand for. Prints an error and returns `None` if they are invalid.
fn targets<'a>(args: &'a Validate, console: &mut Console) -> Option<Vec<Target<'a>>> {
    let current_dir = args.paths.is_empty().then_some(Path::new("."));
    let mut targets = Vec::new();
    for path in args.paths.iter().map(PathBuf::as_path).chain(current_dir) {
        if args.fix && super::is_stdin(path) {
            console.error("`--fix` changes files, and cannot change standard input");
            return None;
        } else if super::is_stdin(path) || !path.is_dir() {
            targets.push(Target::File(path));
        } else if args.kind.is_some() || args.schema.is_some() {
            console.error(format_args!(
                "`--kind` and `--schema` are for files, and `{}` is a folder",
                path.to_string_lossy().escape_debug()
            ));
            return None;
        } else {
            let project = match args.dialect {
                Some(dialect) => Project::discover_for(path, dialect),
                None => Project::discover(path),
            };
            let root = project.as_ref().ok().map(Project::root);
            if !targets.iter().any(
                |target| matches!(target, Target::Project(Ok(known)) if Some(known.root()) == root),
            ) {
                targets.push(Target::Project(project));
            }
        }
    }
    Some(targets)
}

impl Target<'_> {
    fn jobs(&self) -> Vec<Job<'_>> {
        match self {
            Self::File(path) => vec![Job::Argument(path)],
            Self::Project(Ok(project)) => project.files().iter().map(Job::InProject).collect(),
            Self::Project(Err(report)) => vec![Job::Failed(report)],
        }
    }
}

/// What files are checked against.
struct Checks<'a> {
    args: &'a Validate,
    schema: Option<&'a CustomSchema>,
    loader: &'a SchemaLoader,
}

impl Checks<'_> {
    /// Checks one target. An error means that an argument cannot be read.
    fn run(&self, job: &Job<'_>) -> Result<Report, Report> {
        let format = self.args.input_format;
        match (job, self.schema) {
            (Job::Argument(path), Some(schema)) if super::is_stdin(path) => {
                schema.validate_stream(super::STDIN, std::io::stdin().lock(), format)
            }
            (Job::Argument(path), Some(schema)) => schema.validate_file(path, format),
            (Job::Argument(path), None) => Ok(self.of_input(super::read(path)?)),
            (Job::InProject(file), _) => Ok(file.validate()),
            (Job::Failed(report), _) => Err((*report).clone()),
        }
    }

    fn of_input(&self, mut input: Input) -> Report {
        let Validate { kind, dialect, input_format, .. } = *self.args;
        if let Some(dialect) = dialect {
            input = input.with_dialect(dialect);
        }
        match (self.schema, input_format.or_else(|| Format::of_path(input.path()))) {
            (Some(schema), Some(format)) => schema.validate_as(&input, format),
            (Some(schema), None) => schema.validate(&input),
            (None, _) if kind.is_some() => input.validate(kind),
            (None, format) => input.validate_with(self.loader, format),
        }
    }
}

struct Fixer<'a> {
    pub console: &'a mut Console,
    pub check: &'a dyn Fn(&Input) -> Report,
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
        let (fixed, applied) = if self.args.unsafe_fixes {
            input.fix_with_unsafe(self.check)
        } else {
            input.fix(self.check)
        };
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
            let help = found.help().unwrap_or_default();
            let change = help.strip_prefix("did you mean ").map_or_else(
                || help.to_owned(),
                |word| format!("now {}", word.trim_end_matches('?')),
            );
            self.console.eprint(format_args!(
                "{GREEN}fixed[{code}]{GREEN:#}: {name}:{line}: {message}; {change}\n"
            ));
        }
        true
    }
}
