//! The `before` and `after` of a [`Change`](super::Change).

use serde_json::Value;
use spec_document::json_string;

use super::change::ChangeKind;
use super::differences::Subject;
use super::pair::Pair;
use crate::engine::index_method::IndexMethod;
use crate::engine::literal::DefaultValue;
use crate::engine::model::{
    Bound, Column, Condition, Constraint, EnumType, Generation, Index, IndexColumn,
    ReferentialAction,
};
use crate::engine::number;

/// Returns the property of `subject` that a difference of `kind` is about, in both snapshots.
pub(super) fn of(subject: Subject<'_>, kind: ChangeKind) -> Pair<Value> {
    match (subject, kind) {
        (Subject::Bound(.., bound), ChangeKind::Renamed) => bound.map(|bound| bound.name.into()),
        (_, ChangeKind::Renamed) => subject.object().map(|object| object.name().into()),
        (_, ChangeKind::Description) => subject.object().map(|object| object.comment().into()),
        (Subject::Enum(own), ChangeKind::Definition) => own.pair.map(|own| values(own).into()),
        (Subject::Enum(_) | Subject::EnumValue(..) | Subject::Table(_), _) => {
            subject.object().map(|_| Value::Null)
        }
        (Subject::Column(_, pair), ChangeKind::Type) => pair.map(|own| own.ty().to_string().into()),
        (Subject::Column(_, pair), ChangeKind::Default) => pair.map(default),
        (Subject::Column(_, pair), ChangeKind::Nullable) => {
            pair.map(|own| own.is_nullable().into())
        }
        (Subject::Column(_, pair), ChangeKind::Identity) => {
            pair.map(|own| own.generation().map(Generation::as_str).into())
        }
        (Subject::Column(_, pair), _) => pair.map(|own| column(own).into()),
        (Subject::Bound(.., pair), _) => pair.map(|own| bound(own).into()),
        (Subject::Constraint(_, pair), _) => pair.map(|own| constraint(own).into()),
        (Subject::Index(_, pair), _) => pair.map(|own| index(own).into()),
    }
}

/// Returns `value` as a summary shows it. A string has quotes, which tell "5" from 5.
pub(super) fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => json_string(text),
        Value::Array(items) => format!("[{}]", joined(items, shown)),
        other => other.to_string(),
    }
}

fn joined<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn values(own: &EnumType<'_>) -> String {
    format!("({})", joined(&own.values, |value| value.name().to_owned()))
}

/// Returns the default of `column` as a file writes it. No default is null.
fn default(column: &Column<'_>) -> Value {
    column.default.as_ref().map(DefaultValue::to_json).unwrap_or_default()
}

fn column(column: &Column<'_>) -> String {
    let mut parts = vec![column.ty().to_string()];
    parts.extend(column.generation().map(|own| format!("identity {}", own.as_str())));
    parts.extend(column.not_null.map(|_| "not null".to_owned()));
    parts.extend(column.non_null_default().map(|own| format!("default {}", shown(&own.to_json()))));
    parts.join(", ")
}

fn bound(bound: &Bound<'_>) -> String {
    format!("{} {}", bound.key(), number::to_text(&bound.limit.value))
}

fn constraint(constraint: &Constraint<'_>) -> String {
    let own = format!("{} ({})", constraint.kind.as_str(), constraint.columns.join(", "));
    let Some(reference) = &constraint.target else { return own };
    let [on_delete, on_update] = reference.actions.map(ReferentialAction::as_str);
    let deferrable = reference.deferrable.map(|time| format!(", deferrable {}", time.as_str()));
    format!(
        "{own} to {} ({}), on_delete {on_delete}, on_update {on_update}{}",
        reference.table,
        reference.columns.join(", "),
        deferrable.unwrap_or_default()
    )
}

fn index(index: &Index<'_>) -> String {
    let mut words = Vec::from_iter(index.is_unique.then(|| "unique".to_owned()));
    words
        .extend((index.method != IndexMethod::default()).then(|| index.method.as_str().to_owned()));
    words.push(format!("({})", joined(&index.columns, index_column)));
    for (position, own) in index.conditions.iter().enumerate() {
        words.push(format!("{} {}", if position == 0 { "where" } else { "and" }, condition(own)));
    }
    words.join(" ")
}

fn index_column(column: &IndexColumn<'_>) -> String {
    let mut words = vec![column.name.to_owned()];
    words.extend(column.operator_class.map(str::to_owned));
    words.extend(column.sort_options().map(str::to_owned));
    words.join(" ")
}

fn condition(condition: &Condition<'_>) -> String {
    let value = condition.value.as_ref().map(|own| format!(" {}", shown(&own.to_json())));
    format!("{} {}{}", condition.column, condition.test.as_str(), value.unwrap_or_default())
}
