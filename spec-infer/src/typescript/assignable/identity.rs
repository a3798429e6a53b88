//! Whether two types are identical, which is stricter than being assignable to each other.

use super::{Question, Relation, Verdict};
use crate::typescript::error::Result;
use crate::typescript::types::{Object, Origin, Property, Refinement, Type, TypeId};

impl Relation<'_, '_> {
    pub(super) fn identical(&mut self, one: TypeId, other: TypeId) -> Result<Verdict> {
        if one == other { Ok(Verdict::Yes) } else { self.answer(Question::Identical(one, other)) }
    }

    fn all_identical(
        &mut self,
        pairs: impl IntoIterator<Item = (TypeId, TypeId)>,
    ) -> Result<Verdict> {
        self.all(pairs, |relation, (one, other)| relation.identical(one, other))
    }

    pub(super) fn compare_for_identity(&mut self, one: TypeId, other: TypeId) -> Result<Verdict> {
        if self.checker.exact(one)? == self.checker.exact(other)? {
            return Ok(Verdict::Yes);
        } else if self.all_fit([(one, other), (other, one)])? == Verdict::No {
            return Ok(Verdict::No);
        }
        let (ones, others) = (self.checker.cases(one)?, self.checker.cases(other)?);
        let (&[one], &[other]) = (&ones[..], &others[..]) else {
            return self.all([(&ones, &others), (&others, &ones)], |relation, (own, theirs)| {
                relation.all(own, |relation, &one| {
                    relation.any(theirs, |relation, &other| relation.identical(one, other))
                })
            });
        };
        let is_uncertain = |ty: &Type<'_>| {
            matches!(
                ty,
                Type::Infer(_)
                    | Type::Refined(
                        _,
                        Refinement::Approximate(_)
                            | Refinement::MappedKeys(_)
                            | Refinement::Brand(_)
                            | Refinement::Subtype(_)
                    )
            )
        };
        Ok(match (self.checker.exact_shape(one)?, self.checker.exact_shape(other)?) {
            (left, right) if left == right => Verdict::Yes,
            (Type::Any | Type::Unknown, own) | (own, Type::Any | Type::Unknown)
                if !matches!(own, Type::Infer(_)) =>
            {
                Verdict::No
            }
            (left, right) if is_uncertain(&left) || is_uncertain(&right) => Verdict::Unknown,
            (Type::Object(left), Type::Object(right)) => self.identical_objects(&left, &right)?,
            (Type::Standard(left, ones, _), Type::Standard(right, others, _)) if left == right => {
                self.all_identical(ones.into_iter().zip(others))?
            }
            _ if let Some((left, right)) =
                self.checker.list(one)?.zip(self.checker.list(other)?) =>
            {
                let pairs = || left.elements.iter().zip(&right.elements);
                let is_alike = left.elements.len() == right.elements.len()
                    && pairs().all(|(one, other)| one.count == other.count);
                let types = pairs().map(|(one, other)| {
                    [*one, *other].map(|element| self.checker.item_type(&[element])).into()
                });
                let types: Vec<_> = types.collect();
                Verdict::from(is_alike).min(self.all_identical(types)?)
            }
            _ => Verdict::Unknown,
        })
    }

    fn identical_objects(&mut self, left: &Object, right: &Object) -> Result<Verdict> {
        // The compiler takes `{}` for identical to a `Partial`.
        let may_be_partial = |own: &Object, other: &Object| {
            matches!(own.origin, Origin::Mapped { .. }) && !own.is_empty() && other.is_empty()
        };
        if may_be_partial(left, right) || may_be_partial(right, left) {
            return Ok(Verdict::Unknown);
        }
        // The compiler compares intersections part by part, and we do not keep all about signatures.
        let is_plain = |own: &Object| {
            own.parts().is_empty() && own.signatures.is_empty() && own.indexes.is_empty()
        };
        let ceiling =
            if is_plain(left) && is_plain(right) { Verdict::Yes } else { Verdict::Unknown };
        Ok(self.identical_members(left, right)?.min(ceiling))
    }

    pub(super) fn identical_members(&mut self, left: &Object, right: &Object) -> Result<Verdict> {
        if (left.properties.len(), left.indexes.len())
            != (right.properties.len(), right.indexes.len())
        {
            return Ok(Verdict::No);
        }
        let mut pairs = Vec::new();
        for own in &left.properties {
            let modifiers = |own: &Property| (own.is_optional, own.is_readonly);
            let Some(theirs) =
                right.get(own.key).filter(|theirs| modifiers(theirs) == modifiers(own))
            else {
                return Ok(Verdict::No);
            };
            pairs.push(
                [own.ty, theirs.ty].map(|ty| self.checker.or_undefined(ty, own.is_optional)).into(),
            );
        }
        for own in &left.indexes {
            let Some(theirs) = right.indexes.iter().find(|theirs| theirs.key == own.key) else {
                return Ok(Verdict::No);
            };
            pairs.push((own.ty, theirs.ty));
        }
        self.all_identical(pairs)
    }
}
