//! Tables, the sequences of serial columns, and the indexes of keys share one set of names.

use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::model::Name;
use crate::engine::partial_model::{Outline, Outlines};
use crate::engine::relations::{Relation, RelationKind, Relations};

pub(super) fn check(tables: &Outlines<'_>, cx: &mut RuleContext) {
    let mut relations = Relations::new(tables.all.iter().map(|table| table.name));
    for (position, table) in tables.all.iter().enumerate() {
        sequences(table, position, &mut relations, cx);
    }
    for (position, table) in tables.all.iter().enumerate() {
        indexes(table, position, &mut relations, cx);
    }
}

/// Checks that the sequence of each serial column gets a name of its own.
fn sequences<'d>(
    table: &Outline<'d>,
    position: usize,
    relations: &mut Relations<'d>,
    cx: &mut RuleContext,
) {
    let Some(table_name) = table.name else { return };
    let serials =
        table.columns.iter().filter(|column| column.ty.is_some_and(|ty| ty.value.is_serial()));
    for column in serials.filter_map(|column| column.name) {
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
        RelationKind::Table => ("its own table", "the table"),
        _ => ("another column's sequence", "the other serial column"),
    };
    let message = format!("the sequence of this serial column would have the name of {what}");
    Finding::new(&code::SEQUENCE_NAME_CLASH, column, message)
        .related(other.source, label)
        .help("shorten the table's name or the column's")
        .note("PostgreSQL cuts `<table>_<column>_seq` to 63 characters")
}

fn named_like_sequence(table: Name<'_>, column: Name<'_>) -> Finding {
    let message = format!("the table `{}` is named like a sequence", table.value);
    Finding::new(&code::TABLE_NAMED_LIKE_SEQUENCE, table, message)
        .related(column, "the sequence of this serial column wants that name")
        .help("rename the table")
}

/// Checks that the name of each primary key and unique constraint is not taken.
fn indexes<'d>(
    table: &Outline<'d>,
    position: usize,
    relations: &mut Relations<'d>,
    cx: &mut RuleContext,
) {
    for name in table.constraints.iter().filter(|own| own.is_key()).filter_map(|key| key.name) {
        let key = Relation { kind: RelationKind::Key, source: name, table: position };
        let Some(other) = relations.add(name.value, key) else { continue };
        let (what, label) = match other.kind {
            // A name that occurs twice in one table is reported as `duplicate-name`.
            RelationKind::Key if other.table == position => continue,
            RelationKind::Key => ("a key of another table", "the other key"),
            RelationKind::Table => ("a table", "the table"),
            RelationKind::Sequence => {
                ("a sequence", "the sequence of this serial column has that name")
            }
        };
        let message = format!("`{}` is already the name of {what}", name.value);
        let note = "a primary key or unique constraint is also an index, \
                    whose name must be unique in the whole schema";
        cx.push(
            Finding::new(&code::INDEX_NAME_TAKEN, name, message)
                .related(other.source, label)
                .note(note),
        );
    }
}
