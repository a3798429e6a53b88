//! Tables, the sequences of serial columns, and the indexes of keys share one set of names.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::view::{ColumnType, Name, Tables};
use crate::code;
use crate::finding::Finding;
use crate::rules::Out;

/// The most bytes in a PostgreSQL identifier.
const LONGEST_NAME: usize = 63;

#[derive(Clone, Copy)]
enum Owner<'d> {
    Table(Name<'d>),
    /// By the name of its column.
    Sequence(Name<'d>),
    /// With the position of its table.
    Key(Name<'d>, usize),
}

type Owners<'d> = HashMap<Cow<'d, str>, Owner<'d>>;

pub(super) fn check(tables: &Tables<'_>, out: &mut Out) {
    let names = tables.all.iter().filter_map(|table| table.name);
    let mut owners: Owners<'_> =
        names.rev().map(|name| (name.value.into(), Owner::Table(name))).collect();
    sequences(tables, &mut owners, out);

    for (position, table) in tables.all.iter().enumerate() {
        for name in table
            .constraints
            .iter()
            .filter(|constraint| constraint.is_key())
            .filter_map(|key| key.name)
        {
            let (what, other, label) =
                match *owners.entry(name.value.into()).or_insert(Owner::Key(name, position)) {
                    // Twice in one table is a `duplicate-name`.
                    Owner::Key(_, owner) if owner == position => continue,
                    Owner::Key(other, _) => ("a key of another table", other, "the other key"),
                    Owner::Table(other) => ("a table", other, "the table"),
                    Owner::Sequence(other) => {
                        ("a sequence", other, "the sequence of this serial column has that name")
                    }
                };
            let finding = Finding::new(
                &code::INDEX_NAME_TAKEN,
                name,
                format!("`{}` is already the name of {what}", name.value),
            );
            let note = "a primary key or unique constraint is also an index, whose name must be unique in the whole schema";
            out.push(finding.related(other, label).note(note));
        }
    }
}

/// Names each sequence as PostgreSQL does: where the name is taken, `seq1`, `seq2`… is tried.
fn sequences<'d>(tables: &Tables<'d>, owners: &mut Owners<'d>, out: &mut Out) {
    let mut attempts: HashMap<String, usize> = HashMap::new();
    for (table, name) in tables.all.iter().filter_map(|table| Some((table, table.name?))) {
        for column in table
            .columns
            .iter()
            .filter(|column| column.is(ColumnType::Serial))
            .filter_map(|column| column.name)
        {
            let wish = sequence_name(name.value, column.value, "seq");
            let taken = match owners.entry(wish.into()) {
                Entry::Vacant(free) => {
                    free.insert(Owner::Sequence(column));
                    continue;
                }
                Entry::Occupied(taken) => taken,
            };
            let attempt = attempts.entry(taken.key().to_string()).or_default();
            if let (Owner::Table(other), 0) = (*taken.get(), *attempt) {
                let message = format!("the table `{}` is named like a sequence", other.value);
                let finding = Finding::new(&code::TABLE_NAMED_LIKE_SEQUENCE, other, message);
                out.push(
                    finding
                        .related(column, "the sequence of this serial column wants that name")
                        .help("rename the table"),
                );
            }
            loop {
                *attempt += 1;
                if let Entry::Vacant(free) = owners
                    .entry(sequence_name(name.value, column.value, &format!("seq{attempt}")).into())
                {
                    free.insert(Owner::Sequence(column));
                    break;
                }
            }
        }
    }
}

/// `<table>_<column>_<suffix>`, with the longer of the first two shortened until it fits.
fn sequence_name(table: &str, column: &str, suffix: &str) -> String {
    let (mut table_length, mut column_length) = (table.len(), column.len());
    while table_length + column_length + suffix.len() + 2 > LONGEST_NAME {
        if table_length > column_length { table_length -= 1 } else { column_length -= 1 }
    }
    let (table, column) = (
        &table[..table.floor_char_boundary(table_length)],
        &column[..column.floor_char_boundary(column_length)],
    );
    format!("{table}_{column}_{suffix}")
}

#[cfg(test)]
mod tests {
    use super::sequence_name;

    #[test]
    fn the_longer_part_of_a_sequence_name_is_shortened_first() {
        let (t, c) = (|n| "t".repeat(n), |n| "c".repeat(n));
        assert_eq!(sequence_name("items", "id", "seq"), "items_id_seq");
        assert_eq!(sequence_name(&t(63), "id", "seq"), format!("{}_id_seq", t(56)));
        assert_eq!(sequence_name(&t(63), &c(63), "seq"), format!("{}_{}_seq", t(29), c(29)));
        assert_eq!(sequence_name(&t(63), &c(63), "seq1"), format!("{}_{}_seq1", t(29), c(28)));
    }
}
