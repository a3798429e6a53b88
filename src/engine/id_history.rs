//! [`IdHistory`]: the ids that a schema's past snapshots have used.
//!
//! A new object must not get one of them, since it would then look like the old one, renamed.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use spec_document::{Format, Node, read_file};

use crate::Kind;
use crate::file::snapshot::table_list;
use crate::file::validation::parse;
use crate::project::membership::{Membership, Parent};

/// The largest id that the schemas allow, which is the largest safe integer of JavaScript.
const MAX_ID: i64 = (1 << 53) - 1;

/// A list in which ids are unique. Columns and constraints have the id of their table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum IdScope {
    Tables,
    Columns(Option<i64>),
    Constraints(Option<i64>),
}

impl IdScope {
    fn of_list(list: Node<'_>) -> Self {
        let table = list.parent().and_then(id);
        match list.key().map(Node::text) {
            Some("columns") => Self::Columns(table),
            Some("constraints") => Self::Constraints(table),
            _ => Self::Tables,
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Tables => "table",
            Self::Columns(_) => "column",
            Self::Constraints(_) => "constraint",
        }
    }
}

/// The ids that a schema's past snapshots have used. The default history is empty.
#[derive(Default)]
pub(crate) struct IdHistory {
    used: HashMap<IdScope, BTreeSet<i64>>,
    /// The objects of the working file's parent, if that is known.
    parent: Option<HashMap<IdScope, ParentObjects>>,
}

#[derive(Default)]
struct ParentObjects {
    ids: HashSet<i64>,
    by_name: HashMap<String, i64>,
}

impl IdHistory {
    /// Reads the history of the file that has `membership`. Returns `None` for a stored file, whose
    /// ids must not change.
    pub(crate) fn read(membership: Option<&Membership>) -> Option<Self> {
        let mut history = Self::default();
        let Some(membership) = membership else { return Some(history) };
        if membership.kind != Kind::Working {
            return None;
        }
        // The manifest is not asked for the files, since a merge may have left it unreadable.
        for path in membership.history_files() {
            visit_objects(&path, |scope, id, _| {
                history.used.entry(scope).or_default().insert(id);
            });
        }
        history.parent = match membership.parent() {
            Parent::File(path) => parent_objects(&path),
            Parent::Empty => Some(HashMap::new()),
            Parent::Unknown => None,
        };
        Some(history)
    }

    /// Returns the ids that neither the history nor `taken` has: those above all of theirs, and then
    /// the gaps.
    pub(crate) fn free_ids<'a>(
        &'a self,
        scope: IdScope,
        taken: &'a HashSet<i64>,
    ) -> impl Iterator<Item = i64> + 'a {
        let used = self.used.get(&scope);
        let highest = taken.iter().chain(used.and_then(BTreeSet::last)).copied().max();
        let highest = highest.unwrap_or(0).clamp(0, MAX_ID);
        let is_free =
            move |id: &i64| !taken.contains(id) && used.is_none_or(|used| !used.contains(id));
        (highest + 1..=MAX_ID).chain((1..highest).filter(is_free))
    }

    /// Returns the first free id for `item` of a list of tables, columns or constraints.
    pub(crate) fn next_id(&self, item: Node<'_>) -> Option<i64> {
        let list = item.parent().filter(|parent| parent.is_list())?;
        self.free_ids(IdScope::of_list(list), &list.items().filter_map(id).collect()).next()
    }

    /// Returns the id that the object called `name` has in the parent.
    pub(crate) fn id_in_parent(&self, scope: IdScope, name: &str) -> Option<i64> {
        self.parent.as_ref()?.get(&scope)?.by_name.get(name).copied()
    }

    /// Returns whether the parent is known, and has no object with `id`.
    pub(crate) fn parent_lacks(&self, scope: IdScope, id: i64) -> bool {
        let objects = self.parent.as_ref().map(|parent| parent.get(&scope));
        objects.is_some_and(|objects| objects.is_none_or(|objects| !objects.ids.contains(&id)))
    }
}

fn id(object: Node<'_>) -> Option<i64> {
    object.get("id")?.as_i64()
}

fn parent_objects(path: &Path) -> Option<HashMap<IdScope, ParentObjects>> {
    let mut scopes = HashMap::<_, ParentObjects>::new();
    let is_whole = visit_objects(path, |scope, id, name| {
        let objects = scopes.entry(scope).or_default();
        objects.ids.insert(id);
        objects.by_name.extend(name.map(|name| (name.to_owned(), id)));
    });
    is_whole.then_some(scopes)
}

/// Visits each table, column and constraint of the stored file at `path`, with its id and its name.
/// Returns whether all of the file could be read.
fn visit_objects(path: &Path, mut visit: impl FnMut(IdScope, i64, Option<&str>)) -> bool {
    let Ok(bytes) = read_file(path) else { return false };
    let parsed = parse(&bytes, Format::Yaml);
    let Some(tables) = parsed.document.root().and_then(|root| table_list(Kind::Stored, root))
    else {
        return false;
    };
    let members = tables.items().flat_map(|table| {
        [
            (IdScope::Columns(id(table)), table.get("columns")),
            (IdScope::Constraints(id(table)), table.get("constraints")),
        ]
    });
    for (scope, list) in members.chain([(IdScope::Tables, Some(tables))]) {
        for object in list.into_iter().flat_map(Node::items) {
            if let Some(id) = id(object) {
                visit(scope, id, object.get("name").and_then(Node::as_str));
            }
        }
    }
    parsed.errors.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_ids_are_above_all_others_until_the_largest_is_used() {
        let used = HashMap::from([(IdScope::Tables, BTreeSet::from([1, 7]))]);
        let history = IdHistory { used, parent: None };
        for (taken, expected) in [(2, [8, 9]), (9, [10, 11]), (MAX_ID - 1, [MAX_ID, 2])] {
            let taken = HashSet::from([taken]);
            let free: Vec<_> = history.free_ids(IdScope::Tables, &taken).take(2).collect();
            assert_eq!(free, expected);
        }
    }
}
