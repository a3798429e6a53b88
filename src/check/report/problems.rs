//! What is wrong with a schema, as reports.

use spec_build::{Error, Problem, Remedy};

use super::diagnostic::Diagnostic;
use super::locate::Place;
use super::whole::Report;
use crate::check::finding::Finding;
use crate::code::{self, Code};

impl Report {
    /// A report for each file that `problems`, which are sorted, are in.
    pub(crate) fn of_problems(code: &'static Code, problems: &[Problem]) -> Vec<Self> {
        let of_file = |problems: &[Problem]| {
            let report =
                Self::of(problems.iter().map(|problem| diagnostic(code, problem)).collect());
            match problems[0].file() {
                Some(file) => report.with_path(file),
                None => report,
            }
        };
        problems.chunk_by(|a, b| a.file() == b.file()).map(of_file).collect()
    }

    /// The report of the first file that keeps a schema from being used.
    pub(crate) fn of_error(error: &Error) -> Self {
        Self::of_problems(&code::INVALID_SCHEMA, error.problems()).swap_remove(0)
    }
}

fn diagnostic(code: &'static Code, problem: &Problem) -> Diagnostic {
    let place = |_| Place {
        pointer: problem.pointer().to_owned(),
        position: problem.position(),
        end: problem.position().unwrap_or_default(),
        excerpt: None,
    };
    Diagnostic::new(Finding::unplaced(code, problem.message()).with_remedy(problem), place)
}

impl Finding {
    /// Gives it the help that `problem` calls for.
    pub(crate) fn with_remedy(self, problem: &Problem) -> Self {
        if problem.remedy() != Some(Remedy::Map) {
            return self;
        }
        self.help("save the schema in a folder, and map the start of its URL to that")
            .setting("map", "URL_PREFIX=DIR")
    }
}
