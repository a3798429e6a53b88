//! What PostgreSQL and the bfloo CLI ask of tables, beyond their shape.

mod bounds;
mod columns;
mod duplicates;
mod foreign_keys;
mod index;
mod keys;
mod outline;
mod relation_names;
mod types;
mod view;

use outline::{Outline, Tables};
use view::Table;

use super::{Faults, Out};
use spec_document::Node;

pub(crate) const ENGINE: &str = "PostgreSQL";

/// The rules that need one table. They run as soon as it is read, while it is in the cache.
const TABLE_RULES: &[fn(&Table<'_>, &mut Out)] =
    &[duplicates::in_table, columns::check, bounds::check, keys::check, foreign_keys::actions];

/// The rules that need all tables.
const SCHEMA_RULES: &[fn(&Tables<'_>, &mut Out)] =
    &[duplicates::among_tables, relation_names::check, foreign_keys::references];

pub(super) fn check(list: Node<'_>, faults: &Faults, out: &mut Out) {
    let mut tables = Vec::with_capacity(list.items().count());
    for node in list.items() {
        let table = Table::read(node, faults);
        for rule in TABLE_RULES {
            rule(&table, out);
        }
        tables.push(Outline::of(&table));
    }
    let tables = Tables::new(tables);
    for rule in SCHEMA_RULES {
        rule(&tables, out);
    }
}
