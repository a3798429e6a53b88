//! Which keys an object may have, and which schemas apply to each.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::conjunction::{Conjunction, TypeSet, asserts_only, has_any};
use crate::graph::{Id, Subschema};

/// The maximum number of combinations kept when several parts each leave a choice of schemas for a
/// key.
const MAX_COMBINATIONS: usize = 32;

/// Alternative lists of schemas. A value meets all schemas of one list; with no list, no value
/// does.
pub(super) type Options = Vec<Vec<Id>>;

pub(super) struct Object<'g> {
    conjunction: Conjunction<'g>,
    /// The declared keys in the author's order. Those that only a case declares come last.
    pub keys: Vec<&'g str>,
    declared: HashMap<&'g str, Vec<Id>>,
    /// What the branches and the conditions say about a key.
    conditional: HashMap<&'g str, Vec<Id>>,
    required: HashSet<&'g str>,
    /// What each part says about the keys that it does not declare.
    limits: Vec<Limit<'g>>,
    /// What `unevaluatedProperties` says about the keys that no part or case declares.
    unevaluated: Option<Options>,
    /// The only keys that `propertyNames` allows, if it lists them.
    names: Option<HashSet<&'g str>>,
    cases: OnceCell<Vec<Vec<Object<'g>>>>,
}

struct Limit<'g> {
    declared: HashSet<&'g str>,
    options: Options,
}

impl<'g> Object<'g> {
    pub(super) fn new(conjunction: &Conjunction<'g>) -> Self {
        let graph = conjunction.graph;
        let (mut keys, mut declared, mut conditional) =
            (Vec::new(), HashMap::new(), HashMap::new());
        for (key, schema) in conjunction.nodes().flat_map(|node| node.named("properties")) {
            keys.push(key);
            declared.entry(key).or_insert_with(Vec::new).push(schema);
        }
        let possible = possible_parts(conjunction);
        for (key, schema) in possible.iter().flat_map(|&id| graph[id].named("properties")) {
            keys.push(key);
            conditional.entry(key).or_insert_with(Vec::new).push(schema);
        }
        let names = Conjunction::new(graph, &conjunction.subschemas("propertyNames")).values();
        let names: Option<Vec<_>> =
            names.map(|names| names.into_iter().filter_map(spec_document::Node::as_str).collect());
        let required: Vec<_> = conjunction.nodes().flat_map(Subschema::required).collect();
        keys.extend(required.iter().chain(names.iter().flatten()));
        let mut seen = HashSet::new();
        keys.retain(|&key| seen.insert(key));

        let limit = |node: &'g Subschema| {
            let options = undeclared(conjunction, node)?;
            Some(Limit {
                declared: node.named("properties").map(|(key, _)| key).collect(),
                options,
            })
        };
        Self {
            limits: conjunction.nodes().filter_map(limit).collect(),
            unevaluated: unevaluated(conjunction, &possible),
            required: required.into_iter().collect(),
            names: names.map(|names| names.into_iter().collect()),
            conjunction: conjunction.clone(),
            cases: OnceCell::new(),
            keys,
            declared,
            conditional,
        }
    }

    /// Returns whether all its keys are the user's choice.
    pub(super) fn is_map(&self) -> bool {
        self.keys.is_empty() && !self.rest().is_empty()
    }

    pub(super) fn requires(&self, key: &str) -> bool {
        self.required.contains(key)
    }

    /// Returns the schemas that declare `key` only under some condition.
    pub(super) fn conditional(&self, key: &str) -> &[Id] {
        self.conditional.get(key).map_or(&[], Vec::as_slice)
    }

    /// Returns the conjunctions of the value under `key`.
    pub(super) fn value(&self, key: &str) -> Vec<Conjunction<'g>> {
        let mut options = self.certain(key);
        if !self.declared.contains_key(key) {
            let by_cases = self.cases().iter().find_map(|cases| {
                let options: Options = cases.iter().flat_map(|case| case.certain(key)).collect();
                options.iter().all(|option| !option.is_empty()).then_some(options)
            });
            options = by_cases.unwrap_or(options);
        }
        self.conjunctions(&options)
    }

    /// Returns the conjunctions of the value under any other key.
    pub(super) fn rest(&self) -> Vec<Conjunction<'g>> {
        if self.names.is_some() {
            return Vec::new();
        }
        let limits = self.limits.iter().map(|limit| &limit.options).chain(&self.unevaluated);
        self.conjunctions(&limits.fold(vec![Vec::new()], both))
    }

    /// Returns the schemas of `key` that hold in every case.
    fn certain(&self, key: &str) -> Options {
        if self.names.as_ref().is_some_and(|names| !names.contains(key)) {
            return Vec::new();
        }
        let declared = self.declared.get(key);
        let mut options = vec![declared.cloned().unwrap_or_default()];
        for limit in self.limits.iter().filter(|limit| !limit.declared.contains(key)) {
            // A pattern that the key may or may not match would only widen the declared type.
            if declared.is_none() || limit.options.len() < 2 {
                options = both(options, &limit.options);
            }
        }
        match &self.unevaluated {
            Some(others) if declared.is_none() => {
                let evaluating = self.conditional(key).iter().map(|&id| vec![id]);
                both(options, &evaluating.chain(others.iter().cloned()).collect())
            }
            _ => options,
        }
    }

    fn cases(&self) -> &[Vec<Self>] {
        self.cases.get_or_init(|| {
            self.conjunction
                .forks()
                .map(|fork| fork.cases.iter().map(Self::new).collect())
                .collect()
        })
    }

    fn conjunctions(&self, options: &Options) -> Vec<Conjunction<'g>> {
        let mut seen = HashSet::new();
        let conjunctions = options
            .iter()
            .filter(|option| seen.insert(*option))
            .map(|option| Conjunction::new(self.conjunction.graph, option));
        conjunctions.filter(|conjunction| conjunction.types != TypeSet::NONE).collect()
    }
}

/// Returns the options that meet one of `first` and one of `second`.
fn both(first: Options, second: &Options) -> Options {
    if first.len() > 1 && first.len() * second.len() > MAX_COMBINATIONS {
        return first;
    }
    first
        .iter()
        .flat_map(|one| second.iter().map(move |other| [&one[..], other].concat()))
        .collect()
}

/// Returns what `node` says about the keys that it does not declare, or `None` if nothing.
fn undeclared(conjunction: &Conjunction<'_>, node: &Subschema) -> Option<Options> {
    let others: Vec<Id> = node.subschemas("additionalProperties").collect();
    let patterns: Vec<_> = node.named("patternProperties").collect();
    let demanded: Vec<_> = conjunction
        .subschemas("propertyNames")
        .into_iter()
        .filter_map(|id| conjunction.graph[id].data("pattern"))
        .collect();
    let covers_all = |pattern: &str| {
        matches_every_key(pattern) || demanded.iter().any(|own| own.text() == pattern)
    };
    if let Some(&(_, schema)) = patterns.iter().find(|(pattern, _)| covers_all(pattern)) {
        return Some(vec![vec![schema]]);
    }
    let options = patterns.iter().map(|&(_, schema)| schema).chain(others.iter().copied());
    (!others.is_empty())
        .then(|| options.filter(|&id| !conjunction.graph.is_never(id)).map(|id| vec![id]).collect())
}

/// Returns the schemas that apply to the same object in some cases only.
fn possible_parts(conjunction: &Conjunction<'_>) -> Vec<Id> {
    let counts_evaluation = conjunction.has_any(&["unevaluatedProperties"]);
    let certain: HashSet<Id> = conjunction.parts.iter().copied().collect();
    let mut parts = conjunction.graph.closure(&conjunction.parts, usize::MAX, |id, node| {
        let mut next = conjunction.graph.certainly_included(node);
        for (keyword, fork) in
            [("oneOf", "oneOf"), ("anyOf", "anyOf"), ("then", "if"), ("else", "if")]
        {
            // Other branches of an `anyOf` may pass too, and so evaluate keys.
            if !conjunction.settled.contains(&(id, fork)) || (counts_evaluation && fork != "oneOf")
            {
                next.extend(node.subschemas(keyword));
            }
        }
        next.extend(node.subschemas("dependencies").chain(node.subschemas("dependentSchemas")));
        next.extend(node.subschemas("if").filter(|_| counts_evaluation));
        next
    });
    parts.retain(|id| !certain.contains(id));
    parts
}

/// Returns all schemas that could evaluate a key which nothing declares, if one of them must.
fn unevaluated(conjunction: &Conjunction<'_>, possible: &[Id]) -> Option<Options> {
    let nodes = || conjunction.nodes().chain(possible.iter().map(|&id| &conjunction.graph[id]));
    if !conjunction.has_any(&["unevaluatedProperties"])
        || nodes().any(|node| has_any(node, &["$dynamicRef", "$recursiveRef"]))
    {
        return None;
    }
    let keywords = ["patternProperties", "additionalProperties", "unevaluatedProperties"];
    let schemas =
        nodes().flat_map(|node| keywords.into_iter().flat_map(|keyword| node.subschemas(keyword)));
    Some(schemas.filter(|&id| !conjunction.graph.is_never(id)).map(|id| vec![id]).collect())
}

/// Returns whether `conjunction` accepts any value.
pub(super) fn is_free(conjunction: &Conjunction<'_>) -> bool {
    conjunction.types == TypeSet::ALL
        && conjunction.nodes().all(|node| asserts_only(node, &["$ref", "allOf"]))
}

/// Returns the literal prefix of all matches, and whether every text with that prefix matches.
///
/// `.` is taken to match any character and `+` an empty key, since a pattern such as `^.+$` is
/// meant for every key.
pub(super) fn prefix(pattern: &str) -> Option<(&str, bool)> {
    const ANYTHING: [&str; 6] = ["", ".", ".*", ".+", ".*$", ".+$"];
    let Some(anchored) = pattern.strip_prefix('^') else {
        return ANYTHING.contains(&pattern).then_some(("", true));
    };
    let is_letter = |c: char| c.is_ascii_alphanumeric() || "-_/:@#".contains(c);
    let (start, rest) =
        anchored.split_at(anchored.find(|c| !is_letter(c)).unwrap_or(anchored.len()));
    if rest.contains('|') || rest.starts_with(['*', '?', '{']) {
        return None;
    }
    let is_exact =
        if start.is_empty() { ANYTHING.contains(&rest) } else { ["", ".*", ".*$"].contains(&rest) };
    (is_exact || !start.is_empty()).then_some((start, is_exact))
}

pub(super) fn matches_every_key(pattern: &str) -> bool {
    prefix(pattern) == Some(("", true))
}

#[cfg(test)]
mod tests {
    use super::prefix;

    #[test]
    fn a_prefix_is_found_only_where_every_match_has_it() {
        for (pattern, expected) in [
            ("^x-", Some(("x-", true))),
            ("^x-.*$", Some(("x-", true))),
            ("^x-[a-z]+$", Some(("x-", false))),
            ("^.+$", Some(("", true))),
            (".*", Some(("", true))),
            ("^xy?", None),
            ("^a|b", None),
            ("x-", None),
            ("^[a-z]+$", None),
        ] {
            assert_eq!(prefix(pattern), expected, "{pattern}");
        }
    }
}
