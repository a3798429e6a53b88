//! Deriving the type model from the reference graph, so that one definition is one type.
//!
//! A type never refuses what its schema accepts. Passing over a keyword only widens a type, so that
//! is what each step does where it knows no better.
//!
//! ```text
//! view ─ members ─► a union of plain kinds ─ record, list ─► shapes ─ naming ─► module
//! ```

mod cases;
mod conditions;
pub(crate) mod cycles;
mod docs;
mod list;
mod members;
mod naming;
mod object;
mod pattern;
mod record;
mod secrets;
pub(crate) mod types;
mod union;

use std::collections::{HashMap, VecDeque};

use crate::error::Problem;
use crate::graph::Graph;
use crate::view::{Identity, Tagged, View};
use members::{Member, Members};
use naming::Wish;
pub(crate) use naming::is_name;
use types::{Definition, Docs, Module, Root, Shape, Type};

/// How many subschemas may be looked at: so many for each of the graph, and so many at least.
/// `allOf` and unions can combine into exponentially many types.
const BUDGET: (usize, usize) = (100, 200_000);

/// Lists and maps nested deeper get a name, which ends any recursion through them.
const DEEPEST_UNNAMED: usize = 3;

/// What the types are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// A compiled tree, whose names come from definitions and whole paths.
    Tree,
    /// TypeScript or Markdown, which can say more than Rust and need fewer names.
    Declarations,
    Rust,
}

/// The types of the graph's roots. Each place that stays untyped is added to `untyped`.
pub(crate) fn derive(
    graph: &Graph,
    mut roots: Vec<Root>,
    purpose: Purpose,
    untyped: &mut Vec<Problem>,
) -> Module {
    let (drafts, indexes, queue, unions) = Default::default();
    let budget = (graph.ids().count() * BUDGET.0).max(BUDGET.1);
    let has_secrets = graph.ids().any(|id| graph[id].is_secret());
    let mut model =
        Model { graph, purpose, has_secrets, drafts, indexes, queue, unions, budget, untyped };
    for (root, &id) in roots.iter_mut().zip(&graph.roots) {
        root.ty = model.root(&View::new(graph, &[id]), &root.kind);
    }
    while let Some((index, pending)) = model.queue.pop_front() {
        model.drafts[index].0.shape = model.shape(index, pending);
    }
    let (types, wishes): (_, Vec<_>) = model.drafts.into_iter().unzip();
    let mut module = Module { roots, types, has_secrets };
    naming::assign(&mut module, &wishes, purpose);
    module
}

struct Model<'g> {
    graph: &'g Graph,
    purpose: Purpose,
    has_secrets: bool,
    /// The types so far, which get their names last.
    drafts: Vec<(Definition, Wish)>,
    /// The index of each type by its identity, and by its tag if it is a variant.
    indexes: HashMap<(Identity, Option<&'g str>), usize>,
    /// The types that have an index, but no shape yet.
    queue: VecDeque<(usize, Pending<'g>)>,
    unions: union::Known,
    budget: usize,
    untyped: &'g mut Vec<Problem>,
}

enum Pending<'g> {
    Record(View<'g>, Option<&'g str>),
    Tagged(Tagged<'g>),
    List(View<'g>),
    Map(View<'g>),
}

impl<'g> Model<'g> {
    /// The index of a root's type, which always has a name.
    fn root(&mut self, view: &View<'g>, name: &str) -> usize {
        let wish = Wish::of_root(name);
        let index = match self.ty(std::slice::from_ref(view), &wish, DEEPEST_UNNAMED) {
            Type::Named(index) if !self.drafts[index].1.is_root() => index,
            other => self.draft(view, wish.clone(), Shape::Wrapper(other)),
        };
        let (definition, own) = &mut self.drafts[index];
        *own = wish.settled();
        definition.docs = docs::of(view);
        index
    }

    fn draft(&mut self, view: &View<'g>, wish: Wish, shape: Shape) -> usize {
        // The words beside a reference describe that use of the type, not the type.
        let shaping = view.identity().parts;
        let described = if shaping.is_empty() { &view.parts } else { &shaping };
        let docs = if view.own == 0 {
            Docs::default()
        } else {
            docs::of(&View::new(self.graph, described))
        };
        let secret = self.has_secrets && secrets::holds(self.graph, &view.parts);
        self.drafts.push((
            Definition { name: String::new(), docs, shape, secret, is_in_place: false },
            wish,
        ));
        self.drafts.len() - 1
    }

    /// The index of the type of `view`, which is queued when first seen.
    fn named(&mut self, view: &View<'g>, wish: &Wish, pending: Pending<'g>) -> usize {
        let tag = if let Pending::Record(_, tag) = pending { tag } else { None };
        let key = (view.identity(), tag);
        if let Some(&index) = self.indexes.get(&key) {
            return index;
        }
        let index = self.draft(view, wish.clone(), Shape::Wrapper(Type::Any));
        self.indexes.insert(key, index);
        self.queue.push_back((index, pending));
        index
    }

    fn shape(&mut self, index: usize, pending: Pending<'g>) -> Shape {
        match pending {
            Pending::Record(view, tag) => Shape::Record(self.record(&view, index, tag)),
            Pending::List(view) if view.tuple_length() > 0 => {
                Shape::Tuple(self.tuple(&view, index))
            }
            Pending::List(view) => Shape::Wrapper(self.list(&view, &Wish::inside(index, ""), 0)),
            Pending::Map(view) => Shape::Wrapper(self.map(&view, &Wish::inside(index, ""), 0)),
            Pending::Tagged(Tagged { tag, variants }) => {
                let variant = |(value, view): (String, View<'g>)| {
                    let wish = Wish::variant(index, &value).or_own(&view, self.purpose);
                    (value, self.named(&view.clone(), &wish, Pending::Record(view, Some(tag))))
                };
                Shape::Tagged {
                    tag: tag.to_owned(),
                    variants: variants.into_iter().map(variant).collect(),
                }
            }
        }
    }

    /// The type of one member of a union. `depth` counts the lists and maps around it.
    fn member(&mut self, member: Member<'g>, wish: &Wish, depth: usize) -> Type {
        let (view, pending) = match member {
            Member::Scalar(ty) => return ty,
            Member::Definition(view) => return self.ty(&[view], wish, depth),
            Member::Tagged(view, tagged) => (view, Pending::Tagged(tagged)),
            Member::List(view)
                if view.tuple_length() == 0 && self.stays_unnamed(&view, wish, depth) =>
            {
                return self.list(&view, wish, depth);
            }
            Member::List(view) => (view.clone(), Pending::List(view)),
            Member::Object(view) if !object::Object::new(&view).is_map() => {
                (view.clone(), Pending::Record(view, None))
            }
            Member::Object(view) if self.stays_unnamed(&view, wish, depth) => {
                return self.map(&view, wish, depth);
            }
            Member::Object(view) => (view.clone(), Pending::Map(view)),
        };
        Type::Named(self.named(&view, wish, pending))
    }

    fn stays_unnamed(&self, view: &View<'g>, wish: &Wish, depth: usize) -> bool {
        let identity = view.identity();
        let is_bare = identity.parts.is_empty() && !wish.is_of_root();
        let deepest = if wish.is_own() { 1 } else { DEEPEST_UNNAMED };
        is_bare || (depth < deepest && !self.indexes.contains_key(&(identity, None)))
    }

    fn members(&mut self, views: &[View<'g>]) -> Members<'g> {
        let members = Members::of(views, self.budget);
        self.spend(members.work);
        if members.is_cut_short {
            self.warn(
                &views[0],
                "this union has too many cases to follow, so its type is wider than its schema",
            );
        }
        members
    }

    fn spend(&mut self, work: usize) {
        self.budget = self.budget.saturating_sub(work);
    }

    fn warn(&mut self, view: &View<'g>, message: &str) {
        let place = view.identity().parts.first().or(view.parts.last()).map(|&id| &self.graph[id]);
        self.untyped.extend(place.map(|node| node.problem(message)));
    }
}
