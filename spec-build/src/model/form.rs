//! Telling what kind of type a schema describes.

use std::collections::HashSet;

use super::types::{Type, Width};
use super::view::{self, View};
use crate::graph::Id;
use crate::graph::keywords::Role;
use spec_document::{Node, Number};

/// What kind of type a view is, null aside.
pub(super) enum Form<'g> {
    Plain(Type),
    Untyped(&'static str),
    List,
    Map,
    Record,
    Choice(Vec<String>),
    Scalars(Vec<Type>),
    Tagged(&'g str, Vec<(String, Id)>),
}

pub(super) fn form<'g>(view: &View<'g>) -> Form<'g> {
    if let Some(obstacle) = view.obstacle() {
        return Form::Untyped(obstacle);
    }
    if let Some(values) = view.values() {
        return fixed(&values);
    }
    let branches = view.branches();
    if let Some(tagged) = tagged(view, &branches) {
        return tagged;
    }
    let has_fields = view.nodes().any(|node| node.named("properties").next().is_some());
    match view.types().as_deref() {
        Some(["object"]) | None if has_fields => Form::Record,
        Some(["object"]) | None if !branches.is_empty() => untagged(view, &branches),
        Some(["object"])
            if view.parts.iter().any(|&id| view.graph.is_closed(id))
                && !view.has("patternProperties") =>
        {
            Form::Record
        }
        Some(["object"]) => Form::Map,
        Some(["array"]) => Form::List,
        Some([]) => Form::Plain(Type::Null),
        Some(types) => scalars(
            types.iter().map(|ty| scalar(view, ty)).collect(),
            "a choice between lists, objects and other types",
        ),
        None if view
            .nodes()
            .flat_map(|node| &node.keywords)
            .all(|k| matches!(k.role, Role::Annotation | Role::Reference)) =>
        {
            Form::Plain(Type::Any)
        }
        None => Form::Untyped("a schema without a `type`"),
    }
}

fn fixed<'g>(values: &[Node<'_>]) -> Form<'g> {
    let mut seen = HashSet::new();
    let values: Vec<_> = values.iter().filter(|value| seen.insert(value.to_string())).collect();
    let base = match values.iter().map(|value| view::type_of(**value)).collect::<HashSet<_>>() {
        types if types.is_empty() => return Form::Plain(Type::Null),
        types if types == ["string"].into() => {
            return Form::Choice(
                values.iter().filter_map(|v| v.as_str()).map(str::to_owned).collect(),
            );
        }
        types if types == ["boolean"].into() => Type::Boolean,
        types if types == ["integer"].into() => Type::Integer(Width::I64),
        types if types.is_subset(&["integer", "number"].into()) => Type::Number,
        _ => return Form::Untyped("a set of values that are not scalars of one type"),
    };
    Form::Plain(Type::Literals(values.iter().map(ToString::to_string).collect(), Box::new(base)))
}

/// Branches that each require one property to have a string of their own.
fn tagged<'g>(view: &View<'g>, branches: &[Id]) -> Option<Form<'g>> {
    view.graph.tags(branches).into_iter().find_map(|found| {
        let (tag, values) = (found.key, found.single_values()?);
        let values: Vec<String> =
            values.iter().map(|value| value.as_str().map(str::to_owned)).collect::<Option<_>>()?;
        let distinct = values.iter().collect::<HashSet<_>>().len() == values.len();
        let required = view.requires(tag)
            || branches.iter().all(|&branch| View::new(view.graph, &[branch]).requires(tag));
        (distinct && required)
            .then(|| Form::Tagged(tag, values.into_iter().zip(branches.iter().copied()).collect()))
    })
}

fn untagged<'g>(view: &View<'g>, branches: &[Id]) -> Form<'g> {
    let branches: Vec<_> =
        branches.iter().map(|&branch| View::new(view.graph, &[branch])).collect();
    let what = "a `oneOf` or `anyOf` without a tag";
    if branches.iter().any(View::is_nullable) {
        return Form::Untyped(what);
    }
    if let Some(values) = branches.iter().map(View::values).collect::<Option<Vec<_>>>() {
        return fixed(&values.concat());
    }
    let types = branches
        .iter()
        .map(|branch| if let [ty] = branch.types()?[..] { scalar(branch, ty) } else { None });
    scalars(types.collect(), what)
}

fn scalars<'g>(types: Option<Vec<Type>>, otherwise: &'static str) -> Form<'g> {
    let Some(all) = types else { return Form::Untyped(otherwise) };
    let of_kind = |kind: &Type| {
        let mut alike =
            all.iter().filter(|ty| std::mem::discriminant(*ty) == std::mem::discriminant(kind));
        alike.next().map(|first| if alike.next().is_some() { kind.clone() } else { first.clone() })
    };
    // Integers before numbers, since a reader takes the first that fits.
    let types: Vec<_> = [Type::Boolean, Type::Integer(Width::I64), Type::Number, Type::String]
        .iter()
        .filter_map(of_kind)
        .collect();
    if let [only] = &types[..] { Form::Plain(only.clone()) } else { Form::Scalars(types) }
}

fn scalar(view: &View<'_>, ty: &str) -> Option<Type> {
    let least = view
        .data("minimum")
        .filter_map(Node::as_number)
        .map(Number::as_f64)
        .fold(f64::MIN, f64::max);
    let most = view
        .data("maximum")
        .filter_map(Node::as_number)
        .map(Number::as_f64)
        .fold(f64::MAX, f64::min);
    let widths = [
        (Width::U16, 0.0, f64::from(u16::MAX)),
        (Width::U32, 0.0, f64::from(u32::MAX)),
        (Width::I32, f64::from(i32::MIN), f64::from(i32::MAX)),
    ];
    let narrow = widths.into_iter().find(|&(_, low, high)| low <= least && most <= high);
    match ty {
        "string" => Some(Type::String),
        "boolean" => Some(Type::Boolean),
        "number" => Some(Type::Number),
        "integer" => Some(Type::Integer(narrow.map_or(Width::I64, |(width, ..)| width))),
        _ => None,
    }
}
