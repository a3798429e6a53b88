//! Splits a conjunction into the members of a union.

use std::collections::HashSet;

use spec_document::{Node, Number};

use super::types::{Type, Width};
use crate::conjunction::{ARRAY_KEYWORDS, Conjunction, Fork, OBJECT_KEYWORDS, Tagged, TypeSet};

/// The branches of a union each repeat the properties beside it, up to this many in all.
const MAX_REPEATED: usize = 2000;
/// Unions in unions are followed this far.
const MAX_NESTING: usize = 32;

pub(super) enum Member<'g> {
    Scalar(Type),
    List(Conjunction<'g>),
    Object(Conjunction<'g>),
    Tagged(Conjunction<'g>, Tagged<'g>),
    /// A branch with a name, whose type is shared with its other uses.
    Definition(Conjunction<'g>),
}

/// The members of a union. Each value of the added conjunctions belongs to one of them.
pub(super) struct Members<'g> {
    pub typed: Vec<Member<'g>>,
    pub values: Vec<Node<'g>>,
    pub has_null: bool,
    /// The JSON types that a schema without a `type` leaves unconstrained.
    pub open: TypeSet,
    /// The number of subschemas visited so far, which `budget` limits.
    pub work: usize,
    budget: usize,
    /// Whether a union was passed over for lack of budget.
    pub is_cut_short: bool,
}

impl<'g> Members<'g> {
    pub(super) fn of(conjunctions: &[Conjunction<'g>], budget: usize) -> Self {
        let (typed, values) = (Vec::new(), Vec::new());
        let mut members = Self {
            typed,
            values,
            has_null: false,
            open: TypeSet::NONE,
            work: 0,
            budget,
            is_cut_short: false,
        };
        match conjunctions {
            [conjunction] => members.add(conjunction, Depth::default()),
            cases => members.add_cases(cases, Depth::default()),
        }
        members
    }

    fn add(&mut self, conjunction: &Conjunction<'g>, depth: Depth) {
        self.work += conjunction.parts.len();
        if let Some(values) = conjunction.values() {
            self.has_null |= values.iter().any(|value| value.is_null());
            return self.values.extend(values.into_iter().filter(|value| !value.is_null()));
        }
        let Some(fork) = conjunction.forks().next() else { return self.add_kinds(conjunction) };
        self.work += fork.cases.len();
        if self.work > self.budget || depth.forks > MAX_NESTING {
            self.is_cut_short = true;
            return self.add_kinds(conjunction);
        }
        let depth = Depth {
            forks: depth.forks + 1,
            copies: depth.copies.max(1).saturating_mul(fork.cases.len()),
        };
        let objects = conjunction.only(TypeSet::OBJECT);
        if conjunction.types.has(TypeSet::OBJECT)
            && let Some(whole) = whole_object(objects, &fork, depth)
        {
            self.typed.push(whole);
            if conjunction.types != TypeSet::OBJECT {
                self.add(&conjunction.only(TypeSet::ALL - TypeSet::OBJECT), depth);
            }
            return;
        }
        self.add_cases(&fork.cases, depth);
    }

    fn add_cases(&mut self, cases: &[Conjunction<'g>], depth: Depth) {
        let mut typed = cases.iter().filter(|case| case.types != TypeSet::NULL);
        let is_one_enum = typed.all(|case| case.values().is_some());
        for case in cases {
            let has_name = case.naming_sources().any(|node| node.name().is_some());
            let is_constant = case.values().is_some_and(|values| is_one_enum || values.len() < 2);
            if has_name && !is_constant {
                self.typed.push(Member::Definition(case.clone()));
            } else {
                self.add(case, depth);
            }
        }
    }

    fn add_kinds(&mut self, conjunction: &Conjunction<'g>) {
        let has_type = conjunction.has_any(&["type"]);
        for (_, kind) in conjunction.types.each() {
            let member = match kind {
                TypeSet::OBJECT if has_type || conjunction.has_any(&OBJECT_KEYWORDS) => {
                    Member::Object(conjunction.only(kind))
                }
                TypeSet::ARRAY if has_type || conjunction.has_any(&ARRAY_KEYWORDS) => {
                    Member::List(conjunction.only(kind))
                }
                _ if !has_type => {
                    self.open = self.open | kind;
                    continue;
                }
                TypeSet::NULL => {
                    self.has_null = true;
                    continue;
                }
                TypeSet::BOOLEAN => Member::Scalar(Type::Boolean),
                TypeSet::STRING => Member::Scalar(Type::String),
                _ if conjunction.types.has(TypeSet::FRACTION) => Member::Scalar(Type::Number),
                _ => Member::Scalar(Type::Integer(width(conjunction))),
            };
            self.typed.push(member);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Depth {
    forks: usize,
    /// The product of the numbers of cases of the enclosing forks.
    copies: usize,
}

/// Returns the one type of all `objects`, unless each case of `fork` should have its own.
fn whole_object<'g>(objects: Conjunction<'g>, fork: &Fork<'g>, depth: Depth) -> Option<Member<'g>> {
    let cases: Vec<_> = fork
        .cases
        .iter()
        .filter(|case| case.types.has(TypeSet::OBJECT))
        .map(|case| case.only(TypeSet::OBJECT))
        .collect();
    let fork = Fork { id: fork.id, cases };
    if let Some(tagged) = fork.tagged() {
        return Some(Member::Tagged(objects, tagged));
    }
    let own: HashSet<&str> =
        objects.nodes().flat_map(|node| node.named("properties")).map(|(key, _)| key).collect();
    let adds_keys = |case: &Conjunction<'g>| {
        case.own_nodes()
            .flat_map(|node| node.named("properties"))
            .any(|(key, _)| !own.contains(key))
    };
    let is_worth_splitting = fork.id.1 != "if"
        && fork.cases.iter().any(adds_keys)
        && own.len().saturating_mul(depth.copies) <= MAX_REPEATED;
    (fork.cases.len() > 1 && !own.is_empty() && !is_worth_splitting)
        .then_some(Member::Object(objects))
}

fn width(conjunction: &Conjunction<'_>) -> Width {
    let bounds =
        |keyword| conjunction.data(keyword).filter_map(Node::as_number).map(Number::as_f64);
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
