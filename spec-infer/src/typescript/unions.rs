//! Building unions, and taking them apart.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::checker::Checker;
use super::error::{Result, if_known};
use super::types::{Refinement, Type, TypeId};

impl Checker<'_> {
    pub(super) fn union(&mut self, types: impl IntoIterator<Item = TypeId>) -> TypeId {
        let flat = |id: TypeId| {
            if let Type::Union(members) = self.get(id) { members.clone() } else { vec![id] }
        };
        let mut seen = HashSet::from([TypeId::NEVER]);
        let members: Vec<TypeId> =
            types.into_iter().flat_map(flat).filter(|&id| seen.insert(id)).collect();
        match members[..] {
            [] => TypeId::NEVER,
            [only] => only,
            _ if seen.contains(&TypeId::ANY) => TypeId::ANY,
            _ if seen.contains(&TypeId::UNKNOWN) => TypeId::UNKNOWN,
            _ => self.intern(Type::Union(members)),
        }
    }

    /// Returns the type of a property or an element when it is read.
    pub(super) fn or_undefined(&mut self, ty: TypeId, is_optional: bool) -> TypeId {
        if is_optional { self.union([ty, TypeId::UNDEFINED]) } else { ty }
    }

    /// Returns the members of `id` as a union, each with its name and comments.
    pub(super) fn members(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        let resolved = self.resolve(id)?;
        let Type::Union(members) = self.get(resolved).clone() else {
            return Ok(if resolved == TypeId::NEVER { Vec::new() } else { vec![id] });
        };
        if self.are_literals(&members)? {
            return Ok(members);
        }
        let mut all = IndexSet::new();
        for member in members {
            all.extend(self.nested(self.here, |checker| checker.members(member))?);
        }
        Ok(all.into_iter().collect())
    }

    /// Returns whether `members` need no closer look, which is much faster for a long list of keys.
    fn are_literals(&mut self, members: &[TypeId]) -> Result<bool> {
        self.spend(members.len() / 256)?;
        Ok(members.iter().all(|&member| matches!(self.get(member), Type::Literal(_))))
    }

    /// Returns the members of `id` that `@hidden` leaves out of [`Self::members`].
    pub(super) fn hidden_members(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        match self.exact_shape(id)? {
            Type::Refined(_, Refinement::Hidden(ty)) => Ok(vec![ty]),
            Type::Union(members) if !self.are_literals(&members)? => {
                members.into_iter().try_fold(Vec::new(), |mut all, member| {
                    all.extend(self.nested(self.here, |checker| checker.hidden_members(member))?);
                    Ok(all)
                })
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Applies `operation` to the hidden members of `id`. The results are hidden too.
    pub(super) fn map_hidden(
        &mut self,
        id: TypeId,
        mut operation: impl FnMut(&mut Self, TypeId) -> Result<TypeId>,
    ) -> Result<Vec<TypeId>> {
        let mut results = Vec::new();
        for member in self.hidden_members(id)? {
            let result = operation(self, member);
            results.push(self.hidden(result, member)?);
        }
        Ok(results)
    }

    /// Returns `ty` as a hidden type. One that cannot be worked out from `origin` is no error.
    pub(super) fn hidden(&mut self, ty: Result<TypeId>, origin: TypeId) -> Result<TypeId> {
        let unknown = self.refined(TypeId::UNKNOWN, Refinement::Approximate(origin));
        Ok(match if_known(ty)?.unwrap_or(unknown) {
            TypeId::NEVER => TypeId::NEVER,
            ty => self.refined(TypeId::NEVER, Refinement::Hidden(ty)),
        })
    }

    /// Returns the members that the compiler keeps. It drops those that a primitive or `any` covers,
    /// and intersections whose tags conflict.
    pub(super) fn reduced_members(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        let members = self.members(id)?;
        let exact: Vec<_> =
            members.iter().map(|&member| self.exact(member)).collect::<Result<_>>()?;
        let present: HashSet<_> = exact.iter().copied().collect();
        if let Some(top) =
            [TypeId::ANY, TypeId::UNKNOWN].into_iter().find(|top| present.contains(top))
        {
            return Ok(vec![top]);
        }
        let mut kept = Vec::new();
        for (member, exact) in members.into_iter().zip(exact) {
            let is_covered = self.primitive_of(exact).is_some_and(|own| present.contains(&own));
            if !is_covered && !self.has_conflicting_tag(exact)? {
                kept.push(member);
            }
        }
        Ok(kept)
    }

    /// Returns the [reduced members](Self::reduced_members), with `boolean` split into its two values.
    pub(super) fn cases(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        let mut cases = Vec::new();
        for member in self.reduced_members(id)? {
            if self.exact(member)? == TypeId::BOOLEAN {
                cases.extend([true, false].map(|flag| self.literal(flag)));
            } else {
                cases.push(member);
            }
        }
        Ok(cases)
    }

    pub(super) fn is_any(&mut self, id: TypeId) -> Result<bool> {
        let members = self.reduced_members(id)?;
        Ok(matches!(members[..], [only] if self.exact(only)? == TypeId::ANY))
    }

    /// Returns the primitive type that the literal or template `id` is a part of.
    pub(super) fn primitive_of(&self, id: TypeId) -> Option<TypeId> {
        match self.get(id) {
            Type::Literal(value) => Some(TypeId::of_literal(value)),
            Type::Template(..) => Some(TypeId::STRING),
            Type::UniqueSymbol(..) => Some(TypeId::SYMBOL),
            &Type::Refined(value, Refinement::EnumMember(_)) => self.primitive_of(value),
            _ => None,
        }
    }

    /// Returns whether `id` has only single values, as the tag of a union has.
    pub(super) fn is_tag(&mut self, id: TypeId) -> Result<bool> {
        let members = self.members(id)?;
        for &member in &members {
            let shape = self.shape(member)?;
            if !matches!(
                shape,
                Type::Literal(_)
                    | Type::Boolean
                    | Type::Null
                    | Type::Undefined
                    | Type::UniqueSymbol(..)
            ) {
                return Ok(false);
            }
        }
        Ok(!members.is_empty())
    }

    /// Returns `id` without `undefined`, and whether it had that.
    pub(super) fn defined(&mut self, id: TypeId) -> Result<(TypeId, bool)> {
        let id = self.forced(id)?;
        if let Type::Documented(inner, docs) = self.get(id).clone() {
            let (inner, had) = self.defined(inner).or_else(|error| {
                if docs.has_type() { Ok((TypeId::UNKNOWN, false)) } else { Err(error) }
            })?;
            return Ok((
                if inner == TypeId::NEVER { inner } else { self.documented(inner, docs) },
                had,
            ));
        }
        let parts = match self.get(id) {
            Type::Undefined => return Ok((TypeId::NEVER, true)),
            Type::Union(parts) => parts.clone(),
            _ => self.expand(id)?.into_iter().collect(),
        };
        let (mut kept, mut had) = (Vec::new(), false);
        for part in parts {
            let (part, own) = self.nested(self.here, |checker| checker.defined(part))?;
            kept.push(part);
            had |= own;
        }
        Ok((if had { self.union(kept) } else { id }, had))
    }
}
