//! The cases between which a `oneOf`, an `anyOf` or an `if` leaves the choice.

use std::collections::HashSet;

use super::conjunction::{ForkId, View};
use super::kinds::Kinds;
use crate::graph::Id;

/// Each value of a view is a value of one of the cases, at least.
pub(crate) struct Fork<'g> {
    pub id: ForkId,
    /// Without those that no value can meet.
    pub cases: Vec<View<'g>>,
}

/// Branches that each require one property to have a string of their own.
pub(crate) struct Tagged<'g> {
    pub tag: &'g str,
    pub variants: Vec<(String, View<'g>)>,
}

impl<'g> View<'g> {
    /// The open forks that make a difference to its type.
    pub(crate) fn forks(&self) -> impl Iterator<Item = Fork<'g>> {
        let open = self.parts.iter().flat_map(|&id| self.open_forks(id));
        open.map(|id| self.fork(id))
            .filter(|fork| fork.cases.iter().all(|case| self.is_narrowed_by(case)))
    }

    pub(crate) fn fork(&self, id @ (part, keyword): ForkId) -> Fork<'g> {
        let node = &self.graph[part];
        let mut cases: Vec<Self> = if keyword == "if" {
            let condition: Vec<Id> = node.under("if").collect();
            let met = node.under("then").chain(condition.iter().copied()).collect::<Vec<_>>();
            let refused =
                condition.iter().find_map(|&id| self.just_kinds(id)).unwrap_or(Kinds::NONE);
            vec![
                self.with(&met),
                self.with(&node.under("else").collect::<Vec<_>>()).only(Kinds::ALL - refused),
            ]
        } else {
            node.under(keyword).map(|branch| self.with(&[branch])).collect()
        };
        cases.retain(|case| case.kinds != Kinds::NONE);
        for case in &mut cases {
            case.settled.push(id);
        }
        Fork { id, cases }
    }

    fn is_narrowed_by(&self, case: &Self) -> bool {
        case.kinds != self.kinds || case.parts[..case.own].iter().any(|&id| case.is_shaped_by(id))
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
