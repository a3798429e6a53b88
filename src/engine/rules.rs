//! What PostgreSQL and the bfloo CLI ask of tables, beyond their shape.

mod bounds;
mod columns;
mod duplicates;
mod foreign_keys;
mod keys;
mod relation_names;

use spec_document::Node;

use super::id_history::IdPolicy;
use super::partial_model::{Outlines, PartialTable};
use crate::check::{InvalidNodes, RuleContext};
use duplicates::Duplicates;

/// Runs the rules on the tables in `list`.
pub(crate) fn check(
    list: Node<'_>,
    invalid: &InvalidNodes,
    ids: IdPolicy<'_>,
    cx: &mut RuleContext,
) {
    let duplicates = Duplicates::new(ids);
    // The rules that need only one table run as each is read, so that only its outline is kept.
    let mut outlines = Vec::with_capacity(list.items().count());
    for node in list.items() {
        let table = PartialTable::read(node, invalid);
        duplicates.in_table(&table, cx);
        columns::check(&table, cx);
        bounds::check(&table, cx);
        keys::check(&table, cx);
        foreign_keys::actions(&table, cx);
        outlines.push(table.into_outline());
    }
    let tables = Outlines::new(outlines);
    duplicates.among_tables(&tables, cx);
    relation_names::check(&tables, cx);
    foreign_keys::references(&tables, cx);
}
