//! From the syntax of a type to the type.

use oxc_ast::ast::{TSLiteral, TSTupleElement, TSType, TSTypeOperator, TSTypeOperatorOperator};
use oxc_span::{GetSpan, Span};

use super::checker::{Checker, Syntax};
use super::error::{Error, Result};
use super::expressions::LiteralMode;
use super::signatures::function_syntax;
use super::types::{Count, Element, Env, List, Refinement, SignatureKind, Type, TypeId};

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
            TSType::TSNullKeyword(_) => TypeId::NULL,
            TSType::TSVoidKeyword(_) => self.refined(TypeId::NULL, Refinement::Void),
            TSType::TSBooleanKeyword(_) => TypeId::BOOLEAN,
            TSType::TSTypePredicate(own) if own.asserts => {
                self.refined(TypeId::NULL, Refinement::Void)
            }
            TSType::TSTypePredicate(own) => {
                let text = self.source_text(own.span, env);
                self.refined(TypeId::BOOLEAN, Refinement::Subtype(text))
            }
            TSType::TSNumberKeyword(_) => TypeId::NUMBER,
            TSType::TSBigIntKeyword(_) => self.refined(TypeId::NUMBER, Refinement::BigInt),
            TSType::TSStringKeyword(_) => TypeId::STRING,
            TSType::TSSymbolKeyword(_) => TypeId::SYMBOL,
            TSType::TSObjectKeyword(_) => self.intern(Type::AnyObject),
            TSType::TSParenthesizedType(inner) => self.evaluate(&inner.type_annotation, env)?,
            TSType::TSLiteralType(literal) => self.literal_type(&literal.literal, env)?,
            TSType::TSArrayType(array) => {
                let item = self.defer(Syntax::Type(&array.element_type), env);
                self.intern(Type::Array(item))
            }
            TSType::TSTupleType(tuple) => self.tuple(&tuple.element_types, env)?,
            TSType::TSTypeLiteral(literal) => {
                let object = self.type_members(&literal.members, env)?;
                self.object(object)
            }
            TSType::TSFunctionType(own) => self.function(
                SignatureKind::Function,
                function_syntax!(own, own.this_param.as_deref(), Some(&own.return_type)),
                env,
            ),
            TSType::TSConstructorType(own) => {
                let kind = if own.r#abstract {
                    SignatureKind::AbstractConstructor
                } else {
                    SignatureKind::Constructor
                };
                self.function(kind, function_syntax!(own, None, Some(&own.return_type)), env)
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
            TSType::TSTypeOperatorType(operation) => self.operator(operation, env)?,
            TSType::TSIndexedAccessType(access) => {
                let (object, key) = (
                    self.evaluate(&access.object_type, env)?,
                    self.evaluate(&access.index_type, env)?,
                );
                self.indexed(object, key, self.place(access.index_type.span(), env))?
            }
            // The conditional type around it has bound the name.
            TSType::TSInferType(infer)
                if let Some(bound) = env.get(&infer.type_parameter.name.name) =>
            {
                bound.ty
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

    fn operator(&mut self, operation: &'a TSTypeOperator<'a>, env: &Env<'a>) -> Result<TypeId> {
        let operand = self.evaluate(&operation.type_annotation, env)?;
        Ok(match operation.operator {
            TSTypeOperatorOperator::Keyof => self.keys(operand)?,
            TSTypeOperatorOperator::Readonly => self.refined(operand, Refinement::Readonly),
            TSTypeOperatorOperator::Unique => {
                self.intern(Type::UniqueSymbol("", self.place(operation.span, env)))
            }
        })
    }

    fn literal_type(&mut self, literal: &'a TSLiteral<'a>, env: &Env<'a>) -> Result<TypeId> {
        Ok(match literal {
            TSLiteral::BooleanLiteral(flag) => self.literal(flag.value),
            TSLiteral::NumericLiteral(number) => self.literal(number.value),
            TSLiteral::BigIntLiteral(number) => {
                let value = self.literal(number.value.parse().unwrap_or(f64::NAN));
                self.refined(value, Refinement::BigInt)
            }
            TSLiteral::StringLiteral(text) => self.literal(text.value.as_str()),
            TSLiteral::TemplateLiteral(text) => self.template(&text.quasis, &[])?,
            TSLiteral::UnaryExpression(signed) => self.unary(signed, LiteralMode::Kept, env)?,
        })
    }

    fn tuple(&mut self, elements: &'a [TSTupleElement<'a>], env: &Env<'a>) -> Result<TypeId> {
        let mut all = Vec::new();
        for element in elements {
            self.add_element(&mut all, element, Count::One, env)?;
        }
        Ok(self.tuple_of(all))
    }

    pub(super) fn tuple_of(&mut self, mut elements: Vec<Element>) -> TypeId {
        // A tuple has one rest, which takes in any later rest or optional element.
        let first = elements.iter().position(|element| element.count == Count::Many);
        let last = elements
            .iter()
            .rposition(|element| matches!(element.count, Count::Many | Count::Optional));
        if let Some((first, last)) = first.zip(last).filter(|(first, last)| first < last) {
            let ty = self.item_type(&elements[first..=last]);
            elements.splice(first..=last, [Element { ty, count: Count::Many }]);
        }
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
            Type::Any | Type::Never => {
                all.push(Element { ty: self.resolve(id)?, count: Count::Many });
            }
            Type::Infer(_) => all.push(Element { ty: id, count: Count::InferredRest }),
            _ => {
                return Err(self
                    .error(self.here, "only an array or a tuple can be spread into a list")
                    .unsupported());
            }
        }
        self.spend(all.len())
    }

    /// Returns `id` as a list, if it is one. A brand does not count.
    pub(super) fn list(&mut self, id: TypeId) -> Result<Option<List>> {
        let elements = match self.exact_shape(id)? {
            Type::Array(ty) => vec![Element { ty, count: Count::Many }],
            Type::Tuple(elements) => elements,
            Type::Refined(inner, Refinement::Brand(_)) => return self.list(inner),
            Type::Refined(inner, Refinement::Readonly) => {
                return Ok(self.list(inner)?.map(|list| List { is_readonly: true, ..list }));
            }
            _ => return Ok(None),
        };
        Ok(Some(List { elements, is_readonly: false }))
    }

    pub(super) fn list_type(&mut self, List { elements, is_readonly }: List) -> TypeId {
        let ty = self.tuple_of(elements);
        if is_readonly { self.refined(ty, Refinement::Readonly) } else { ty }
    }

    /// Returns the type of any one of `elements`.
    pub(super) fn item_type(&mut self, elements: &[Element]) -> TypeId {
        let item = self.union(elements.iter().map(|element| element.ty));
        self.or_undefined(item, elements.iter().any(|element| element.count == Count::Optional))
    }
}
