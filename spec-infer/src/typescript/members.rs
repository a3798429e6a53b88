//! The data in interfaces, classes and type literals.

use oxc_ast::ast::{
    Class, ClassElement, Expression, MethodDefinitionKind, PropertyKey, TSAccessibility,
    TSIndexSignature, TSMethodSignatureKind, TSSignature, TSTypeAnnotation,
};
use oxc_span::{GetSpan, Span};

use super::checker::{Checker, Syntax};
use super::constants::path_of_value;
use super::depth_guard;
use super::error::Result;
use super::scopes::{DeclarationKind, DeclaredId};
use super::types::{Env, Object, Property, Type, TypeId, text_of};

/// A property of an interface, a class or a type literal.
struct MemberSyntax<'a> {
    span: Span,
    annotation: Option<&'a TSTypeAnnotation<'a>>,
    value: Option<&'a Expression<'a>>,
    is_optional: bool,
    is_readonly: bool,
}

impl<'a> Checker<'a> {
    /// Returns an interface or class, from all `parts` of its declaration. `this` is the type that
    /// is being built, which may be one that extends it.
    pub(super) fn interface(
        &mut self,
        this: TypeId,
        parts: &[DeclaredId],
        arguments: &[TypeId],
    ) -> Result<TypeId> {
        let (mut bases, mut own) = (Vec::new(), Object::default());
        for part in parts.iter().map(|id| self.declared[id.0]).collect::<Vec<_>>() {
            match part.what {
                DeclarationKind::Interface(interface) => {
                    let env =
                        self.bind(interface.type_parameters.as_deref(), arguments, part.scope)?;
                    let env = self.with_this(env, interface.span, this);
                    for base in &interface.extends {
                        bases.push(self.reference(
                            &base.type_name,
                            base.type_arguments.as_deref(),
                            &env,
                        )?);
                    }
                    own.override_with(self.signatures(&interface.body.body, &env)?);
                }
                DeclarationKind::Class(class) => {
                    let env = self.bind(class.type_parameters.as_deref(), arguments, part.scope)?;
                    let env = self.with_this(env, class.span, this);
                    bases.extend(self.bases_of(class, &env)?);
                    own.override_with(self.class_data(class, &env)?);
                }
                _ => {}
            }
        }
        let mut whole = Object::default();
        for base in bases {
            if self.is_hidden(base)? {
                continue;
            }
            let base = self.inherited(base, this)?;
            match self.shape(base)? {
                Type::Object(inherited) => whole.override_with(inherited),
                Type::AnyObject => {}
                // The JSON of such a base type has none of the added members.
                _ => return Ok(base),
            }
        }
        whole.override_with(own);
        self.spend(whole.properties.len())?;
        Ok(self.intern(Type::Object(whole)))
    }

    /// Binds `this` if the declaration at `span` mentions it. The members of any other declaration
    /// are then evaluated once, however many types extend it.
    fn with_this(&mut self, env: Env<'a>, span: Span, this: TypeId) -> Env<'a> {
        let source = span.source_text(self.files[self.place(span, &env).file].text);
        if !depth_guard::tokens(source).any(|token| token == "this") {
            return env;
        }
        self.polymorphic.insert(this);
        env.with("this", this)
    }

    /// Returns `base` as a part of the type `this`.
    fn inherited(&mut self, base: TypeId, this: TypeId) -> Result<TypeId> {
        let mut next = Some(base);
        // The base may be an alias of an interface.
        while let Some(id) = next {
            next = self.expand(id)?;
            if let Type::Named(parts, arguments) = self.get(id).clone()
                && self.polymorphic.contains(&id)
            {
                return self
                    .nested(self.here, |checker| checker.interface(this, &parts, &arguments));
            }
        }
        Ok(base)
    }

    fn bases_of(&mut self, class: &'a Class<'a>, env: &Env<'a>) -> Result<Vec<TypeId>> {
        let mut bases = Vec::new();
        for base in &class.implements {
            bases.push(self.reference(&base.expression, base.type_arguments.as_deref(), env)?);
        }
        if let Some(base) = &class.heritage {
            let span = base.expression.span();
            let path =
                path_of_value(&base.expression).ok_or_else(|| self.needs_inference(span, env))?;
            bases.push(self.by_path(
                &path,
                base.type_arguments.as_deref(),
                self.place(span, env),
                env,
            )?);
        }
        Ok(bases)
    }

    pub(super) fn signatures(
        &mut self,
        signatures: &'a [TSSignature<'a>],
        env: &Env<'a>,
    ) -> Result<Object> {
        let mut object = Object::default();
        for signature in signatures {
            match signature {
                TSSignature::TSPropertySignature(own) => {
                    let annotation = own.type_annotation.as_deref();
                    let written = MemberSyntax {
                        span: own.span,
                        annotation,
                        value: None,
                        is_optional: own.optional,
                        is_readonly: own.readonly,
                    };
                    let key = self.key(&own.key, env)?;
                    object.properties.extend(self.property(key, &written, env));
                }
                // A getter's value is data, but `JSON.stringify` may or may not write it.
                TSSignature::TSMethodSignature(own) if own.kind == TSMethodSignatureKind::Get => {
                    let written = MemberSyntax {
                        span: own.span,
                        annotation: own.return_type.as_deref(),
                        value: None,
                        is_optional: true,
                        is_readonly: true,
                    };
                    let key = self.key(&own.key, env)?;
                    object.properties.extend(self.property(key, &written, env));
                }
                TSSignature::TSIndexSignature(index) => self.add_index(&mut object, index, env),
                _ => {}
            }
        }
        self.spend(signatures.len())?;
        Ok(object)
    }

    /// Returns its public properties, with those that its constructor declares.
    fn class_data(&mut self, class: &'a Class<'a>, env: &Env<'a>) -> Result<Object> {
        let is_public = |access: Option<TSAccessibility>| {
            access.is_none_or(|access| access == TSAccessibility::Public)
        };
        let mut object = Object::default();
        for element in &class.body.body {
            match element {
                ClassElement::PropertyDefinition(own)
                    if !own.r#static && is_public(own.accessibility) =>
                {
                    let (annotation, value) = (own.type_annotation.as_deref(), own.value.as_ref());
                    let written = MemberSyntax {
                        span: own.span,
                        annotation,
                        value,
                        is_optional: own.optional,
                        is_readonly: own.readonly,
                    };
                    let key = self.key(&own.key, env)?;
                    object.properties.extend(self.property(key, &written, env));
                }
                ClassElement::MethodDefinition(method)
                    if method.kind == MethodDefinitionKind::Constructor =>
                {
                    for own in method.value.params.items.iter().filter(|own| {
                        (own.readonly || own.accessibility.is_some())
                            && is_public(own.accessibility)
                    }) {
                        let (annotation, value) =
                            (own.type_annotation.as_deref(), own.initializer.as_deref());
                        let written = MemberSyntax {
                            span: own.span,
                            annotation,
                            value,
                            is_optional: own.optional,
                            is_readonly: false,
                        };
                        object.properties.extend(self.property(
                            own.pattern.get_identifier_name().map(|name| name.to_string()),
                            &written,
                            env,
                        ));
                    }
                }
                ClassElement::TSIndexSignature(index) if !index.r#static => {
                    self.add_index(&mut object, index, env);
                }
                _ => {}
            }
        }
        Ok(object)
    }

    fn property(
        &mut self,
        key: Option<String>,
        written: &MemberSyntax<'a>,
        env: &Env<'a>,
    ) -> Option<Property> {
        let docs = self.docs(self.place(written.span, env));
        let key = key.filter(|_| !docs.is_hidden)?;
        if docs.is_ignored {
            return Some(Property { key, ty: TypeId::UNKNOWN, is_optional: true });
        }
        let syntax = match (written.annotation, written.value) {
            (Some(annotation), _) => Syntax::Type(&annotation.type_annotation),
            (None, Some(value)) if written.is_readonly && value.is_literal() => {
                Syntax::Value(value)
            }
            (None, Some(value)) => Syntax::Widened(value),
            (None, None) => Syntax::Inferred(written.span),
        };
        let ty = self.defer(syntax, env);
        Some(Property { key, ty: self.documented(ty, docs), is_optional: written.is_optional })
    }

    fn add_index(&mut self, object: &mut Object, index: &'a TSIndexSignature<'a>, env: &Env<'a>) {
        let ty = self.defer(Syntax::Type(&index.type_annotation.type_annotation), env);
        let ty = self.documented(ty, self.docs(self.place(index.span, env)));
        object.rest = Some(self.union(object.rest.into_iter().chain([ty])));
    }

    /// Returns the property's key, or `None` for a private name or a symbol, which JSON does not
    /// have.
    pub(super) fn key(
        &mut self,
        key: &'a PropertyKey<'a>,
        env: &Env<'a>,
    ) -> Result<Option<String>> {
        let Some(computed) = key.as_expression() else {
            return Ok(key.static_name().map(std::borrow::Cow::into_owned));
        };
        let ty = self.type_of(computed, env)?;
        match self.shape(ty)? {
            Type::Literal(value) => Ok(Some(text_of(&value))),
            Type::Symbol => Ok(None),
            _ => Err(self.needs_inference(key.span(), env)),
        }
    }
}
