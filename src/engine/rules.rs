//! What PostgreSQL and the bfloo CLI ask of a snapshot, beyond its shape.

mod bounds;
mod columns;
mod duplicates;
mod foreign_keys;
mod indexes;
mod keys;
mod literals;
mod name_lengths;
mod relation_names;

use super::SnapshotNodes;
use super::id_history::IdPolicy;
use super::partial_model::{Outlines, PartialEnums, PartialTable};
use crate::check::{InvalidNodes, RuleContext};
use duplicates::Duplicates;

pub(crate) use literals::inexact_numbers;

/// Runs the rules on the enums and the tables of a snapshot.
pub(crate) fn check(
    nodes: SnapshotNodes<'_>,
    invalid: &InvalidNodes,
    ids: IdPolicy<'_>,
    cx: &mut RuleContext,
) {
    let (duplicates, enums) = (Duplicates::new(ids), PartialEnums::read(nodes, invalid));
    duplicates.in_enums(&enums, cx);
    name_lengths::in_enums(&enums, cx);
    // The rules that need only one table run as each is read, so that only its outline is kept.
    let mut outlines = Vec::with_capacity(nodes.tables.items().count());
    for node in nodes.tables.items() {
        let table = PartialTable::read(node, invalid);
        duplicates.in_table(&table, cx);
        name_lengths::in_table(&table, cx);
        columns::check(&table, &enums, cx);
        bounds::check(&table, cx);
        keys::check(&table, cx);
        indexes::check(&table, &enums, cx);
        foreign_keys::actions(&table, cx);
        outlines.push(table.into_outline());
    }
    let tables = Outlines::new(outlines);
    duplicates.among_tables(&tables, cx);
    relation_names::check(&tables, &enums, cx);
    foreign_keys::references(&tables, &enums, cx);
}
