//! Finds the renames that look like a new table or column under the id of a dropped one.

use spec_document::words::quote;

use super::pair::Pair;
use super::pairing::Pairing;
use crate::check::Finding;
use crate::code;
use crate::engine::model::{Column, Object, Table};

/// Returns the warning for a renamed table, if none of its columns has an old name.
pub(super) fn of_table(table: Pair<&Table<'_>>) -> Option<Finding> {
    let (old, new) = (table.before()?, table.after()?);
    if new.columns.iter().any(|column| old.column_position(column.name()).is_some()) {
        return None;
    }
    let message = format!(
        "the table {} has the id of {}, but none of its columns",
        quote(new.name()),
        quote(old.name())
    );
    Some(warning(table.map(Object::from), message, "table", "rows"))
}

/// Returns the warning for a renamed column, if its type has changed too. A new modifier alone does
/// not count.
pub(super) fn of_column<'a>(
    pairing: &Pairing<'a>,
    column: Pair<&'a Column<'a>>,
) -> Option<Finding> {
    let (old, new) = (column.before()?, column.after()?);
    if !pairing.has_other_type(column)
        || (old.ty().base == new.ty().base && old.ty().modifier != new.ty().modifier)
    {
        return None;
    }
    let message = format!(
        "the column {} has the id of {}, but another name and another type",
        quote(new.name()),
        quote(old.name())
    );
    Some(warning(column.map(Object::from), message, "column", "values"))
}

fn warning(pair: Pair<Object<'_>>, message: String, noun: &str, data: &str) -> Finding {
    let [old, new] = [pair.earliest(), pair.latest()].map(|object| quote(object.name()));
    Finding::new(&code::REUSED_ID, pair.latest().id, message)
        .help(format!("if it is another {noun}, give it an id that has never been used"))
        .note(format!("the same id makes this a rename, so {new} gets the {data} of {old}"))
}
