//! Which keys an object may have, and which schemas apply to each.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::pattern;
use crate::graph::{Id, Subschema};
use crate::view::{Kinds, View, asks_only, has_any};

/// Where several parts each leave a choice of schemas for a key, only so many combinations are kept.
const MOST_COMBINATIONS: usize = 32;

/// A value meets all schemas of one of these lists. With none, there is no such value.
pub(super) type Options = Vec<Vec<Id>>;

pub(super) struct Object<'g> {
    view: View<'g>,
    /// In the author's order; those that only a case declares come last.
    pub keys: Vec<&'g str>,
    declared: HashMap<&'g str, Vec<Id>>,
    /// What the branches and the conditions say about a key.
    conditional: HashMap<&'g str, Vec<Id>>,
    required: HashSet<&'g str>,
    /// What each part says about the keys that it does not declare.
    limits: Vec<Limit<'g>>,
    /// The same from `unevaluatedProperties`, about the keys that no part or case declares.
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
    pub(super) fn new(view: &View<'g>) -> Self {
        let graph = view.graph;
        let (mut keys, mut declared, mut conditional) =
            (Vec::new(), HashMap::new(), HashMap::new());
        for (key, schema) in view.nodes().flat_map(|node| node.named("properties")) {
            keys.push(key);
            declared.entry(key).or_insert_with(Vec::new).push(schema);
        }
        let possible = possible_parts(view);
        for (key, schema) in possible.iter().flat_map(|&id| graph[id].named("properties")) {
            keys.push(key);
            conditional.entry(key).or_insert_with(Vec::new).push(schema);
        }
        let names = View::new(graph, &view.under("propertyNames")).values();
        let names: Option<Vec<_>> =
            names.map(|names| names.into_iter().filter_map(spec_document::Node::as_str).collect());
        let required: Vec<_> = view.nodes().flat_map(Subschema::required).collect();
        keys.extend(required.iter().chain(names.iter().flatten()));
        let mut seen = HashSet::new();
        keys.retain(|&key| seen.insert(key));

        let limit = |node: &'g Subschema| {
            let options = undeclared(view, node)?;
            Some(Limit {
                declared: node.named("properties").map(|(key, _)| key).collect(),
                options,
            })
        };
        Self {
            limits: view.nodes().filter_map(limit).collect(),
            unevaluated: unevaluated(view, &possible),
            required: required.into_iter().collect(),
            names: names.map(|names| names.into_iter().collect()),
            view: view.clone(),
            cases: OnceCell::new(),
            keys,
            declared,
            conditional,
        }
    }

    /// Whether all its keys are the user's choice.
    pub(super) fn is_map(&self) -> bool {
        self.keys.is_empty() && !self.rest().is_empty()
    }

    pub(super) fn requires(&self, key: &str) -> bool {
        self.required.contains(key)
    }

    /// The schemas that declare `key` only under some condition.
    pub(super) fn conditional(&self, key: &str) -> &[Id] {
        self.conditional.get(key).map_or(&[], Vec::as_slice)
    }

    /// The views of the value under `key`.
    pub(super) fn value(&self, key: &str) -> Vec<View<'g>> {
        let mut options = self.certain(key);
        if !self.declared.contains_key(key) {
            let by_cases = self.cases().iter().find_map(|cases| {
                let options: Options = cases.iter().flat_map(|case| case.certain(key)).collect();
                options.iter().all(|option| !option.is_empty()).then_some(options)
            });
            options = by_cases.unwrap_or(options);
        }
        self.views(&options)
    }

    /// The views of the value under any other key.
    pub(super) fn rest(&self) -> Vec<View<'g>> {
        if self.names.is_some() {
            return Vec::new();
        }
        let limits = self.limits.iter().map(|limit| &limit.options).chain(&self.unevaluated);
        self.views(&limits.fold(vec![Vec::new()], both))
    }

    /// The schemas of `key` that hold in every case.
    fn certain(&self, key: &str) -> Options {
        if self.names.as_ref().is_some_and(|names| !names.contains(key)) {
            return Vec::new();
        }
        let declared = self.declared.get(key);
        let mut options = vec![declared.cloned().unwrap_or_default()];
        for limit in self.limits.iter().filter(|limit| !limit.declared.contains(key)) {
            // Patterns that the key may or may not match would only blur what is declared.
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
            self.view.forks().map(|fork| fork.cases.iter().map(Self::new).collect()).collect()
        })
    }

    fn views(&self, options: &Options) -> Vec<View<'g>> {
        let mut seen = HashSet::new();
        let views = options
            .iter()
            .filter(|option| seen.insert(*option))
            .map(|option| View::new(self.view.graph, option));
        views.filter(|view| view.kinds != Kinds::NONE).collect()
    }
}

/// The options that meet one of `first` and one of `second`.
fn both(first: Options, second: &Options) -> Options {
    if first.len() > 1 && first.len() * second.len() > MOST_COMBINATIONS {
        return first;
    }
    first
        .iter()
        .flat_map(|one| second.iter().map(move |other| [&one[..], other].concat()))
        .collect()
}

/// What `node` says about the keys that it does not declare; `None` if nothing.
fn undeclared(view: &View<'_>, node: &Subschema) -> Option<Options> {
    let others: Vec<Id> = node.under("additionalProperties").collect();
    let patterns: Vec<_> = node.named("patternProperties").collect();
    let demanded: Vec<_> = view
        .under("propertyNames")
        .into_iter()
        .filter_map(|id| view.graph[id].data("pattern"))
        .collect();
    let covers_all = |pattern: &str| {
        pattern::matches_every_key(pattern) || demanded.iter().any(|own| own.text() == pattern)
    };
    if let Some(&(_, schema)) = patterns.iter().find(|(pattern, _)| covers_all(pattern)) {
        return Some(vec![vec![schema]]);
    }
    let options = patterns.iter().map(|&(_, schema)| schema).chain(others.iter().copied());
    (!others.is_empty())
        .then(|| options.filter(|&id| !view.graph.is_never(id)).map(|id| vec![id]).collect())
}

/// The schemas that apply to the same object in some cases only.
fn possible_parts(view: &View<'_>) -> Vec<Id> {
    let counts_evaluation = view.has_any(&["unevaluatedProperties"]);
    let certain: HashSet<Id> = view.parts.iter().copied().collect();
    let mut parts = view.graph.closure(&view.parts, usize::MAX, |id, node| {
        let mut next = view.graph.certainly_included(node);
        for (keyword, fork) in
            [("oneOf", "oneOf"), ("anyOf", "anyOf"), ("then", "if"), ("else", "if")]
        {
            // Other branches of an `anyOf` may pass too, and so evaluate keys.
            if !view.settled.contains(&(id, fork)) || (counts_evaluation && fork != "oneOf") {
                next.extend(node.under(keyword));
            }
        }
        next.extend(node.under("dependencies").chain(node.under("dependentSchemas")));
        next.extend(node.under("if").filter(|_| counts_evaluation));
        next
    });
    parts.retain(|id| !certain.contains(id));
    parts
}

/// All schemas that could evaluate a key which nothing declares, if one of them must.
fn unevaluated(view: &View<'_>, possible: &[Id]) -> Option<Options> {
    let nodes = || view.nodes().chain(possible.iter().map(|&id| &view.graph[id]));
    if !view.has_any(&["unevaluatedProperties"])
        || nodes().any(|node| has_any(node, &["$dynamicRef", "$recursiveRef"]))
    {
        return None;
    }
    let keywords = ["patternProperties", "additionalProperties", "unevaluatedProperties"];
    let schemas =
        nodes().flat_map(|node| keywords.into_iter().flat_map(|keyword| node.under(keyword)));
    Some(schemas.filter(|&id| !view.graph.is_never(id)).map(|id| vec![id]).collect())
}

/// Whether `view` accepts any value.
pub(super) fn is_free(view: &View<'_>) -> bool {
    view.kinds == Kinds::ALL && view.nodes().all(|node| asks_only(node, &["$ref", "allOf"]))
}
