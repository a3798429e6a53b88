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
                        Refinement::Approximate | Refinement::Brand(_) | Refinement::Subtype(_)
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
        if left.properties.len() != right.properties.len() {
            // The compiler takes `{}` for identical to a `Partial`.
            let may_be_partial =
                |own: &Object, other: &Object| own.origin == Origin::Mapped && other.is_empty();
            return Ok(Verdict::from(may_be_partial(left, right) || may_be_partial(right, left))
                .min(Verdict::Unknown));
        }
        let mut pairs = Vec::new();
        for own in &left.properties {
            let has_same_modifiers = |theirs: &&Property| {
                (theirs.is_optional, theirs.is_readonly) == (own.is_optional, own.is_readonly)
            };
            let Some(theirs) = right.get(own.key).filter(has_same_modifiers) else {
                return Ok(Verdict::No);
            };
            pairs.push(
                [own.ty, theirs.ty].map(|ty| self.checker.or_undefined(ty, own.is_optional)).into(),
            );
        }
        // The compiler compares intersections part by part, and we do not keep all about signatures.
        let is_plain = |object: &Object| {
            object.parts().is_empty() && object.signatures.is_empty() && object.indexes.is_empty()
        };
        let ceiling =
            if is_plain(left) && is_plain(right) { Verdict::Yes } else { Verdict::Unknown };
        Ok(self.all_identical(pairs)?.min(ceiling))
    }
}
