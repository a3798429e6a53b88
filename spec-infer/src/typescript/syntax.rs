//! From the syntax of a type to the type.

use oxc_ast::ast::{
    FormalParameters, TSLiteral, TSTupleElement, TSType, TSTypeAnnotation, TSTypeOperatorOperator,
};
use oxc_span::{GetSpan, Span};

use super::checker::{Checker, Syntax};
use super::error::{Error, Result};
use super::types::{Count, Element, Env, Type, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn evaluate(&mut self, ty: &'a TSType<'a>, env: &Env<'a>) -> Result<TypeId> {
        self.nested(self.place(ty.span(), env), |checker| checker.evaluate_here(ty, env))
    }

    pub(super) fn evaluate_all(
        &mut self,
        types: &'a [TSType<'a>],
        env: &Env<'a>,
    ) -> Result<Vec<TypeId>> {
        types.iter().map(|ty| self.evaluate(ty, env)).collect()
    }

    fn evaluate_here(&mut self, ty: &'a TSType<'a>, env: &Env<'a>) -> Result<TypeId> {
        Ok(match ty {
            TSType::TSAnyKeyword(_) => TypeId::ANY,
            TSType::TSUnknownKeyword(_) => TypeId::UNKNOWN,
            TSType::TSNeverKeyword(_) => TypeId::NEVER,
            TSType::TSUndefinedKeyword(_) => TypeId::UNDEFINED,
            TSType::TSNullKeyword(_) | TSType::TSVoidKeyword(_) => TypeId::NULL,
            TSType::TSBooleanKeyword(_) | TSType::TSTypePredicate(_) => TypeId::BOOLEAN,
            TSType::TSNumberKeyword(_) | TSType::TSBigIntKeyword(_) => TypeId::NUMBER,
            TSType::TSStringKeyword(_) => TypeId::STRING,
            TSType::TSSymbolKeyword(_) => self.intern(Type::Symbol),
            TSType::TSObjectKeyword(_) => self.intern(Type::AnyObject),
            TSType::TSParenthesizedType(inner) => self.evaluate(&inner.type_annotation, env)?,
            TSType::TSLiteralType(literal) => self.literal_type(&literal.literal, env)?,
            TSType::TSArrayType(array) => {
                let item = self.defer(Syntax::Type(&array.element_type), env);
                self.intern(Type::Array(item))
            }
            TSType::TSTupleType(tuple) => self.tuple(&tuple.element_types, env)?,
            TSType::TSTypeLiteral(literal) => {
                let object = self.signatures(&literal.members, env)?;
                self.intern(Type::Object(object))
            }
            TSType::TSFunctionType(function) => {
                self.function(&function.params, Some(&function.return_type), env)?
            }
            TSType::TSConstructorType(function) => {
                self.function(&function.params, Some(&function.return_type), env)?
            }
            TSType::TSUnionType(union) => {
                let members = self.evaluate_all(&union.types, env)?;
                self.union(members)
            }
            TSType::TSIntersectionType(all) => {
                let parts = self.evaluate_all(&all.types, env)?;
                parts
                    .into_iter()
                    .try_fold(TypeId::UNKNOWN, |whole, part| self.intersection(whole, part))?
            }
            TSType::TSTypeOperatorType(operation) => {
                let operand = self.evaluate(&operation.type_annotation, env)?;
                if operation.operator == TSTypeOperatorOperator::Keyof {
                    self.keys(operand)?
                } else {
                    operand
                }
            }
            TSType::TSIndexedAccessType(access) => {
                let (object, key) = (
                    self.evaluate(&access.object_type, env)?,
                    self.evaluate(&access.index_type, env)?,
                );
                self.indexed(object, key, self.place(access.index_type.span(), env))?
            }
            TSType::TSInferType(infer) => {
                let constraint = infer
                    .type_parameter
                    .constraint
                    .as_ref()
                    .map(|ty| self.evaluate(ty, env))
                    .transpose()?;
                self.intern(Type::Infer(
                    infer.type_parameter.name.name.as_str(),
                    constraint.unwrap_or(TypeId::UNKNOWN),
                ))
            }
            TSType::TSTemplateLiteralType(template) => {
                let holes = self.evaluate_all(&template.types, env)?;
                self.template(&template.quasis, &holes)?
            }
            TSType::TSMappedType(mapped) => self.mapped(mapped, env)?,
            TSType::TSConditionalType(conditional) => self.conditional(conditional, env)?,
            TSType::TSTypeReference(reference) => {
                self.reference(&reference.type_name, reference.type_arguments.as_deref(), env)?
            }
            TSType::TSImportType(import) => self.import_type(import, env)?,
            TSType::TSTypeQuery(query) => self.type_query(query, env)?,
            TSType::TSThisType(_) if let Some(this) = env.get("this") => this.ty,
            _ => return Err(self.needs_inference(ty.span(), env)),
        })
    }

    pub(super) fn needs_inference(&self, span: Span, env: &Env<'a>) -> Error {
        self.error(self.place(span, env), "only the compiler could infer this type; write it out")
            .unsupported()
    }

    fn literal_type(&mut self, literal: &'a TSLiteral<'a>, env: &Env<'a>) -> Result<TypeId> {
        Ok(match literal {
            TSLiteral::BooleanLiteral(flag) => self.literal(flag.value),
            TSLiteral::NumericLiteral(number) => self.literal(number.value),
            TSLiteral::BigIntLiteral(number) => {
                self.literal(number.value.parse().unwrap_or(f64::NAN))
            }
            TSLiteral::StringLiteral(text) => self.literal(text.value.as_str()),
            TSLiteral::TemplateLiteral(text) => self.template(&text.quasis, &[])?,
            TSLiteral::UnaryExpression(signed) => self.unary(signed, env)?,
        })
    }

    fn tuple(&mut self, elements: &'a [TSTupleElement<'a>], env: &Env<'a>) -> Result<TypeId> {
        let mut all = Vec::new();
        for element in elements {
            self.add_element(&mut all, element, Count::One, env)?;
        }
        Ok(self.tuple_of(all))
    }

    pub(super) fn tuple_of(&mut self, elements: Vec<Element>) -> TypeId {
        self.intern(if let [Element { ty, count: Count::Many }] = elements[..] {
            Type::Array(ty)
        } else {
            Type::Tuple(elements)
        })
    }

    fn add_element(
        &mut self,
        all: &mut Vec<Element>,
        element: &'a TSTupleElement<'a>,
        count: Count,
        env: &Env<'a>,
    ) -> Result<()> {
        match element {
            TSTupleElement::TSOptionalType(optional) => {
                self.add_type(all, &optional.type_annotation, Count::Optional, env)
            }
            TSTupleElement::TSRestType(rest) => {
                self.add_type(all, &rest.type_annotation, Count::Many, env)
            }
            other => self.add_type(all, other.to_ts_type(), count, env),
        }
    }

    fn add_type(
        &mut self,
        all: &mut Vec<Element>,
        ty: &'a TSType<'a>,
        count: Count,
        env: &Env<'a>,
    ) -> Result<()> {
        if let TSType::TSNamedTupleMember(named) = ty {
            return self.add_element(
                all,
                &named.element_type,
                if named.optional { Count::Optional } else { count },
                env,
            );
        }
        let id = self.defer(Syntax::Type(ty), env);
        if count == Count::Many {
            self.spread(all, id)
        } else {
            all.push(Element { ty: id, count });
            Ok(())
        }
    }

    /// Adds the elements of the list `id`.
    pub(super) fn spread(&mut self, all: &mut Vec<Element>, id: TypeId) -> Result<()> {
        match self.shape(id)? {
            Type::Tuple(elements) => all.extend(elements),
            Type::Array(ty) => all.push(Element { ty, count: Count::Many }),
            Type::Any => all.push(Element { ty: id, count: Count::Many }),
            Type::Infer(..) => all.push(Element { ty: id, count: Count::InferredRest }),
            _ => {
                return Err(self
                    .error(self.here, "only an array or a tuple can be spread into a list")
                    .unsupported());
            }
        }
        self.spend(all.len())
    }

    pub(super) fn function(
        &mut self,
        parameters: &'a FormalParameters<'a>,
        result: Option<&'a TSTypeAnnotation<'a>>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let mut written = |annotation: Option<&'a TSTypeAnnotation<'a>>, span| {
            self.defer(
                annotation.map_or(Syntax::Inferred(span), |annotation| {
                    Syntax::Type(&annotation.type_annotation)
                }),
                env,
            )
        };
        let mut all = Vec::new();
        for parameter in &parameters.items {
            let count = if parameter.optional || parameter.initializer.is_some() {
                Count::Optional
            } else {
                Count::One
            };
            all.push(Element {
                ty: written(parameter.type_annotation.as_deref(), parameter.span),
                count,
            });
        }
        let result = written(result, parameters.span);
        if let Some(rest) =
            parameters.rest.as_ref().map(|rest| written(rest.type_annotation.as_deref(), rest.span))
        {
            self.spread(&mut all, rest)?;
        }
        let parameters = self.tuple_of(all);
        Ok(self.intern(Type::Function(parameters, result)))
    }
}
