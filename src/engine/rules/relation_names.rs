//! Tables, sequences and indexes share one set of names, and an enum cannot have that of a table or
//! of a sequence.

use spec_document::words::quote;

use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::column_type::ColumnType;
use crate::engine::model::Name;
use crate::engine::partial_model::{Outline, Outlines, PartialEnums};
use crate::engine::relations::{Relation, RelationKind, Relations};

/// PostgreSQL reads these names as an integer with a sequence before it looks for a type, even between
/// quotes.
const SERIAL_TYPES: [&str; 6] =
    ["smallserial", "serial2", "serial", "serial4", "bigserial", "serial8"];

pub(super) fn check(tables: &Outlines<'_>, enums: &PartialEnums<'_>, cx: &mut RuleContext) {
    let mut relations = Relations::new(tables.all.iter().map(|table| table.name));
    for (position, table) in tables.all.iter().enumerate() {
        sequences(table, position, &mut relations, cx);
    }
    for (position, table) in tables.all.iter().enumerate() {
        keys(table, position, &mut relations, cx);
    }
    for (position, table) in tables.all.iter().enumerate() {
        indexes(table, position, &mut relations, cx);
    }
    for name in enums.all.iter().filter_map(|own| own.name) {
        if let Some(finding) = enum_name_error(name, &relations) {
            cx.push(finding);
        }
    }
}

/// Checks that the sequence of each serial or identity column gets a name of its own.
fn sequences<'d>(
    table: &Outline<'d>,
    position: usize,
    relations: &mut Relations<'d>,
    cx: &mut RuleContext,
) {
    let Some(table_name) = table.name else { return };
    let numbered =
        table.columns.iter().filter(|column| column.ty.is_some_and(|ty| ty.value.has_sequence));
    for column in numbered.filter_map(|column| column.name) {
        let sequence = relations.add_sequence(table_name.value, position, column);
        if let Some(other) = sequence.displaced_by {
            cx.push(named_like_sequence(other, column));
        }
        // Two columns with one name are reported as `duplicate-name`.
        let is_duplicate = |other: &Relation<'_>| {
            other.kind == RelationKind::Sequence && other.source.value == column.value
        };
        if let Some(other) = sequence.clash.filter(|other| !is_duplicate(other)) {
            cx.push(clash(column, other));
        }
    }
}

fn clash(column: Name<'_>, other: Relation<'_>) -> Finding {
    let (what, label) = match other.kind {
        RelationKind::Table => ("its own table", "the table".to_owned()),
        _ => ("another column's sequence", format!("the other {}", column_noun(other.source))),
    };
    let message =
        format!("the sequence of this {} would have the name of {what}", column_noun(column));
    Finding::new(&code::SEQUENCE_NAME_CLASH, column, message)
        .related(other.source, label)
        .help("shorten the table's name or the column's")
        .note("PostgreSQL cuts `<table>_<column>_seq` to 63 characters")
}

fn named_like_sequence(table: Name<'_>, column: Name<'_>) -> Finding {
    let message = format!("the table `{}` is named like a sequence", table.value);
    Finding::new(&code::TABLE_NAMED_LIKE_SEQUENCE, table, message)
        .related(column, format!("the sequence of this {} wants that name", column_noun(column)))
        .help("rename the table")
}

/// Returns what a message calls the column `name`, which has a sequence.
fn column_noun(name: Name<'_>) -> &'static str {
    let ty =
        name.node.parent().and_then(|column| ColumnType::from_name(column.get("type")?.text()));
    if ty.is_none_or(ColumnType::is_serial) { "serial column" } else { "identity column" }
}

/// Checks that the name of each primary key and unique constraint is not taken.
fn keys<'d>(
    table: &Outline<'d>,
    position: usize,
    relations: &mut Relations<'d>,
    cx: &mut RuleContext,
) {
    const NOTE: &str = "a primary key or unique constraint is also an index, \
                        whose name must be unique in the whole schema";
    for name in table.constraints.iter().filter(|own| own.is_key()).filter_map(|key| key.name) {
        let key = Relation { kind: RelationKind::Key, source: name, table: position };
        if let Some(finding) = claim_name(key, relations) {
            cx.push(finding.note(NOTE));
        }
    }
}

/// Checks that the name of each index is not taken.
fn indexes<'d>(
    table: &Outline<'d>,
    position: usize,
    relations: &mut Relations<'d>,
    cx: &mut RuleContext,
) {
    for name in table.indexes.iter().filter_map(|index| index.name) {
        let index = Relation { kind: RelationKind::Index, source: name, table: position };
        if let Some(finding) = claim_name(index, relations) {
            cx.push(finding.note("the name of an index must be unique in the whole schema"));
        }
    }
}

/// Gives a key or an index its name, or returns the error if that is taken.
fn claim_name<'d>(own: Relation<'d>, relations: &mut Relations<'d>) -> Option<Finding> {
    let other = relations.add(own.source.value, own)?;
    let (what, label) = match other.kind {
        // A name that occurs twice in one list is reported as `duplicate-name`.
        kind if kind == own.kind && other.table == own.table => return None,
        RelationKind::Key if own.kind == RelationKind::Index => ("a key", "the key".to_owned()),
        RelationKind::Key => ("a key of another table", "the other key".to_owned()),
        RelationKind::Index => ("an index of another table", "the other index".to_owned()),
        RelationKind::Table | RelationKind::Sequence => table_or_sequence(other),
    };
    let message = format!("`{}` is already the name of {what}", own.source.value);
    Some(Finding::new(&code::INDEX_NAME_TAKEN, own.source, message).related(other.source, label))
}

/// Returns the noun for `relation`, and the label for its source.
fn table_or_sequence(relation: Relation<'_>) -> (&'static str, String) {
    if relation.kind == RelationKind::Table {
        return ("a table", "the table".to_owned());
    }
    ("a sequence", format!("the sequence of this {} has that name", column_noun(relation.source)))
}

fn enum_name_error(name: Name<'_>, relations: &Relations<'_>) -> Option<Finding> {
    let finding = |what: &str| {
        let message = format!("{} is already the name of {what}", quote(name.value));
        Finding::new(&code::TYPE_NAME_TAKEN, name, message).help("rename the enum")
    };
    if SERIAL_TYPES.contains(&name.value) {
        return Some(finding("a serial type, which PostgreSQL would give the enum's columns"));
    }
    let is_type =
        |other: &Relation<'_>| matches!(other.kind, RelationKind::Table | RelationKind::Sequence);
    let other = relations.get(name.value).filter(is_type)?;
    let (what, label) = table_or_sequence(other);
    let note = "PostgreSQL keeps the name of each table and sequence among those of the types";
    Some(finding(what).related(other.source, label).note(note))
}
