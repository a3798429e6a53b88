//! Ids and names are used once: a table's in the file, a column's or constraint's in its table.

use std::collections::HashSet;

use spec_document::repeats;
use spec_document::words::quote;

use crate::check::Finding;
use crate::check::fixes::Suggestion;
use crate::code;
use crate::engine::id_history::{IdHistory, IdScope};
use crate::engine::model::{Integer, Name};
use crate::engine::partial_model::{Outlines, PartialTable};
use crate::file::rules::RuleContext;

pub(super) fn among_tables(tables: &Outlines<'_>, cx: &mut RuleContext) {
    ids(IdScope::Tables, tables.all.iter().map(|table| (table.id, table.name)), cx);
    if tables.has_duplicate_names() {
        names("table", tables.all.iter().filter_map(|table| table.name), cx);
    }
}

pub(super) fn in_table(table: &PartialTable<'_>, cx: &mut RuleContext) {
    let PartialTable { columns, constraints, .. } = table;
    let owner = table.id.map(|id| id.value);
    ids(IdScope::Columns(owner), columns.iter().map(|column| (column.id, column.name)), cx);
    if table.has_duplicate_column_names() {
        names("column", columns.iter().filter_map(|column| column.name), cx);
    }
    ids(IdScope::Constraints(owner), constraints.iter().map(|own| (own.id, own.name)), cx);
    let bounds =
        columns.iter().flat_map(|column| &column.bounds).filter_map(|bound| bound.as_ref()?.name);
    names(
        "constraint",
        bounds.chain(constraints.iter().filter_map(|constraint| constraint.name)),
        cx,
    );
}

/// A table, column or constraint that has a valid id.
#[derive(Clone, Copy)]
struct Object<'d> {
    id: Integer<'d>,
    name: Option<Name<'d>>,
}

fn ids<'d>(
    scope: IdScope,
    objects: impl Iterator<Item = (Option<Integer<'d>>, Option<Name<'d>>)>,
    cx: &mut RuleContext,
) {
    let objects: Vec<_> = objects.filter_map(|(id, name)| Some(Object { id: id?, name })).collect();
    let mut repeats = repeats(&objects, |object| object.id.value).peekable();
    if repeats.peek().is_none() {
        return;
    }
    let taken: HashSet<_> = objects.iter().map(|object| object.id.value).collect();
    let history = cx.id_history();
    let mut free = history.iter().flat_map(|history| history.free_ids(scope, &taken));
    for (first, again) in repeats {
        let message = format!("the {} id {} is used twice", scope.noun(), again.id.value);
        let finding = Finding::new(&code::DUPLICATE_ID, again.id, message)
            .related(first.id, "first used here");
        cx.push(match &history {
            Some(history) => DuplicateId { scope, history, taken: &taken, first, again }
                .advise(finding, &mut free),
            None => {
                finding.help("restore the file, since the ids of a past snapshot must not change")
            }
        });
    }
}

/// Two objects with one id. Renumbering the one that the parent has would drop its data.
struct DuplicateId<'a> {
    scope: IdScope,
    history: &'a IdHistory,
    taken: &'a HashSet<i64>,
    first: Object<'a>,
    again: Object<'a>,
}

impl DuplicateId<'_> {
    fn advise(&self, finding: Finding, free: &mut impl Iterator<Item = i64>) -> Finding {
        let id = self.again.id;
        let [again, first] = [self.again, self.first].map(|object| {
            let name = object.name?.value;
            Some((name, self.history.id_in_parent(self.scope, name)?))
        });
        let renumbered =
            [again, first].into_iter().flatten().find(|(_, old)| !self.taken.contains(old));
        if let Some((name, old)) = renumbered {
            return finding
                .help(format!("give {} back its id in the parent snapshot, {old}", quote(name)));
        }
        let Some(free) = free.next() else { return finding };
        match (first, again) {
            (None, Some((name, old))) if old == id.value => finding.help(format!(
                "{} has this id in the parent snapshot, so renumber the other: {free} is free",
                quote(name)
            )),
            (None, None) if self.history.parent_lacks(self.scope, id.value) => finding
                .help(format!("both are new, so renumber this one: {free} is free"))
                .fix(Suggestion::set_value(id.node, free.to_string(), free.into())),
            _ => finding.help(format!("{free} is free")),
        }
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
