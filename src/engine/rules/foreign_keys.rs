//! A foreign key refers to a key of an existing table, by comparable columns, with actions that
//! can work.

use spec_document::words::{article, count, list};

use super::keys::known_columns;
use crate::check::{Finding, Located, RuleContext};
use crate::code;
use crate::engine::model::{Name, ReferentialAction};
use crate::engine::name_index::Lookup;
use crate::engine::partial_model::{
    ColumnList, ColumnOutline, Outline, Outlines, PartialColumn, PartialReference, PartialTable,
};

pub(super) fn actions(table: &PartialTable<'_>, cx: &mut RuleContext) {
    for constraint in &table.constraints {
        let (Some(own), Some(target)) = (&constraint.columns, &constraint.target) else { continue };
        for &action in target.actions.iter().flatten() {
            check_action(table, own, action, cx);
        }
    }
}

/// Checks the target of each foreign key.
pub(super) fn references(tables: &Outlines<'_>, cx: &mut RuleContext) {
    for table in &tables.all {
        for constraint in &table.constraints {
            if let Some(target) = &constraint.target {
                reference(tables, table, constraint.columns.as_ref(), target, cx);
            }
        }
    }
}

fn reference<'d>(
    tables: &Outlines<'d>,
    table: &Outline<'d>,
    own: Option<&ColumnList<'d>>,
    target: &PartialReference<'d>,
    cx: &mut RuleContext,
) {
    let other = target.table.and_then(|name| known_table(tables, name, cx));
    let Some(theirs) = &target.columns else { return };
    let other = other.filter(|other| known_columns(other, theirs, cx));

    let Some(own) = own.filter(|own| own.is_valid && theirs.is_valid) else { return };
    if own.names.len() != theirs.names.len() {
        let [own_count, their_count] = [own, theirs].map(|list| count(list.names.len(), "column"));
        let message = format!("the foreign key has {own_count}, but refers to {their_count}");
        return cx.push(
            Finding::new(&code::COLUMN_COUNT_MISMATCH, theirs.node, message)
                .related(own.node, "its own columns"),
        );
    }
    let Some(other) = other else { return };
    if other.has_all_keys && other.key_on(theirs).is_none() {
        // The columns are the wrong ones, so comparing their types would only add noise.
        return cx.push(not_a_key(other, theirs));
    }
    for (&from, &to) in own.names.iter().zip(&theirs.names) {
        if let Some((column, target)) =
            table.column(from.value).one().zip(other.column(to.value).one())
        {
            comparable((from, column), (to, target), cx);
        }
    }
}

fn known_table<'a, 'd>(
    tables: &'a Outlines<'d>,
    name: Name<'d>,
    cx: &mut RuleContext,
) -> Option<&'a Outline<'d>> {
    let found = tables.find(name.value);
    if let Lookup::Missing = found {
        let near = cx.speller.nearest(name.value, tables.names());
        cx.push(
            Finding::new(&code::UNKNOWN_TABLE, name, format!("unknown table `{}`", name.value))
                .guess(name.node, near),
        );
    }
    found.one()
}

fn not_a_key(table: &Outline<'_>, columns: &ColumnList<'_>) -> Finding {
    let written = |list: &ColumnList<'_>| {
        format!("`[{}]`", list.names.iter().map(|name| name.value).collect::<Vec<_>>().join(", "))
    };
    let message = format!(
        "{} has no primary key or unique constraint on {}",
        table.subject(),
        written(columns)
    );
    // Looking at all constraints for each such error would take quadratic time.
    let keys = table
        .constraints
        .iter()
        .take(64)
        .filter(|constraint| constraint.is_key())
        .filter_map(|key| key.columns.as_ref());
    let help = match list(keys.map(written), "or") {
        keys if keys.is_empty() => {
            "add a `unique` constraint on those columns to that table".to_owned()
        }
        keys => format!("refer to {keys}, or add a `unique` constraint to that table"),
    };
    let mut finding = Finding::new(&code::TARGET_NOT_UNIQUE, columns.node, message).help(help);
    finding.related.extend(table.name.map(|name| (name.into(), "the referenced table".to_owned())));
    finding
}

fn comparable(
    (name, column): (Name<'_>, &ColumnOutline<'_>),
    (target_name, target): (Name<'_>, &ColumnOutline<'_>),
    cx: &mut RuleContext,
) {
    let (Some(own), Some(theirs)) = (column.ty, target.ty) else { return };
    if own.value.is_comparable_with(theirs.value) {
        return;
    }
    let message = format!(
        "`{}` is {} and cannot be compared with `{}`, which is {}",
        name.value,
        own.node.text(),
        target_name.value,
        theirs.node.text()
    );
    let finding = Finding::new(&code::INCOMPARABLE_TYPES, name, message);
    cx.push(
        finding.related(own, "the column's type").related(theirs, "the referenced column's type"),
    );
}

/// Checks that `set_null` and `set_default` do not write NULL into a column that refuses it.
fn check_action(
    table: &PartialTable<'_>,
    columns: &ColumnList<'_>,
    action: Located<'_, ReferentialAction>,
    cx: &mut RuleContext,
) {
    let check = match action.value {
        ReferentialAction::SetNull => refuses_null,
        ReferentialAction::SetDefault => lacks_default,
        ReferentialAction::Cascade | ReferentialAction::Restrict | ReferentialAction::NoAction => {
            return;
        }
    };
    let valid_columns = columns.names.iter().filter_map(|name| {
        let column = table.column(name.value).one().filter(|column| column.is_valid)?;
        Some((name.value, column))
    });
    let findings = valid_columns.filter_map(|(name, column)| check(action, name, column));
    // An error says more than a warning about an earlier column.
    if let Some(finding) = findings.min_by_key(|finding| !finding.is_error()) {
        cx.push(finding);
    }
}

fn refuses_null(
    action: Located<'_, ReferentialAction>,
    name: &str,
    column: &PartialColumn<'_>,
) -> Option<Finding> {
    if let Some(not_null) = column.not_null() {
        let message = format!("`set_null` cannot work, since `{name}` is not nullable");
        let finding = Finding::new(&code::SET_NULL_NOT_NULLABLE, action, message)
            .related(not_null, "this forbids null")
            .help("choose another action, or make the column nullable");
        return Some(finding);
    }
    let serial = column.ty.filter(|ty| ty.value.is_serial())?;
    let message = format!("`set_null` cannot work, since the serial column `{name}` is never null");
    let storage = serial.value.storage().name();
    let finding = Finding::new(&code::SET_NULL_ON_SERIAL, action, message)
        .related(serial, "this forbids null")
        .help(format!(
            "make the column {} `{storage}`, or choose another action",
            article(storage)
        ));
    Some(finding)
}

fn lacks_default(
    action: Located<'_, ReferentialAction>,
    name: &str,
    column: &PartialColumn<'_>,
) -> Option<Finding> {
    let not_null = column.not_null()?;
    if column.default.is_some() || column.is_serial() {
        return None;
    }
    let message =
        format!("`set_default` cannot work, since `{name}` has no default and is not nullable");
    let finding = Finding::new(&code::SET_DEFAULT_WITHOUT_DEFAULT, action, message)
        .related(not_null, "this forbids null")
        .help("choose another action, or give the column a default");
    Some(finding)
}
