//! [`Change`]: one difference between two snapshots, as plain data.

use serde::Serialize;
use serde_json::Value;

use super::cost::Cost;
use super::differences::{Difference, Subject};
use super::pair::Pair;
use super::side::Side;
use super::summaries;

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
    /// The table's name, which a change to the snapshot itself or to an enum lacks.
    ///
    /// This and the other names are those of the new snapshot, unless the object is dropped.
    pub table: Option<String>,
    /// The name of the column, or of the bound's column.
    pub column: Option<String>,
    /// The name of the constraint or of the bound.
    pub constraint: Option<String>,
    /// The name of the index.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<String>,
    /// The name of the enum, or of the value's enum.
    #[serde(rename = "enum", skip_serializing_if = "Option::is_none")]
    pub enum_name: Option<String>,
    /// The name of the enum's value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The old name, type, default, flag, definition or description. It is null if there was none.
    pub before: Value,
    /// The same in the new snapshot.
    pub after: Value,
    /// What can go wrong if the change is made to a table with rows.
    pub hazards: Vec<Hazard>,
    /// What the change does to its table while that is in use. A change to a new table, to an enum or
    /// to the snapshot has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Cost>,
}

/// What a [`Change`] changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ChangeKind {
    /// The object is new. So are the members of a new table or enum, each with a change.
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
    /// The bound has another value, the enum another order of values, or the constraint or the index
    /// another definition.
    Definition,
    /// The object has another description.
    Description,
    /// The constraint, bound or index is the same, but is checked again, as after a new type of one of its
    /// columns. It is listed if that has a hazard or a cost of its own. So is a column whose enum is
    /// created anew.
    Revalidated,
    /// The column has another `identity`, which may be none.
    Identity,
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
    /// An index.
    Index,
    /// An enum.
    Enum,
    /// A value of an enum.
    Value,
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
            Self::Identity => "identity",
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
            Self::Index => "index",
            Self::Enum => "enum",
            Self::Value => "value",
        }
    }
}

impl Change {
    /// Returns the changes from `old` to `new`, which have `differences`.
    pub(super) fn list(
        old: &Side<'_>,
        new: &Side<'_>,
        differences: &[Difference<'_>],
    ) -> Vec<Self> {
        let descriptions = old.description.zip(new.description).filter(|(old, new)| old != new);
        let own = descriptions.map(|(before, after)| Self::of_snapshot_description(before, after));
        own.into_iter().chain(differences.iter().filter_map(Self::of)).collect()
    }

    /// Returns the name of the object itself, which the snapshot lacks.
    #[doc(hidden)]
    pub fn name(&self) -> Option<&str> {
        let names = [
            &self.constraint,
            &self.column,
            &self.index,
            &self.value,
            &self.table,
            &self.enum_name,
        ];
        names.into_iter().find_map(Option::as_deref)
    }

    /// Returns the kind and the name of the table or the enum that the object is, or is a member of.
    #[doc(hidden)]
    pub fn owner(&self) -> Option<(ObjectKind, &str)> {
        let table = self.table.as_deref().map(|name| (ObjectKind::Table, name));
        table.or(self.enum_name.as_deref().map(|name| (ObjectKind::Enum, name)))
    }

    fn new(kind: ChangeKind, object: ObjectKind, values: Pair<Value>) -> Self {
        let (before, after) = match values {
            Pair::Added(after) => (Value::Null, after),
            Pair::Dropped(before) => (before, Value::Null),
            Pair::Both(before, after) => (before, after),
        };
        let [table, column, constraint, index, enum_name, value] = [const { None }; 6];
        let hazards = Vec::new();
        Self {
            kind,
            object,
            table,
            column,
            constraint,
            index,
            enum_name,
            value,
            before,
            after,
            hazards,
            cost: None,
        }
    }

    /// Returns `None` for an object that only has to be recreated, with no hazard and no cost of its own.
    fn of(difference: &Difference<'_>) -> Option<Self> {
        let Difference { subject, kind, ref hazards, cost, .. } = *difference;
        if kind == ChangeKind::Revalidated && hazards.is_empty() && cost.is_none() {
            return None;
        }
        let name_of = |subject: Subject<'_>| Some(subject.object().latest().name().to_owned());
        let (name, owner) = (name_of(subject), name_of(subject.owner()));
        let new = |object| Self::new(kind, object, summaries::of(subject, kind));
        let mut change = match subject {
            Subject::Enum(_) => Self { enum_name: owner, ..new(ObjectKind::Enum) },
            Subject::EnumValue(..) => {
                Self { enum_name: owner, value: name, ..new(ObjectKind::Value) }
            }
            Subject::Table(_) => Self { table: owner, ..new(ObjectKind::Table) },
            Subject::Column(..) => Self { table: owner, column: name, ..new(ObjectKind::Column) },
            Subject::Bound(.., bound) => {
                let constraint = Some(bound.latest().name.to_owned());
                Self { table: owner, column: name, constraint, ..new(ObjectKind::Bound) }
            }
            Subject::Constraint(..) => {
                Self { table: owner, constraint: name, ..new(ObjectKind::Constraint) }
            }
            Subject::Index(..) => Self { table: owner, index: name, ..new(ObjectKind::Index) },
        };
        change.cost = cost;
        change.hazards.extend(
            hazards
                .iter()
                .map(|found| Hazard { code: found.code.name(), message: found.message.clone() }),
        );
        Some(change)
    }

    fn of_snapshot_description(before: &str, after: &str) -> Self {
        let texts =
            Pair::Both(before, after).map(|text| Some(text).filter(|own| !own.is_empty()).into());
        Self::new(ChangeKind::Description, ObjectKind::Snapshot, texts)
    }
}
