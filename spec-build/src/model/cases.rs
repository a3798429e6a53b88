//! What a record's branches and conditions add to it, for a language that can intersect types.

use std::collections::{HashMap, HashSet};

use super::Model;
use super::conditions::{self, State};
use super::object::Object;
use super::types::{Case, Docs, Field, Type};
use crate::view::{View, has_any};

/// TypeScript multiplies the cases of a record out, and gives up if there are too many.
const MOST_COMBINATIONS: usize = 400;

/// The record whose cases are wanted.
struct Base<'a> {
    fields: &'a [Field],
    by_key: HashMap<&'a str, &'a Field>,
    owner: usize,
}

impl<'g> Model<'g> {
    /// Lists of cases. Each value of `view` meets one case of each list.
    pub(super) fn cases(
        &mut self,
        view: &View<'g>,
        fields: &[Field],
        owner: usize,
    ) -> Vec<Vec<Case>> {
        let base = Base {
            fields,
            by_key: fields.iter().map(|field| (&*field.key, field)).collect(),
            owner,
        };
        let whole = View { own: view.parts.len(), ..view.clone() };
        self.cases_within(&whole, &base, MOST_COMBINATIONS)
    }

    /// The cases that the own parts of `view` bring, of which there is `room` for so many combinations.
    fn cases_within(
        &mut self,
        view: &View<'g>,
        base: &Base<'_>,
        mut room: usize,
    ) -> Vec<Vec<Case>> {
        let splits = conditions::splits(view);
        let decided: HashSet<_> =
            splits.iter().flat_map(|split| &split.decided).map(|&id| (id, "if")).collect();
        let forks = view.forks().filter(|fork| {
            view.parts[..view.own].contains(&fork.id.0) && !decided.contains(&fork.id)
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
            if list.is_empty() || list.len() > room || self.budget == 0 {
                continue;
            }
            // Halving ends the recursion also where each fork has one case.
            let room_of_each = room / list.len().max(2);
            let cases: Vec<Case> = list
                .into_iter()
                .map(|(state, case)| self.case(&case, state.as_ref(), base, room_of_each))
                .collect();
            if cases.iter().all(|case| !case.fields.is_empty() || !case.cases.is_empty()) {
                room /= cases.iter().map(Case::combinations).sum::<usize>();
                found.push(cases);
            }
        }
        found
    }

    fn case(
        &mut self,
        view: &View<'g>,
        state: Option<&(&str, State)>,
        base: &Base<'_>,
        room: usize,
    ) -> Case {
        let object = Object::new(view);
        self.spend(object.keys.len());
        let mut fields: Vec<Field> =
            state.iter().map(|(key, state)| in_state(key, state, base)).collect();
        let declared = view
            .own_nodes()
            .flat_map(|node| node.named("properties").map(|(key, _)| key).chain(node.required()));
        let limits_others = view.own_nodes().any(|node| has_any(node, &["additionalProperties"]));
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
        Case { fields, cases: self.cases_within(view, base, room) }
    }
}

fn in_state(key: &str, state: &State, base: &Base<'_>) -> Field {
    let ty = match state {
        State::Absent => Type::Never,
        State::Present => base.by_key.get(key).map_or(Type::Any, |field| field.ty.clone()),
        State::OneOf(values) => Type::Literals(values.clone(), Box::new(Type::Any)),
    };
    Field {
        key: key.to_owned(),
        ty,
        required: *state != State::Absent,
        secret: false,
        docs: Docs::default(),
    }
}
