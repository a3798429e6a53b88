//! The types of expressions.

use oxc_ast::ast::{
    ArrayExpression, ArrayExpressionElement, BinaryExpression, BinaryOperator, Expression,
    ObjectExpression, ObjectPropertyKind, PropertyKind, TSType, UnaryExpression, UnaryOperator,
};
use oxc_span::GetSpan;
use spec_document::Json;

use super::checker::{Checker, Syntax};
use super::error::{Result, if_known};
use super::signatures::function_syntax;
use super::types::{
    Count, Element, Env, List, Object, Property, Refinement, Role, SignatureKind, Type, TypeId,
    text_of,
};

/// What becomes of the literals in an expression.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LiteralMode {
    /// A constant keeps its own value, and those inside it are widened.
    Kept,
    /// All are kept and read-only, as under `as const`.
    Frozen,
    /// They are kept and calculated with, as in an enum.
    Computed,
    /// Each becomes its primitive type, unless the type that is expected there has literals.
    Widened(TypeId),
}

impl LiteralMode {
    pub(super) const WIDENED: Self = Self::Widened(TypeId::UNKNOWN);
}

impl<'a> Checker<'a> {
    /// Returns the type of an expression.
    pub(super) fn type_of(
        &mut self,
        value: &'a Expression<'a>,
        literals: LiteralMode,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        self.nested(self.place(value.span(), env), |checker| {
            checker.type_of_here(value, literals, env)
        })
    }

    fn type_of_here(
        &mut self,
        value: &'a Expression<'a>,
        literals: LiteralMode,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let literal = match value {
            Expression::NullLiteral(_) => TypeId::NULL,
            Expression::BooleanLiteral(flag) => self.literal(flag.value),
            Expression::NumericLiteral(number) => self.literal(number.value),
            Expression::StringLiteral(text) => self.literal(text.value.as_str()),
            Expression::TemplateLiteral(_) if literals == LiteralMode::WIDENED => TypeId::STRING,
            Expression::TemplateLiteral(text) => {
                let holes = text
                    .expressions
                    .iter()
                    .map(|hole| self.type_of(hole, LiteralMode::Computed, env));
                let holes: Vec<_> = holes.collect::<Result<_>>()?;
                let ty = self.template(&text.quasis, &holes)?;
                if literals == LiteralMode::Frozen || self.name_of(ty).is_some() {
                    ty
                } else {
                    TypeId::STRING
                }
            }
            Expression::UnaryExpression(operation) => self.unary(operation, literals, env)?,
            Expression::BinaryExpression(operation) => {
                let ty = self.binary(operation, env)?;
                if literals == LiteralMode::Computed {
                    ty
                } else {
                    self.primitive_of(ty).unwrap_or(ty)
                }
            }
            _ => return self.type_of_compound(value, literals, env),
        };
        self.widened(literal, literals)
    }

    /// Returns the type of an expression that is no literal itself.
    fn type_of_compound(
        &mut self,
        value: &'a Expression<'a>,
        literals: LiteralMode,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        match value {
            Expression::ArrayExpression(array) => self.array_value(array, literals, env),
            Expression::ObjectExpression(object) => self.object_value(object, literals, env),
            Expression::ParenthesizedExpression(inner) => {
                self.type_of(&inner.expression, literals, env)
            }
            Expression::TSSatisfiesExpression(inner)
                if literals == LiteralMode::Frozen || inner.expression.is_literal() =>
            {
                self.type_of(&inner.expression, literals, env)
            }
            Expression::TSSatisfiesExpression(inner) => {
                let expected = self.defer(Syntax::Type(&inner.type_annotation), env);
                self.type_of(&inner.expression, LiteralMode::Widened(expected), env)
            }
            Expression::TSAsExpression(cast) => {
                self.cast(&cast.expression, &cast.type_annotation, env)
            }
            Expression::TSTypeAssertion(cast) => {
                self.cast(&cast.expression, &cast.type_annotation, env)
            }
            Expression::ArrowFunctionExpression(own) => Ok(self.function(
                SignatureKind::Function,
                function_syntax!(own, None, own.return_type.as_deref()),
                env,
            )),
            Expression::FunctionExpression(own) => {
                Ok(self.function(SignatureKind::Function, function_syntax!(own), env))
            }
            Expression::NewExpression(new) if let Some(class) = path_of_value(&new.callee) => {
                self.by_path(&class, new.type_arguments.as_deref(), self.place(new.span, env), env)
            }
            Expression::CallExpression(call) if is_symbol_factory(&call.callee) => {
                Ok(match literals {
                    LiteralMode::Widened(_) => TypeId::SYMBOL,
                    _ => self.intern(Type::UniqueSymbol("", self.place(call.span, env))),
                })
            }
            _ if let Some(path) = path_of_value(value) => {
                self.constant(&path, literals, value.span(), env)
            }
            _ => Err(self.needs_inference(value.span(), env)),
        }
    }

    fn cast(
        &mut self,
        value: &'a Expression<'a>,
        ty: &'a TSType<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        if ty.is_const_type_reference() {
            self.type_of(value, LiteralMode::Frozen, env)
        } else {
            self.evaluate(ty, env)
        }
    }

    /// Returns the type of a literal that is written where `literals` applies.
    pub(super) fn widened(&mut self, literal: TypeId, literals: LiteralMode) -> Result<TypeId> {
        let (LiteralMode::Widened(expected), Some(primitive)) =
            (literals, self.primitive_of(literal))
        else {
            return Ok(literal);
        };
        for case in self.cases(expected)? {
            let case = self.exact(case)?;
            if self.primitive_of(case) == Some(primitive) {
                return Ok(literal);
            }
        }
        Ok(match *self.get(literal) {
            Type::Refined(_, Refinement::EnumMember(first)) => {
                let declared = self.declared[first.0];
                self.by_path(&[declared.name], None, declared.place, &Env::of(declared.scope))?
            }
            _ => primitive,
        })
    }

    /// Returns what becomes of the literals under `key` in an object or a list.
    fn literals_inside(&mut self, literals: LiteralMode, key: TypeId) -> Result<LiteralMode> {
        let expected = match literals {
            LiteralMode::Frozen => return Ok(literals),
            LiteralMode::Kept | LiteralMode::Computed | LiteralMode::WIDENED => {
                return Ok(LiteralMode::WIDENED);
            }
            LiteralMode::Widened(expected) => expected,
        };
        let mut types = Vec::new();
        for member in self.members(expected)? {
            types.extend(if_known(self.value_at(member, key))?.flatten());
        }
        Ok(LiteralMode::Widened(self.union(types)))
    }

    pub(super) fn number(&mut self, id: TypeId) -> Result<Option<f64>> {
        Ok(if let Type::Literal(Json::Number(number)) = self.shape(id)? {
            number.as_f64()
        } else {
            None
        })
    }

    pub(super) fn unary(
        &mut self,
        operation: &'a UnaryExpression<'a>,
        literals: LiteralMode,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let operand = self.type_of(&operation.argument, LiteralMode::Computed, env)?;
        let is_signed_literal =
            operation.operator != UnaryOperator::BitwiseNot && operation.argument.is_literal();
        match (operation.operator, self.number(operand)?) {
            (
                UnaryOperator::LogicalNot
                | UnaryOperator::Typeof
                | UnaryOperator::Void
                | UnaryOperator::Delete,
                _,
            ) => Err(self.needs_inference(operation.span, env)),
            (_, Some(_)) if literals != LiteralMode::Computed && !is_signed_literal => {
                Ok(TypeId::NUMBER)
            }
            (UnaryOperator::UnaryNegation, Some(number)) => Ok(self.literal(-number)),
            (UnaryOperator::UnaryPlus, Some(_)) => Ok(operand),
            (UnaryOperator::BitwiseNot, Some(number)) => Ok(self.literal(f64::from(!bits(number)))),
            _ => Err(self.needs_inference(operation.span, env)),
        }
    }

    fn binary(&mut self, operation: &'a BinaryExpression<'a>, env: &Env<'a>) -> Result<TypeId> {
        let (left, right) = (
            self.type_of(&operation.left, LiteralMode::Computed, env)?,
            self.type_of(&operation.right, LiteralMode::Computed, env)?,
        );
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

    fn array_value(
        &mut self,
        array: &'a ArrayExpression<'a>,
        literals: LiteralMode,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let mut elements = Vec::new();
        for element in &array.elements {
            if let ArrayExpressionElement::SpreadElement(spread) = element {
                let list = self.type_of(&spread.argument, literals, env)?;
                self.spread(&mut elements, list)?;
            } else {
                let position = self.literal(elements.len());
                let inside = self.literals_inside(literals, position)?;
                let ty = element
                    .as_expression()
                    .map_or(Ok(TypeId::UNDEFINED), |value| self.type_of(value, inside, env))?;
                elements.push(Element { ty, count: Count::One });
            }
        }
        let mut expects_tuple = false;
        if let LiteralMode::Widened(expected) = literals {
            for member in self.members(expected)? {
                expects_tuple |= matches!(self.shape(member)?, Type::Tuple(_));
            }
        }
        if literals == LiteralMode::Frozen || expects_tuple {
            return Ok(self.list_type(List { elements, is_readonly: !expects_tuple }));
        } else if elements.is_empty() {
            let cause =
                "only the compiler could infer the items of an empty list; write the type out";
            return Err(self.error(self.place(array.span, env), cause).unsupported());
        }
        let item = self.item_type(&elements);
        Ok(self.intern(Type::Array(item)))
    }

    fn object_value(
        &mut self,
        value: &'a ObjectExpression<'a>,
        literals: LiteralMode,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let mut object = Object::default();
        for member in &value.properties {
            let mut properties = match member {
                ObjectPropertyKind::ObjectProperty(own) => {
                    let Some(property) = self.property(&own.key, TypeId::UNKNOWN, env)? else {
                        continue;
                    };
                    let syntax = match own.kind {
                        PropertyKind::Init => {
                            Syntax::Value(&own.value, self.literals_inside(literals, property.key)?)
                        }
                        PropertyKind::Get | PropertyKind::Set => Syntax::Inferred(own.span),
                    };
                    vec![Property { ty: self.defer(syntax, env), ..property }]
                }
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let other = self.type_of(&spread.argument, literals, env)?;
                    let Type::Object(other) = self.shape(other)? else {
                        return Err(self.needs_inference(spread.span, env));
                    };
                    let copied = other
                        .properties
                        .iter()
                        .filter(|own| own.is_public() && own.role != Role::Method);
                    copied.map(|&own| self.spread_over(own, object.get(own.key))).collect()
                }
            };
            for property in &mut properties {
                property.is_readonly = literals == LiteralMode::Frozen;
            }
            object.override_with(&Object { properties, ..Object::default() });
        }
        Ok(self.object(object))
    }

    /// Returns a property that is spread into an object. An optional one may leave the `earlier` value.
    fn spread_over(&mut self, property: Property, earlier: Option<&Property>) -> Property {
        let Some(&earlier) = earlier.filter(|_| property.is_optional) else { return property };
        let defined = self.intern(Type::Defined(property.ty));
        Property { ty: self.union([earlier.ty, defined]), ..earlier }
    }
}

fn is_symbol_factory(callee: &Expression<'_>) -> bool {
    callee.is_specific_id("Symbol") || callee.is_specific_member_access("Symbol", "for")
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
