//! What PostgreSQL and the bfloo CLI ask of tables, beyond their shape.

mod bounds;
mod columns;
mod duplicates;
mod foreign_keys;
mod keys;
mod relation_names;
mod spellings;
mod view;

use view::Tables;

use super::{Faults, Out};
use crate::document::Node;

const RULES: &[fn(&Tables<'_>, &mut Out)] = &[
    duplicates::check,
    relation_names::check,
    columns::check,
    bounds::check,
    keys::check,
    foreign_keys::check,
    spellings::check,
];

pub(super) fn check(list: Node<'_>, faults: &Faults, out: &mut Out) {
    let tables = Tables::read(list, faults);
    for rule in RULES {
        rule(&tables, out);
    }
}
