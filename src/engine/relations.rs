//! [`Relations`]: the names that tables, sequences and indexes share, and the names that PostgreSQL
//! gives the sequences of serial and identity columns.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashMapExt};
use spec_document::NodeId;

use super::model::{Name, Table};

/// The maximum number of bytes in a PostgreSQL identifier.
pub const MAX_NAME_LENGTH: usize = 63;

/// The names that are taken while a snapshot is created in an empty database.
pub(crate) struct Relations<'d> {
    by_name: HashMap<Cow<'d, str>, Relation<'d>>,
    /// The attempt at which the last search for each name ended. Resuming there keeps the time
    /// linear.
    attempts: HashMap<String, usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Relation<'d> {
    pub kind: RelationKind,
    /// The name of the table, of the sequence's column, of the key or of the index.
    pub source: Name<'d>,
    /// The position of the table that it belongs to.
    pub table: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RelationKind {
    Table,
    Sequence,
    Key,
    Index,
}

/// The result of naming a sequence.
pub(crate) struct Sequence<'d> {
    pub name: String,
    /// The name of another table, if the sequence would otherwise have had it.
    pub displaced_by: Option<Name<'d>>,
    /// A relation of the sequence's own table that has the same name. PostgreSQL cannot see those
    /// while it creates the table, so it does not avoid them, and then fails.
    pub clash: Option<Relation<'d>>,
}

impl<'d> Relations<'d> {
    /// Starts with the names of all tables, by position. Of two that are equal, the first counts.
    pub(crate) fn new(tables: impl ExactSizeIterator<Item = Option<Name<'d>>>) -> Self {
        let by_name = HashMap::with_capacity(4 * tables.len());
        let mut relations = Self { by_name, attempts: HashMap::new() };
        for (table, source) in tables.enumerate().filter_map(|(table, name)| Some((table, name?))) {
            relations.add(source.value, Relation { kind: RelationKind::Table, source, table });
        }
        relations
    }

    /// Gives `name` to `relation`, unless another has it already, which is then returned.
    pub(crate) fn add(
        &mut self,
        name: impl Into<Cow<'d, str>>,
        relation: Relation<'d>,
    ) -> Option<Relation<'d>> {
        match self.by_name.entry(name.into()) {
            Entry::Occupied(holder) => Some(*holder.get()),
            Entry::Vacant(free) => {
                free.insert(relation);
                None
            }
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<Relation<'d>> {
        self.by_name.get(name).copied()
    }

    /// Names the sequence of `column` of `table`, which is at `position`. PostgreSQL tries
    /// `seq`, `seq1`, `seq2`… until no relation of another table has the name.
    pub(crate) fn add_sequence(
        &mut self,
        table: &str,
        position: usize,
        column: Name<'d>,
    ) -> Sequence<'d> {
        let relation = Relation { kind: RelationKind::Sequence, source: column, table: position };
        let first_choice = candidate(table, column.value, 0);
        let mut attempt = self.attempts.get(&first_choice).copied().unwrap_or(0);
        let mut displaced_by = None;
        loop {
            let name = candidate(table, column.value, attempt);
            match self.add(name.clone(), relation) {
                Some(holder) if holder.table != position => {
                    if attempt == 0 && holder.kind == RelationKind::Table {
                        displaced_by = Some(holder.source);
                    }
                    attempt += 1;
                }
                clash => {
                    self.attempts.extend((attempt > 0).then_some((first_choice, attempt)));
                    return Sequence { name, displaced_by, clash };
                }
            }
        }
    }
}

/// Returns the name of each sequence of valid `tables`, by the node of its column.
pub(crate) fn sequence_names(tables: &[Table<'_>]) -> HashMap<NodeId, String> {
    let mut relations = Relations::new(tables.iter().map(|table| Some(table.object.name)));
    let mut names = HashMap::new();
    for (position, table) in tables.iter().enumerate() {
        for column in table.columns.iter().filter(|column| column.has_sequence()) {
            let sequence = relations.add_sequence(table.name(), position, column.object.name);
            names.insert(column.object.node.id(), sequence.name);
        }
    }
    names
}

fn candidate(table: &str, column: &str, attempt: usize) -> String {
    generated_name(table, Some(column), "seq", attempt)
}

/// Returns the name that PostgreSQL tries at `attempt` for an object without one:
/// `<table>_<columns>_<label>`, and then `<label>1`, `<label>2`… The longer of the first two parts is
/// shortened until the whole fits.
pub fn generated_name(table: &str, columns: Option<&str>, label: &str, attempt: usize) -> String {
    let suffix = if attempt == 0 { label.to_owned() } else { format!("{label}{attempt}") };
    let room = MAX_NAME_LENGTH - suffix.len() - 1 - usize::from(columns.is_some());
    let (mut table_length, mut columns_length) = (table.len(), columns.map_or(0, str::len));
    while table_length + columns_length > room {
        if table_length > columns_length { table_length -= 1 } else { columns_length -= 1 }
    }
    let table = &table[..table.floor_char_boundary(table_length)];
    match columns.map(|own| &own[..own.floor_char_boundary(columns_length)]) {
        Some(columns) => format!("{table}_{columns}_{suffix}"),
        None => format!("{table}_{suffix}"),
    }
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
