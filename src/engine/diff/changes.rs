//! [`Changes`]: all that differs between two snapshots.

use std::{fmt, slice};

use serde_json::Value;

use super::change::{Change, ChangeKind, ObjectKind};
use super::planner::Plan;
use super::script::Script;
use super::summaries;
use crate::SqlOptions;
use crate::check::{Finding, Report, printable};
use crate::code::{self, Code, Severity};

/// All that differs between two snapshots, with the hazards, the costs and the SQL of a migration.
///
/// It displays as a list that is grouped by enum and by table.
///
/// ```
/// let schema = spec::postgresql::v15_0::stored();
/// let text = "tables: [{id: 1, name: books, columns: [{id: 1, name: title, type: text}]}]";
/// let (old, new) = (schema.parse(text)?, schema.parse(text.replace("title", "caption"))?);
///
/// let changes = new.diff(&old);
/// assert_eq!(changes.to_string(), "~ table books\n    ~ column caption: renamed from title\n");
/// for change in &changes {
///     assert_eq!((change.kind, &change.before), (spec::ChangeKind::Renamed, &"title".into()));
/// }
/// assert!(changes.sql()?.contains(r#"ALTER TABLE "books" RENAME COLUMN "title" TO "caption";"#));
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Changes {
    list: Vec<Change>,
    report: Report,
    /// The `blocks-writes` findings, which join the report if they are denied.
    blocking: Option<Report>,
    script: Script,
    /// The error that keeps valid snapshots from having SQL.
    obstacle: Option<Report>,
    options: SqlOptions,
}

impl Changes {
    /// Returns changes without a migration.
    pub(crate) fn new(list: Vec<Change>, report: Report) -> Self {
        let (script, options) = Default::default();
        Self { list, report, blocking: None, script, obstacle: None, options }
    }

    /// Returns the changes of `plan`, with the reports that `report_of` makes of its findings.
    pub(crate) fn of(plan: Plan, report_of: impl Fn(Vec<Finding>) -> Report) -> Self {
        let Plan { changes, findings, blocking, script, obstacle } = plan;
        Self {
            blocking: (!blocking.is_empty()).then(|| report_of(blocking)),
            script,
            obstacle: obstacle.map(|finding| report_of(vec![finding])),
            ..Self::new(changes, report_of(findings))
        }
    }

    pub(crate) fn with_options(self, options: SqlOptions) -> Self {
        Self { options, ..self }
    }

    pub(crate) fn with_path(self, path: &std::path::Path) -> Self {
        let [blocking, obstacle] =
            [self.blocking, self.obstacle].map(|own| own.map(|report| report.with_path(path)));
        Self { report: self.report.with_path(path), blocking, obstacle, ..self }
    }

    /// Returns the changes of the enums and then of the tables, in the order of the new snapshot. What
    /// is dropped comes last in its list.
    pub fn iter(&self) -> slice::Iter<'_, Change> {
        self.list.iter()
    }

    /// Returns whether nothing differs.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Returns a diagnostic for each hazard, at its line in the new snapshot, and a warning for
    /// each gap in the history between the snapshots. A hazard whose change a later step undoes is
    /// only here, and in no [`Change`].
    ///
    /// If one of the two snapshots is invalid, this is its report instead.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Accepts the hazards with `code`, unless they are errors. They remain comments in the SQL.
    pub fn allow(mut self, code: &Code) -> Self {
        if code.severity() == Severity::Warning {
            for change in &mut self.list {
                change.hazards.retain(|hazard| hazard.code != code.name());
            }
        }
        self.blocking.take_if(|_| *code == code::BLOCKS_WRITES);
        Self { report: self.report.allow(code), ..self }
    }

    /// Makes errors of the hazards with `code`. For `blocks-writes`, it adds an error to the report for
    /// each change that [does so](crate::Cost::blocks_writes).
    pub fn deny(mut self, code: &Code) -> Self {
        if let Some(blocking) = self.blocking.take_if(|_| *code == code::BLOCKS_WRITES) {
            self.report.merge(blocking);
        }
        Self { report: self.report.deny(code), ..self }
    }

    /// Returns the statements that turn the old snapshot's tables into the new one's in PostgreSQL.
    /// They are meant to run in one transaction, unless they are [online](crate::DiffOptions::online).
    /// Files of a project get its
    /// [options](crate::ProjectSchema::sql_options).
    ///
    /// # Errors
    ///
    /// Returns the report if it has an error, or a `data-loss` or a `changed-id` that has not been
    /// [allowed](Changes::allow). Fails with `unknown-enum` for a bare list of tables that uses an enum.
    pub fn sql(&self) -> Result<String, Report> {
        self.sql_with(&self.options)
    }

    /// Works like [`Changes::sql`], with other options.
    ///
    /// # Errors
    ///
    /// Fails as [`Changes::sql`] does.
    pub fn sql_with(&self, options: &SqlOptions) -> Result<String, Report> {
        self.obstacle.clone().map_or(Ok(()), Err)?;
        self.report.clone().deny(&code::DATA_LOSS).deny(&code::CHANGED_ID).into_result()?;
        Ok(self.script.text(options))
    }

    /// Returns the `blocks-writes` findings, if there are any and they are neither allowed nor denied.
    #[doc(hidden)]
    pub fn blocking(&self) -> Option<&Report> {
        self.blocking.as_ref()
    }

    /// Returns the notes at the top of the SQL, which the command repeats on standard error.
    #[doc(hidden)]
    pub fn notes(&self) -> &[String] {
        &self.script.notes
    }

    /// Returns the display, with what `style` makes of the sign of each line, for the command's
    /// colours. The heading of a table or an enum whose members have changed counts as a new definition.
    #[doc(hidden)]
    pub fn display_with(&self, style: impl Fn(ChangeKind, char) -> String) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let styled = |kind| style(kind, sign(kind));
            let mut previous: Option<&Change> = None;
            for change in self {
                let owner = change.owner().filter(|&(kind, _)| kind != change.object);
                if let Some((kind, name)) = owner
                    && previous.is_none_or(|previous| previous.owner() != owner)
                {
                    let (sign, name) = (styled(ChangeKind::Definition), printable(name.to_owned()));
                    writeln!(f, "{sign} {} {name}", kind.as_str())?;
                }
                let indent = if owner.is_some() { "    " } else { "" };
                writeln!(f, "{indent}{} {}", styled(change.kind), printable(line(change)))?;
                previous = Some(change);
            }
            Ok(())
        })
    }
}

impl<'a> IntoIterator for &'a Changes {
    type Item = &'a Change;
    type IntoIter = slice::Iter<'a, Change>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_with(|_, sign| sign.to_string()).fmt(f)
    }
}

fn sign(kind: ChangeKind) -> char {
    match kind {
        ChangeKind::Added => '+',
        ChangeKind::Dropped => '-',
        _ => '~',
    }
}

/// Returns the line of `change`, without its sign.
fn line(change: &Change) -> String {
    let Change { kind, object, column, before, after, hazards, cost, .. } = change;
    let mut words = vec![object.as_str().to_owned()];
    words.extend(change.name().map(str::to_owned));
    if let Some(column) = column.as_ref().filter(|_| *object == ObjectKind::Bound) {
        words.push(format!("of {column}"));
    }
    let [old, new] = [before, after].map(|value| value.as_str().unwrap_or_default());
    let detail = match kind {
        ChangeKind::Added => new.to_owned(),
        ChangeKind::Dropped => old.to_owned(),
        ChangeKind::Renamed => format!("renamed from {old}"),
        ChangeKind::Type | ChangeKind::Definition => format!("{old} -> {new}"),
        ChangeKind::Default => format!("default {} -> {}", literal(before), literal(after)),
        ChangeKind::Identity => {
            let [old, new] = [before, after].map(|value| value.as_str().unwrap_or("none"));
            format!("identity {old} -> {new}")
        }
        ChangeKind::Nullable if *after == true => "now nullable".to_owned(),
        ChangeKind::Nullable => "now not null".to_owned(),
        ChangeKind::Description if after.is_null() => "description removed".to_owned(),
        ChangeKind::Description => format!("described as {}", literal(after)),
        ChangeKind::Revalidated if *object == ObjectKind::Column => {
            "converted, since its enum is created anew".to_owned()
        }
        ChangeKind::Revalidated => "checked again".to_owned(),
    };
    let mut line = words.join(" ");
    if !detail.is_empty() {
        line = format!("{line}: {detail}");
    }
    if !hazards.is_empty() {
        let codes: Vec<_> = hazards.iter().map(|hazard| hazard.code).collect();
        line = format!("{line}  [{}]", codes.join(", "));
    }
    if let Some(cost) = cost.filter(|own| own.is_slow()) {
        line = format!("{line}  ({cost})");
    }
    line
}

fn literal(value: &Value) -> String {
    if value.is_null() { "none".to_owned() } else { summaries::shown(value) }
}
