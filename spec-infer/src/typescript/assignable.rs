//! Assignability, as the compiler decides it under `strict`.
//!
//! Each rule answers yes or no only where the compiler is known to. Anything else is
//! [`Verdict::Unknown`], and so is a comparison of types that cannot be worked out.

mod identity;
mod objects;
mod signatures;

use std::collections::HashMap;

use indexmap::IndexSet;
use spec_document::Json;

use super::checker::Checker;
use super::error::{Result, if_known};
use super::standard_types::Standard;
use super::templates;
use super::types::{
    Count, Element, List, Object, Origin, Refinement, Type, TypeId, fixed_length, min_length,
};

/// The most pairs that are compared for one question, and the most that are open at once. Generic
/// types may expand without end.
const MAX_COMPARISONS: usize = 20_000;
const MAX_DEPTH: usize = 40;

/// The answer to whether one type is assignable to another.
///
/// The order makes `min` a logical and, and `max` a logical or. So `min(Unknown)` keeps only a no,
/// and `max(Unknown)` only a yes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    No,
    Unknown,
    Yes,
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl Checker<'_> {
    pub(super) fn assignability(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        self.ask(|relation| relation.fits(source, target))
    }

    /// Returns whether two objects have identical properties and index signatures.
    pub(super) fn has_identical_members(&mut self, one: TypeId, other: TypeId) -> Result<Verdict> {
        let (Type::Object(one), Type::Object(other)) =
            (self.exact_shape(one)?, self.exact_shape(other)?)
        else {
            return Ok(Verdict::No);
        };
        self.ask(|relation| relation.identical_members(&one, &other))
    }

    fn ask(
        &mut self,
        question: impl FnOnce(&mut Relation<'_, '_>) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let here = self.here;
        let (assumed, failed) = Default::default();
        let verdict =
            question(&mut Relation { checker: self, assumed, failed, comparisons: 0, depth: 0 })?;
        self.here = here;
        Ok(verdict)
    }

    /// Works like [`Self::assignability`], with an error for the third answer.
    pub(super) fn is_assignable(&mut self, source: TypeId, target: TypeId) -> Result<bool> {
        match self.assignability(source, target)? {
            Verdict::Unknown => Err(self
                .error(
                    self.here,
                    "cannot tell for certain whether one type is assignable to another",
                )
                .undecided()),
            verdict => Ok(verdict == Verdict::Yes),
        }
    }
}

/// The state of one question.
struct Relation<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// The pairs that are being compared, and those that hold if these do.
    assumed: IndexSet<Question>,
    failed: HashMap<Question, Verdict>,
    comparisons: usize,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    Assignable(TypeId, TypeId),
    Identical(TypeId, TypeId),
}

impl Relation<'_, '_> {
    fn fits(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        if source == target {
            Ok(Verdict::Yes)
        } else {
            self.answer(Question::Assignable(source, target))
        }
    }

    fn answer(&mut self, question: Question) -> Result<Verdict> {
        if let Some(&verdict) = self.failed.get(&question) {
            return Ok(verdict);
        } else if self.assumed.contains(&question) {
            return Ok(Verdict::Yes);
        } else if self.comparisons >= MAX_COMPARISONS || self.depth == MAX_DEPTH {
            return Ok(Verdict::Unknown);
        }
        self.checker.spend(1)?;
        let (position, _) = self.assumed.insert_full(question);
        (self.comparisons, self.depth) = (self.comparisons + 1, self.depth + 1);
        let verdict = match question {
            Question::Assignable(source, target) => self.compare(source, target),
            Question::Identical(one, other) => self.compare_for_identity(one, other),
        };
        self.depth -= 1;
        let verdict = if_known(verdict)?.unwrap_or(Verdict::Unknown);
        if verdict != Verdict::Yes {
            self.assumed.truncate(position);
            self.failed.insert(question, verdict);
        }
        Ok(verdict)
    }

    fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let mut verdict = Verdict::Yes;
        for item in items {
            verdict = verdict.min(test(self, item)?);
            if verdict == Verdict::No {
                break;
            }
        }
        Ok(verdict)
    }

    fn any<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let mut verdict = Verdict::No;
        for item in items {
            verdict = verdict.max(test(self, item)?);
            if verdict == Verdict::Yes {
                break;
            }
        }
        Ok(verdict)
    }

    fn all_fit(&mut self, pairs: impl IntoIterator<Item = (TypeId, TypeId)>) -> Result<Verdict> {
        self.all(pairs, |relation, (source, target)| relation.fits(source, target))
    }

    /// Each arm is one rule, and their order counts.
    fn compare(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        let wanted = self.checker.exact_shape(target)?;
        if matches!(wanted, Type::Any | Type::Unknown)
            || self.checker.exact(source)? == self.checker.exact(target)?
            || self.has_same_declaration(source, target)?
        {
            return Ok(Verdict::Yes);
        }
        Ok(match (self.checker.exact_shape(source)?, wanted) {
            (Type::Refined(_, Refinement::Hidden(ty)), _) => self.fits(ty, target)?,
            (_, Type::Refined(_, Refinement::Hidden(ty))) => self.fits(source, ty)?,
            (Type::Never, _) => Verdict::Yes,
            (Type::Any, wanted) => (wanted != Type::Never).into(),
            (Type::Union(_) | Type::Boolean, _) => {
                let cases =
                    [self.checker.cases(source)?, self.checker.hidden_members(source)?].concat();
                self.all_fit(cases.into_iter().map(|case| (case, target)))?
            }
            (Type::Object(_) | Type::Tuple(_), _) if self.checker.cases(source)?.is_empty() => {
                Verdict::Yes
            }
            (Type::Infer(_) | Type::Refined(_, Refinement::Approximate(_)), _) => Verdict::Unknown,
            // Unlike the class, a mapped type has an implicit index signature.
            (Type::Refined(_, Refinement::ReadonlyMembers), Type::Object(wanted))
                if !wanted.indexes.is_empty() =>
            {
                Verdict::Unknown
            }
            (Type::Refined(class, Refinement::ReadonlyMembers), _) => self.fits(class, target)?,
            (_, Type::Refined(class, Refinement::ReadonlyMembers)) => self.fits(source, class)?,
            (_, Type::Union(_)) => self.fits_union(source, target)?,
            (
                _,
                Type::Infer(_)
                | Type::Refined(_, Refinement::Approximate(_) | Refinement::MappedKeys(_)),
            ) => Verdict::Unknown,
            (Type::Refined(_, Refinement::MappedKeys(_)), wanted) => {
                self.fits_mapped_keys(source, target, &wanted)?
            }
            (
                Type::OpenCondition([tested, yes, no]),
                Type::OpenCondition([other, if_so, if_not]),
            ) => self.identical(tested, other)?.min(self.all_fit([(yes, if_so), (no, if_not)])?),
            (Type::OpenCondition(_), _) | (_, Type::OpenCondition(_)) => Verdict::Unknown,
            (_, Type::Refined(base, Refinement::Brand(brand))) => {
                self.fits(source, base)?.min(self.fits_members(source, brand)?)
            }
            (Type::Refined(base, Refinement::Subtype(_)), _) => match self.fits(base, target)? {
                Verdict::No => self.fits(target, base)?.min(Verdict::Unknown),
                verdict => verdict,
            },
            (_, Type::Refined(base, Refinement::Subtype(_))) => {
                self.fits(source, base)?.min(Verdict::Unknown)
            }
            (given, Type::Object(_) | Type::Standard(Standard::Object, ..))
                if is_nullish(&given) =>
            {
                Verdict::No
            }
            (_, Type::Standard(Standard::Object, ..)) => Verdict::Yes,
            (_, Type::Object(_)) => match self.fits_object(source, target)? {
                Verdict::No => self.may_fit_by_variance(source, target)?,
                verdict => verdict,
            },
            (Type::Refined(base, Refinement::Brand(brand)), _) => {
                self.fits(base, target)?.max(self.fits(brand, target)?)
            }
            (_, Type::Standard(class, arguments, _)) => {
                self.fits_standard(source, class, &arguments)?
            }
            _ if let Some(wanted) = self.checker.list(target)? => {
                match self.checker.list(source)? {
                    Some(given) => self.fits_list(&given, &wanted)?,
                    None => self.has_member_names_of(source, Standard::ReadonlyArray)?,
                }
            }
            (given, Type::AnyObject) => matches!(
                given,
                Type::Object(_)
                    | Type::Array(_)
                    | Type::Tuple(_)
                    | Type::Standard(..)
                    | Type::Refined(_, Refinement::Readonly)
            )
            .into(),
            _ => self.fits_primitive(source, target)?,
        })
    }

    /// Returns whether both are one interface or class, and each argument of `target` is the same or
    /// `any`. The compiler then looks no further.
    fn has_same_declaration(&mut self, source: TypeId, target: TypeId) -> Result<bool> {
        let wanted = self.checker.exact_shape(target)?;
        if !matches!(wanted, Type::Object(own) if own.origin == Origin::Declaration) {
            return Ok(false);
        }
        let arguments = self.checker.common_arguments(source, target)?;
        Ok(arguments.is_some_and(|pairs| {
            pairs.iter().all(|&(given, wanted)| given == wanted || wanted == TypeId::ANY)
        }))
    }

    /// Returns `Unknown` for two instances of one declaration that differ only by `any`. The compiler
    /// may compare their arguments instead of their members.
    fn may_fit_by_variance(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        let Some(pairs) = self.checker.common_arguments(source, target)? else {
            return Ok(Verdict::No);
        };
        let verdict = self.all(pairs, |relation, (given, wanted)| {
            let has_any = relation.checker.is_any(given)? || relation.checker.is_any(wanted)?;
            Ok((given == wanted || has_any).into())
        })?;
        Ok(verdict.min(Verdict::Unknown))
    }

    /// Compares with a `target` that is a primitive, or a part of one.
    #[expect(clippy::match_same_arms, reason = "each arm is one rule, and their order counts")]
    fn fits_primitive(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        let (source, target) = (self.checker.exact(source)?, self.checker.exact(target)?);
        let is_number =
            |ty| ty == TypeId::NUMBER || self.checker.primitive_of(ty) == Some(TypeId::NUMBER);
        Ok(match (self.checker.get(source).clone(), self.checker.get(target).clone()) {
            (Type::Undefined, Type::Refined(_, Refinement::Void)) => Verdict::Yes,
            (
                Type::Refined(_, Refinement::BigInt),
                Type::Refined(TypeId::NUMBER, Refinement::BigInt),
            ) => Verdict::Yes,
            // Enums of one name from two files may be compatible.
            (
                Type::Refined(value, Refinement::EnumMember(own)),
                Type::Refined(other, Refinement::EnumMember(theirs)),
            ) => {
                let [own, theirs] = [own, theirs].map(|id| self.checker.declared[id.0].name);
                Verdict::from(own == theirs && value == other).min(Verdict::Unknown)
            }
            (Type::Refined(value, Refinement::EnumMember(_)), _) => self.fits(value, target)?,
            (_, Type::Refined(value, Refinement::EnumMember(_))) => {
                (is_number(value) && (source == value || source == TypeId::NUMBER)).into()
            }
            (Type::Literal(Json::String(text)), Type::Template(texts, holes)) => {
                self.fits_template(&text, &texts, &holes)?
            }
            (Type::Template(given, _), Type::Template(wanted, holes)) => {
                let ends = Verdict::from(templates::has_ends_of(&given, &wanted));
                if holes == [TypeId::STRING] { ends } else { ends.min(Verdict::Unknown) }
            }
            _ => (self.checker.primitive_of(source) == Some(target)).into(),
        })
    }

    /// Compares an object of which only the keys are known, and not whether they are optional.
    fn fits_mapped_keys(
        &mut self,
        source: TypeId,
        target: TypeId,
        wanted: &Type<'_>,
    ) -> Result<Verdict> {
        Ok(match wanted {
            Type::AnyObject => Verdict::Yes,
            Type::Object(object) if object.is_empty() => Verdict::Yes,
            Type::Object(object) if object.indexes.is_empty() => {
                self.fits_members(source, target)?.min(Verdict::Unknown)
            }
            &Type::Standard(class, ..) => self.has_member_names_of(source, class)?,
            _ if self.checker.list(target)?.is_some() => {
                self.has_member_names_of(source, Standard::ReadonlyArray)?
            }
            Type::Object(_)
            | Type::Refined(TypeId::UNKNOWN, _)
            | Type::Refined(_, Refinement::Brand(_)) => Verdict::Unknown,
            _ => Verdict::No,
        })
    }

    fn fits_template(&mut self, text: &str, texts: &[String], holes: &[TypeId]) -> Result<Verdict> {
        let Some(parts) = templates::parts(text, texts) else { return Ok(Verdict::No) };
        self.all(parts.into_iter().zip(holes), |relation, (part, &hole)| {
            Ok(match relation.checker.exact_shape(hole)? {
                Type::Number => templates::is_number(part),
                Type::Refined(_, Refinement::BigInt) => {
                    templates::is_number(part).min(Verdict::Unknown)
                }
                _ => {
                    let part = relation.checker.literal(part);
                    relation.fits(part, hole)?
                }
            })
        })
    }

    fn fits_union(&mut self, source: TypeId, target: TypeId) -> Result<Verdict> {
        let options =
            [self.checker.members(target)?, self.checker.hidden_members(target)?].concat();
        self.checker.spend(options.len() / 64)?;
        // Most questions are about a literal in a long list of literals.
        let literal = Some(self.checker.exact(source)?)
            .filter(|&own| matches!(self.checker.get(own), Type::Literal(_)));
        let is_other_literal = |relation: &Self, option: TypeId| {
            literal.is_some_and(|own| own != option)
                && matches!(relation.checker.get(option), Type::Literal(_))
        };
        let verdict = self.any(options.iter().copied(), |relation, option| {
            if is_other_literal(relation, option) {
                Ok(Verdict::No)
            } else {
                relation.fits(source, option)
            }
        })?;
        Ok(match self.checker.exact_shape(source)? {
            _ if verdict == Verdict::Yes => verdict,
            // The compiler takes `{} | null | undefined` for `unknown`.
            Type::Unknown | Type::Refined(_, Refinement::Void) => {
                let empty = self.checker.object(Object::default());
                let parts = [empty, TypeId::NULL, TypeId::UNDEFINED];
                verdict.max(self.all_fit(parts.map(|part| (part, target)))?)
            }
            _ => verdict.max(self.fits_by_tags(source, target, &options)?),
        })
    }

    fn fits_list(&mut self, given: &List, wanted: &List) -> Result<Verdict> {
        let has_rest = |list: &List| list.elements.iter().any(Element::is_rest);
        let (sources, targets) = (&given.elements, &wanted.elements);
        if (given.is_readonly && !wanted.is_readonly)
            || (!has_rest(given) && sources.len() < min_length(targets))
            || (!has_rest(wanted) && (has_rest(given) || targets.len() < sources.len()))
        {
            return Ok(Verdict::No);
        }
        let before_rest = fixed_length(targets);
        let after_rest = targets.iter().rev().take_while(|element| !element.is_rest()).count();
        self.all(sources.iter().enumerate(), |relation, (position, source)| {
            let from_end = (sources.len() - 1 - position).min(after_rest);
            let target = targets
                [if position < before_rest { position } else { targets.len() - 1 - from_end }];
            if target.count == Count::One && source.count != Count::One {
                return Ok(Verdict::No);
            }
            let [source, target] =
                [*source, target].map(|element| relation.checker.item_type(&[element]));
            relation.fits(source, target)
        })
    }

    fn fits_standard(
        &mut self,
        source: TypeId,
        class: Standard,
        wanted: &[TypeId],
    ) -> Result<Verdict> {
        match self.checker.exact_shape(source)? {
            Type::Standard(own, given, _) if own.extends(class) => {
                let verdict = self.all_fit(given.into_iter().zip(wanted.iter().copied()))?;
                // These use their keys only as parameters of methods, which fit in both directions.
                let is_weak = matches!(class, Standard::WeakMap | Standard::WeakSet);
                Ok(if is_weak { verdict.max(Verdict::Unknown) } else { verdict })
            }
            Type::Object(own) if class == Standard::Function && !own.signatures.is_empty() => {
                Ok(Verdict::Yes)
            }
            _ => self.has_member_names_of(source, class),
        }
    }

    /// Compares with a standard interface by the names of its members, which can only rule it out.
    fn has_member_names_of(&mut self, source: TypeId, interface: Standard) -> Result<Verdict> {
        let verdict = self.all(interface.members().take(3), |relation, name| {
            let key = relation.checker.standard_key(name);
            Ok(relation.checker.member_of(source, key)?.is_present().into())
        })?;
        Ok(verdict.min(Verdict::Unknown))
    }
}

fn is_nullish(ty: &Type<'_>) -> bool {
    matches!(ty, Type::Null | Type::Undefined | Type::Unknown | Type::Refined(_, Refinement::Void))
}
