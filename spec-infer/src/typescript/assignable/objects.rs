//! Assignability to an object type.

use super::{Relation, Verdict};
use crate::typescript::checker::SourcePosition;
use crate::typescript::error::{Result, try_any};
use crate::typescript::keys::Member;
use crate::typescript::standard_types::Standard;
use crate::typescript::types::{
    Count, IndexSignature, Object, Origin, Property, Refinement, Role, Type, TypeId,
};

/// The most combinations of tags that the compiler tries.
const MAX_TAG_COMBINATIONS: usize = 25;

impl Relation<'_, '_> {
    pub(super) fn fits_object(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        if self.is_weak(target)? && !self.overlaps_weak_type(source, target)? {
            return Ok(Verdict::No);
        }
        self.fits_members(source, target)
    }

    /// Returns whether `target` has properties, and nothing but optional ones.
    fn is_weak(&mut self, target: TypeId) -> Result<bool> {
        let Type::Object(object) = self.checker.exact_shape(target)? else { return Ok(false) };
        for &part in object.parts() {
            if !self.is_weak(part)? {
                return Ok(false);
            }
        }
        Ok(!object.properties.is_empty()
            && object.properties.iter().all(|property| property.is_optional)
            && object.indexes.is_empty()
            && object.signatures.is_empty())
    }

    /// Returns whether `source` has no properties, or one of those of the weak type `target`.
    fn overlaps_weak_type(&mut self, source: TypeId, target: TypeId) -> Result<bool> {
        let Type::Object(wanted) = self.checker.exact_shape(target)? else { return Ok(true) };
        let mut keys = wanted.properties.iter().map(|property| property.key);
        match self.checker.exact_shape(source)? {
            Type::AnyObject | Type::Standard(Standard::Object, ..) => Ok(true),
            Type::Object(given) => Ok((given.properties.is_empty() && given.signatures.is_empty())
                || keys.any(|key| given.get(key).is_some())),
            _ => try_any(keys, |key| Ok(self.checker.member_of(source, key)?.is_present())),
        }
    }

    pub(super) fn fits_members(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        let Type::Object(wanted) = self.checker.exact_shape(target)? else {
            return self.fits(source, target);
        };
        if !wanted.parts().is_empty() && !wanted.indexes.is_empty() {
            return self.all(wanted.parts(), |relation, &part| relation.fits_members(source, part));
        }
        // A missing key decides most questions, before any type has to be worked out.
        let (mut pairs, mut verdict) = (Vec::new(), Verdict::Yes);
        self.checker.spend(wanted.properties.len() / 16)?;
        for &property in &wanted.properties {
            verdict = verdict.min(match self.checker.member_of(source, property.key)? {
                Member::Declared(given) => {
                    pairs.push((given, property));
                    modifiers_fit(given, property)
                }
                Member::Standard => {
                    let is_free = self.fits(TypeId::UNKNOWN, property.ty)?;
                    is_free.max(Verdict::Unknown)
                }
                Member::Method => self.method_fits(property.ty)?,
                Member::Absent => property.is_optional.into(),
            });
            if verdict == Verdict::No {
                return Ok(verdict);
            }
        }
        verdict = verdict.min(self.all(pairs, |relation, (given, wanted)| {
            // An optional property takes `undefined`. Equal types fit without being worked out.
            let wanted = relation
                .checker
                .or_undefined(wanted.ty, wanted.is_optional && given.ty != wanted.ty);
            relation.fits(given.ty, wanted)
        })?);
        if verdict == Verdict::No {
            return Ok(verdict);
        }
        let indexes = self
            .all(&wanted.indexes, |relation, &index| relation.fits_index(source, index, &wanted))?;
        Ok(verdict.min(indexes).min(self.fits_signatures(source, &wanted)?))
    }

    /// Returns whether a function with an unknown signature fits `target`.
    fn method_fits(&mut self, target: TypeId) -> Result<Verdict> {
        let function = self.checker.intern(Type::Standard(
            Standard::Function,
            Vec::new(),
            SourcePosition::default(),
        ));
        let options = self.checker.members(target)?;
        self.any(options, |relation, option| match relation.checker.shape(option)? {
            Type::Object(object) if !object.is_empty() => Ok(Verdict::Unknown),
            _ => relation.fits(function, option),
        })
    }

    fn fits_index(
        &mut self,
        source: TypeId,
        index: IndexSignature,
        wanted: &Object,
    ) -> Result<Verdict> {
        let shape = self.checker.shape(source)?;
        let is_object = matches!(
            shape,
            Type::Object(_)
                | Type::Array(_)
                | Type::Tuple(_)
                | Type::Standard(..)
                | Type::AnyObject
        );
        let has_string_index = wanted.indexes.iter().any(|own| own.key == TypeId::STRING);
        if is_object && has_string_index && self.checker.is_any(index.ty)? {
            return Ok(Verdict::Yes);
        } else if let Some(given) = self.checker.index_type(source, index.key)? {
            return self.fits(given, index.ty);
        } else if matches!(
            self.checker.exact_shape(source)?,
            Type::Refined(_, Refinement::Brand(_))
        ) {
            return Ok(Verdict::Unknown);
        }
        let Type::Object(given) = shape else { return Ok(Verdict::No) };
        if !self.has_implicit_index(&given)? {
            return Ok(Verdict::No);
        }
        let mut types = Vec::new();
        for property in &given.properties {
            if self.checker.is_index_for(index.key, property.key)? {
                let is_number = index.key == TypeId::NUMBER;
                types.push(match (property.is_optional, is_number) {
                    (true, false) => self.checker.intern(Type::Defined(property.ty)),
                    (is_optional, _) => self.checker.or_undefined(property.ty, is_optional),
                });
            }
        }
        for own in &given.indexes {
            types.extend(self.checker.is_index_for(index.key, own.key)?.then_some(own.ty));
        }
        self.all_fit(types.into_iter().map(|ty| (ty, index.ty)))
    }

    /// Returns whether the properties of `object` stand in for an index signature. Those of an
    /// interface do not, since another declaration may add to it.
    fn has_implicit_index(&mut self, object: &Object) -> Result<bool> {
        for &part in object.parts() {
            if matches!(self.checker.shape(part)?, Type::Object(part) if part.origin == Origin::Declaration)
            {
                return Ok(false);
            }
        }
        Ok(object.origin != Origin::Declaration && object.signatures.is_empty())
    }

    /// Compares an object that fits no one of `options` for each value of its tags, as
    /// `{on: boolean}` fits `{on: true} | {on: false}`.
    pub(super) fn fits_by_tags(
        &mut self,
        source: TypeId,
        target: TypeId,
        options: &[TypeId],
    ) -> Result<Verdict> {
        let Type::Object(given) = self.checker.exact_shape(source)? else {
            return self.tuple_may_fit_by_tags(source, options);
        };
        let mut objects = Vec::new();
        for &option in options {
            if let Type::Object(object) = self.checker.exact_shape(option)? {
                objects.push(object);
            }
        }
        let (mut first_tag, mut combinations) = (None, 1_usize);
        for (position, property) in
            given.properties.iter().enumerate().filter(|_| objects.len() > 1)
        {
            let theirs: Vec<_> =
                objects.iter().filter_map(|object| object.get(property.key)).collect();
            if theirs.len() < 2 || !try_any(theirs, |own| self.checker.is_tag(own.ty))? {
                continue;
            }
            let ty = self.checker.or_undefined(property.ty, property.is_optional);
            let cases = self.checker.cases(ty)?;
            combinations = combinations.saturating_mul(cases.len());
            first_tag = first_tag.or((cases.len() > 1).then_some((position, cases)));
        }
        let Some((position, cases)) = first_tag else { return Ok(Verdict::No) };
        let is_certain =
            combinations <= MAX_TAG_COMBINATIONS && !given.properties[position].is_optional;
        let verdict = self.all(cases, |relation, ty| {
            let mut narrowed = Object::clone(&given);
            narrowed.properties[position] =
                Property { ty, is_optional: false, ..given.properties[position] };
            let narrowed = relation.checker.object(narrowed);
            relation.fits(narrowed, target)
        })?;
        Ok(if is_certain { verdict } else { verdict.min(Verdict::Unknown) })
    }

    /// Returns `Unknown` for a tuple with a union in it, if several of `options` are tuples.
    fn tuple_may_fit_by_tags(&mut self, source: TypeId, options: &[TypeId]) -> Result<Verdict> {
        let Type::Tuple(elements) = self.checker.shape(source)? else { return Ok(Verdict::No) };
        let (mut tuples, mut has_union) = (0, false);
        for &option in options {
            tuples += usize::from(matches!(self.checker.shape(option)?, Type::Tuple(_)));
        }
        for element in elements.iter().filter(|_| tuples > 1) {
            has_union |=
                element.count == Count::Optional || self.checker.cases(element.ty)?.len() > 1;
        }
        Ok(Verdict::from(has_union).min(Verdict::Unknown))
    }
}

fn modifiers_fit(given: Property, wanted: Property) -> Verdict {
    match (given.role, wanted.role) {
        // A class may declare a protected member of its base again.
        (Role::Private(own), Role::Private(theirs)) if own != theirs => Verdict::Unknown,
        _ => (given.is_public() == wanted.is_public()
            && (wanted.is_optional || !given.is_optional))
            .into(),
    }
}
