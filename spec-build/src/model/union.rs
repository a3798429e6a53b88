//! One type for all the members of a view.

use std::collections::{HashMap, HashSet};

use spec_document::Node;

use super::members::{Member, Members};
use super::naming::{self, Wish};
use super::object::is_free;
use super::types::{Shape, Type, Width};
use super::{Model, Purpose};
use crate::view::{Identity, Kinds, View};

/// Named unions in named unions are followed this far.
const DEEPEST: usize = 48;

#[derive(Default)]
pub(super) struct Known {
    done: HashMap<Identity, Type>,
    /// The unions whose members are being typed. One that meets itself gets its index early.
    open: Vec<(Identity, Option<usize>)>,
    /// Unions and enums without a name of their own, by the name that they wish and their content.
    alike: HashMap<(String, Vec<Type>), usize>,
}

impl<'g> Model<'g> {
    /// The type of the values of all `views`. `wish` names it if nothing else does, and `depth` counts
    /// the lists and maps around it.
    pub(super) fn ty(&mut self, views: &[View<'g>], wish: &Wish, depth: usize) -> Type {
        let [view] = views else {
            let members = self.members(views);
            let types = self.types_of(members, views, wish, depth);
            return views.first().map_or(Type::Never, |view| {
                self.unite(types, &View { own: 0, ..view.clone() }, wish)
            });
        };
        if self.budget == 0 || self.unions.open.len() > DEEPEST {
            self.warn(
                view,
                "the schema has too many combinations to follow, so this stays an untyped value",
            );
            return Type::Any;
        }
        let (identity, wish) = (view.identity(), wish.clone().or_own(view, self.purpose));
        if let Some(known) = self.unions.done.get(&identity) {
            return known.clone();
        }
        if let Some(position) = self.unions.open.iter().position(|(open, _)| *open == identity) {
            let index = self.unions.open[position]
                .1
                .unwrap_or_else(|| self.draft(view, wish, Shape::Wrapper(Type::Any)));
            self.unions.open[position].1 = Some(index);
            return Type::Named(index);
        }
        let members = self.members(views);
        // A record, a list or a map ends a recursion by itself.
        if identity.parts.is_empty() || !is_union(&members) {
            let types = self.types_of(members, views, &wish, depth);
            return self.unite(types, view, &wish);
        }
        self.unions.open.push((identity.clone(), None));
        let types = self.types_of(members, views, &wish, if wish.is_of_root() { 0 } else { depth });
        let ty = match self.unions.open.pop().and_then(|(_, early)| early) {
            Some(index) => {
                self.drafts[index].0.shape = Shape::Union(types);
                Type::Named(index)
            }
            None => self.unite(types, view, &wish),
        };
        self.unions.done.insert(identity, ty.clone());
        ty
    }

    /// The types of `members`, none of which has all values of another.
    fn types_of(
        &mut self,
        members: Members<'g>,
        views: &[View<'g>],
        wish: &Wish,
        depth: usize,
    ) -> Vec<Type> {
        let Members { typed, values, mut has_null, mut open, .. } = members;
        let has_several = typed.len() + usize::from(!values.is_empty()) > 1;
        // At a root, the union with all other values takes the name.
        let needs_role = has_several || (wish.is_of_root() && (open != Kinds::NONE || has_null));
        let mut types = Vec::new();
        if let Some(view) = views.first() {
            types = self.of_values(
                &values,
                view,
                &if needs_role { wish.member("name") } else { wish.clone() },
            );
        }
        for member in typed {
            let mut wish =
                if needs_role { wish.member(&naming::role(&member)) } else { wish.clone() };
            if let Member::Object(view) | Member::List(view) | Member::Tagged(view, _) = &member
                && views
                    .iter()
                    .all(|whole| whole.parts.first() != view.parts.first() || views.len() > 1)
            {
                wish = wish.or_own(view, self.purpose);
            }
            let ty = self.member(member, &wish, depth);
            for part in self.taken_apart(ty) {
                match part {
                    Type::Null => has_null = true,
                    Type::Any => open = Kinds::ALL,
                    Type::Other(names) => open = open | Kinds::of_names(&names),
                    other => types.push(other),
                }
            }
        }
        if types.is_empty()
            && open != Kinds::NONE
            && let [view] = views
        {
            self.warn_if_it_asks(view);
        }
        if open != Kinds::NONE {
            let open = if has_null { open | Kinds::NULL } else { open };
            types.retain(|ty| !scalar_kind(ty).is_some_and(|kind| open.has(kind)));
            types.push(if open == Kinds::ALL {
                Type::Any
            } else {
                Type::Other(open.each().map(|(name, _)| name.to_owned()).collect())
            });
        }
        types.extend((has_null && open == Kinds::NONE).then_some(Type::Null));
        distinct(types)
    }

    /// What `ty` adds to a union.
    fn taken_apart(&self, ty: Type) -> Vec<Type> {
        match ty {
            Type::Never => Vec::new(),
            Type::Nullable(inner) => vec![*inner, Type::Null],
            Type::Named(index)
                if let Shape::Union(members) = &self.drafts[index].0.shape
                    && let [_, Type::Other(_)] = members[..] =>
            {
                members.clone()
            }
            other => vec![other],
        }
    }

    fn warn_if_it_asks(&mut self, view: &View<'g>) {
        if !is_free(view) {
            self.warn(view, "this says too little for a type, and stays an untyped value");
        }
    }

    /// A type for those of `values` of each kind.
    fn of_values(&mut self, values: &[Node<'g>], view: &View<'g>, wish: &Wish) -> Vec<Type> {
        let mut seen = HashSet::new();
        let values: Vec<Node<'_>> =
            values.iter().copied().filter(|value| seen.insert(value.fingerprint())).collect();
        let mut types = Vec::new();
        for kind in [Kinds::STRING, Kinds::NUMBER, Kinds::BOOLEAN, Kinds::ARRAY, Kinds::OBJECT] {
            let own: Vec<_> =
                values.iter().filter(|value| kind.has(Kinds::of_value(**value))).collect();
            let literals = |base| {
                Type::Literals(own.iter().map(ToString::to_string).collect(), Box::new(base))
            };
            types.push(match kind {
                _ if own.is_empty() => continue,
                Kinds::STRING => {
                    let shape =
                        Shape::Choice(own.iter().map(|value| value.text().to_owned()).collect());
                    self.shared(view, wish.clone(), vec![literals(Type::String)], shape)
                }
                Kinds::BOOLEAN if own.len() == 2 => Type::Boolean,
                Kinds::BOOLEAN => literals(Type::Boolean),
                Kinds::NUMBER if own.iter().all(|value| value.as_whole().is_some()) => {
                    literals(Type::Integer(Width::I64))
                }
                Kinds::NUMBER => literals(Type::Number),
                _ => literals(Type::Other(kind.each().map(|(name, _)| name.to_owned()).collect())),
            });
        }
        types
    }

    fn unite(&mut self, mut types: Vec<Type>, view: &View<'g>, wish: &Wish) -> Type {
        let is_nullable = types.len() > 1 && types.pop_if(|last| *last == Type::Null).is_some();
        let ty = match &types[..] {
            [] => Type::Never,
            [only] => only.clone(),
            _ => self.shared(
                view,
                wish.of_union(&types, self.purpose),
                types.clone(),
                Shape::Union(types),
            ),
        };
        if is_nullable { Type::Nullable(Box::new(ty)) } else { ty }
    }

    /// The type of `shape`, which is made once for each name and `content`.
    fn shared(&mut self, view: &View<'g>, wish: Wish, content: Vec<Type>, shape: Shape) -> Type {
        let key = (wish.label(self.purpose), content);
        if let Some(&index) = self.unions.alike.get(&key) {
            return Type::Named(index);
        }
        let is_in_place = self.purpose == Purpose::Declarations && !wish.is_own();
        let described = if wish.is_for_content() {
            &View { own: 0, parts: Vec::new(), ..view.clone() }
        } else {
            view
        };
        let index = self.draft(described, wish, shape);
        self.drafts[index].0.is_in_place = is_in_place;
        self.unions.alike.insert(key, index);
        Type::Named(index)
    }
}

fn is_union(members: &Members<'_>) -> bool {
    let is_reference = |member: &Member<'_>| matches!(member, Member::Definition(_));
    let others = usize::from(!members.values.is_empty()) + usize::from(members.open != Kinds::NONE);
    members.typed.len() + others > 1 || members.typed.iter().any(is_reference)
}

fn scalar_kind(ty: &Type) -> Option<Kinds> {
    match ty {
        Type::Boolean => Some(Kinds::BOOLEAN),
        Type::Integer(_) | Type::Number => Some(Kinds::NUMBER),
        Type::String => Some(Kinds::STRING),
        _ => None,
    }
}

/// `types` without those that another one includes.
fn distinct(mut types: Vec<Type>) -> Vec<Type> {
    let widths: HashSet<Width> = types
        .iter()
        .filter_map(|ty| if let Type::Integer(width) = ty { Some(*width) } else { None })
        .collect();
    let has_number = types.contains(&Type::Number);
    for ty in &mut types {
        match ty {
            Type::Integer(_) if has_number => *ty = Type::Number,
            Type::Integer(width) if widths.len() > 1 => {
                *width = if widths.contains(&Width::U64) || widths.contains(&Width::I128) {
                    Width::I128
                } else {
                    Width::I64
                };
            }
            _ => {}
        }
    }
    let mut seen = HashSet::new();
    types.retain(|ty| seen.insert(ty.clone()));
    types
}
