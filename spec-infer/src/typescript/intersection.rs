//! Intersections, worked out so that each member of the result is one closed object.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::checker::Checker;
use super::error::Result;
use super::types::{Object, Property, Type, TypeId};

impl Checker<'_> {
    pub(super) fn intersection(&mut self, one: TypeId, other: TypeId) -> Result<TypeId> {
        if one == TypeId::UNKNOWN || one == other {
            return Ok(other);
        }
        if self.is_hidden(one)? {
            return Ok(other);
        } else if self.is_hidden(other)? {
            return Ok(one);
        }
        let (ones, others) = (self.members(one)?, self.members(other)?);
        if ones.len() > 1 && self.resolve(one)? == self.resolve(other)? {
            return Ok(one);
        }
        // A literal shares nothing with another one, so two long lists of words need few pairs.
        let (mut literals, mut rest) = (HashMap::new(), Vec::new());
        for &other in &others {
            match self.as_literal(other)? {
                Some(literal) => _ = literals.insert(literal, other),
                None => rest.push(other),
            }
        }
        let mut results = Vec::new();
        for one in ones {
            let partners = match self.as_literal(one)? {
                Some(literal) => literals.get(&literal).into_iter().chain(&rest).copied().collect(),
                None => others.clone(),
            };
            self.spend(partners.len())?;
            for other in partners {
                results.push(self.of_two(one, other)?);
            }
        }
        Ok(self.union(results))
    }

    /// Returns `id` without its name and comments, if it is a literal.
    fn as_literal(&mut self, id: TypeId) -> Result<Option<TypeId>> {
        let id = self.resolve(id)?;
        Ok(matches!(self.get(id), Type::Literal(_)).then_some(id))
    }

    /// Intersects two types, neither of which is a union.
    #[expect(clippy::match_same_arms, reason = "each arm is one rule, and their order counts")]
    fn of_two(&mut self, one: TypeId, other: TypeId) -> Result<TypeId> {
        let (left, right) = (self.resolve(one)?, self.resolve(other)?);
        Ok(match (self.shape(left)?, self.shape(right)?) {
            (Type::Any, _) | (_, Type::Unknown) => one,
            (_, Type::Any) | (Type::Unknown, _) => other,
            // Of two equal types, the one with a comment is kept.
            _ if left == right => {
                if one == left {
                    other
                } else {
                    one
                }
            }
            (Type::Null | Type::Undefined, _) | (_, Type::Null | Type::Undefined) => TypeId::NEVER,
            (Type::Object(left), Type::Object(right)) => self.of_objects(left, right)?,
            (Type::Array(left), Type::Array(right)) => {
                let item = self.intern(Type::Both(left, right));
                self.intern(Type::Array(item))
            }
            (Type::AnyObject, Type::Object(_) | Type::Array(_) | Type::Tuple(_))
            | (Type::Array(_), Type::Tuple(_)) => other,
            (Type::Object(_) | Type::Array(_) | Type::Tuple(_), Type::AnyObject)
            | (Type::Tuple(_), Type::Array(_)) => one,
            // The object is a brand, which JSON does not show.
            (_, Type::Object(_)) => one,
            (Type::Object(_), _) => other,
            _ if self.is_assignable(left, right)? => one,
            _ if self.is_assignable(right, left)? => other,
            _ => TypeId::NEVER,
        })
    }

    fn of_objects(&mut self, left: Object, right: Object) -> Result<TypeId> {
        self.spend(left.properties.len() + right.properties.len())?;
        let mut properties: IndexMap<String, Property> =
            left.properties.into_iter().map(|own| (own.key.clone(), own)).collect();
        for theirs in right.properties {
            let Some(own) = properties.get_mut(&theirs.key) else {
                properties.insert(theirs.key.clone(), theirs);
                continue;
            };
            own.ty = self.intern(Type::Both(own.ty, theirs.ty));
            own.is_optional &= theirs.is_optional;
        }
        let rest = match (left.rest, right.rest) {
            (Some(one), Some(other)) => Some(self.union([one, other])),
            (one, other) => one.or(other),
        };
        let (properties, siblings) =
            (properties.into_values().collect(), [left.siblings, right.siblings].concat());
        Ok(self.intern(Type::Object(Object { properties, rest, is_numeric: false, siblings })))
    }
}
