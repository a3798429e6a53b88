//! The types of declared values, and the members of enums.

use oxc_ast::ast::{Expression, TSTypeQuery};
use oxc_span::Span;

use super::checker::{Checker, SourcePosition, Syntax};
use super::error::Result;
use super::expressions::{LiteralMode, path_of_value};
use super::references::path_of;
use super::scopes::{DeclarationKind, Declared, DeclaredId};
use super::signatures::{annotated, function_syntax, visible_overloads};
use super::standard_types::Standard;
use super::types::{Binding, Env, Object, Property, Refinement, Role, SignatureKind, Type, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn type_query(
        &mut self,
        query: &'a TSTypeQuery<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let name = query.expr_name.as_ts_type_name().filter(|_| query.type_arguments.is_none());
        let name = name.ok_or_else(|| self.needs_inference(query.span, env))?;
        self.constant(&path_of(name), LiteralMode::Kept, query.span, &Env::of(env.scope))
    }

    /// Returns the type of the value at `path`: a name, and the keys that follow it.
    pub(super) fn constant(
        &mut self,
        path: &[&'a str],
        literals: LiteralMode,
        span: Span,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let place = self.place(span, env);
        let (mut ty, keys) = match *path {
            // The name refers to an earlier member of the enum that is being read.
            [name]
                if let Some(member) =
                    env.get(name).filter(|_| literals == LiteralMode::Computed) =>
            {
                return Ok(member.ty);
            }
            ["undefined"] => return Ok(TypeId::UNDEFINED),
            ["Symbol", name] => {
                return Ok(self.intern(Type::UniqueSymbol(name, SourcePosition::default())));
            }
            ["globalThis", ..] => (
                self.intern(Type::Standard(
                    Standard::GlobalThis,
                    Vec::new(),
                    SourcePosition::default(),
                )),
                &path[1..],
            ),
            _ => {
                let found = self.find(path[0], env.scope, DeclarationKind::is_value)?;
                let (found, keys) = self.follow(found, &path[1..])?;
                let ty = self.declared_value(&found, literals)?.ok_or_else(|| {
                    self.error(
                        place,
                        format!("`{}` is not a constant in these files", path.join(".")),
                    )
                    .unsupported()
                })?;
                (ty, keys)
            }
        };
        for &key in keys {
            let key = self.literal(key);
            ty = self.indexed(ty, key, place)?;
        }
        let is_enum_member = matches!(self.get(ty), Type::Refined(_, Refinement::EnumMember(_)));
        if is_enum_member { self.widened(ty, literals) } else { Ok(ty) }
    }

    /// Returns the type of the value that `found` declare, where `literals` applies to its name.
    pub(super) fn declared_value(
        &mut self,
        found: &[DeclaredId],
        literals: LiteralMode,
    ) -> Result<Option<TypeId>> {
        for &id in found {
            let (what, env) = (self.declared[id.0].what, Env::of(self.declared[id.0].scope));
            return Ok(Some(match what {
                DeclarationKind::Variable { declarator, is_constant } => {
                    let syntax = match (declarator.type_annotation.as_deref(), &declarator.init) {
                        (None, Some(value)) if !is_constant => {
                            Syntax::Value(value, LiteralMode::WIDENED)
                        }
                        (None, Some(value))
                            if literals != LiteralMode::Frozen && is_scalar(value) =>
                        {
                            Syntax::Value(value, literals)
                        }
                        (None, Some(value)) => Syntax::Value(value, LiteralMode::Kept),
                        (annotation, _) => annotated(annotation, declarator.span),
                    };
                    self.defer(syntax, &env)
                }
                DeclarationKind::Function(_) => self.overloads(found),
                DeclarationKind::Class(class) => {
                    let parts = found
                        .iter()
                        .copied()
                        .filter(|id| self.declared[id.0].what.is_type())
                        .collect();
                    let parts = self.with_augmentations(parts);
                    self.class_value(class, parts, &env)?
                }
                DeclarationKind::Enum(_) => {
                    let members = self.enum_object(found)?;
                    self.object(members)
                }
                _ => continue,
            }));
        }
        Ok(None)
    }

    /// Returns the function that `found` declare.
    fn overloads(&mut self, found: &[DeclaredId]) -> TypeId {
        let functions = found.iter().filter_map(|id| match self.declared[id.0] {
            Declared { what: DeclarationKind::Function(function), scope, .. } => {
                Some((function, scope))
            }
            _ => None,
        });
        let visible = visible_overloads(functions, |(own, _)| own.body.is_some());
        let signatures = visible
            .into_iter()
            .map(|(own, scope)| {
                self.signature(SignatureKind::Function, function_syntax!(own), &Env::of(scope))
            })
            .collect();
        self.object(Object { signatures, ..Object::default() })
    }

    /// Returns the members of the enums among `parts`.
    pub(super) fn enum_object(&mut self, parts: &[DeclaredId]) -> Result<Object> {
        let (mut object, mut first) = (Object::default(), None);
        for &id in parts {
            let Declared { what: DeclarationKind::Enum(declaration), scope, .. } =
                self.declared[id.0]
            else {
                continue;
            };
            let refinement = Refinement::EnumMember(*first.get_or_insert(id));
            let (mut env, mut next) = (Env::of(scope), Some(0.0));
            for member in &declaration.body.members {
                let name = member.id.static_name().as_str();
                let ty = match (&member.initializer, next) {
                    (Some(value), _) => self.type_of(value, LiteralMode::Computed, &env)?,
                    (None, Some(number)) => self.literal(number),
                    (None, None) => return Err(self.needs_inference(member.span, &env)),
                };
                next = self.number(ty)?.map(|number| number + 1.0);
                let value = self.resolve(ty)?;
                env.bound.push(Binding { name, ty: value, keys_of: None });
                let role = if self.docs(self.place(member.span, &env)).is_hidden {
                    Role::Hidden
                } else {
                    Role::Data
                };
                let property = Property::new(self.literal(name), self.refined(value, refinement));
                object.properties.push(Property { is_readonly: true, role, ..property });
            }
        }
        self.spend(object.properties.len() / 16)?;
        Ok(object)
    }
}

/// Returns whether a constant with this value is widened where it is used, as the value would be.
fn is_scalar(value: &Expression<'_>) -> bool {
    value.is_literal()
        || path_of_value(value).is_some()
        || matches!(
            value,
            Expression::UnaryExpression(_)
                | Expression::BinaryExpression(_)
                | Expression::TemplateLiteral(_)
        )
}
