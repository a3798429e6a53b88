//! [`ProjectReport`]: the reports of all files of a project.

use std::fmt;

use crate::Report;

/// The reports of all files of a [`Project`](crate::Project). It displays like a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ProjectReport {
    pub(super) files: Vec<Report>,
}

impl ProjectReport {
    /// Returns whether no file has an error.
    pub fn is_valid(&self) -> bool {
        self.files.iter().all(Report::is_valid)
    }

    /// Returns a report for each of [`Project::files`](crate::Project::files).
    pub fn files(&self) -> &[Report] {
        &self.files
    }
}

impl fmt::Display for ProjectReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports = self.files.iter().filter(|report| !report.diagnostics().is_empty());
        reports.enumerate().try_for_each(|(index, report)| {
            write!(f, "{}{report}", if index == 0 { "" } else { "\n" })
        })
    }
}

impl std::error::Error for ProjectReport {}
