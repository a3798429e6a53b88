//! [`Merger`]: gives an existing snapshot the content of an imported one.
//!
//! Objects are matched by name. A key is taken from the import only if a change concerns it, so the
//! file keeps its own spelling of all else.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use crate::engine::id_history::{IdHistory, IdScope};
use crate::{Change, ChangeKind, ObjectKind};

const TYPE_KEYS: [&str; 6] = ["type", "enum", "length", "precision", "scale", "array"];
/// The keys of a constraint or an index that are no part of its definition.
const IDENTIFYING_KEYS: [&str; 3] = ["id", "name", "description"];

/// The kind of an object, the name of its table or its enum, and its own. A bound has its column's.
type Subject<'a> = (ObjectKind, &'a str, &'a str);

pub(super) struct Merger<'a> {
    changes: HashSet<(Subject<'a>, ChangeKind)>,
    history: IdHistory,
}

impl<'a> Merger<'a> {
    /// `changes` lead from the existing snapshot to the imported one.
    pub(super) fn new(changes: &'a [Change], history: IdHistory) -> Self {
        let entry = |change: &'a Change| {
            let name = change.column.as_deref().or(change.name())?;
            Some(((change.object, change.owner()?.1, name), change.kind))
        };
        Self { changes: changes.iter().filter_map(entry).collect(), history }
    }

    /// Returns the merged snapshot. Here and below, `old` is null for what is new.
    pub(super) fn snapshot(&self, old: &Value, new: &Value) -> Value {
        let mut merged = if old.is_null() { new } else { old }.clone();
        let enums = self.list(&old["enums"], &new["enums"], IdScope::Enums, |merged, old, new| {
            self.describe(merged, new, (ObjectKind::Enum, name(new), name(new)));
            let scope = IdScope::Values(merged["id"].as_i64());
            merged["values"] =
                self.list(&old["values"], &new["values"], scope, |_, _, _| ()).into();
        });
        set_list(&mut merged, "enums", enums);
        let table = |merged: &mut Value, old: &Value, new: &Value| self.table(merged, old, new);
        merged["tables"] = self.list(&old["tables"], &new["tables"], IdScope::Tables, table).into();
        merged
    }

    /// Returns the items of `new`, each as `old` has it or else with an unused id, after `merge`.
    /// Those of `old` keep their order and come first, unless the order has a meaning.
    fn list(
        &self,
        old: &Value,
        new: &Value,
        scope: IdScope,
        merge: impl Fn(&mut Value, &Value, &Value),
    ) -> Vec<Value> {
        let by_name: HashMap<_, _> = items(old).enumerate().map(|own| (name(own.1), own)).collect();
        let taken = items(old).filter_map(|item| item["id"].as_i64()).collect();
        let mut free_ids = self.history.free_ids(scope, &taken);
        let mut pairs: Vec<_> = items(new).map(|item| (by_name.get(name(item)), item)).collect();
        if !matches!(scope, IdScope::Values(_)) {
            pairs.sort_by_key(|(old, _)| old.map_or(usize::MAX, |&(position, _)| position));
        }
        let merged = pairs.into_iter().map(|(old, new)| {
            let old = old.map(|&(_, old)| old);
            let mut merged = old.unwrap_or(new).clone();
            if old.is_none() {
                merged["id"] = free_ids.next().into();
            }
            merge(&mut merged, old.unwrap_or(&Value::Null), new);
            merged
        });
        merged.collect()
    }

    fn table(&self, merged: &mut Value, old: &Value, new: &Value) {
        let (id, table) = (merged["id"].as_i64(), name(new));
        self.describe(merged, new, (ObjectKind::Table, table, table));
        let primary_keys = items(&new["constraints"]).filter(|own| own["type"] == "primary_key");
        let in_primary_key: Vec<_> = primary_keys.flat_map(|key| items(&key["columns"])).collect();
        let columns =
            self.list(&old["columns"], &new["columns"], IdScope::Columns(id), |merged, _, new| {
                self.column(merged, new, table, in_primary_key.contains(&&new["name"]));
            });
        set_list(merged, "columns", columns);
        for (key, kind, scope) in [
            ("constraints", ObjectKind::Constraint, IdScope::Constraints(id)),
            ("indexes", ObjectKind::Index, IdScope::Indexes(id)),
        ] {
            let members = self.list(&old[key], &new[key], scope, |merged, _, new| {
                self.redefine(merged, new, (kind, table, name(new)));
            });
            set_list(merged, key, members);
        }
    }

    fn column(&self, merged: &mut Value, new: &Value, table: &str, is_in_primary_key: bool) {
        use ChangeKind::{Added, Default, Definition, Dropped, Identity, Nullable, Renamed, Type};
        let subject = (ObjectKind::Column, table, name(new));
        self.describe(merged, new, subject);
        if self.has(subject, &[Type]) {
            copy(merged, new, &TYPE_KEYS);
        }
        if self.has(subject, &[Identity]) {
            copy(merged, new, &["identity"]);
        }
        let (mut limits, new_limits) = (merged["constraints"].clone(), &new["constraints"]);
        // A column with a sequence need not say that it is not null, until it loses that or joins the key.
        let must_say_not_null = new_limits["nullable"] == false
            && (is_in_primary_key || self.has(subject, &[Type, Identity, Nullable]));
        if must_say_not_null || self.has(subject, &[Nullable]) {
            copy(&mut limits, new_limits, &["nullable"]);
        }
        // A `default: null` suits each type, but only a column that can be null.
        let is_unsuitable = if merged["default"].is_null() {
            must_say_not_null
        } else {
            self.has(subject, &[Type])
        };
        if is_unsuitable || self.has(subject, &[Default]) {
            copy(merged, new, &["default"]);
        }
        let bound = (ObjectKind::Bound, table, name(new));
        if self.has(bound, &[Added, Dropped, Renamed, Definition]) {
            copy_all_but(&mut limits, new_limits, &["nullable"]);
        }
        if limits != merged["constraints"] {
            let is_empty = limits.as_object().is_none_or(serde_json::Map::is_empty);
            set(merged, "constraints", (!is_empty).then_some(limits));
        }
    }

    /// Merges a constraint or an index.
    fn redefine(&self, merged: &mut Value, new: &Value, subject: Subject<'_>) {
        self.describe(merged, new, subject);
        if self.has(subject, &[ChangeKind::Definition]) {
            copy_all_but(merged, new, &IDENTIFYING_KEYS);
        }
    }

    fn describe(&self, merged: &mut Value, new: &Value, subject: Subject<'_>) {
        if self.has(subject, &[ChangeKind::Description]) {
            copy(merged, new, &["description"]);
        }
    }

    fn has(&self, subject: Subject<'_>, kinds: &[ChangeKind]) -> bool {
        kinds.iter().any(|&kind| self.changes.contains(&(subject, kind)))
    }
}

fn name(object: &Value) -> &str {
    object["name"].as_str().unwrap_or_default()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// Gives `key` that `value`, or removes it. A null `map` stands for an empty one.
fn set(map: &mut Value, key: &str, value: Option<Value>) {
    match (value, map.as_object_mut()) {
        (Some(value), _) => map[key] = value,
        (None, Some(members)) => members.retain(|own, _| own != key),
        (None, None) => {}
    }
}

/// Gives `key` that `list`. An empty list is written only where the file has one already.
fn set_list(map: &mut Value, key: &str, list: Vec<Value>) {
    let is_kept = !list.is_empty() || map[key].as_array().is_some_and(Vec::is_empty);
    set(map, key, is_kept.then(|| list.into()));
}

/// Makes `keys` of `map` what they are in `source`, which may lack them.
fn copy(map: &mut Value, source: &Value, keys: &[&str]) {
    for &key in keys {
        set(map, key, source.get(key).cloned());
    }
}

fn copy_all_but(map: &mut Value, source: &Value, kept: &[&str]) {
    let maps = [&*map, source].into_iter().filter_map(Value::as_object);
    let keys: Vec<_> = maps.flat_map(|own| own.keys().cloned()).collect();
    for key in keys.iter().filter(|key| !kept.contains(&key.as_str())) {
        copy(map, source, &[key]);
    }
}
