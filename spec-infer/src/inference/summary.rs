//! [`Summary`]: what is kept of all values at one path.

use indexmap::IndexMap;
use spec_document::{Content, Node, Number};

use super::strings::{Formats, Strings, is_word, names_a_secret};

/// A schema is twice as deep as its data, and must stay within the limit of a file.
const MAX_NESTING: usize = 30;
/// An object with more keys than this is a map.
const MAX_KEYS: usize = 500;
/// How many keys are watched as possible tags, and how many combinations of their values.
const MAX_TAGS: usize = 6;
const MAX_GROUPS: usize = 48;

/// The usual names of a tag.
pub(super) const TAG_NAMES: [&str; 9] =
    ["type", "kind", "event", "op", "action", "tag", "_type", "@type", "__typename"];

#[derive(Clone, Default)]
pub(super) struct Summary {
    pub count: usize,
    /// The values that are nested too deep to be looked at.
    pub unseen: usize,
    pub nulls: usize,
    pub booleans: usize,
    pub integers: usize,
    pub fractions: usize,
    pub strings: Option<Box<Strings>>,
    /// The items of all lists, if there was a list.
    pub items: Option<Box<Summary>>,
    pub objects: Option<Box<Objects>>,
}

/// Objects, grouped by the values of the keys that could be a tag.
#[derive(Clone, Default)]
pub(super) struct Objects {
    pub tags: Vec<String>,
    pub groups: IndexMap<Vec<String>, Group>,
}

#[derive(Clone, Default)]
pub(super) struct Group {
    pub count: usize,
    pub fields: IndexMap<String, Summary>,
    /// All values, once the keys are too many for `fields`.
    pub overflow: Option<Summary>,
}

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    formats: &'a Formats,
    depth: usize,
    is_secret: bool,
}

impl<'a> Context<'a> {
    pub(super) fn top(formats: &'a Formats) -> Self {
        Self { formats, depth: 0, is_secret: false }
    }

    fn inside(self, key: &str) -> Self {
        Self { depth: self.depth + 1, is_secret: self.is_secret || names_a_secret(key), ..self }
    }
}

impl Summary {
    pub(super) fn add(&mut self, node: Node<'_>, context: Context<'_>) {
        self.count += 1;
        match node.content() {
            _ if context.depth > MAX_NESTING => self.unseen += 1,
            Content::Null => self.nulls += 1,
            Content::Bool(_) => self.booleans += 1,
            // An author who writes `1.0` means a number that may have a fraction.
            Content::Number(Number::Float(_)) => self.fractions += 1,
            Content::Number(_) => self.integers += 1,
            Content::String(_) => {
                self.strings.get_or_insert_default().add(node, context.formats, context.is_secret);
            }
            Content::List => {
                let items = self.items.get_or_insert_default();
                node.items().for_each(|item| items.add(item, context.inside("")));
            }
            Content::Map => self
                .objects
                .get_or_insert_with(|| Objects::like(node, context).into())
                .add(node, context),
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.unseen += other.unseen;
        self.nulls += other.nulls;
        self.booleans += other.booleans;
        self.integers += other.integers;
        self.fractions += other.fractions;
        merge_options(&mut self.strings, other.strings, |own, other| own.merge(*other));
        merge_options(&mut self.items, other.items, |own, other| own.merge(*other));
        merge_options(&mut self.objects, other.objects, |own, other| own.merge(*other));
    }

    /// Returns which of boolean, number, string, list and object it has seen.
    pub(super) fn kinds(&self) -> [bool; 5] {
        [
            self.booleans > 0,
            self.integers + self.fractions > 0,
            self.strings.is_some(),
            self.items.is_some(),
            self.objects.is_some(),
        ]
    }
}

impl Objects {
    /// Creates the groups from the first object. A tag is in every object, so the first has all
    /// candidates.
    fn like(first: Node<'_>, context: Context<'_>) -> Self {
        let words = first.members().filter(|(key, value)| {
            value.as_str().is_some_and(is_word) && !context.inside(key.text()).is_secret
        });
        let mut tags: Vec<String> = words.map(|(key, _)| key.text().to_owned()).collect();
        tags.sort_by_key(|key| !TAG_NAMES.contains(&key.as_str()));
        tags.truncate(MAX_TAGS);
        Self { tags, groups: IndexMap::new() }
    }

    fn add(&mut self, object: Node<'_>, context: Context<'_>) {
        let word = |key: &str| {
            object
                .get(key)
                .and_then(Node::as_str)
                .filter(|text| is_word(text) && !context.is_secret)
        };
        self.keep_tags(|key| word(key).is_some());
        let values = self.tags.iter().filter_map(|key| word(key)).map(str::to_owned).collect();
        self.groups.entry(values).or_default().add(object, context);
        self.limit_groups();
    }

    fn merge(&mut self, mut other: Self) {
        self.keep_tags(|key| other.tags.iter().any(|own| own == key));
        other.regroup(self.tags.clone());
        for (values, group) in other.groups {
            self.groups.entry(values).or_default().merge(group);
        }
        self.limit_groups();
    }

    /// Drops the candidate tags with the most values, which are data.
    fn limit_groups(&mut self) {
        while self.groups.len() > MAX_GROUPS {
            let values = |position: &usize| {
                self.groups
                    .keys()
                    .map(|values| &values[*position])
                    .collect::<indexmap::IndexSet<_>>()
                    .len()
            };
            let richest =
                (0..self.tags.len()).max_by_key(values).map(|position| self.tags[position].clone());
            self.keep_tags(|key| Some(key) != richest.as_deref());
        }
    }

    pub(super) fn keep_tags(&mut self, keep: impl Fn(&str) -> bool) {
        if !self.tags.iter().all(|key| keep(key)) {
            self.regroup(self.tags.iter().filter(|key| keep(key)).cloned().collect());
        }
    }

    /// Groups the objects by `tags`, which are among its own.
    fn regroup(&mut self, tags: Vec<String>) {
        let positions: Vec<usize> =
            tags.iter().filter_map(|key| self.tags.iter().position(|own| own == key)).collect();
        for (values, group) in std::mem::take(&mut self.groups) {
            self.groups
                .entry(positions.iter().map(|&position| values[position].clone()).collect())
                .or_default()
                .merge(group);
        }
        self.tags = tags;
    }
}

impl Group {
    fn add(&mut self, object: Node<'_>, context: Context<'_>) {
        self.count += 1;
        for (key, value) in object.members() {
            let summary = match &mut self.overflow {
                Some(values) => values,
                None => self.fields.entry(key.text().to_owned()).or_default(),
            };
            summary.add(value, context.inside(key.text()));
            self.limit_keys();
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.count += other.count;
        merge_options(&mut self.overflow, other.overflow, Summary::merge);
        for (key, summary) in other.fields {
            self.fields.entry(key).or_default().merge(summary);
        }
        self.limit_keys();
    }

    fn limit_keys(&mut self) {
        if self.fields.len() > MAX_KEYS || self.overflow.is_some() {
            self.forget_keys();
        }
    }

    /// Turns the summary into that of a map.
    pub(super) fn forget_keys(&mut self) {
        let values = self.overflow.get_or_insert_default();
        self.fields.drain(..).for_each(|(_, summary)| values.merge(summary));
    }
}

fn merge_options<T>(own: &mut Option<T>, other: Option<T>, merge: impl FnOnce(&mut T, T)) {
    match (own.as_mut(), other) {
        (Some(own), Some(other)) => merge(own, other),
        (None, other) => *own = other,
        (Some(_), None) => {}
    }
}
