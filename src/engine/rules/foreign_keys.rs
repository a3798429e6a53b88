//! A foreign key refers to a key of an existing table, by comparable columns, with actions that
//! can work.

use spec_document::words::{article, count, list};

use super::keys::known_column;
use crate::check::{Finding, Located, RuleContext};
use crate::code;
use crate::engine::column_type::Family;
use crate::engine::data_type::DataType;
use crate::engine::model::{Name, ReferentialAction};
use crate::engine::name_index::Lookup;
use crate::engine::partial_model::{
    ColumnList, ColumnOutline, Outline, Outlines, PartialColumn, PartialEnums, PartialReference,
    PartialTable,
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
pub(super) fn references(tables: &Outlines<'_>, enums: &PartialEnums<'_>, cx: &mut RuleContext) {
    for table in &tables.all {
        for constraint in &table.constraints {
            if let Some(target) = &constraint.target {
                reference(tables, enums, table, constraint.columns.as_ref(), target, cx);
            }
        }
    }
}

fn reference<'d>(
    tables: &Outlines<'d>,
    enums: &PartialEnums<'_>,
    table: &Outline<'d>,
    own: Option<&ColumnList<'d>>,
    target: &PartialReference<'d>,
    cx: &mut RuleContext,
) {
    let other = target.table.and_then(|name| known_table(tables, name, cx));
    let Some(theirs) = &target.columns else { return };
    let other = other.filter(|other| {
        let known = theirs.names.iter().filter_map(|&name| known_column(other, name, cx));
        known.count() == theirs.names.len()
    });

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
    if other.has_all_keys && !other.is_unique_on(theirs) {
        // The columns are the wrong ones, so comparing their types would only add noise.
        return cx.push(not_a_key(other, theirs));
    }
    for (&from, &to) in own.names.iter().zip(&theirs.names) {
        if let Some((column, target)) =
            table.column(from.value).one().zip(other.column(to.value).one())
        {
            comparable((from, column), (to, target), enums, cx);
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
    let indexes = table.indexes.iter().take(64).filter(|index| index.is_key);
    let keys = keys.chain(indexes.filter_map(|index| index.columns.as_ref()));
    let note = (!table.indexes.is_empty())
        .then(|| "an index serves too, if it is `unique` and has no `where`".to_owned());
    let help = match list(keys.map(written), "or") {
        keys if keys.is_empty() => {
            "add a `unique` constraint on those columns to that table".to_owned()
        }
        keys => format!("refer to {keys}, or add a `unique` constraint to that table"),
    };
    let mut finding =
        Finding::new(&code::TARGET_NOT_UNIQUE, columns.node, message).help(help).maybe_note(note);
    finding.related.extend(table.name.map(|name| (name.into(), "the referenced table".to_owned())));
    finding
}

fn comparable(
    (name, column): (Name<'_>, &ColumnOutline<'_>),
    (target_name, target): (Name<'_>, &ColumnOutline<'_>),
    enums: &PartialEnums<'_>,
    cx: &mut RuleContext,
) {
    let (Some(own), Some(theirs)) = (column.ty, target.ty) else { return };
    let (own_type, their_type) = (own.data_type(), theirs.data_type());
    // A column whose enum is missing has an error already.
    let has_known_enum = |ty: DataType<'_>| {
        ty.base.family() != Family::Enum
            || ty.enum_name.is_some_and(|name| !matches!(enums.find(name), Lookup::Missing))
    };
    let is_comparable = match own.value.is_array.and(theirs.value.is_array) {
        Some(_) => own_type.can_reference(their_type),
        None => own_type.element().can_reference(their_type.element()),
    };
    let has_modifier = own.value.has_modifier || theirs.value.has_modifier;
    let (message, note) = if !is_comparable
        && [own_type, their_type].into_iter().all(has_known_enum)
    {
        let message = format!(
            "`{}` is {own_type} and cannot be compared with `{}`, which is {their_type}",
            name.value, target_name.value,
        );
        let note =
            "PostgreSQL compares the two as the referenced column's type, and only widens to that";
        (message, their_type.can_reference(own_type).then_some(note))
    } else if own_type.is_array && their_type.is_array && has_modifier {
        let message =
            format!("the array `{}` cannot refer to the array `{}`", name.value, target_name.value);
        (message, Some("PostgreSQL cannot check such a key if a type has a length or a precision"))
    } else {
        return;
    };
    let finding =
        Finding::new(&code::INCOMPARABLE_TYPES, name, message).maybe_note(note.map(str::to_owned));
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
    let (sequence, base) = (column.sequence()?, column.ty?.value);
    let message = format!(
        "`set_null` cannot work, since the {} column `{name}` is never null",
        sequence.value
    );
    let remedy = match base.storage().name() {
        storage if base.is_serial() => format!("make the column {} `{storage}`", article(storage)),
        _ => "remove `identity`".to_owned(),
    };
    let finding = Finding::new(&code::SET_NULL_ON_SERIAL, action, message)
        .related(sequence, "this forbids null")
        .help(format!("{remedy}, or choose another action"));
    Some(finding)
}

fn lacks_default(
    action: Located<'_, ReferentialAction>,
    name: &str,
    column: &PartialColumn<'_>,
) -> Option<Finding> {
    let not_null = column.not_null()?;
    if column.default.is_some() || column.sequence().is_some() {
        return None;
    }
    let message =
        format!("`set_default` cannot work, since `{name}` has no default and is not nullable");
    let finding = Finding::new(&code::SET_DEFAULT_WITHOUT_DEFAULT, action, message)
        .related(not_null, "this forbids null")
        .help("choose another action, or give the column a default");
    Some(finding)
}
