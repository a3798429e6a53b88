//! What a record's branches and conditions add to it, for a language that can intersect types.

use std::collections::{HashMap, HashSet};

use super::Model;
use super::conditions::{self, State};
use super::object::Object;
use super::types::{Case, Docs, Field, Type};
use crate::conjunction::{Conjunction, has_any};

/// TypeScript multiplies the cases of a record out, and gives up if there are too many.
const MAX_COMBINATIONS: usize = 400;

/// The record whose cases are wanted.
struct Base<'a> {
    fields: &'a [Field],
    by_key: HashMap<&'a str, &'a Field>,
    owner: usize,
}

impl<'g> Model<'g> {
    /// Returns lists of cases. Each value of `conjunction` meets one case of each list.
    pub(super) fn cases(
        &mut self,
        conjunction: &Conjunction<'g>,
        fields: &[Field],
        owner: usize,
    ) -> Vec<Vec<Case>> {
        let base = Base {
            fields,
            by_key: fields.iter().map(|field| (&*field.key, field)).collect(),
            owner,
        };
        let whole = Conjunction { own: conjunction.parts.len(), ..conjunction.clone() };
        self.cases_within(&whole, &base, MAX_COMBINATIONS)
    }

    /// Returns the cases of the own parts of `conjunction`, with at most `budget` combinations.
    fn cases_within(
        &mut self,
        conjunction: &Conjunction<'g>,
        base: &Base<'_>,
        mut budget: usize,
    ) -> Vec<Vec<Case>> {
        let splits = conditions::splits(conjunction);
        let decided: HashSet<_> =
            splits.iter().flat_map(|split| &split.decided).map(|&id| (id, "if")).collect();
        let forks = conjunction.forks().filter(|fork| {
            conjunction.parts[..conjunction.own].contains(&fork.id.0) && !decided.contains(&fork.id)
        });
        let mut lists: Vec<Vec<_>> =
            forks.map(|fork| fork.cases.into_iter().map(|case| (None, case)).collect()).collect();
        for split in splits {
            lists.push(
                split
                    .cases
                    .into_iter()
                    .map(|(state, case)| (Some((split.key, state)), case))
                    .collect(),
            );
        }

        let mut found = Vec::new();
        for list in lists {
            if list.is_empty() || list.len() > budget || self.budget == 0 {
                continue;
            }
            // The budget is at least halved, which ends the recursion even if each fork has one
            // case.
            let budget_of_each = budget / list.len().max(2);
            let cases: Vec<Case> = list
                .into_iter()
                .map(|(state, case)| self.case(&case, state.as_ref(), base, budget_of_each))
                .collect();
            if cases.iter().all(|case| !case.fields.is_empty() || !case.cases.is_empty()) {
                budget /= cases.iter().map(Case::combinations).sum::<usize>();
                found.push(cases);
            }
        }
        found
    }

    fn case(
        &mut self,
        conjunction: &Conjunction<'g>,
        state: Option<&(&str, State)>,
        base: &Base<'_>,
        budget: usize,
    ) -> Case {
        let object = Object::new(conjunction);
        self.spend(object.keys.len());
        let mut fields: Vec<Field> =
            state.iter().map(|(key, state)| in_state(key, state, base)).collect();
        let declared = conjunction
            .own_nodes()
            .flat_map(|node| node.named("properties").map(|(key, _)| key).chain(node.required()));
        let limits_others =
            conjunction.own_nodes().any(|node| has_any(node, &["additionalProperties"]));
        let others = base.fields.iter().filter(|_| limits_others).map(|field| &*field.key);

        let mut seen: HashSet<&str> = state.iter().map(|(key, _)| *key).collect();
        for key in declared.map(|key| -> &str { key }).chain(others).filter(|key| seen.insert(key))
        {
            let field = self.field(&object, key, base.owner, false);
            let is_news = base
                .by_key
                .get(key)
                .is_none_or(|known| (&known.ty, known.required) != (&field.ty, field.required));
            fields.extend(is_news.then_some(field));
        }
        Case { fields, cases: self.cases_within(conjunction, base, budget) }
    }
}

fn in_state(key: &str, state: &State, base: &Base<'_>) -> Field {
    let ty = match state {
        State::NotLoaded => Type::Never,
        State::Present => base.by_key.get(key).map_or(Type::Any, |field| field.ty.clone()),
        State::OneOf(values) => Type::Literals(values.clone(), Box::new(Type::Any)),
    };
    Field {
        key: key.to_owned(),
        ty,
        required: *state != State::NotLoaded,
        secret: false,
        docs: Docs::default(),
    }
}
