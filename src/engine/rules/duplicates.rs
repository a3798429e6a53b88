//! Ids and names are used once: those of tables and enums in the file, and any other in its table or
//! its enum.

use std::cell::OnceCell;
use std::collections::HashSet;

use spec_document::repeats;
use spec_document::words::quote;

use crate::check::fixes::Suggestion;
use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::id_history::{IdHistory, IdPolicy, IdScope};
use crate::engine::model::{Integer, Name};
use crate::engine::partial_model::{Outlines, PartialEnums, PartialTable};

/// An object, such as a table or a column, that has a valid id.
#[derive(Clone, Copy)]
struct Numbered<'d> {
    id: Integer<'d>,
    name: Option<Name<'d>>,
}

/// The rule for ids and names.
pub(super) struct Duplicates<'a> {
    policy: IdPolicy<'a>,
    /// The history, which is read when a mistake first needs it.
    history: OnceCell<IdHistory>,
}

impl<'a> Duplicates<'a> {
    pub(super) fn new(policy: IdPolicy<'a>) -> Self {
        Self { policy, history: OnceCell::new() }
    }

    pub(super) fn in_enums(&self, enums: &PartialEnums<'_>, cx: &mut RuleContext) {
        self.ids(IdScope::Enums, enums.all.iter().map(|own| (own.id, own.name)), cx);
        names("enum", enums.all.iter().filter_map(|own| own.name), cx);
        for own in &enums.all {
            self.ids(IdScope::Values(own.id.map(|id| id.value)), own.values.iter().copied(), cx);
            names("value", own.value_names(), cx);
        }
    }

    pub(super) fn among_tables(&self, tables: &Outlines<'_>, cx: &mut RuleContext) {
        self.ids(IdScope::Tables, tables.all.iter().map(|table| (table.id, table.name)), cx);
        if tables.has_duplicate_names() {
            names("table", tables.all.iter().filter_map(|table| table.name), cx);
        }
    }

    pub(super) fn in_table(&self, table: &PartialTable<'_>, cx: &mut RuleContext) {
        let PartialTable { columns, constraints, indexes, .. } = table;
        let owner = table.id.map(|id| id.value);
        self.ids(
            IdScope::Columns(owner),
            columns.iter().map(|column| (column.id, column.name)),
            cx,
        );
        if table.has_duplicate_column_names() {
            names("column", columns.iter().filter_map(|column| column.name), cx);
        }
        self.ids(IdScope::Constraints(owner), constraints.iter().map(|own| (own.id, own.name)), cx);
        if !indexes.is_empty() {
            self.ids(IdScope::Indexes(owner), indexes.iter().map(|own| (own.id, own.name)), cx);
            names("index", indexes.iter().filter_map(|index| index.name), cx);
        }
        let bounds = columns
            .iter()
            .flat_map(|column| &column.bounds)
            .filter_map(|bound| bound.as_ref()?.name);
        names(
            "constraint",
            bounds.chain(constraints.iter().filter_map(|constraint| constraint.name)),
            cx,
        );
    }

    fn ids<'d>(
        &self,
        scope: IdScope,
        objects: impl Iterator<Item = (Option<Integer<'d>>, Option<Name<'d>>)> + Clone,
        cx: &mut RuleContext,
    ) {
        let objects = objects.filter_map(|(id, name)| Some(Numbered { id: id?, name }));
        // Nearly all lists are numbered in order, and then need no search.
        if !objects.clone().is_sorted_by(|one, next| one.id.value < next.id.value) {
            self.repeated_ids(scope, &objects.collect::<Vec<_>>(), cx);
        }
    }

    fn repeated_ids(&self, scope: IdScope, objects: &[Numbered<'_>], cx: &mut RuleContext) {
        let mut repeats = repeats(objects, |object| object.id.value).peekable();
        if repeats.peek().is_none() {
            return;
        }
        let taken: HashSet<_> = objects.iter().map(|object| object.id.value).collect();
        let finding = |first: Numbered<'_>, again: Numbered<'_>| {
            let message = format!("the {} id {} is used twice", scope.noun(), again.id.value);
            Finding::new(&code::DUPLICATE_ID, again.id, message)
                .related(first.id, "first used here")
        };
        match self.policy {
            IdPolicy::Frozen => {
                let help = "restore the file, since the ids of a past snapshot must not change";
                for (first, again) in repeats {
                    cx.push(finding(first, again).help(help));
                }
            }
            IdPolicy::Editable { read_history } => {
                let history = self.history.get_or_init(read_history);
                let mut free = history.free_ids(scope, &taken);
                for (first, again) in repeats {
                    let duplicate = DuplicateId { scope, history, taken: &taken, first, again };
                    cx.push(duplicate.advise(finding(first, again), &mut free));
                }
            }
        }
    }
}

/// Two objects with one id. Renumbering the one that the parent has would drop its data.
struct DuplicateId<'a> {
    scope: IdScope,
    history: &'a IdHistory,
    taken: &'a HashSet<i64>,
    first: Numbered<'a>,
    again: Numbered<'a>,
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
    repeated_names(what, names.collect(), cx);
}

fn repeated_names(what: &str, mut names: Vec<Name<'_>>, cx: &mut RuleContext) {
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
