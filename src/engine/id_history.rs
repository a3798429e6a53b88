//! [`IdHistory`]: the ids that a schema's past snapshots have used.
//!
//! A new object must not get one of them, since it would then look like the old one, renamed.

use std::collections::{BTreeSet, HashMap, HashSet};

use spec_document::Node;

use super::SnapshotNodes;

/// The largest id that the schemas allow, which is the largest safe integer of JavaScript.
const MAX_ID: i64 = (1 << 53) - 1;

/// What a help may advise about the ids of a file.
#[derive(Clone, Copy)]
pub(crate) enum IdPolicy<'a> {
    /// The file is a past snapshot, whose ids must not change.
    Frozen,
    /// An object may get another id. Reading the history is slow, so only a mistake does that.
    Editable { read_history: &'a dyn Fn() -> IdHistory },
}

impl Default for IdPolicy<'_> {
    /// Returns the policy for a file that has no history.
    fn default() -> Self {
        Self::Editable { read_history: &IdHistory::default }
    }
}

/// A list in which ids are unique. One within a table or an enum has the id of that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum IdScope {
    Tables,
    Columns(Option<i64>),
    Constraints(Option<i64>),
    Indexes(Option<i64>),
    Enums,
    Values(Option<i64>),
}

impl IdScope {
    fn of_list(list: Node<'_>) -> Self {
        let owner = list.parent().and_then(id);
        match list.key().map(Node::text) {
            Some("columns") => Self::Columns(owner),
            Some("constraints") => Self::Constraints(owner),
            Some("indexes") => Self::Indexes(owner),
            Some("enums") => Self::Enums,
            Some("values") => Self::Values(owner),
            _ => Self::Tables,
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Tables => "table",
            Self::Columns(_) => "column",
            Self::Constraints(_) => "constraint",
            Self::Indexes(_) => "index",
            Self::Enums => "enum",
            Self::Values(_) => "value",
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
    /// Adds the ids of a past snapshot.
    pub(crate) fn add_snapshot(&mut self, snapshot: SnapshotNodes<'_>) {
        for (scope, id, _) in objects(snapshot) {
            self.used.entry(scope).or_default().insert(id);
        }
    }

    /// Sets the parent, or with `None` that the file is the first snapshot.
    pub(crate) fn set_parent(&mut self, parent: Option<SnapshotNodes<'_>>) {
        let scopes = self.parent.insert(HashMap::new());
        for (scope, id, name) in parent.into_iter().flat_map(objects) {
            let objects = scopes.entry(scope).or_default();
            objects.ids.insert(id);
            objects.by_name.extend(name.map(|name| (name.to_owned(), id)));
        }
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

    /// Returns the first free id for `item` of a list, such as one of tables or of columns.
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

/// Returns the scope, the id and the name of each object of `snapshot`.
fn objects(snapshot: SnapshotNodes<'_>) -> impl Iterator<Item = (IdScope, i64, Option<&str>)> {
    let outer = || snapshot.enums().into_iter().chain([snapshot.tables]);
    let inner = outer().flat_map(Node::items).flat_map(|owner| {
        ["columns", "constraints", "indexes", "values"].map(|key| owner.get(key))
    });
    inner.flatten().chain(outer()).flat_map(|list| {
        let scope = IdScope::of_list(list);
        list.items().filter_map(move |item| {
            Some((scope, id(item)?, item.get("name").and_then(Node::as_str)))
        })
    })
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
