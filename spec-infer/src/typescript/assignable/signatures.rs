//! Assignability to the signatures of a function or a constructor.

use super::{Relation, Verdict};
use crate::typescript::error::{Result, try_any};
use crate::typescript::standard_types::Standard;
use crate::typescript::types::{
    Count, Element, Object, Refinement, Signature, SignatureKind, Type, TypeId,
};

impl Relation<'_, '_> {
    pub(super) fn fits_signatures(&mut self, source: TypeId, wanted: &Object) -> Result<Verdict> {
        let shape = self.checker.exact_shape(source)?;
        self.all(&wanted.signatures, |relation, &wanted| match &shape {
            Type::Object(given) => {
                let same_kind = given
                    .signatures
                    .iter()
                    .filter(|own| own.is_constructor() == wanted.is_constructor());
                relation.any(same_kind, |relation, &given| relation.fits_signature(given, wanted))
            }
            &Type::Refined(_, Refinement::Brand(brand)) => relation
                .fits_signatures(brand, &Object { signatures: vec![wanted], ..Object::default() }),
            Type::Standard(Standard::GlobalThis, ..) => Ok(Verdict::Unknown),
            _ => Ok(Verdict::No),
        })
    }

    fn fits_signature(&mut self, given: Signature, wanted: Signature) -> Result<Verdict> {
        if given.kind == SignatureKind::AbstractConstructor && wanted.kind != given.kind {
            return Ok(Verdict::No);
        }
        let result = match self.checker.exact_shape(wanted.result)? {
            Type::Any | Type::Unknown if self.is_top_signature(wanted)? => return Ok(Verdict::Yes),
            Type::Infer(_) if self.is_top_signature(wanted)? => return Ok(Verdict::Unknown),
            Type::Refined(_, Refinement::Void) => Verdict::Yes,
            // Only a type predicate fits another.
            Type::Refined(TypeId::BOOLEAN, Refinement::Subtype(_)) => {
                let shape = self.checker.exact_shape(given.result)?;
                let is_predicate =
                    matches!(shape, Type::Refined(TypeId::BOOLEAN, Refinement::Subtype(_)));
                Verdict::from(is_predicate).min(self.fits(given.result, wanted.result)?)
            }
            _ => self.fits(given.result, wanted.result)?,
        };
        let verdict = result
            .min(self.fits_parameters(given, wanted)?)
            .min(self.fits_receiver(given, wanted)?);
        // The constraints are only one way to instantiate a generic signature.
        Ok(match (given.is_generic, wanted.is_generic) {
            (false, false) => verdict,
            (true, false) => verdict.max(Verdict::Unknown),
            (_, true) => Verdict::Unknown,
        })
    }

    fn fits_receiver(&mut self, given: Signature, wanted: Signature) -> Result<Verdict> {
        let Some((taken, passed)) = given.receiver.zip(wanted.receiver) else {
            return Ok(Verdict::Yes);
        };
        if let Type::Refined(_, Refinement::Void) = self.checker.exact_shape(taken)? {
            return Ok(Verdict::Yes);
        }
        Ok(self.fits(passed, taken)?.max(self.fits(taken, passed)?.min(Verdict::Unknown)))
    }

    /// Returns whether `signature` has only the parameter `...all: any[]` or `...all: never[]`.
    fn is_top_signature(&mut self, signature: Signature) -> Result<bool> {
        let Type::Array(item) = self.checker.shape(signature.parameters)? else { return Ok(false) };
        Ok(signature.receiver.is_none()
            && matches!(self.checker.exact(item)?, TypeId::ANY | TypeId::NEVER))
    }

    fn fits_parameters(&mut self, given: Signature, wanted: Signature) -> Result<Verdict> {
        let mut elements = |signature: Signature| {
            Ok(self.checker.list(signature.parameters)?.map(|list| list.elements))
        };
        let Some(passed) = elements(wanted)? else { return Ok(Verdict::Unknown) };
        if matches!(passed[..], [Element { ty: TypeId::NEVER, count: Count::Many }]) {
            return Ok(Verdict::Yes);
        }
        let Some(taken) = elements(given)? else { return Ok(Verdict::Unknown) };
        let ends_with_rest =
            |all: &[Element]| all.iter().rev().skip(1).all(|element| !element.is_rest());
        if !ends_with_rest(&passed) || !ends_with_rest(&taken) {
            return Ok(Verdict::Unknown);
        }
        let at = |all: &[Element], position| {
            all.get(position).or(all.last().filter(|last| last.is_rest())).copied()
        };
        self.all(0..taken.len().max(passed.len()), |relation, position| {
            let Some(taken) = at(&taken, position) else { return Ok(Verdict::Yes) };
            let Some(passed) = at(&passed, position) else {
                // A parameter of type `void` may be left out too.
                let void = relation.checker.refined(TypeId::NULL, Refinement::Void);
                let members = relation.checker.members(taken.ty)?;
                let is_void = try_any(members, |own| Ok(relation.checker.exact(own)? == void))?;
                return Ok((taken.count != Count::One || is_void).into());
            };
            let [taken, passed] =
                [taken, passed].map(|element| relation.checker.item_type(&[element]));
            let verdict = relation.fits(passed, taken)?;
            Ok(match wanted.kind {
                _ if verdict == Verdict::Yes => verdict,
                SignatureKind::Function => verdict,
                SignatureKind::Method => verdict.max(relation.fits(taken, passed)?),
                // Only the constructor of a class is compared as a method is.
                _ => verdict.max(relation.fits(taken, passed)?.min(Verdict::Unknown)),
            })
        })
    }
}
