//! `validate --fix`, before the files are checked.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use spec::{Input, Report};

use crate::args::Validate;
use crate::console::{Console, GREEN, Status};
use crate::format::FixCounts;

pub(super) struct Fixer<'a> {
    pub console: &'a mut Console,
    pub check: &'a dyn Fn(&Input) -> Report,
    pub args: &'a Validate,
    pub counts: FixCounts,
    pub seen: HashSet<PathBuf>,
    pub status: Status,
}

impl Fixer<'_> {
    /// Returns whether the file has changed. One that cannot be read is left to the check.
    pub(super) fn file(&mut self, path: &Path) -> bool {
        if !self.seen.insert(path.to_owned()) {
            return false;
        }
        let Ok(input) = Input::open(path) else { return false };
        let (fixed, mended) = if self.args.unsafe_fixes {
            input.fix_with_unsafe(self.check)
        } else {
            input.fix(self.check)
        };
        if mended.is_empty() {
            return false;
        }
        if let Err(report) = fixed.save() {
            self.console
                .complain(format_args!("{}\n", report.relative_to(&super::here()).colored()));
            self.status = Status::USAGE;
            return false;
        }
        self.counts.add(&mended);
        // On standard error, so that standard output stays a report of what is left.
        let name = super::shown_path(path);
        for found in mended.iter().filter(|_| !self.args.quiet) {
            let (line, code, message) = (found.line().unwrap_or(1), found.code(), found.message());
            let help = found.help().unwrap_or_default();
            let change = help.strip_prefix("did you mean ").map_or_else(
                || help.to_owned(),
                |word| format!("now {}", word.trim_end_matches('?')),
            );
            self.console.complain(format_args!(
                "{GREEN}fixed[{code}]{GREEN:#}: {name}:{line}: {message}; {change}\n"
            ));
        }
        true
    }
}
