//! Where shared schemas stand in the result.
//!
//! Most are definitions of the root. Two kinds only keep their meaning as a resource of their
//! own, a *part* with an `$id`: a schema of another draft, and a resource with dynamic anchors.

use std::collections::HashMap;

use referencing::Draft;
use spec_document::Node;

use super::Order;
use crate::graph::{Graph, Id, keywords};
use crate::names::Names;
use crate::shared_json::{Member, SharedJson};

/// How to resolve a schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// The `$id` to give the result, which then also names its draft.
    pub id: Option<&'a str>,
    /// Whether to share every target, so that the result is no larger than its sources.
    pub share_all: bool,
}

/// The `$id` of a bundle whose root has no absolute one. It tells nothing about the host.
const ANONYMOUS: &str = "urn:bfloo-spec:bundle";

/// Where a schema must be placed. Schemas with the same placement can be inlined into each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Placement {
    Root,
    Dynamic { resource: usize },
    Foreign(Draft),
}

/// A resource of the result.
struct Part {
    draft: Draft,
    top: Option<Id>,
    definitions: Vec<(String, Id)>,
}

pub(super) struct Layout<'a> {
    graph: &'a Graph,
    root: Id,
    dynamic: bool,
    id: Option<String>,
    names_draft: bool,
    /// The resources of the result, the root first.
    parts: Vec<Part>,
    part_of_home: HashMap<Placement, usize>,
    /// The part of each shared schema, and its name there unless it is the top.
    shared: HashMap<Id, (usize, Option<String>)>,
    names: Names,
}

impl<'a> Layout<'a> {
    pub(super) fn new(graph: &'a Graph, root: Id, order: &Order, options: Options<'_>) -> Self {
        let draft = graph[root].draft;
        let mut layout = Self {
            graph,
            root,
            dynamic: order.dynamic,
            id: None,
            names_draft: options.id.is_some()
                || draft != Draft::Draft202012
                || graph[root].source().get("$schema").is_some(),
            parts: vec![Part { draft, top: Some(root), definitions: Vec::new() }],
            part_of_home: HashMap::from([(Placement::Root, 0)]),
            shared: HashMap::from([(root, (0, None))]),
            names: Names::default(),
        };
        for &id in &order.recursive {
            layout.share(id);
        }
        for &id in order.leaves_first.iter().rev() {
            layout.share_what_cannot_be_inlined(id, options.share_all);
        }

        let own = graph[root].source().get(draft.id_keyword()).and_then(Node::as_str);
        let own = own.filter(|id| {
            graph[root].starts_resource && !id.starts_with(['#', '/']) && !id.starts_with("file:")
        });
        layout.id = options.id.or(own).map(str::to_owned);
        if layout.parts.len() > 1 {
            let absolute = layout.id.as_deref().filter(|id| referencing::Uri::parse(*id).is_ok());
            layout.id = absolute.unwrap_or(ANONYMOUS).split('#').next().map(str::to_owned);
            layout.names_draft = true;
        }
        layout
    }

    fn share_what_cannot_be_inlined(&mut self, id: Id, share_all: bool) {
        let node = &self.graph[id];
        let is_top =
            node.starts_resource && matches!(self.placement(id), Placement::Dynamic { .. });
        if self.dynamic && (is_top || self.graph.dynamic_anchors[node.resource].contains(&id)) {
            self.share(id);
        }
        for keyword in &node.keywords {
            for inner in keyword.schemas().filter(|&inner| self.graph[inner].as_bool().is_none()) {
                if self.placement(inner) != self.placement(id)
                    || (share_all && keyword.role == keywords::Role::Reference)
                {
                    self.share(inner);
                }
            }
        }
    }

    fn placement(&self, id: Id) -> Placement {
        let (node, root) = (&self.graph[id], &self.graph[self.root]);
        if self.dynamic
            && node.resource != root.resource
            && !self.graph.dynamic_anchors[node.resource].is_empty()
        {
            Placement::Dynamic { resource: node.resource }
        } else if node.draft == root.draft {
            Placement::Root
        } else {
            Placement::Foreign(node.draft)
        }
    }

    fn share(&mut self, id: Id) -> (usize, Option<String>) {
        if let Some(place) = self.shared.get(&id) {
            return place.clone();
        }
        let (node, placement) = (&self.graph[id], self.placement(id));
        // Validators switch drafts most surely when a reference lands on the `$schema` itself,
        // so each schema of another draft gets a part.
        let foreign = matches!(placement, Placement::Foreign(_));
        let next = self.parts.len();
        let part = if foreign { next } else { *self.part_of_home.entry(placement).or_insert(next) };
        if part == next {
            self.parts.push(Part { draft: node.draft, top: None, definitions: Vec::new() });
        }
        let name = if foreign || (part > 0 && node.starts_resource) {
            self.parts[part].top = Some(id);
            None
        } else {
            let hint = node.name().filter(|name| !name.is_empty()).unwrap_or("schema");
            let name =
                self.names.claim(&hint.replace(|c: char| !c.is_ascii_alphanumeric(), "_"), "_");
            self.parts[part].definitions.push((name.clone(), id));
            Some(name)
        };
        self.shared.insert(id, (part, name.clone()));
        (part, name)
    }

    pub(super) fn is_shared(&self, id: Id) -> bool {
        self.shared.contains_key(&id)
    }

    /// Returns the URI of the part that holds `target`, as written in `from`: empty if that is its
    /// own.
    pub(super) fn resource_of(&mut self, target: Id, from: Id) -> String {
        let (part, _) = self.share(target);
        if self.part_of_home.get(&self.placement(from)) == Some(&part) {
            String::new()
        } else {
            self.part_id(part)
        }
    }

    /// Shares `target`, and returns the reference that leads there from `from`.
    pub(super) fn reference_to(&mut self, target: Id, from: Id) -> String {
        let resource = self.resource_of(target, from);
        match self.share(target) {
            (part, Some(name)) => {
                format!("{resource}#/{}/{name}", keywords::definitions(self.parts[part].draft))
            }
            _ if resource.is_empty() => "#".to_owned(),
            _ => resource,
        }
    }

    fn part_id(&self, part: usize) -> String {
        let root = self.id.as_deref().unwrap_or(ANONYMOUS);
        match part {
            0 => root.to_owned(),
            _ => format!("{root}{}part={part}", if root.contains('?') { '&' } else { '?' }),
        }
    }

    /// Returns the root, with every shared schema in its place.
    pub(super) fn assemble(mut self, built: &HashMap<Id, SharedJson<'a>>) -> SharedJson<'a> {
        if built[&self.root].as_bool().is_some() && !self.names_draft {
            return built[&self.root].clone();
        }
        let parts = (1..self.parts.len()).map(|part| {
            let json = self.resource(part, Some(&self.part_id(part)), Vec::new(), built);
            (self.names.claim(&format!("part_{part}"), "_").into(), json)
        });
        let parts = parts.collect();
        self.resource(0, self.id.as_deref(), parts, built)
    }

    fn resource(
        &self,
        part: usize,
        id: Option<&str>,
        parts: Vec<Member<'a>>,
        built: &HashMap<Id, SharedJson<'a>>,
    ) -> SharedJson<'a> {
        let Part { draft, top, definitions } = &self.parts[part];
        let mut members: Vec<Member<'a>> = Vec::new();
        if self.names_draft {
            members.push(("$schema".into(), SharedJson::text(keywords::describe(*draft).1)));
        }
        members.extend(id.map(|id| (draft.id_keyword().into(), SharedJson::text(id))));
        for (key, value) in top.iter().flat_map(|top| members_of(&built[top])) {
            // Old drafts would ignore the `$id` and the definitions beside a `$ref`.
            members.push(match &*key {
                "$ref" if keywords::reference_stands_alone(*draft) => {
                    ("allOf".into(), SharedJson::list([SharedJson::map([(key, value)])]))
                }
                _ => (key, value),
            });
        }
        let definitions =
            definitions.iter().map(|(name, id)| (name.as_str().into(), built[id].clone()));
        let definitions: Vec<Member<'a>> = definitions.chain(parts).collect();
        if !definitions.is_empty() {
            members.push((keywords::definitions(*draft).into(), SharedJson::map(definitions)));
        }
        SharedJson::map(members)
    }
}

/// Returns the keywords of a schema, or those that mean the same as a boolean one.
pub(super) fn members_of<'a>(schema: &SharedJson<'a>) -> Vec<Member<'a>> {
    match schema.as_bool() {
        Some(false) => vec![("not".into(), SharedJson::map::<&str>([]))],
        _ => schema.members().to_vec(),
    }
}
