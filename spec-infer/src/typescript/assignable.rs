//! Conditional types, and the assignability test that decides them.

use std::collections::HashSet;

use oxc_ast::ast::TSConditionalType;
use spec_document::Json;

use super::checker::Checker;
use super::error::Result;
use super::references::bare_name;
use super::templates;
use super::types::{Count, Element, Env, Object, Type, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn conditional(
        &mut self,
        conditional: &'a TSConditionalType<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let checked = self.evaluate(&conditional.check_type, env)?;
        let Some(parameter) =
            bare_name(&conditional.check_type).filter(|name| env.get(name).is_some())
        else {
            return self.branch(conditional, checked, env);
        };
        // A conditional type distributes over the members of a bare type parameter.
        let (cases, mut results) = (self.cases(checked)?, Vec::new());
        for &case in &cases {
            results.push(self.branch(conditional, case, &env.with(parameter, case))?);
        }
        Ok(if results == cases { checked } else { self.union(results) })
    }

    fn branch(
        &mut self,
        conditional: &'a TSConditionalType<'a>,
        checked: TypeId,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let wanted = self.evaluate(&conditional.extends_type, env)?;
        let mut matching =
            Matching { checker: self, assumed: HashSet::new(), inferred: Vec::new() };
        let (fits, inferred) = (matching.fits(checked, wanted)?, matching.inferred);
        let mut inner = env.clone();
        for &(name, _) in &inferred {
            let ty = self.union(inferred.iter().filter(|(own, _)| *own == name).map(|&(_, ty)| ty));
            inner = inner.with(name, ty);
        }
        let takes_both = self.resolve(checked)? == TypeId::ANY
            && !matches!(self.shape(wanted)?, Type::Any | Type::Unknown);
        let yes = if fits { self.evaluate(&conditional.true_type, &inner)? } else { TypeId::NEVER };
        let no = if !fits || takes_both {
            self.evaluate(&conditional.false_type, env)?
        } else {
            TypeId::NEVER
        };
        Ok(self.union([yes, no]))
    }

    pub(super) fn is_assignable(&mut self, source: TypeId, target: TypeId) -> Result<bool> {
        Matching { checker: self, assumed: HashSet::new(), inferred: Vec::new() }
            .fits(source, target)
    }
}

struct Matching<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// The pairs that are being compared. Where one comes up again, it fits.
    assumed: HashSet<(TypeId, TypeId)>,
    inferred: Vec<(&'a str, TypeId)>,
}

impl Matching<'_, '_> {
    fn fits(&mut self, source: TypeId, target: TypeId) -> Result<bool> {
        if source == target || !self.assumed.insert((source, target)) {
            return Ok(true);
        }
        self.checker.spend(self.assumed.len())?;
        let fits = self.compare(source, target);
        self.assumed.remove(&(source, target));
        fits
    }

    fn all_fit(&mut self, pairs: impl IntoIterator<Item = (TypeId, TypeId)>) -> Result<bool> {
        for (source, target) in pairs {
            if !self.fits(source, target)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[expect(clippy::match_same_arms, reason = "each arm is one rule, and their order counts")]
    fn compare(&mut self, source: TypeId, target: TypeId) -> Result<bool> {
        let wanted = self.checker.shape(target)?;
        match wanted {
            Type::Any | Type::Unknown => return Ok(true),
            Type::Infer(name, constraint) => {
                self.inferred.push((name, self.checker.forced(source)?));
                return self.fits(source, constraint);
            }
            _ => {}
        }
        Ok(match (self.checker.shape(source)?, wanted) {
            (Type::Never, _) => true,
            (Type::Any, wanted) => wanted != Type::Never,
            (Type::Union(_) | Type::Boolean, _) => {
                let cases = self.checker.cases(source)?;
                self.all_fit(cases.into_iter().map(|case| (case, target)))?
            }
            (_, Type::Union(options)) => {
                for option in options {
                    if self.fits(source, option)? {
                        return Ok(true);
                    }
                }
                false
            }
            (Type::Literal(Json::String(text)), Type::Template(texts, holes)) => {
                self.fits_template(&text, &texts, &holes)?
            }
            (Type::Literal(value), Type::Boolean | Type::Number | Type::String) => {
                TypeId::of_literal(&value) == self.checker.resolve(target)?
            }
            (Type::Template(..), Type::String)
            | (
                Type::Object(_)
                | Type::Array(_)
                | Type::Tuple(_)
                | Type::Function(..)
                | Type::Formatted(_)
                | Type::Promise(_),
                Type::AnyObject,
            ) => true,
            (Type::Array(own), Type::Array(theirs))
            | (Type::Promise(own), Type::Promise(theirs)) => self.fits(own, theirs)?,
            (Type::Tuple(own), Type::Array(item)) => {
                let items = self.checker.union(own.iter().map(|element| element.ty));
                self.fits(items, item)?
            }
            (Type::Array(ty), Type::Tuple(theirs)) => {
                self.fits_tuple(&[Element { ty, count: Count::Many }], &theirs)?
            }
            (Type::Tuple(own), Type::Tuple(theirs)) => self.fits_tuple(&own, &theirs)?,
            (Type::Function(own, result), Type::Function(theirs, wanted)) => {
                // The parameters matter only for what is inferred from them.
                self.fits(own, theirs)?;
                self.fits(result, wanted)?
            }
            (Type::Object(own), Type::Object(theirs)) => self.fits_object(&own, &theirs)?,
            (Type::Null | Type::Undefined | Type::Unknown, Type::Object(_)) => false,
            (_, Type::Object(theirs)) => theirs == Object::default(),
            (own, theirs) => own == theirs,
        })
    }

    fn fits_object(&mut self, own: &Object, theirs: &Object) -> Result<bool> {
        // TypeScript calls a type with only optional properties weak, and wants one of them given.
        let is_weak =
            theirs.rest.is_none() && theirs.properties.iter().all(|wanted| wanted.is_optional);
        let shares_a_key = || theirs.properties.iter().any(|wanted| own.get(&wanted.key).is_some());
        if is_weak && !theirs.properties.is_empty() && !own.properties.is_empty() && !shares_a_key()
        {
            return Ok(false);
        }
        let mut pairs = Vec::new();
        for wanted in &theirs.properties {
            match own.get(&wanted.key) {
                Some(given) if given.is_optional && !wanted.is_optional => return Ok(false),
                Some(given) => pairs.push((given.ty, wanted.ty)),
                None if wanted.is_optional => {}
                None => return Ok(false),
            }
        }
        if let Some(rest) = theirs.rest {
            pairs.extend(
                own.properties.iter().map(|given| given.ty).chain(own.rest).map(|ty| (ty, rest)),
            );
        }
        self.all_fit(pairs)
    }

    fn fits_tuple(&mut self, own: &[Element], theirs: &[Element]) -> Result<bool> {
        let is_rest =
            |element: &Element| matches!(element.count, Count::Many | Count::InferredRest);
        let Some(at) = theirs.iter().position(is_rest) else {
            let are_given = own.len() <= theirs.len()
                && theirs[own.len()..].iter().all(|element| element.count == Count::Optional);
            return Ok(are_given && self.fit_in_order(own, theirs)?);
        };
        let (before, after) = (&theirs[..at], &theirs[at + 1..]);
        let Some(middle) = own.len().checked_sub(after.len()).and_then(|end| own.get(at..end))
        else {
            return Ok(false);
        };
        let rest = if theirs[at].count == Count::Many {
            self.checker.intern(Type::Array(theirs[at].ty))
        } else {
            theirs[at].ty
        };
        let middle_type = self.checker.tuple_of(middle.to_vec());
        Ok(self.fit_in_order(&own[..at], before)?
            && self.fit_in_order(&own[at + middle.len()..], after)?
            && self.fits(middle_type, rest)?)
    }

    fn fit_in_order(&mut self, own: &[Element], theirs: &[Element]) -> Result<bool> {
        let pairs = || own.iter().zip(theirs);
        Ok(pairs().all(|(given, wanted)| given.count == Count::One || given.count == wanted.count)
            && self.all_fit(pairs().map(|(given, wanted)| (given.ty, wanted.ty)))?)
    }

    fn fits_template(&mut self, text: &str, texts: &[String], holes: &[TypeId]) -> Result<bool> {
        let Some(parts) = templates::parts(text, texts) else { return Ok(false) };
        let mut pairs = Vec::new();
        for (part, &hole) in parts.into_iter().zip(holes) {
            let wants_number =
                matches!(self.checker.shape(hole)?, Type::Number | Type::Infer(_, TypeId::NUMBER));
            let number =
                part.parse().ok().filter(|number: &f64| wants_number && number.is_finite());
            pairs.push((self.checker.literal(number.map_or(part.into(), Json::from)), hole));
        }
        self.all_fit(pairs)
    }
}
