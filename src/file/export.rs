//! Exports a valid snapshot as SQL or as a diagram.

use spec_document::Speller;
use spec_document::words::{did_you_mean, quote};

use super::validation::{NO_TABLES, Validation};
use crate::check::Finding;
use crate::engine::tables::Table;
use crate::engine::{diagram, sql};
use crate::{Report, SqlOptions, code};

/// Returns the statements that create the tables of a validated file, or else its report.
pub(crate) fn sql(validation: Validation<'_>, options: &SqlOptions) -> Result<String, Report> {
    validation.with_snapshot(NO_TABLES, |snapshot| {
        Some(sql::create_all(snapshot.description, &snapshot.tables()?, options))
    })
}

/// Returns the diagram of a validated file, or else its report. Unless `focus` is empty, the diagram
/// has only the tables of those names and their neighbours.
pub(crate) fn diagram(mut validation: Validation<'_>, focus: &[&str]) -> Result<String, Report> {
    if !focus.is_empty() {
        let tables = validation.snapshot().and_then(|snapshot| snapshot.tables());
        let unknown = tables.map(|tables| unknown_tables(&tables, focus)).unwrap_or_default();
        validation.add(unknown);
    }
    validation.with_snapshot(NO_TABLES, |snapshot| Some(diagram::draw(&snapshot.tables()?, focus)))
}

fn unknown_tables(tables: &[Table<'_>], names: &[&str]) -> Vec<Finding> {
    let (known, speller) = (|| tables.iter().map(Table::name), Speller::default());
    let finding = |name: &&str| {
        Finding::unplaced(
            &code::UNKNOWN_TABLE,
            format!("there is no table {} to draw", quote(name)),
        )
        .maybe_help(speller.nearest(name, known()).map(did_you_mean))
    };
    names.iter().filter(|&&name| known().all(|known| known != name)).map(finding).collect()
}
