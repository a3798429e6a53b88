//! Conditional types.

use oxc_ast::ast::{TSConditionalType, TSType};
use oxc_span::GetSpan;

use super::assignable::Verdict;
use super::checker::Checker;
use super::error::{Error, ErrorKind, Result, if_known};
use super::infer_candidates::Placeholder;
use super::infer_syntax::{Fallback, InferSyntax, collect_infers};
use super::references::bare_name;
use super::types::{Binding, Env, Type, TypeId};

/// The outcome of the test of a conditional type.
enum Branch<'a> {
    /// The test holds, and these are the names with what `infer` has found.
    True(Env<'a>),
    False,
    Undecided,
}

impl<'a> Checker<'a> {
    pub(super) fn conditional(
        &mut self,
        conditional: &'a TSConditionalType<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let checked = self.evaluate(&conditional.check_type, env)?;
        let Some(parameter) = bare_name(&conditional.check_type).and_then(|name| env.get(name))
        else {
            return self.branch(conditional, checked, env);
        };
        // A conditional type distributes over the members of a bare type parameter.
        let (cases, mut results) = (self.cases(checked)?, Vec::new());
        for &case in &cases {
            results.push(self.branch(
                conditional,
                case,
                &env.with_binding(Binding { ty: case, ..parameter }),
            )?);
        }
        if results == cases {
            return Ok(checked);
        }
        results.extend(self.map_hidden(checked, |checker, member| {
            checker.conditional(conditional, &env.with_binding(Binding { ty: member, ..parameter }))
        })?);
        Ok(self.union(results))
    }

    fn branch(
        &mut self,
        conditional: &'a TSConditionalType<'a>,
        checked: TypeId,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let is_any = self.is_any(checked).map_err(Self::as_undecided)?;
        let here = self.here;
        let branch =
            self.test(checked, &conditional.extends_type, env).map_err(Self::as_undecided)?;
        self.here = here;
        let (holds, inner) = match branch {
            Branch::True(inner) => (true, inner),
            Branch::False => (false, env.clone()),
            Branch::Undecided => {
                let cause = "cannot tell for certain whether this condition holds";
                return Err(self.error(self.place(conditional.span, env), cause).undecided());
            }
        };
        // `any` takes both branches.
        let takes_both = is_any && !self.is_top_type(&conditional.extends_type, &inner)?;
        let mut results = Vec::new();
        if holds || takes_both {
            results.push(self.evaluate(&conditional.true_type, &inner)?);
        }
        if !holds || takes_both {
            results.push(self.evaluate(&conditional.false_type, env)?);
        }
        Ok(self.union(results))
    }

    /// Makes a type that we cannot work out the reason why a condition is undecided.
    fn as_undecided(error: Error) -> Error {
        if error.kind == ErrorKind::Unsupported { error.undecided() } else { error }
    }

    /// Returns whether `wanted` is `any` or `unknown`.
    fn is_top_type(&mut self, wanted: &'a TSType<'a>, env: &Env<'a>) -> Result<bool> {
        let wanted = self.evaluate(wanted, env)?;
        Ok(matches!(self.exact(wanted)?, TypeId::ANY | TypeId::UNKNOWN))
    }

    /// Decides `checked extends wanted`. As the compiler does, it first finds each `infer`, and then
    /// compares with the type that has those filled in.
    fn test(
        &mut self,
        checked: TypeId,
        wanted: &'a TSType<'a>,
        env: &Env<'a>,
    ) -> Result<Branch<'a>> {
        let mut infers = Vec::new();
        collect_infers(wanted, Fallback::Unknown, &mut infers);
        let mut inner = env.clone();
        if !infers.is_empty() {
            let placeholders = self.placeholders(&infers, env)?;
            let open = placeholders.iter().fold(env.clone(), |env, own| env.with(own.name, own.ty));
            let Some(pattern) = if_known(self.evaluate(wanted, &open))? else {
                // This reports a mistake in the type, if that was the cause.
                let any = placeholders
                    .iter()
                    .fold(env.clone(), |env, own| env.with(own.name, TypeId::ANY));
                return self.evaluate(wanted, &any).map(|_| Branch::Undecided);
            };
            if self.assignability(checked, pattern)? == Verdict::No {
                return Ok(Branch::False);
            }
            let Some(found) = self.infer(checked, pattern, &placeholders)? else {
                return Ok(Branch::Undecided);
            };
            for (placeholder, found) in placeholders.iter().zip(found) {
                let mut places = infers.iter().filter(|own| own.name() == placeholder.name);
                let fallback = places.next().map_or(Fallback::Unknown, |own| own.fallback);
                let Some(ty) = self.inferred_type(placeholder, found, fallback, checked)? else {
                    return Ok(Branch::Undecided);
                };
                inner = inner.with(placeholder.name, ty);
            }
        }
        let wanted = self.evaluate(wanted, &inner)?;
        // A mistake in the wanted type is an error, and no reason to be undecided.
        self.exact(wanted)?;
        Ok(match self.assignability(checked, wanted)? {
            Verdict::Yes => Branch::True(inner),
            Verdict::No => Branch::False,
            Verdict::Unknown => Branch::Undecided,
        })
    }

    /// Returns one placeholder for each name among `infers`.
    fn placeholders(
        &mut self,
        infers: &[InferSyntax<'a>],
        env: &Env<'a>,
    ) -> Result<Vec<Placeholder<'a>>> {
        let mut all: Vec<Placeholder<'a>> = Vec::new();
        for own in infers {
            let constraint = own.infer.type_parameter.constraint.as_ref();
            let constraint = constraint.map(|ty| self.evaluate(ty, env)).transpose()?;
            if let Some(earlier) = all.iter_mut().find(|earlier| earlier.name == own.name()) {
                earlier.constraint = earlier.constraint.or(constraint);
            } else {
                let ty = self.intern(Type::Infer(self.place(own.infer.span(), env)));
                all.push(Placeholder { name: own.name(), ty, constraint });
            }
        }
        Ok(all)
    }

    /// Returns what was `found` for a placeholder if that meets its constraint, and else the
    /// constraint. Returns `None` if that is not certain.
    fn inferred_type(
        &mut self,
        placeholder: &Placeholder<'a>,
        found: Option<TypeId>,
        fallback: Fallback,
        checked: TypeId,
    ) -> Result<Option<TypeId>> {
        Ok(match (found, placeholder.constraint) {
            (Some(found), Some(constraint)) => match self.assignability(found, constraint)? {
                Verdict::Yes => Some(found),
                Verdict::No => Some(constraint),
                Verdict::Unknown => None,
            },
            (Some(ty), None) | (None, Some(ty)) => Some(ty),
            (None, None) if fallback == Fallback::List => {
                Some(self.intern(Type::Array(TypeId::UNKNOWN)))
            }
            (None, None) => {
                (fallback == Fallback::Unknown || self.is_any(checked)?).then_some(TypeId::UNKNOWN)
            }
        })
    }
}
