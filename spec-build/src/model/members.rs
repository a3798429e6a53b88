//! Taking a view apart into the plain kinds of value that it allows.

use std::collections::HashSet;

use spec_document::{Node, Number};

use super::types::{Type, Width};
use crate::view::{ARRAY_KEYWORDS, Fork, Kinds, OBJECT_KEYWORDS, Tagged, View};

/// The branches of a union each repeat the properties beside it, up to this many in all.
const MOST_REPEATED: usize = 2000;
/// Unions in unions are followed this far.
const DEEPEST: usize = 32;

pub(super) enum Member<'g> {
    Scalar(Type),
    List(View<'g>),
    Object(View<'g>),
    Tagged(View<'g>, Tagged<'g>),
    /// A branch with a name, whose type is shared with its other uses.
    Definition(View<'g>),
}

/// Each value of the views that were added belongs to one of these.
pub(super) struct Members<'g> {
    pub typed: Vec<Member<'g>>,
    pub values: Vec<Node<'g>>,
    pub has_null: bool,
    /// The kinds about which a schema without a `type` says nothing.
    pub open: Kinds,
    /// The subschemas that have been looked at, to set against `budget`.
    pub work: usize,
    budget: usize,
    /// Whether a union was passed over for lack of budget.
    pub is_cut_short: bool,
}

impl<'g> Members<'g> {
    pub(super) fn of(views: &[View<'g>], budget: usize) -> Self {
        let (typed, values) = (Vec::new(), Vec::new());
        let mut members = Self {
            typed,
            values,
            has_null: false,
            open: Kinds::NONE,
            work: 0,
            budget,
            is_cut_short: false,
        };
        match views {
            [view] => members.add(view, Depth::default()),
            cases => members.add_cases(cases, Depth::default()),
        }
        members
    }

    fn add(&mut self, view: &View<'g>, depth: Depth) {
        self.work += view.parts.len();
        if let Some(values) = view.values() {
            self.has_null |= values.iter().any(|value| value.is_null());
            return self.values.extend(values.into_iter().filter(|value| !value.is_null()));
        }
        let Some(fork) = view.forks().next() else { return self.add_kinds(view) };
        self.work += fork.cases.len();
        if self.work > self.budget || depth.forks > DEEPEST {
            self.is_cut_short = true;
            return self.add_kinds(view);
        }
        let depth = Depth {
            forks: depth.forks + 1,
            copies: depth.copies.max(1).saturating_mul(fork.cases.len()),
        };
        let objects = view.only(Kinds::OBJECT);
        if view.kinds.has(Kinds::OBJECT)
            && let Some(whole) = whole_object(objects, &fork, depth)
        {
            self.typed.push(whole);
            if view.kinds != Kinds::OBJECT {
                self.add(&view.only(Kinds::ALL - Kinds::OBJECT), depth);
            }
            return;
        }
        self.add_cases(&fork.cases, depth);
    }

    fn add_cases(&mut self, cases: &[View<'g>], depth: Depth) {
        let mut typed = cases.iter().filter(|case| case.kinds != Kinds::NULL);
        let is_one_enum = typed.all(|case| case.values().is_some());
        for case in cases {
            let has_name = case.namers().any(|node| node.name().is_some());
            let is_constant = case.values().is_some_and(|values| is_one_enum || values.len() < 2);
            if has_name && !is_constant {
                self.typed.push(Member::Definition(case.clone()));
            } else {
                self.add(case, depth);
            }
        }
    }

    fn add_kinds(&mut self, view: &View<'g>) {
        let has_type = view.has_any(&["type"]);
        for (_, kind) in view.kinds.each() {
            let member = match kind {
                Kinds::OBJECT if has_type || view.has_any(&OBJECT_KEYWORDS) => {
                    Member::Object(view.only(kind))
                }
                Kinds::ARRAY if has_type || view.has_any(&ARRAY_KEYWORDS) => {
                    Member::List(view.only(kind))
                }
                _ if !has_type => {
                    self.open = self.open | kind;
                    continue;
                }
                Kinds::NULL => {
                    self.has_null = true;
                    continue;
                }
                Kinds::BOOLEAN => Member::Scalar(Type::Boolean),
                Kinds::STRING => Member::Scalar(Type::String),
                _ if view.kinds.has(Kinds::FRACTION) => Member::Scalar(Type::Number),
                _ => Member::Scalar(Type::Integer(width(view))),
            };
            self.typed.push(member);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Depth {
    forks: usize,
    /// The product of their numbers of cases.
    copies: usize,
}

/// The one type of all `objects`, unless each case of `fork` should have its own.
fn whole_object<'g>(objects: View<'g>, fork: &Fork<'g>, depth: Depth) -> Option<Member<'g>> {
    let cases: Vec<_> = fork
        .cases
        .iter()
        .filter(|case| case.kinds.has(Kinds::OBJECT))
        .map(|case| case.only(Kinds::OBJECT))
        .collect();
    let fork = Fork { id: fork.id, cases };
    if let Some(tagged) = fork.tagged() {
        return Some(Member::Tagged(objects, tagged));
    }
    let own: HashSet<&str> =
        objects.nodes().flat_map(|node| node.named("properties")).map(|(key, _)| key).collect();
    let adds_keys = |case: &View<'g>| {
        case.own_nodes()
            .flat_map(|node| node.named("properties"))
            .any(|(key, _)| !own.contains(key))
    };
    let is_worth_splitting = fork.id.1 != "if"
        && fork.cases.iter().any(adds_keys)
        && own.len().saturating_mul(depth.copies) <= MOST_REPEATED;
    (fork.cases.len() > 1 && !own.is_empty() && !is_worth_splitting)
        .then_some(Member::Object(objects))
}

fn width(view: &View<'_>) -> Width {
    let bounds = |keyword| view.data(keyword).filter_map(Node::as_number).map(Number::as_f64);
    let least = bounds("minimum").fold(f64::MIN, f64::max);
    let most = bounds("maximum").fold(f64::MAX, f64::min);
    let widths = [
        (Width::U16, 0.0, f64::from(u16::MAX)),
        (Width::U32, 0.0, f64::from(u32::MAX)),
        (Width::I32, f64::from(i32::MIN), f64::from(i32::MAX)),
        (Width::I64, -(2f64.powi(63)), 2f64.powi(63).next_down()),
        (Width::U64, 0.0, f64::MAX),
    ];
    let fitting = widths.into_iter().find(|&(_, low, high)| low <= least && most <= high);
    fitting.map_or(Width::I128, |(width, ..)| width)
}
