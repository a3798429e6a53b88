//! [`Change`]: one difference between two snapshots, as plain data.

use serde::Serialize;
use serde_json::Value;
use spec_document::json_string;

use super::differences::{Difference, Subject};
use super::pairing::Pair;
use super::side::Side;
use crate::engine::model::{Bound, Column, Constraint, DefaultValue, ReferentialAction};

/// One difference between two snapshots. An object that differs in several ways has one for each.
///
/// It serializes as an entry of `changes` in the output of `bfloo-spec diff --format json`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// What has changed about the object.
    pub kind: ChangeKind,
    /// What the object is.
    pub object: ObjectKind,
    /// The table's name, which only a change to the snapshot itself lacks.
    ///
    /// This and the other names are those of the new snapshot, unless the object is dropped.
    pub table: Option<String>,
    /// The name of the column, or of the bound's column.
    pub column: Option<String>,
    /// The name of the constraint or of the bound.
    pub constraint: Option<String>,
    /// The old name, type, default, flag, definition or description. It is null if there was none.
    pub before: Value,
    /// The same in the new snapshot.
    pub after: Value,
    /// What can go wrong if the change is made to a table with rows.
    pub hazards: Vec<Hazard>,
}

/// What a [`Change`] changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ChangeKind {
    /// The object is new. So are the columns and constraints of a new table, each with a change.
    Added,
    /// The object is gone, with all that it held.
    Dropped,
    /// The object has another name.
    Renamed,
    /// The column has another type.
    Type,
    /// The column has another default.
    Default,
    /// The column takes null and did not, or the other way round.
    Nullable,
    /// The bound has another value, or the constraint another type, columns, target or action.
    Definition,
    /// The object has another description.
    Description,
    /// The constraint is the same, but a new type of one of its columns may make rows break it.
    Revalidated,
}

/// What a [`Change`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ObjectKind {
    /// The snapshot itself, which has a description.
    Snapshot,
    /// A table.
    Table,
    /// A column.
    Column,
    /// A column's `min_length`, `max_length`, `min_value` or `max_value`.
    Bound,
    /// A primary key, a unique constraint or a foreign key.
    Constraint,
}

/// A risk of a [`Change`]. [`Changes::report`](crate::Changes::report) has its line and its help.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hazard {
    /// The name of its [`Code`](crate::Code), such as `data-loss`.
    pub code: &'static str,
    /// What can go wrong, in one line. The wording may change in any release.
    pub message: String,
}

impl ChangeKind {
    /// Returns the kind's name in lower case, such as `renamed`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Dropped => "dropped",
            Self::Renamed => "renamed",
            Self::Type => "type",
            Self::Default => "default",
            Self::Nullable => "nullable",
            Self::Definition => "definition",
            Self::Description => "description",
            Self::Revalidated => "revalidated",
        }
    }
}

impl ObjectKind {
    /// Returns the kind's name in lower case, such as `column`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Snapshot => "snapshot",
            Self::Table => "table",
            Self::Column => "column",
            Self::Bound => "bound",
            Self::Constraint => "constraint",
        }
    }
}

impl Change {
    /// Returns the changes from `old` to `new`, whose tables have `differences`.
    pub(super) fn list(
        old: &Side<'_>,
        new: &Side<'_>,
        differences: &[Difference<'_>],
    ) -> Vec<Self> {
        let descriptions = old.description.zip(new.description).filter(|(old, new)| old != new);
        let own = descriptions.map(|(before, after)| Self::of_snapshot_description(before, after));
        own.into_iter().chain(differences.iter().filter_map(Self::of)).collect()
    }

    /// Returns `None` for a constraint that only has to be recreated, which is no news to a user.
    fn of(difference: &Difference<'_>) -> Option<Self> {
        if difference.kind == ChangeKind::Revalidated && difference.hazards.is_empty() {
            return None;
        }
        let (object, column, constraint) = match difference.subject {
            Subject::Table => (ObjectKind::Table, None, None),
            Subject::Column(column) => (ObjectKind::Column, Some(column.latest().name()), None),
            Subject::Bound(column, bound) => {
                (ObjectKind::Bound, Some(column.latest().name()), Some(bound.latest().name))
            }
            Subject::Constraint { pair, .. } => {
                (ObjectKind::Constraint, None, Some(pair.latest().name()))
            }
        };
        let (before, after) = match values(difference) {
            Pair::Added(after) => (Value::Null, after),
            Pair::Dropped(before) => (before, Value::Null),
            Pair::Both(before, after) => (before, after),
        };
        let hazards = difference.hazards.iter();
        Some(Self {
            kind: difference.kind,
            object,
            table: Some(difference.table.pair.latest().name().to_owned()),
            column: column.map(str::to_owned),
            constraint: constraint.map(str::to_owned),
            before,
            after,
            hazards: hazards
                .map(|found| Hazard { code: found.code.name(), message: found.message.clone() })
                .collect(),
        })
    }

    fn of_snapshot_description(before: &str, after: &str) -> Self {
        let [before, after] =
            [before, after].map(|text| Some(text).filter(|text| !text.is_empty()).into());
        Self {
            kind: ChangeKind::Description,
            object: ObjectKind::Snapshot,
            table: None,
            column: None,
            constraint: None,
            before,
            after,
            hazards: Vec::new(),
        }
    }
}

/// Returns the property that `difference` is about, in both snapshots.
fn values(difference: &Difference<'_>) -> Pair<Value> {
    match (difference.subject, difference.kind) {
        (Subject::Bound(_, bound), ChangeKind::Renamed) => bound.map(|bound| bound.name.into()),
        (_, ChangeKind::Renamed) => difference.object().map(|object| object.name().into()),
        (_, ChangeKind::Description) => difference.object().map(|object| object.comment().into()),
        (Subject::Table, _) => difference.table.pair.map(|_| Value::Null),
        (Subject::Column(pair), ChangeKind::Type) => pair.map(|column| column.ty().name().into()),
        (Subject::Column(pair), ChangeKind::Default) => pair.map(default_value),
        (Subject::Column(pair), ChangeKind::Nullable) => {
            pair.map(|column| column.is_nullable().into())
        }
        (Subject::Column(pair), _) => pair.map(|column| column_definition(column).into()),
        (Subject::Bound(_, pair), _) => pair.map(|bound| bound_definition(bound).into()),
        (Subject::Constraint { pair, .. }, _) => {
            pair.map(|constraint| constraint_definition(constraint).into())
        }
    }
}

/// Returns the default of `column` as a file writes it. No default is null.
fn default_value(column: &Column<'_>) -> Value {
    match column.default {
        None | Some(DefaultValue::Null) => Value::Null,
        Some(DefaultValue::Boolean(flag)) => flag.into(),
        Some(DefaultValue::Integer(number)) => number.into(),
        Some(DefaultValue::Text(text) | DefaultValue::Clock(text)) => text.into(),
    }
}

fn column_definition(column: &Column<'_>) -> String {
    let mut parts = vec![column.ty().name().to_owned()];
    parts.extend(column.not_null.map(|_| "not null".to_owned()));
    parts.extend(match default_value(column) {
        Value::Null => None,
        Value::String(text) => Some(format!("default {}", json_string(&text))),
        other => Some(format!("default {other}")),
    });
    parts.join(", ")
}

fn bound_definition(bound: &Bound<'_>) -> String {
    format!("{} {}", bound.key(), bound.limit.value)
}

fn constraint_definition(constraint: &Constraint<'_>) -> String {
    let own = format!("{} ({})", constraint.kind.as_str(), constraint.columns.join(", "));
    let Some(reference) = &constraint.target else { return own };
    let [on_delete, on_update] = reference.actions.map(ReferentialAction::as_str);
    format!(
        "{own} to {} ({}), on_delete {on_delete}, on_update {on_update}",
        reference.table,
        reference.columns.join(", ")
    )
}
