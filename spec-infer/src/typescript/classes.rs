//! The members of classes, and the type of a class as a value.

use oxc_ast::ast::{
    Class, ClassElement, Expression, MethodDefinition, MethodDefinitionKind, PropertyKey,
    TSAccessibility, TSMethodSignatureKind, TSTypeAnnotation,
};
use oxc_span::{GetSpan, Span};

use super::checker::{Checker, Syntax};
use super::error::Result;
use super::expressions::{LiteralMode, path_of_value};
use super::scopes::DeclaredId;
use super::signatures::{annotated, function_syntax, visible_overloads};
use super::types::{Env, Object, Origin, Property, Role, Signature, SignatureKind, Type, TypeId};

/// Whether a member belongs to the instances or to the class itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Instance,
    Static,
}

/// A property of a class, an auto-accessor, or a parameter of its constructor that declares one.
struct Field<'a> {
    span: Span,
    annotation: Option<&'a TSTypeAnnotation<'a>>,
    value: Option<&'a Expression<'a>>,
    accessibility: Option<TSAccessibility>,
    is_optional: bool,
    is_readonly: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn base_class(
        &mut self,
        class: &'a Class<'a>,
        env: &Env<'a>,
    ) -> Result<Option<TypeId>> {
        let Some(base) = &class.heritage else { return Ok(None) };
        let span = base.expression.span();
        let path =
            path_of_value(&base.expression).ok_or_else(|| self.needs_inference(span, env))?;
        self.by_path(&path, base.type_arguments.as_deref(), self.place(span, env), env).map(Some)
    }

    /// Returns the members that `class` itself declares for one `side`.
    pub(super) fn class_members(
        &mut self,
        class: &'a Class<'a>,
        side: Side,
        env: &Env<'a>,
    ) -> Result<Object> {
        let mut object = Object::default();
        for element in
            class.body.body.iter().filter(|element| element.r#static() == (side == Side::Static))
        {
            match element {
                ClassElement::PropertyDefinition(own) => {
                    let field = Field {
                        span: own.span,
                        annotation: own.type_annotation.as_deref(),
                        value: own.value.as_ref(),
                        accessibility: own.accessibility,
                        is_optional: own.optional,
                        is_readonly: own.readonly,
                    };
                    object.properties.extend(self.field(&own.key, &field, env)?);
                }
                ClassElement::AccessorProperty(own) => {
                    let field = Field {
                        span: own.span,
                        annotation: own.type_annotation.as_deref(),
                        value: own.value.as_ref(),
                        accessibility: own.accessibility,
                        is_optional: false,
                        is_readonly: false,
                    };
                    object.properties.extend(self.field(&own.key, &field, env)?);
                }
                ClassElement::MethodDefinition(own) => {
                    self.add_class_method(&mut object, own, env)?;
                }
                ClassElement::TSIndexSignature(index) => self.add_index(&mut object, index, env)?,
                ClassElement::StaticBlock(_) => {}
            }
        }
        self.spend(class.body.body.len())?;
        Ok(object)
    }

    fn field(
        &mut self,
        key: &'a PropertyKey<'a>,
        field: &Field<'a>,
        env: &Env<'a>,
    ) -> Result<Option<Property>> {
        let ty = self.field_type(field, env);
        let accessibility = accessibility_of(key, field.accessibility);
        let role = self.role(accessibility, Role::Data, field.span, env);
        let property = if role == Role::Data {
            self.property(key, ty, env)?
        } else {
            self.property_if_known(key, ty, env)?
        };
        Ok(property.map(|property| self.with_modifiers(Property { role, ..property }, field, env)))
    }

    fn field_type(&mut self, field: &Field<'a>, env: &Env<'a>) -> TypeId {
        let literals = if field.is_readonly { LiteralMode::Kept } else { LiteralMode::WIDENED };
        let syntax = match (field.annotation, field.value) {
            (None, Some(value)) => Syntax::Value(value, literals),
            (annotation, _) => annotated(annotation, field.span),
        };
        self.defer(syntax, env)
    }

    fn with_modifiers(&mut self, property: Property, field: &Field<'a>, env: &Env<'a>) -> Property {
        let Field { is_optional, is_readonly, span, .. } = *field;
        self.with_docs(Property { is_optional, is_readonly, ..property }, span, env)
    }

    fn role(
        &self,
        accessibility: Option<TSAccessibility>,
        if_public: Role,
        span: Span,
        env: &Env<'a>,
    ) -> Role {
        match accessibility {
            None | Some(TSAccessibility::Public) => if_public,
            Some(_) => Role::Private(self.place(span, env)),
        }
    }

    fn add_class_method(
        &mut self,
        object: &mut Object,
        method: &'a MethodDefinition<'a>,
        env: &Env<'a>,
    ) -> Result<()> {
        let function = &*method.value;
        let (kind, ty) = match method.kind {
            MethodDefinitionKind::Constructor => {
                object.properties.extend(self.parameter_properties(method, env));
                return Ok(());
            }
            MethodDefinitionKind::Method => (
                TSMethodSignatureKind::Method,
                self.function(SignatureKind::Method, function_syntax!(function), env),
            ),
            MethodDefinitionKind::Get => (
                TSMethodSignatureKind::Get,
                self.defer(annotated(function.return_type.as_deref(), method.span), env),
            ),
            MethodDefinitionKind::Set => {
                (TSMethodSignatureKind::Set, self.defer(Syntax::Inferred(method.span), env))
            }
        };
        let Some(property) = self.property_if_known(&method.key, ty, env)? else { return Ok(()) };
        // The body of an overloaded method has a signature that callers do not see.
        let is_implementation = kind == TSMethodSignatureKind::Method
            && function.body.is_some()
            && object.properties.last().is_some_and(|last| last.key == property.key);
        let accessibility = accessibility_of(&method.key, method.accessibility);
        let role = self.role(accessibility, Role::Method, method.span, env);
        if !is_implementation {
            self.add_method(
                object,
                Property { is_optional: method.optional, role, ..property },
                kind,
            );
        }
        Ok(())
    }

    fn parameter_properties(
        &mut self,
        constructor: &'a MethodDefinition<'a>,
        env: &Env<'a>,
    ) -> Vec<Property> {
        let mut properties = Vec::new();
        for own in constructor
            .value
            .params
            .items
            .iter()
            .filter(|own| own.readonly || own.accessibility.is_some())
        {
            let Some(name) = own.pattern.get_identifier_name() else { continue };
            let mut field = Field {
                span: own.span,
                annotation: own.type_annotation.as_deref(),
                value: own.initializer.as_deref(),
                accessibility: own.accessibility,
                is_optional: own.optional,
                is_readonly: false,
            };
            // The default of a parameter is widened, even if the property is read-only.
            let property = Property::new(self.literal(name.as_str()), self.field_type(&field, env));
            field.is_readonly = own.readonly;
            let role = self.role(own.accessibility, Role::Data, own.span, env);
            properties.push(self.with_modifiers(Property { role, ..property }, &field, env));
        }
        properties
    }

    /// Returns `typeof` the class that `parts` declare: its constructors and its static members.
    pub(super) fn class_value(
        &mut self,
        class: &'a Class<'a>,
        parts: Vec<DeclaredId>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let env = self.with_constraints(class.type_parameters.as_deref(), env);
        let type_parameters = class.type_parameters.iter().flat_map(|list| &list.params);
        let arguments =
            type_parameters.filter_map(|own| Some(env.get(&own.name.name)?.ty)).collect();
        let instance = self.intern(Type::Named(parts, arguments));

        let mut value = Object { origin: Origin::Declaration, ..Object::default() };
        let mut parameter_lists = Vec::new();
        for constructor in constructors(class) {
            parameter_lists.push(self.defer(Syntax::Parameters(&constructor.value.params), &env));
        }
        if let Some(heritage) = &class.heritage {
            let base = self.type_of(&heritage.expression, LiteralMode::Kept, &env)?;
            let Type::Object(base) = self.shape(base)? else {
                return Err(self.needs_inference(heritage.expression.span(), &env));
            };
            value.properties.clone_from(&base.properties);
            if parameter_lists.is_empty() {
                let unknown = self.defer(Syntax::Inferred(heritage.expression.span()), &env);
                let inherited = base.signatures.iter().filter(|own| own.is_constructor());
                parameter_lists.extend(
                    inherited.map(|own| if own.is_generic { unknown } else { own.parameters }),
                );
            }
        }
        if parameter_lists.is_empty() {
            parameter_lists.push(self.tuple_of(Vec::new()));
        }
        let mut own = self.class_members(class, Side::Static, &env)?;
        own.properties.push(Property::new(self.literal("prototype"), instance));
        value.override_with(&own);
        let kind = if class.r#abstract {
            SignatureKind::AbstractConstructor
        } else {
            SignatureKind::Constructor
        };
        let is_generic = class.type_parameters.is_some();
        let signature = |parameters| Signature {
            kind,
            receiver: None,
            parameters,
            result: instance,
            is_generic,
        };
        value.signatures = parameter_lists.into_iter().map(signature).collect();
        Ok(self.object(value))
    }
}

/// Returns the constructors that callers see.
fn constructors<'a>(class: &'a Class<'a>) -> Vec<&'a MethodDefinition<'a>> {
    let all = class.body.body.iter().filter_map(|element| match element {
        ClassElement::MethodDefinition(own) if own.kind == MethodDefinitionKind::Constructor => {
            Some(&**own)
        }
        _ => None,
    });
    visible_overloads(all, |own| own.value.body.is_some())
}

/// Returns how a member may be accessed. One with a name such as `#id` is private.
fn accessibility_of(
    key: &PropertyKey<'_>,
    written: Option<TSAccessibility>,
) -> Option<TSAccessibility> {
    written.or(key.is_private_identifier().then_some(TSAccessibility::Private))
}
