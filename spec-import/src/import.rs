//! [`Import`]: a working file that has been made of a dump, and what it lacks.

use spec::Report;
use spec_document::words::{count, list};

use crate::catalog::Catalog;
use crate::convert::Conversion;
use crate::script::{Script, Skipped};
use crate::snapshot::Table;

/// A working file that has been made of a dump, and what it lacks.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import {
    yaml: String,
    report: Report,
    notes: Vec<String>,
    summary: String,
}

impl Import {
    pub(crate) fn new(
        yaml: String,
        report: Report,
        conversion: &Conversion<'_>,
        catalog: &Catalog,
        script: &Script,
    ) -> Self {
        let reworded = conversion.rewordings.iter();
        let mut notes: Vec<_> =
            reworded.map(|own| own.replace(char::is_control, "\u{fffd}")).collect();
        let Skipped { rows, owners, privileges } = script.skipped;
        let skipped = [
            (rows, "rows"),
            (owners, "owners"),
            (privileges, "privileges"),
            (!catalog.not_null_names.is_empty(), "names of `NOT NULL` constraints"),
        ];
        let skipped = list(skipped.iter().filter(|own| own.0).map(|own| own.1.to_owned()), "and");
        notes.extend((!skipped.is_empty()).then(|| format!("{skipped} are no part of a snapshot")));
        Self { yaml, report, notes, summary: summary(conversion) }
    }

    /// Returns the formatted file, which is valid.
    pub fn yaml(&self) -> &str {
        &self.yaml
    }

    /// Returns a `not-imported` warning for each thing that the file lacks, at its place in the dump.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Returns a line for each thing that the file says in other words than the dump, and one for all
    /// that describes no schema, such as rows.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Returns one line that counts what the file has, and what it lacks.
    pub fn summary(&self) -> &str {
        &self.summary
    }
}

fn summary(conversion: &Conversion<'_>) -> String {
    let tables = &conversion.snapshot.tables;
    let total = |of: fn(&Table<'_>) -> usize| tables.iter().map(of).sum();
    let counts = [
        (total(|own| own.columns.len()), "column"),
        (total(|own| own.constraints.len()), "constraint"),
        (
            total(|own| own.columns.iter().map(|column| column.constraints.bounds.len()).sum()),
            "bound",
        ),
        (total(|own| own.indexes.len()), "index"),
        (conversion.snapshot.enums.len(), "enum"),
    ];
    let others = counts
        .into_iter()
        .filter(|&(number, _)| number > 0)
        .map(|(number, noun)| count(number, noun));
    let imported = list([count(tables.len(), "table")].into_iter().chain(others), "and");
    match conversion.omissions.len() {
        0 => format!("imported {imported}"),
        omitted => format!("imported {imported}; left out {}", count(omitted, "thing")),
    }
}
