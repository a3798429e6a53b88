//! The types of constants, and the values of enums.

use oxc_ast::ast::{
    ArrayExpression, ArrayExpressionElement, BinaryExpression, BinaryOperator, Expression,
    ObjectExpression, ObjectPropertyKind, TSTypeQuery, UnaryExpression, UnaryOperator,
};
use oxc_span::{GetSpan, Span};
use spec_document::Json;

use super::checker::{Checker, Syntax};
use super::error::Result;
use super::references::path_of;
use super::scopes::{DeclarationKind, DeclaredId};
use super::types::{Count, Element, Env, Object, Property, Type, TypeId, text_of};

impl<'a> Checker<'a> {
    pub(super) fn type_query(
        &mut self,
        query: &'a TSTypeQuery<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let name = query
            .expr_name
            .as_ts_type_name()
            .ok_or_else(|| self.needs_inference(query.span, env))?;
        self.constant(&path_of(name), query.span, env)
    }

    /// Returns the type of an expression. Each literal keeps its value, with or without `as const`.
    pub(super) fn type_of(&mut self, value: &'a Expression<'a>, env: &Env<'a>) -> Result<TypeId> {
        self.nested(self.place(value.span(), env), |checker| checker.type_of_here(value, env))
    }

    fn type_of_here(&mut self, value: &'a Expression<'a>, env: &Env<'a>) -> Result<TypeId> {
        Ok(match value {
            Expression::NullLiteral(_) => TypeId::NULL,
            Expression::BooleanLiteral(flag) => self.literal(flag.value),
            Expression::NumericLiteral(number) => self.literal(number.value),
            Expression::StringLiteral(text) => self.literal(text.value.as_str()),
            Expression::TemplateLiteral(text) => {
                let holes: Vec<_> = text
                    .expressions
                    .iter()
                    .map(|hole| self.type_of(hole, env))
                    .collect::<Result<_>>()?;
                self.template(&text.quasis, &holes)?
            }
            Expression::UnaryExpression(operation) => self.unary(operation, env)?,
            Expression::BinaryExpression(operation) => self.binary(operation, env)?,
            Expression::ArrayExpression(array) => self.array_value(array, env)?,
            Expression::ObjectExpression(object) => self.object_value(object, env)?,
            Expression::ParenthesizedExpression(inner) => self.type_of(&inner.expression, env)?,
            Expression::TSSatisfiesExpression(inner) => self.type_of(&inner.expression, env)?,
            Expression::TSAsExpression(cast) if cast.type_annotation.is_const_type_reference() => {
                self.type_of(&cast.expression, env)?
            }
            Expression::TSTypeAssertion(cast) if cast.type_annotation.is_const_type_reference() => {
                self.type_of(&cast.expression, env)?
            }
            Expression::TSAsExpression(cast) => self.evaluate(&cast.type_annotation, env)?,
            Expression::ArrowFunctionExpression(function) => {
                self.function(&function.params, function.return_type.as_deref(), env)?
            }
            Expression::FunctionExpression(function) => {
                self.function(&function.params, function.return_type.as_deref(), env)?
            }
            Expression::NewExpression(new) if let Some(class) = path_of_value(&new.callee) => {
                self.by_path(&class, new.type_arguments.as_deref(), self.place(new.span, env), env)?
            }
            Expression::CallExpression(call) if call.callee.is_specific_id("Symbol") => {
                self.intern(Type::Symbol)
            }
            _ if let Some(path) = path_of_value(value) => {
                self.constant(&path, value.span(), env)?
            }
            _ => return Err(self.needs_inference(value.span(), env)),
        })
    }

    /// Returns the type of the value at `path`: a name, and the keys that follow it.
    fn constant(&mut self, path: &[&'a str], span: Span, env: &Env<'a>) -> Result<TypeId> {
        let place = self.place(span, env);
        let found = self.find(path[0], env.scope, |what| {
            !matches!(what, DeclarationKind::Alias(_) | DeclarationKind::Interface(_))
        })?;
        let (found, keys) = self.follow(found, &path[1..])?;
        let mut ty =
            match (path[0], env.get(path[0]).filter(|_| found.is_empty() || path.len() == 1)) {
                // The name refers to an earlier member of the enum that is being read.
                (_, Some(member)) => member.ty,
                ("undefined", _) => TypeId::UNDEFINED,
                ("Symbol", _) => return Ok(self.intern(Type::Symbol)),
                _ => self.declared_value(&found)?.ok_or_else(|| {
                    self.error(
                        place,
                        format!("`{}` is not a constant in these files", path.join(".")),
                    )
                    .unsupported()
                })?,
            };
        for &key in keys {
            let key = self.literal(key);
            ty = self.indexed(ty, key, place)?;
        }
        Ok(ty)
    }

    fn declared_value(&mut self, found: &[DeclaredId]) -> Result<Option<TypeId>> {
        for &id in found {
            let (what, env) = (self.declared[id.0].what, Env::of(self.declared[id.0].scope));
            return Ok(Some(match what {
                DeclarationKind::Variable(variable) => {
                    let written = variable
                        .type_annotation
                        .as_ref()
                        .map(|annotation| Syntax::Type(&annotation.type_annotation));
                    self.defer(
                        written
                            .or(variable.init.as_ref().map(Syntax::Value))
                            .unwrap_or(Syntax::Inferred(variable.span)),
                        &env,
                    )
                }
                DeclarationKind::Function(function) => {
                    self.function(&function.params, function.return_type.as_deref(), &env)?
                }
                DeclarationKind::Class(_) => self.intern(Type::Named(vec![id], Vec::new())),
                DeclarationKind::Enum(_) => {
                    let mut members = self.enum_object(found)?;
                    members.properties.retain(|member| !member.is_optional);
                    self.intern(Type::Object(members))
                }
                _ => continue,
            }));
        }
        Ok(None)
    }

    /// Returns the members of the enums among `parts`. A hidden one is optional.
    pub(super) fn enum_object(&mut self, parts: &[DeclaredId]) -> Result<Object> {
        let mut object = Object::default();
        for part in parts.iter().map(|id| self.declared[id.0]).collect::<Vec<_>>() {
            let DeclarationKind::Enum(declaration) = part.what else { continue };
            let (mut env, mut next) = (Env::of(part.scope), Some(0.0));
            for member in &declaration.body.members {
                let name = member.id.static_name().as_str();
                let ty = match (&member.initializer, next) {
                    (Some(value), _) => self.type_of(value, &env)?,
                    (None, Some(number)) => self.literal(number),
                    (None, None) => return Err(self.needs_inference(member.span, &env)),
                };
                next = self.number(ty)?.map(|number| number + 1.0);
                env.bound.push(super::types::Binding { name, ty, keys_of: None });
                let is_optional = self.docs(self.place(member.span, &env)).is_hidden;
                object.properties.push(Property { key: name.to_owned(), ty, is_optional });
            }
        }
        self.spend(object.properties.len() / 16)?;
        Ok(object)
    }

    fn number(&mut self, id: TypeId) -> Result<Option<f64>> {
        Ok(if let Type::Literal(Json::Number(number)) = self.shape(id)? {
            number.as_f64()
        } else {
            None
        })
    }

    pub(super) fn unary(
        &mut self,
        operation: &'a UnaryExpression<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let operand = self.type_of(&operation.argument, env)?;
        match (operation.operator, self.number(operand)?) {
            (UnaryOperator::UnaryNegation, Some(number)) => Ok(self.literal(-number)),
            (UnaryOperator::UnaryPlus, Some(_)) => Ok(operand),
            (UnaryOperator::BitwiseNot, Some(number)) => Ok(self.literal(f64::from(!bits(number)))),
            _ => Err(self.needs_inference(operation.span, env)),
        }
    }

    fn binary(&mut self, operation: &'a BinaryExpression<'a>, env: &Env<'a>) -> Result<TypeId> {
        let (left, right) =
            (self.type_of(&operation.left, env)?, self.type_of(&operation.right, env)?);
        if let Some(result) = self
            .number(left)?
            .zip(self.number(right)?)
            .and_then(|(left, right)| calculate(operation.operator, left, right))
        {
            return Ok(self.literal(result));
        }
        let (BinaryOperator::Addition, Type::Literal(left), Type::Literal(right)) =
            (operation.operator, self.shape(left)?, self.shape(right)?)
        else {
            return Err(self.needs_inference(operation.span, env));
        };
        let text = text_of(&left) + &text_of(&right);
        self.spend(text.len() / 4)?;
        Ok(self.literal(text.as_str()))
    }

    fn array_value(&mut self, array: &'a ArrayExpression<'a>, env: &Env<'a>) -> Result<TypeId> {
        let mut all = Vec::new();
        for element in &array.elements {
            if let ArrayExpressionElement::SpreadElement(spread) = element {
                let list = self.type_of(&spread.argument, env)?;
                self.spread(&mut all, list)?;
            } else {
                let ty = element
                    .as_expression()
                    .map_or(Ok(TypeId::UNDEFINED), |value| self.type_of(value, env))?;
                all.push(Element { ty, count: Count::One });
            }
        }
        Ok(self.tuple_of(all))
    }

    fn object_value(&mut self, value: &'a ObjectExpression<'a>, env: &Env<'a>) -> Result<TypeId> {
        let mut object = Object::default();
        for member in &value.properties {
            let part = match member {
                ObjectPropertyKind::ObjectProperty(own) => {
                    let ty = self.defer(Syntax::Value(&own.value), env);
                    let property = self.key(&own.key, env)?.map(|key| Property {
                        key,
                        ty,
                        is_optional: false,
                    });
                    Object { properties: property.into_iter().collect(), ..Object::default() }
                }
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let other = self.type_of(&spread.argument, env)?;
                    let Type::Object(other) = self.shape(other)? else {
                        return Err(self.needs_inference(spread.span, env));
                    };
                    other
                }
            };
            object.override_with(part);
        }
        Ok(self.intern(Type::Object(object)))
    }

    /// Returns `id` with the primitive type for each literal, and an array for each tuple.
    pub(super) fn widened(&mut self, id: TypeId) -> Result<TypeId> {
        let id = self.forced(id)?;
        self.nested(self.here, |checker| match checker.get(id).clone() {
            Type::Literal(value) => Ok(TypeId::of_literal(&value)),
            Type::Tuple(elements) if elements.is_empty() => Err(checker
                .error(
                    checker.here,
                    "only the compiler could infer the items of an empty list; write the type out",
                )
                .unsupported()),
            Type::Tuple(elements) => {
                let items: Vec<_> = elements
                    .iter()
                    .map(|element| checker.widened(element.ty))
                    .collect::<Result<_>>()?;
                let item = checker.union(items);
                Ok(checker.intern(Type::Array(item)))
            }
            Type::Object(mut object) => {
                for property in &mut object.properties {
                    property.ty = checker.widened(property.ty)?;
                }
                Ok(checker.intern(Type::Object(object)))
            }
            _ => Ok(id),
        })
    }
}

/// Returns the names in `a.b.c`.
pub(super) fn path_of_value<'a>(mut value: &Expression<'a>) -> Option<Vec<&'a str>> {
    let mut path = Vec::new();
    while let Expression::StaticMemberExpression(access) = value {
        path.push(access.property.name.as_str());
        value = &access.object;
    }
    let Expression::Identifier(first) = value else { return None };
    path.push(first.name.as_str());
    path.reverse();
    Some(path)
}

fn calculate(operator: BinaryOperator, left: f64, right: f64) -> Option<f64> {
    let shift = bits(right).cast_unsigned();
    let result = match operator {
        BinaryOperator::Addition => left + right,
        BinaryOperator::Subtraction => left - right,
        BinaryOperator::Multiplication => left * right,
        BinaryOperator::Division => left / right,
        BinaryOperator::Remainder => left % right,
        BinaryOperator::Exponential => left.powf(right),
        BinaryOperator::BitwiseOR => (bits(left) | bits(right)).into(),
        BinaryOperator::BitwiseAnd => (bits(left) & bits(right)).into(),
        BinaryOperator::BitwiseXOR => (bits(left) ^ bits(right)).into(),
        BinaryOperator::ShiftLeft => bits(left).wrapping_shl(shift).into(),
        BinaryOperator::ShiftRight => bits(left).wrapping_shr(shift).into(),
        BinaryOperator::ShiftRightZeroFill => bits(left).cast_unsigned().wrapping_shr(shift).into(),
        _ => return None,
    };
    result.is_finite().then_some(result)
}

#[expect(clippy::cast_possible_truncation, reason = "JavaScript keeps the lowest 32 bits")]
fn bits(number: f64) -> i32 {
    number as i64 as i32
}
