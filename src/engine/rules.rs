//! What PostgreSQL and the bfloo CLI ask of tables, beyond their shape.

mod bounds;
mod columns;
mod duplicates;
mod foreign_keys;
mod keys;
mod relation_names;

use spec_document::Node;

use super::partial_model::{Outlines, PartialTable};
use crate::check::InvalidNodes;
use crate::file::rules::RuleContext;

/// The rules that need only one table. They run as each is read, so that only its outline is kept.
const TABLE_RULES: &[fn(&PartialTable<'_>, &mut RuleContext)] =
    &[duplicates::in_table, columns::check, bounds::check, keys::check, foreign_keys::actions];

/// The rules that need all tables.
const SCHEMA_RULES: &[fn(&Outlines<'_>, &mut RuleContext)] =
    &[duplicates::among_tables, relation_names::check, foreign_keys::references];

pub(crate) fn check(list: Node<'_>, invalid: &InvalidNodes, cx: &mut RuleContext) {
    let mut tables = Vec::with_capacity(list.items().count());
    for node in list.items() {
        let table = PartialTable::read(node, invalid);
        for rule in TABLE_RULES {
            rule(&table, cx);
        }
        tables.push(table.into_outline());
    }
    let tables = Outlines::new(tables);
    for rule in SCHEMA_RULES {
        rule(&tables, cx);
    }
}
