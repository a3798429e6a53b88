//! The map of the generated types.

use std::marker::PhantomData;
use std::{fmt, iter, mem, ops, slice, vec};

use indexmap::IndexSet;
use serde::de::{self, Deserialize, Deserializer, MapAccess};
use serde::{Serialize, Serializer};

/// A map from names to values that keeps its entries in the order of the file.
///
/// ```
/// let mut ports: spec::Map<u16> = [("web", 80), ("db", 5432)].into_iter().collect();
/// ports.insert("cache", 6379);
/// assert_eq!(ports.keys().collect::<Vec<_>>(), ["web", "db", "cache"]);
/// assert_eq!(ports.get("db"), Some(&5432));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Map<V> {
    // `iter` is released as an iterator over a slice of pairs, which an `IndexMap` cannot lend.
    entries: Vec<(String, V)>,
    /// The keys of `entries`, at the same positions.
    keys: IndexSet<String>,
}

impl<V> Map<V> {
    /// Creates an empty map.
    pub fn new() -> Self {
        Self { entries: Vec::new(), keys: IndexSet::new() }
    }

    /// Returns the number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Returns whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Returns the value under `key`.
    pub fn get(&self, key: &str) -> Option<&V> {
        Some(&self.entries[self.keys.get_index_of(key)?].1)
    }

    /// Returns whether there is an entry for `key`.
    pub fn contains_key(&self, key: &str) -> bool {
        self.keys.contains(key)
    }

    /// Returns the entry for `key`, to change its value or to add one.
    ///
    /// ```
    /// let mut counts = spec::Map::new();
    /// *counts.entry("tables").or_insert(0) += 1;
    /// assert_eq!(counts["tables"], 1);
    /// ```
    pub fn entry(&mut self, key: impl Into<String>) -> MapEntry<'_, V> {
        MapEntry { map: self, key: key.into() }
    }

    /// Returns the value under `key`, to change it.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut V> {
        Some(&mut self.entries[self.keys.get_index_of(key)?].1)
    }

    /// Adds an entry at the end, or replaces the value of `key` in its place and returns the old.
    pub fn insert(&mut self, key: impl Into<String>, value: V) -> Option<V> {
        let key = key.into();
        if let Some(old) = self.get_mut(&key) {
            return Some(mem::replace(old, value));
        }
        self.keys.insert(key.clone());
        self.entries.push((key, value));
        None
    }

    /// Takes the entry of `key` out, and keeps the order of the others.
    pub fn remove(&mut self, key: &str) -> Option<V> {
        let (removed, _) = self.keys.shift_remove_full(key)?;
        Some(self.entries.remove(removed).1)
    }

    /// Returns the entries, in order.
    pub fn iter(&self) -> slice::Iter<'_, (String, V)> {
        self.entries.iter()
    }

    /// Returns the entries, in order, to change their values.
    pub fn iter_mut(&mut self) -> IterMut<'_, V> {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    /// Keeps only the entries for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &mut V) -> bool) {
        let mut entries = mem::take(&mut self.entries);
        entries.retain_mut(|(key, value)| keep(key, value));
        *self = entries.into_iter().collect();
    }

    /// Returns the keys, in order.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(key, _)| key.as_str())
    }

    /// Returns the values, in order.
    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// Returns the values, in order, to change them.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|(_, value)| value)
    }
}

type IterMut<'a, V> =
    iter::Map<slice::IterMut<'a, (String, V)>, fn(&'a mut (String, V)) -> (&'a String, &'a mut V)>;

/// The entry for one key in a [`Map`], which may be vacant.
#[derive(Debug)]
#[must_use]
pub struct MapEntry<'a, V> {
    map: &'a mut Map<V>,
    key: String,
}

impl<'a, V> MapEntry<'a, V> {
    /// Returns the entry's key.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Changes the value, if there is one.
    pub fn and_modify(self, change: impl FnOnce(&mut V)) -> Self {
        if let Some(value) = self.map.get_mut(&self.key) {
            change(value);
        }
        self
    }

    /// Returns the value, after adding `value` at the end of the map if there was none.
    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with(|| value)
    }

    /// Returns the value, after adding what `make` returns if there was none.
    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let position = self.map.keys.get_index_of(&self.key).unwrap_or(self.map.len());
        if position == self.map.len() {
            self.map.insert(self.key, make());
        }
        &mut self.map.entries[position].1
    }

    /// Returns the value, after adding the default if there was none.
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

impl<V> Default for Map<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<V: fmt::Debug> fmt::Debug for Map<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.keys().zip(self.values())).finish()
    }
}

impl<V> ops::Index<&str> for Map<V> {
    type Output = V;

    /// Returns the value under `key`.
    ///
    /// # Panics
    ///
    /// Panics if the key is absent, as the standard maps do. [`Map::get`] does not.
    fn index(&self, key: &str) -> &V {
        self.get(key).expect("the map has the key")
    }
}

impl<K: Into<String>, V> FromIterator<(K, V)> for Map<V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K: Into<String>, V> Extend<(K, V)> for Map<V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<'a, V> IntoIterator for &'a mut Map<V> {
    type Item = (&'a String, &'a mut V);
    type IntoIter = IterMut<'a, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<V> IntoIterator for Map<V> {
    type Item = (String, V);
    type IntoIter = vec::IntoIter<(String, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a, V> IntoIterator for &'a Map<V> {
    type Item = &'a (String, V);
    type IntoIter = slice::Iter<'a, (String, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<V: Serialize> Serialize for Map<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.keys().zip(self.values()))
    }
}

impl<'de, V: Deserialize<'de>> Deserialize<'de> for Map<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Visitor(PhantomData))
    }
}

struct Visitor<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> de::Visitor<'de> for Visitor<V> {
    type Value = Map<V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Map<V>, A::Error> {
        iter::from_fn(|| entries.next_entry::<String, V>().transpose()).collect()
    }
}
