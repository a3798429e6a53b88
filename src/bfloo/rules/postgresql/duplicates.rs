//! Ids and names are used once: a table's in the file, a column's or constraint's in its table.

use spec_document::repeats;

use super::outline::Tables;
use crate::bfloo::rules::RuleContext;
use crate::bfloo::tables::{Integer, Name, Table};
use crate::check::Finding;
use crate::code;

pub(super) fn among_tables(tables: &Tables<'_>, cx: &mut RuleContext) {
    ids("table", tables.all.iter().filter_map(|table| table.id), cx);
    if tables.repeat_a_name() {
        names("table", tables.all.iter().filter_map(|table| table.name), cx);
    }
}

pub(super) fn in_table(table: &Table<'_>, cx: &mut RuleContext) {
    let Table { columns, constraints, .. } = table;
    ids("column", columns.iter().filter_map(|column| column.id), cx);
    if table.repeats_a_column_name() {
        names("column", columns.iter().filter_map(|column| column.name), cx);
    }
    ids("constraint", constraints.iter().filter_map(|constraint| constraint.id), cx);
    let bounds =
        columns.iter().flat_map(|column| &column.bounds).filter_map(|bound| bound.as_ref()?.name);
    names(
        "constraint",
        bounds.chain(constraints.iter().filter_map(|constraint| constraint.name)),
        cx,
    );
}

fn ids<'d>(what: &str, ids: impl Iterator<Item = Integer<'d>>, cx: &mut RuleContext) {
    let ids: Vec<_> = ids.collect();
    let highest = ids.iter().map(|id| id.value).max().unwrap_or(0);
    for ((first, again), step) in repeats(&ids, |id| id.value).zip(1..) {
        let finding = Finding::new(
            &code::DUPLICATE_ID,
            again,
            format!("the {what} id {} is used twice", again.value),
        );
        cx.push(
            finding
                .related(first, "first used here")
                .help(format!("{} is free", highest.saturating_add(step))),
        );
    }
}

fn names<'d>(what: &str, names: impl Iterator<Item = Name<'d>>, cx: &mut RuleContext) {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable_by_key(|name| name.node.id());
    for (first, again) in repeats(&names, |name| name.value) {
        let finding = Finding::new(
            &code::DUPLICATE_NAME,
            again,
            format!("the {what} name `{}` is used twice", again.value),
        );
        cx.push(finding.related(first, "first used here"));
    }
}
