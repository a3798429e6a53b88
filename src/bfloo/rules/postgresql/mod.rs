//! What PostgreSQL and the bfloo CLI ask of tables, beyond their shape.

mod bounds;
mod columns;
mod duplicates;
mod foreign_keys;
mod index;
mod keys;
mod relation_names;
mod types;
mod view;

use view::{Table, Tables};

use super::{Faults, Out};
use spec_document::Node;

pub(crate) const ENGINE: &str = "PostgreSQL";

/// The rules that need one table. They run as soon as it is read, while it is in the cache.
const TABLE_RULES: &[fn(&Table<'_>, &mut Out)] =
    &[duplicates::in_table, columns::check, bounds::check, keys::check];

/// The rules that need all tables.
const SCHEMA_RULES: &[fn(&Tables<'_>, &mut Out)] =
    &[duplicates::among_tables, relation_names::check, foreign_keys::check];

pub(super) fn check(list: Node<'_>, faults: &Faults, out: &mut Out) {
    let mut tables = Vec::with_capacity(list.items().count());
    for node in list.items() {
        let mut table = Table::read(node, faults);
        for rule in TABLE_RULES {
            rule(&table, out);
        }
        table.forget_bounds();
        tables.push(table);
    }
    let tables = Tables::new(tables);
    for rule in SCHEMA_RULES {
        rule(&tables, out);
    }
}
