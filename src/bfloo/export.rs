//! Exports a valid snapshot as SQL or as a diagram.

mod diagram;
mod quoting;
mod sql;

use super::validation::Validation;
use crate::Report;

const NO_TABLES: &str = "the file holds no snapshot of PostgreSQL tables";

/// Returns the statements that create the tables of a validated file, or else its report.
pub(super) fn sql(validation: Validation<'_>) -> Result<String, Report> {
    validation.with_snapshot(NO_TABLES, |snapshot| {
        Some(sql::create_all(snapshot.description, &snapshot.tables()?))
    })
}

/// Returns the diagram of a validated file, or else its report.
pub(super) fn diagram(validation: Validation<'_>) -> Result<String, Report> {
    validation.with_snapshot(NO_TABLES, |snapshot| Some(diagram::draw(&snapshot.tables()?)))
}
