//! The names that PostgreSQL gives the sequences of serial columns.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use spec_document::NodeId;

use super::model::Table;

/// The maximum number of bytes in a PostgreSQL identifier.
pub(crate) const MAX_NAME_LENGTH: usize = 63;

/// Returns the name of each sequence when valid `tables` are created in an empty database, by the
/// node of its column.
pub(crate) fn names(tables: &[Table<'_>]) -> HashMap<NodeId, String> {
    let mut taken: HashSet<_> = tables.iter().map(|table| Cow::from(table.name())).collect();
    // Resuming each search where the last one for that name ended keeps the time linear.
    let mut attempts = HashMap::new();
    let mut names = HashMap::new();
    for table in tables {
        for column in table.columns.iter().filter(|column| column.is_serial()) {
            let mut name = candidate(table.name(), column.name(), 0);
            if taken.contains(name.as_str()) {
                let attempt = attempts.entry(name.clone()).or_insert(0);
                while taken.contains(name.as_str()) {
                    *attempt += 1;
                    name = candidate(table.name(), column.name(), *attempt);
                }
            }
            taken.insert(name.clone().into());
            names.insert(column.object.node.id(), name);
        }
    }
    names
}

/// Returns the name that PostgreSQL tries at `attempt`: `<table>_<column>_seq`, and then `seq1`,
/// `seq2`… The longer of the table's and the column's name is shortened until the whole fits.
pub(crate) fn candidate(table: &str, column: &str, attempt: usize) -> String {
    let suffix = if attempt == 0 { "seq".to_owned() } else { format!("seq{attempt}") };
    let (mut table_length, mut column_length) = (table.len(), column.len());
    while table_length + column_length + suffix.len() + 2 > MAX_NAME_LENGTH {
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
    use super::candidate;

    #[test]
    fn the_longer_part_of_a_sequence_name_is_shortened_first() {
        let (t, c) = (|n| "t".repeat(n), |n| "c".repeat(n));
        assert_eq!(candidate("items", "id", 0), "items_id_seq");
        assert_eq!(candidate(&t(63), "id", 0), format!("{}_id_seq", t(56)));
        assert_eq!(candidate(&t(63), &c(63), 0), format!("{}_{}_seq", t(29), c(29)));
        assert_eq!(candidate(&t(63), &c(63), 1), format!("{}_{}_seq1", t(29), c(28)));
    }
}
