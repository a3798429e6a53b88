//! Rules for the columns of every constraint, and for primary keys and unique constraints.

use spec_document::Location;

use super::indexes::incomparable;
use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::constraint_kind::ConstraintKind;
use crate::engine::model::Name;
use crate::engine::name_index::Lookup;
use crate::engine::partial_model::{ColumnList, PartialConstraint, PartialTable};

pub(super) fn check(table: &PartialTable<'_>, cx: &mut RuleContext) {
    let mut primary_key = None;
    for constraint in &table.constraints {
        let (Some(kind), Some(columns)) = (constraint.kind, &constraint.columns) else {
            continue;
        };
        for &name in &columns.names {
            let ty = known_column(table, name, cx).and_then(|column| column.data_type);
            if let Some(ty) = ty.filter(|ty| constraint.is_key() && !ty.is_comparable()) {
                cx.push(incomparable(name, ty));
            }
        }
        match (kind.value, primary_key) {
            (ConstraintKind::PrimaryKey, Some(first)) => {
                let finding = Finding::new(
                    &code::SECOND_PRIMARY_KEY,
                    kind,
                    format!("{} has two primary keys", table.subject()),
                );
                cx.push(
                    finding
                        .related(first, "the first")
                        .help("make this one `unique`, or list all its columns in the first"),
                );
                continue;
            }
            (ConstraintKind::PrimaryKey, None) => {
                primary_key = Some(kind);
                not_nullable(table, columns, cx);
            }
            _ => {}
        }
        if constraint.is_key() {
            not_redundant(table, constraint, columns, cx);
        }
    }
}

/// Checks that `name` is a column of `table`, and returns that column.
pub(super) fn known_column<'a, C>(
    table: &'a PartialTable<'_, C>,
    name: Name<'_>,
    cx: &mut RuleContext,
) -> Option<&'a C> {
    let found = table.column(name.value);
    if let Lookup::Missing = found {
        let message = format!("{} has no column `{}`", table.subject(), name.value);
        let finding = Finding::new(&code::UNKNOWN_COLUMN, name, message);
        cx.push(match help_for_sql(name.value, |own| table.column(own).one().is_some()) {
            Some(help) => finding.help(help),
            None => finding.guess(name.node, cx.speller.nearest(name.value, table.column_names())),
        });
    }
    found.one()
}

/// Returns the help for SQL in the place of a column's name, such as `id DESC` or `lower(email)`.
fn help_for_sql(text: &str, is_column: impl Fn(&str) -> bool) -> Option<String> {
    let argument = text.strip_suffix(')').and_then(|call| Some(call.rsplit_once('(')?.1));
    if argument.is_some_and(&is_column) {
        return Some("name a column: there are no expressions here".to_owned());
    }
    let (name, order) = text.rsplit_once(' ').filter(|&(name, _)| is_column(name))?;
    let order = Some(order.to_ascii_lowercase()).filter(|own| own == "asc" || own == "desc")?;
    Some(format!("in an index, write `{{name: {name}, order: {order}}}`; a key has no order"))
}

/// Checks that each column of a primary key has `nullable: false`.
fn not_nullable(table: &PartialTable<'_>, list: &ColumnList<'_>, cx: &mut RuleContext) {
    for &name in &list.names {
        let Some(column) = table
            .column(name.value)
            .one()
            .filter(|column| column.is_valid && column.not_null().is_none())
        else {
            continue;
        };
        let (at, help): (Option<Location>, _) = match column.nullable {
            Some(nullable) => (Some(nullable.into()), "write `nullable: false`"),
            None => (
                column.name.map(Location::from),
                "add `nullable: false` to the column's `constraints`",
            ),
        };
        let message = format!("the column `{}` is in the primary key, but is nullable", name.value);
        cx.push(
            Finding::new(&code::NULLABLE_PRIMARY_KEY, at.unwrap_or_default(), message)
                .related(name, "the primary key")
                .help(help),
        );
    }
}

/// Checks that no earlier key has the same columns.
fn not_redundant<'d>(
    table: &PartialTable<'d>,
    key: &PartialConstraint<'d>,
    columns: &ColumnList<'d>,
    cx: &mut RuleContext,
) {
    let earlier =
        table.key_on(columns).filter(|first| columns.is_valid && first.node.id() < key.node.id());
    if let Some(earlier) = earlier.and_then(|first| first.columns.as_ref()) {
        let finding =
            Finding::new(&code::REDUNDANT_KEY, columns.node, "another key is on the same columns");
        cx.push(finding.related(earlier.node, "the other key").help("remove one of the two"));
    }
}

#[cfg(test)]
mod tests {
    use super::help_for_sql;

    #[test]
    fn sql_is_recognised_only_around_a_column() {
        let help = |text| help_for_sql(text, |name| name == "id");
        assert!(help("id DESC").unwrap().contains("{name: id, order: desc}"));
        assert!(help("lower(id)").unwrap().contains("no expressions"));
        assert_eq!(["item desc", "id card", "size (cm)"].map(help), [const { None }; 3]);
    }
}
