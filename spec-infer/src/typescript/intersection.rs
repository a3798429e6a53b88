//! Intersections, worked out so that each member of the result is one closed object.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::assignable::Verdict;
use super::checker::Checker;
use super::error::{Result, if_known};
use super::standard_types::Standard;
use super::types::{
    Count, Element, List, Object, Origin, Property, Refinement, Role, Type, TypeId,
};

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
        results.extend(
            self.map_hidden(one, |checker, member| Ok(checker.intern(Type::Both(member, other))))?,
        );
        results.extend(
            self.map_hidden(other, |checker, member| Ok(checker.intern(Type::Both(one, member))))?,
        );
        Ok(self.union(results))
    }

    /// Returns `id` without its name and comments, if it is a literal.
    fn as_literal(&mut self, id: TypeId) -> Result<Option<TypeId>> {
        let id = self.resolve(id)?;
        Ok(matches!(self.get(id), Type::Literal(_)).then_some(id))
    }

    /// Intersects two types, neither of which is a union.
    fn of_two(&mut self, one: TypeId, other: TypeId) -> Result<TypeId> {
        let (left, right) = (self.exact(one)?, self.exact(other)?);
        Ok(match (self.exact_shape(left)?, self.exact_shape(right)?) {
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
            (Type::Null | Type::Undefined, Type::Object(_))
            | (Type::Object(_), Type::Null | Type::Undefined) => TypeId::NEVER,
            (Type::Object(left), Type::Object(right)) => {
                self.of_objects((one, &left), (other, &right))?
            }
            (Type::Refined(inner, Refinement::Brand(brand)), _) => {
                let base = self.of_two(inner, other)?;
                self.branded(base, brand)?
            }
            (_, Type::Object(_)) => self.branded(one, other)?,
            (Type::Object(_), _) | (_, Type::Refined(_, Refinement::Brand(_))) => {
                self.of_two(other, one)?
            }
            _ if let Some(list) = self.of_lists(one, other)? => list,
            _ => self.by_assignability(one, other)?,
        })
    }

    /// Returns the intersection of `base`, which is no object type, with `brand`, which is an
    /// object type, a list or a class.
    fn branded(&mut self, base: TypeId, brand: TypeId) -> Result<TypeId> {
        let is_empty = matches!(self.shape(brand)?, Type::Object(own) if own.is_empty());
        Ok(match self.exact_shape(base)? {
            _ if base == TypeId::NEVER || self.reduced_members(brand)?.is_empty() => TypeId::NEVER,
            Type::Refined(json, Refinement::Void) => {
                self.refined(json, Refinement::Approximate(brand))
            }
            Type::Refined(inner, Refinement::Brand(earlier)) => {
                let both = self.of_two(earlier, brand)?;
                self.refined(inner, Refinement::Brand(both))
            }
            // `string & {}` stays apart from the literals beside it.
            Type::String | Type::Number => self.refined(base, Refinement::Brand(brand)),
            _ if is_empty => base,
            Type::AnyObject
            | Type::Standard(Standard::Object, ..)
            | Type::Refined(TypeId::UNKNOWN, _) => brand,
            _ => self.refined(base, Refinement::Brand(brand)),
        })
    }

    /// Intersects two lists, unless they are tuples of different forms.
    fn of_lists(&mut self, one: TypeId, other: TypeId) -> Result<Option<TypeId>> {
        let Some((mut left, mut right)) = self.list(one)?.zip(self.list(other)?) else {
            return Ok(None);
        };
        let is_array = |list: &List| matches!(list.elements[..], [only] if only.is_rest());
        if is_array(&left) {
            (left, right) = (right, left);
        }
        let counts =
            |list: &List| list.elements.iter().map(|element| element.count).collect::<Vec<_>>();
        if !is_array(&right) && counts(&left) != counts(&right) {
            return Ok(None);
        }
        for (Element { ty, .. }, other) in
            left.elements.iter_mut().zip(right.elements.iter().cycle())
        {
            *ty = self.intern(Type::Both(*ty, other.ty));
        }
        Ok(Some(
            self.list_type(List { is_readonly: left.is_readonly && right.is_readonly, ..left }),
        ))
    }

    /// Returns the narrower of two types, or `never` if they can share no value.
    fn by_assignability(&mut self, one: TypeId, other: TypeId) -> Result<TypeId> {
        let verdicts = [self.assignability(one, other)?, self.assignability(other, one)?];
        let is_class =
            |ty: &Type<'_>| matches!(ty, Type::Standard(..) | Type::Array(_) | Type::Tuple(_));
        let shapes = [self.shape(one)?, self.shape(other)?];
        let is_nullish = shapes.iter().any(|ty| matches!(ty, Type::Null | Type::Undefined));
        let classes = shapes.iter().filter(|ty| is_class(ty)).count();
        match (verdicts, &shapes) {
            ([Verdict::Yes, _], _) => Ok(one),
            ([_, Verdict::Yes], _) => Ok(other),
            (_, [Type::Template(..), Type::Template(..)]) => {
                let both = self.intern(Type::Both(one, other));
                Ok(self.refined(TypeId::STRING, Refinement::Approximate(both)))
            }
            ([Verdict::No, Verdict::No], _) if classes == 0 || is_nullish => Ok(TypeId::NEVER),
            // The compiler keeps one such as `string & string[]`, though no value is of it.
            ([Verdict::No, Verdict::No], [left, _]) if classes == 1 => {
                if is_class(left) {
                    self.branded(other, one)
                } else {
                    self.branded(one, other)
                }
            }
            _ => Err(self
                .error(self.here, "cannot tell for certain what this intersection holds")
                .undecided()),
        }
    }

    fn of_objects(
        &mut self,
        (one, left): (TypeId, &Object),
        (other, right): (TypeId, &Object),
    ) -> Result<TypeId> {
        let parts_of = |id, object: &Object| {
            if object.parts().is_empty() { vec![id] } else { object.parts().to_vec() }
        };
        let (ones, others) = (parts_of(one, left), parts_of(other, right));
        let is_neutral = |object: &Object| object.is_empty() && object.origin == Origin::Literal;
        if is_neutral(right) || others.iter().all(|part| ones.contains(part)) {
            return Ok(one);
        } else if is_neutral(left) {
            return Ok(other);
        }
        let parts: IndexSet<_> = ones.into_iter().chain(others).collect();
        // In each part, the type `this` is the whole intersection.
        let this = self.intern(Type::Both(one, other));
        let mut whole = Object::default();
        for &part in &parts {
            let part = self.inherited(part, this)?;
            if let Type::Object(part) = self.shape(part)? {
                whole = self.merged(whole, &part)?;
            }
        }
        Ok(self
            .object(Object { origin: Origin::Intersection(parts.into_iter().collect()), ..whole }))
    }

    fn merged(&mut self, mut whole: Object, part: &Object) -> Result<Object> {
        self.spend((whole.properties.len() + part.properties.len()) / 8)?;
        let mut properties: IndexMap<_, Property> =
            whole.properties.iter().map(|own| (own.key, *own)).collect();
        for &theirs in &part.properties {
            let Some(own) = properties.get_mut(&theirs.key) else {
                properties.insert(theirs.key, theirs);
                continue;
            };
            if own.ty != theirs.ty {
                own.ty = self.intern(Type::Both(own.ty, theirs.ty));
            }
            own.is_optional &= theirs.is_optional;
            own.is_readonly &= theirs.is_readonly;
            own.role = if theirs.role == Role::Data { Role::Data } else { own.role };
        }
        whole.properties = properties.into_values().collect();
        for &theirs in &part.indexes {
            match whole.indexes.iter_mut().find(|own| own.key == theirs.key) {
                Some(own) => own.ty = self.intern(Type::Both(own.ty, theirs.ty)),
                None => whole.indexes.push(theirs),
            }
        }
        whole.signatures.extend(&part.signatures);
        whole.siblings.extend(&part.siblings);
        Ok(whole)
    }

    /// Returns whether `id` is an intersection such as `{kind: "a"} & {kind: "b"}`, which is `never`.
    pub(super) fn has_conflicting_tag(&mut self, id: TypeId) -> Result<bool> {
        let required: Vec<_> = match self.get(id) {
            Type::Object(object) if !object.parts().is_empty() => {
                object.properties.iter().filter(|own| !own.is_optional).map(|own| own.ty).collect()
            }
            Type::Tuple(elements) => {
                elements.iter().filter(|own| own.count == Count::One).map(|own| own.ty).collect()
            }
            _ => Vec::new(),
        };
        for ty in required {
            let &Type::Both(one, other) = self.get(ty) else { continue };
            let mut conflicts = || {
                Ok((self.is_tag(one)? || self.is_tag(other)?)
                    && self.resolve(ty)? == TypeId::NEVER
                    && ![self.resolve(one)?, self.resolve(other)?].contains(&TypeId::NEVER))
            };
            if if_known(conflicts())? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
