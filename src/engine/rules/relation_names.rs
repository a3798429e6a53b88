//! Tables, the sequences of serial columns, and the indexes of keys share one set of names.

use std::borrow::Cow;
use std::collections::HashMap;

use super::outline::{Outline, Tables};
use crate::check::Finding;
use crate::code;
use crate::engine::model::Name;
use crate::engine::sequences::candidate;
use crate::file::rules::RuleContext;

#[derive(Clone, Copy)]
enum Owner {
    Table,
    Sequence,
    Key,
}

/// Maps each name to its owner, the node that declares it, and the position of its table.
type Owners<'d> = HashMap<Cow<'d, str>, (Owner, Name<'d>, usize)>;

pub(super) fn check(tables: &Tables<'_>, cx: &mut RuleContext) {
    let mut owners = Owners::with_capacity(4 * tables.all.len());
    for (position, table) in tables.all.iter().enumerate().rev() {
        owners.extend(table.name.map(|name| (name.value.into(), (Owner::Table, name, position))));
    }
    let mut attempts = HashMap::new();
    for (position, table) in tables.all.iter().enumerate() {
        sequences(table, position, &mut owners, &mut attempts, cx);
    }
    for (position, table) in tables.all.iter().enumerate() {
        indexes(table, position, &mut owners, cx);
    }
}

/// Names each sequence as PostgreSQL does: it tries `seq`, `seq1`, `seq2`… until no earlier
/// relation has the name. It cannot see the table that it is creating, or that one's sequences.
/// `attempts` says where the last search for each name ended.
fn sequences<'d>(
    table: &Outline<'d>,
    position: usize,
    owners: &mut Owners<'d>,
    attempts: &mut HashMap<String, usize>,
    cx: &mut RuleContext,
) {
    let Some(table_name) = table.name else { return };
    for &column in &table.serial_columns {
        let wish = candidate(table_name.value, column.value, 0);
        let mut attempt = attempts.get(&wish).copied().unwrap_or(0);
        loop {
            let name = match attempt {
                0 => wish.clone(),
                _ => candidate(table_name.value, column.value, attempt),
            };
            match *owners.entry(name.into()).or_insert((Owner::Sequence, column, position)) {
                // The name belongs to this column, or to one with the same name, which is reported
                // as `duplicate-name`.
                (Owner::Sequence, other, at) if at == position && other.value == column.value => {
                    break;
                }
                (owner, other, at) if at == position => {
                    break cx.push(clash(column, owner, other));
                }
                (Owner::Table, other, _) if attempt == 0 => {
                    cx.push(named_like_sequence(other, column));
                }
                _ => {}
            }
            attempt += 1;
        }
        attempts.extend((attempt > 0).then_some((wish, attempt)));
    }
}

fn clash(column: Name<'_>, owner: Owner, other: Name<'_>) -> Finding {
    let (what, label) = match owner {
        Owner::Table => ("its own table", "the table"),
        _ => ("another column's sequence", "the other serial column"),
    };
    let message = format!("the sequence of this serial column would have the name of {what}");
    Finding::new(&code::SEQUENCE_NAME_CLASH, column, message)
        .related(other, label)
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
    owners: &mut Owners<'d>,
    cx: &mut RuleContext,
) {
    for &name in &table.key_names {
        let (owner, other, at) =
            *owners.entry(name.value.into()).or_insert((Owner::Key, name, position));
        let (what, label) = match owner {
            // A name that occurs twice in one table is reported as `duplicate-name`.
            Owner::Key if at == position => continue,
            Owner::Key => ("a key of another table", "the other key"),
            Owner::Table => ("a table", "the table"),
            Owner::Sequence => ("a sequence", "the sequence of this serial column has that name"),
        };
        let message = format!("`{}` is already the name of {what}", name.value);
        let note = "a primary key or unique constraint is also an index, \
                    whose name must be unique in the whole schema";
        cx.push(
            Finding::new(&code::INDEX_NAME_TAKEN, name, message).related(other, label).note(note),
        );
    }
}
