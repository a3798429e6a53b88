//! Deriving the type model from the reference graph, so that one definition is one type.

mod docs;
mod form;
mod record;
pub(crate) mod types;
mod view;

use std::collections::{HashMap, VecDeque};

use crate::error::Problem;
use crate::graph::{Graph, Id};
use crate::names::{Names, pascal_case};
use form::{Form, form};
use types::{Definition, Module, Root, Shape, Type};
use view::View;

/// Type names that mean something else in generated Rust or TypeScript.
const RESERVED: &[&str] = &[
    "Self",
    "Option",
    "Some",
    "None",
    "Result",
    "Ok",
    "Err",
    "String",
    "Vec",
    "Box",
    "Default",
    "From",
    "Into",
    "IntoIterator",
    "FromIterator",
];

/// Lists and maps nested deeper get a name, which ends any recursion through them.
const DEEPEST_UNNAMED: usize = 3;

/// The types of the graph's roots. Each place that stays untyped is added to `untyped`.
pub(crate) fn derive(graph: &Graph, roots: Vec<Root>, untyped: &mut Vec<Problem>) -> Module {
    let (indexes, queue, count) = Default::default();
    let mut model =
        Model { graph, names: Names::without(RESERVED), indexes, queue, count, untyped };
    for (root, &id) in roots.iter().zip(&graph.roots) {
        let view = View::new(graph, &[id]);
        // A root that may be null wraps the type that it has otherwise.
        if !view.is_nullable() {
            model.indexes.entry((view.identity(), None)).or_insert(model.count);
        }
        model.enqueue(view, &root.kind, None);
    }
    let mut types = Vec::new();
    while let Some(Pending { view, name, tag }) = model.queue.pop_front() {
        let is_root = types.len() < roots.len();
        // The words beside a reference describe that use of the type, not the type.
        let own =
            if is_root { docs::of(&view) } else { docs::of(&View::new(graph, &view.identity())) };
        let shape = model.shape(&view, &name, tag, is_root);
        types.push(Definition { name, docs: own, shape });
    }
    Module { roots, types }
}

struct Model<'g> {
    graph: &'g Graph,
    names: Names,
    /// The index of each type by its identity, and by its tag if it is a variant.
    indexes: HashMap<(Vec<Id>, Option<&'g str>), usize>,
    queue: VecDeque<Pending<'g>>,
    count: usize,
    untyped: &'g mut Vec<Problem>,
}

/// A type that has a name and an index, but no shape yet.
struct Pending<'g> {
    view: View<'g>,
    name: String,
    tag: Option<&'g str>,
}

impl<'g> Model<'g> {
    fn enqueue(&mut self, view: View<'g>, wish: &str, tag: Option<&'g str>) {
        let name = self.names.claim(&pascal_case(wish, "Type"), "");
        self.queue.push_back(Pending { view, name, tag });
        self.count += 1;
    }

    /// The index of the view's type, which is queued when first seen.
    fn named(&mut self, view: View<'g>, hint: &str, tag: Option<&'g str>) -> usize {
        let index = *self.indexes.entry((view.identity(), tag)).or_insert(self.count);
        if index == self.count {
            let wish = view.name().unwrap_or(hint);
            self.enqueue(view, wish, tag);
        }
        index
    }

    /// The type of a value that meets all `schemas`. `hint` names it if nothing else does.
    fn ty(&mut self, schemas: &[Id], hint: &str, depth: usize) -> Type {
        let view = View::new(self.graph, schemas);
        let nullable = view.is_nullable();
        let form = form(&view);
        let has_name = self.indexes.contains_key(&(view.identity(), None));
        let stays_unnamed = match form {
            Form::Plain(_) | Form::Untyped(_) => true,
            Form::List | Form::Map => {
                !has_name && depth < if view.name().is_some() { 1 } else { DEEPEST_UNNAMED }
            }
            _ => false,
        };
        let ty = if stays_unnamed {
            self.unnamed(&view, form, hint, depth)
        } else {
            Type::Named(self.named(view, hint, None))
        };
        if nullable && !matches!(ty, Type::Any | Type::Null) {
            Type::Nullable(Box::new(ty))
        } else {
            ty
        }
    }

    fn unnamed(&mut self, view: &View<'g>, form: Form<'g>, hint: &str, depth: usize) -> Type {
        match form {
            Form::Plain(ty) => ty,
            Form::Untyped(what) => self.fall_back(view, what),
            Form::List => Type::List(Box::new(self.ty(
                &view.under("items"),
                &format!("{hint} item"),
                depth + 1,
            ))),
            _ => Type::Map(Box::new(self.rest(view, hint, depth + 1).unwrap_or(Type::Any))),
        }
    }

    fn fall_back(&mut self, view: &View<'g>, what: &str) -> Type {
        let place = view.identity().first().map(|&id| &self.graph[id]);
        self.untyped.extend(place.map(|node| {
            node.problem(format!("{what} has no type in the model, and stays an untyped value"))
        }));
        Type::Any
    }

    fn shape(&mut self, view: &View<'g>, name: &str, tag: Option<&'g str>, is_root: bool) -> Shape {
        if tag.is_some() {
            return Shape::Record(self.record(view, name, tag));
        }
        if is_root && view.is_nullable() {
            return Shape::Wrapper(self.ty(&view.parts[..1], &format!("{name} value"), 0));
        }
        match form(view) {
            Form::Record => Shape::Record(self.record(view, name, None)),
            Form::Choice(values) => Shape::Choice(values),
            Form::Scalars(types) => Shape::Scalars(types),
            Form::Tagged(tag, branches) => {
                // What stands beside the `oneOf` belongs to every variant.
                let common: Vec<Id> = view
                    .parts
                    .iter()
                    .copied()
                    .filter(|&id| self.graph[id].keyword("properties").is_some())
                    .collect();
                let variants = branches.into_iter().map(|(value, branch)| {
                    let variant = View::new(self.graph, &[&[branch], &common[..]].concat());
                    let index = self.named(variant, &format!("{value} {name}"), Some(tag));
                    (value, index)
                });
                Shape::Tagged { tag: tag.to_owned(), variants: variants.collect() }
            }
            form => Shape::Wrapper(self.unnamed(view, form, name, 0)),
        }
    }
}
