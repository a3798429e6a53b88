//! [`Conjunction`]: the schemas that apply to one value, read as a single schema. Both types and
//! samples are derived from conjunctions.

mod type_set;

use std::collections::HashSet;

use spec_document::Node;

use crate::applicable;
use crate::graph::keywords::Role;
use crate::graph::{Graph, Id, Subschema};

pub(crate) use type_set::TypeSet;

pub(crate) const OBJECT_KEYWORDS: [&str; 5] = [
    "properties",
    "additionalProperties",
    "patternProperties",
    "unevaluatedProperties",
    "required",
];
pub(crate) const ARRAY_KEYWORDS: [&str; 3] = ["items", "prefixItems", "unevaluatedItems"];
/// The keywords that leave a choice between several cases.
pub(crate) const FORK_KEYWORDS: [&str; 3] = ["oneOf", "anyOf", "if"];

/// A schema, and one of its [`FORK_KEYWORDS`].
pub(crate) type ForkId = (Id, &'static str);

#[derive(Clone)]
pub(crate) struct Conjunction<'g> {
    pub graph: &'g Graph,
    /// The schemas, the outermost first, so that an annotation beside a reference wins.
    pub parts: Vec<Id>,
    /// The number of leading parts that are not inherited from the conjunction that this one
    /// narrows.
    pub own: usize,
    pub types: TypeSet,
    /// The forks at which a case has been taken.
    pub settled: Vec<ForkId>,
}

/// A key that is equal for conjunctions of the same type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub parts: Vec<Id>,
    types: TypeSet,
    settled: Vec<ForkId>,
}

impl<'g> Conjunction<'g> {
    pub(crate) fn new(graph: &'g Graph, schemas: &[Id]) -> Self {
        let empty =
            Self { graph, parts: Vec::new(), own: 0, types: TypeSet::ALL, settled: Vec::new() };
        let mut conjunction = empty.with(schemas);
        // Where the other parts guarantee an `if`, its `then` applies to every value.
        let is_certain = |&id: &Id| {
            graph[id].subschemas("if").any(|condition| conjunction.implies(&graph[condition]))
        };
        let certain: Vec<Id> = conjunction.parts.iter().copied().filter(is_certain).collect();
        if !certain.is_empty() {
            let consequences = certain.iter().flat_map(|&id| graph[id].subschemas("then"));
            conjunction = empty
                .with(&conjunction.parts.iter().copied().chain(consequences).collect::<Vec<_>>());
            conjunction.settled.extend(certain.into_iter().map(|id| (id, "if")));
        }
        conjunction
    }

    /// Returns the conjunction of these schemas and `schemas`.
    pub(crate) fn with(&self, schemas: &[Id]) -> Self {
        let mut parts =
            self.graph.bounded_closure(schemas, |node| self.graph.certainly_included(node));
        let added: HashSet<Id> = parts.iter().copied().collect();
        let own = parts.len();
        let types = parts.iter().fold(self.types, |types, &id| types & self.allowed_by(id));
        parts.extend(self.parts.iter().filter(|id| !added.contains(id)));
        Self { graph: self.graph, parts, own, types, settled: self.settled.clone() }
    }

    /// Returns the conjunction restricted to `types`.
    pub(crate) fn only(&self, types: TypeSet) -> Self {
        Self { types: self.types & types, ..self.clone() }
    }

    fn allowed_by(&self, id: Id) -> TypeSet {
        let node = &self.graph[id];
        let allowed = match node.as_bool() {
            Some(false) => TypeSet::NONE,
            _ => TypeSet::of_schema(node),
        };
        node.subschemas("not")
            .filter_map(|refused| self.as_type_set(refused))
            .fold(allowed, |left, refused| left - refused)
    }

    /// Returns the types that `id` accepts, if it has no other constraint.
    pub(crate) fn as_type_set(&self, id: Id) -> Option<TypeSet> {
        let node = &self.graph[id];
        let types = TypeSet::of_schema(node);
        asserts_only(node, &["type"]).then_some(if node.as_bool() == Some(false) {
            TypeSet::NONE
        } else {
            types
        })
    }

    /// Returns whether `condition` only asks for properties and values that are fixed anyway.
    fn implies(&self, condition: &Subschema) -> bool {
        let only = |values: Option<Vec<Node<'_>>>| {
            if let Some([value]) = values.as_deref() { Some(value.to_string()) } else { None }
        };
        let is_fixed = |(key, schema): (&str, Id)| {
            let wanted = only(self.graph[schema].values())
                .filter(|_| self.graph[schema].keywords.len() == 1);
            wanted.is_some()
                && self.parts.iter().any(|&part| only(self.graph.tag(part, key)) == wanted)
        };
        !condition.keywords.is_empty()
            && asserts_only(condition, &["properties", "required"])
            && condition.named("properties").all(is_fixed)
            && condition.required().all(|key| self.requires(key))
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &'g Subschema> {
        let graph = self.graph;
        self.parts.iter().map(move |&id| &graph[id])
    }

    pub(crate) fn own_nodes(&self) -> impl Iterator<Item = &'g Subschema> {
        self.nodes().take(self.own)
    }

    /// Returns every value of one keyword.
    pub(crate) fn data(&self, keyword: &str) -> impl Iterator<Item = Node<'g>> {
        self.nodes().filter_map(move |node| node.data(keyword))
    }

    pub(crate) fn has_any(&self, keywords: &[&str]) -> bool {
        self.nodes().any(|node| has_any(node, keywords))
    }

    /// Returns every schema under one keyword.
    pub(crate) fn subschemas(&self, keyword: &str) -> Vec<Id> {
        self.nodes().flat_map(|node| node.subschemas(keyword)).collect()
    }

    pub(crate) fn requires(&self, key: &str) -> bool {
        self.nodes().any(|node| node.required().any(|name| name == key))
    }

    /// Returns the forks of the part `id` that are still open.
    pub(crate) fn open_forks(&self, id: Id) -> impl Iterator<Item = ForkId> {
        let forks = FORK_KEYWORDS.into_iter().map(move |keyword| (id, keyword));
        forks.filter(move |fork| {
            self.graph[id].keyword(fork.1).is_some() && !self.settled.contains(fork)
        })
    }

    /// Returns whether the part `id` makes a type of its own, instead of limiting another.
    pub(crate) fn is_shaped_by(&self, id: Id) -> bool {
        let node = &self.graph[id];
        has_any(node, &OBJECT_KEYWORDS)
            || has_any(node, &ARRAY_KEYWORDS)
            || has_any(node, &["enum", "const"])
            || self.open_forks(id).next().is_some()
    }

    pub(crate) fn identity(&self) -> Identity {
        // Bounds decide the width of an integer, the length of a tuple, and the values of an enum.
        let bounds_matter = self.types.has(TypeSet::INTEGER) || self.tuple_length() > 0;
        let counts = |&id: &Id| {
            let node = &self.graph[id];
            self.is_shaped_by(id)
                || has_any(node, &["not", "propertyNames"])
                || (bounds_matter && has_any(node, &["minimum", "maximum", "minItems", "maxItems"]))
        };
        let parts: Vec<Id> = self.parts.iter().copied().filter(counts).collect();
        let settled = self.settled.iter().copied().filter(|(id, _)| parts.contains(id)).collect();
        Identity { parts, types: self.types, settled }
    }

    /// Returns how many positions of a list have a schema of their own.
    pub(crate) fn tuple_length(&self) -> usize {
        self.nodes()
            .map(|node| node.subschemas(applicable::item_keywords(node)[0]).count())
            .max()
            .unwrap_or(0)
    }

    /// Returns the schemas of the item at `position` of a list.
    pub(crate) fn item(&self, position: usize) -> Vec<Id> {
        let schemas: Vec<Id> =
            self.nodes().filter_map(|node| applicable::for_item(node, position)).collect();
        // With unions, conditions or `contains`, the evaluated items cannot be known from the
        // schema alone.
        let is_plain = !self.has_any(&FORK_KEYWORDS)
            && !self.has_any(&["contains", "$dynamicRef", "$recursiveRef"]);
        if schemas.is_empty() && is_plain && self.data("unevaluatedItems").count() == 1 {
            self.subschemas("unevaluatedItems")
        } else {
            schemas
        }
    }

    /// Returns the parts that may name the type, from the one that gives it its shape outwards.
    pub(crate) fn naming_sources(&self) -> impl Iterator<Item = &'g Subschema> {
        let own = &self.parts[..self.own];
        let shaping = own.iter().position(|&id| self.is_shaped_by(id));
        let typed = || own.iter().position(|&id| self.graph[id].keyword("type").is_some());
        let end = shaping.or_else(typed).map_or(0, |position| position + 1);
        own[..end].iter().rev().map(|&id| &self.graph[id])
    }

    /// Returns the values that `const` or `enum` allow.
    pub(crate) fn values(&self) -> Option<Vec<Node<'g>>> {
        let fingerprints = |values: Vec<Node<'_>>| {
            values.into_iter().map(Node::fingerprint).collect::<HashSet<_>>()
        };
        let mut sets = self.nodes().filter_map(Subschema::values);
        let mut values = sets.next()?;
        values.retain(|&value| self.types.has(TypeSet::of_value(value)));
        for allowed in sets.map(fingerprints) {
            values.retain(|value| allowed.contains(&value.fingerprint()));
        }
        for refused in self
            .subschemas("not")
            .into_iter()
            .filter_map(|id| as_value_set(&self.graph[id]))
            .map(fingerprints)
        {
            values.retain(|value| !refused.contains(&value.fingerprint()));
        }
        Some(values)
    }

    /// Returns the conjunction with each nullable union resolved to its only branch that is not
    /// null.
    pub(crate) fn without_null_branches(&self) -> Self {
        let is_null = |&id: &Id| {
            self.allowed_by(id) == TypeSet::NULL
                || self.graph[id]
                    .values()
                    .is_some_and(|values| values.into_iter().all(Node::is_null))
        };
        let mut parts = self.parts.clone();
        for keyword in ["oneOf", "anyOf"] {
            let others: Vec<Id> =
                self.subschemas(keyword).into_iter().filter(|id| !is_null(id)).collect();
            parts.extend(others.first().filter(|_| others.len() == 1));
        }
        Self::new(self.graph, &parts)
    }
}

pub(crate) fn has_any(node: &Subschema, keywords: &[&str]) -> bool {
    node.keywords.iter().any(|keyword| keyword.applies && keywords.contains(&&*keyword.name))
}

/// Returns whether `node` has no keyword that could refuse a value but for `keywords`.
pub(crate) fn asserts_only(node: &Subschema, keywords: &[&str]) -> bool {
    let mut asking = node.keywords.iter().filter(|keyword| keyword.role != Role::Annotation);
    asking.all(|keyword| keyword.applies && keywords.contains(&&*keyword.name))
}

/// Returns the values that `node` accepts, if it asks for nothing else.
pub(crate) fn as_value_set(node: &Subschema) -> Option<Vec<Node<'_>>> {
    let mut values = node.values().filter(|_| {
        asserts_only(node, &["const", "type"]) || asserts_only(node, &["enum", "type"])
    })?;
    let types = TypeSet::of_schema(node);
    values.retain(|&value| types.has(TypeSet::of_value(value)));
    Some(values)
}

/// A choice between cases. Each value of a conjunction meets at least one case.
pub(crate) struct Fork<'g> {
    pub id: ForkId,
    /// The cases, without those that no value can meet.
    pub cases: Vec<Conjunction<'g>>,
}

/// Branches that each require one property to have a string of their own.
pub(crate) struct Tagged<'g> {
    pub tag: &'g str,
    pub variants: Vec<(String, Conjunction<'g>)>,
}

impl<'g> Conjunction<'g> {
    /// Returns the open forks that affect the conjunction's type.
    pub(crate) fn forks(&self) -> impl Iterator<Item = Fork<'g>> {
        let open = self.parts.iter().flat_map(|&id| self.open_forks(id));
        open.map(|id| self.fork(id))
            .filter(|fork| fork.cases.iter().all(|case| self.is_narrowed_by(case)))
    }

    pub(crate) fn fork(&self, id @ (part, keyword): ForkId) -> Fork<'g> {
        let node = &self.graph[part];
        let mut cases: Vec<Self> = if keyword == "if" {
            let condition: Vec<Id> = node.subschemas("if").collect();
            let met = node.subschemas("then").chain(condition.iter().copied()).collect::<Vec<_>>();
            let refused =
                condition.iter().find_map(|&id| self.as_type_set(id)).unwrap_or(TypeSet::NONE);
            vec![
                self.with(&met),
                self.with(&node.subschemas("else").collect::<Vec<_>>())
                    .only(TypeSet::ALL - refused),
            ]
        } else {
            node.subschemas(keyword).map(|branch| self.with(&[branch])).collect()
        };
        cases.retain(|case| case.types != TypeSet::NONE);
        for case in &mut cases {
            case.settled.push(id);
        }
        Fork { id, cases }
    }

    fn is_narrowed_by(&self, case: &Self) -> bool {
        case.types != self.types || case.parts[..case.own].iter().any(|&id| case.is_shaped_by(id))
    }
}

impl<'g> Fork<'g> {
    pub(crate) fn tagged(&self) -> Option<Tagged<'g>> {
        let graph = self.cases.first().filter(|_| self.cases.len() > 1 && self.id.1 != "if")?.graph;
        let branches: Vec<Id> = self.cases.iter().map(|case| case.parts[0]).collect();
        graph.tags(&branches).into_iter().find_map(|found| {
            let values = found.single_values()?;
            let values: Vec<String> = values
                .iter()
                .map(|value| value.as_str().map(str::to_owned))
                .collect::<Option<_>>()?;
            let are_distinct = values.iter().collect::<HashSet<_>>().len() == values.len();
            let is_required = self.cases.iter().all(|case| case.requires(found.key));
            (are_distinct && is_required).then(|| Tagged {
                tag: found.key,
                variants: values.into_iter().zip(self.cases.iter().cloned()).collect(),
            })
        })
    }
}
