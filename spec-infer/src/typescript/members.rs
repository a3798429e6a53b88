//! The members of interfaces and type literals, and what classes share with those.

use oxc_ast::ast::{
    Expression, PropertyKey, TSIndexSignature, TSMethodSignature, TSMethodSignatureKind,
    TSSignature,
};
use oxc_span::{GetSpan, Span};

use super::checker::{Checker, Syntax};
use super::classes::Side;
use super::depth_guard;
use super::error::{Result, if_known};
use super::expressions::LiteralMode;
use super::scopes::{DeclarationKind, DeclaredId};
use super::signatures::{annotated, function_syntax};
use super::types::{
    Env, IndexSignature, Object, Origin, Property, Role, SignatureKind, Type, TypeId,
};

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
        let parts: Vec<_> = parts.iter().map(|id| self.declared[id.0]).collect();
        // One part may give the defaults of the type parameters for all.
        let with_defaults = parts.iter().filter(|part| !part.what.needs_arguments());
        let first = with_defaults
            .max_by_key(|part| part.what.type_parameters().is_some())
            .unwrap_or(&parts[0]);
        let bound = self.bind(first.what.type_parameters(), arguments, first.scope)?.bound;
        let arguments = &bound
            .iter()
            .map(|binding| binding.ty)
            .chain(arguments.iter().skip(bound.len()).copied())
            .collect::<Vec<_>>();
        for part in parts {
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
                    own.override_with(&self.type_members(&interface.body.body, &env)?);
                }
                DeclarationKind::Class(class) => {
                    let env = self.bind(class.type_parameters.as_deref(), arguments, part.scope)?;
                    let env = self.with_this(env, class.span, this);
                    bases.extend(self.base_class(class, &env)?);
                    own.override_with(&self.class_members(class, Side::Instance, &env)?);
                }
                _ => {}
            }
        }
        let mut whole = Object { origin: Origin::Declaration, ..Object::default() };
        let mut other_base = TypeId::UNKNOWN;
        for base in bases {
            if self.is_hidden(base)? {
                continue;
            }
            let base = self.inherited(base, this)?;
            match self.shape(base)? {
                Type::Object(inherited) => whole.override_with(&inherited),
                // A base such as an array gives the JSON, and the members are a brand.
                _ => other_base = base,
            }
        }
        whole.override_with(&own);
        self.spend(whole.properties.len())?;
        if whole.is_empty() && other_base != TypeId::UNKNOWN {
            return Ok(other_base);
        }
        let whole = self.object(whole);
        self.intersection(other_base, whole)
    }

    /// Binds `this` if the declaration at `span` mentions it. The members of any other declaration
    /// are then evaluated once, however many types extend it.
    fn with_this(&mut self, env: Env<'a>, span: Span, this: TypeId) -> Env<'a> {
        let source = self.source_text(span, &env);
        if !source.contains("this") || !depth_guard::tokens(source).any(|token| token == "this") {
            return env;
        }
        self.polymorphic.insert(this);
        env.with("this", this)
    }

    /// Returns `base` as a part of the type `this`.
    pub(super) fn inherited(&mut self, base: TypeId, this: TypeId) -> Result<TypeId> {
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

    pub(super) fn type_members(
        &mut self,
        members: &'a [TSSignature<'a>],
        env: &Env<'a>,
    ) -> Result<Object> {
        let mut object = Object::default();
        for member in members {
            match member {
                TSSignature::TSPropertySignature(own) => {
                    let ty = self.defer(annotated(own.type_annotation.as_deref(), own.span), env);
                    let Some(property) = self.property(&own.key, ty, env)? else { continue };
                    let property = Property {
                        is_optional: own.optional,
                        is_readonly: own.readonly,
                        ..property
                    };
                    object.properties.push(self.with_docs(property, own.span, env));
                }
                TSSignature::TSMethodSignature(own) => {
                    self.add_method_signature(&mut object, own, env)?;
                }
                TSSignature::TSIndexSignature(index) => self.add_index(&mut object, index, env)?,
                TSSignature::TSCallSignatureDeclaration(own) => {
                    object.signatures.push(self.signature(
                        SignatureKind::Function,
                        function_syntax!(own),
                        env,
                    ));
                }
                TSSignature::TSConstructSignatureDeclaration(own) => {
                    object.signatures.push(self.signature(
                        SignatureKind::Constructor,
                        function_syntax!(own, None, own.return_type.as_deref()),
                        env,
                    ));
                }
            }
        }
        self.spend(members.len())?;
        Ok(object)
    }

    fn add_method_signature(
        &mut self,
        object: &mut Object,
        method: &'a TSMethodSignature<'a>,
        env: &Env<'a>,
    ) -> Result<()> {
        let (ty, role) = match method.kind {
            TSMethodSignatureKind::Method => {
                (self.function(SignatureKind::Method, function_syntax!(method), env), Role::Method)
            }
            TSMethodSignatureKind::Get => (
                self.defer(annotated(method.return_type.as_deref(), method.span), env),
                Role::Transient,
            ),
            TSMethodSignatureKind::Set => {
                (self.defer(Syntax::Inferred(method.span), env), Role::Method)
            }
        };
        if let Some(property) = self.property_if_known(&method.key, ty, env)? {
            let property = Property { is_optional: method.optional, role, ..property };
            let property = if role == Role::Method {
                property
            } else {
                self.with_docs(property, method.span, env)
            };
            self.add_method(object, property, method.kind);
        }
        Ok(())
    }

    /// Adds a method or an accessor, which may be the second one with its key.
    pub(super) fn add_method(
        &mut self,
        object: &mut Object,
        method: Property,
        kind: TSMethodSignatureKind,
    ) {
        let Some(earlier) = object.properties.iter_mut().rfind(|own| own.key == method.key) else {
            let is_readonly = kind == TSMethodSignatureKind::Get;
            return object.properties.push(Property { is_readonly, ..method });
        };
        match kind {
            // Overloads are the intersection of their functions.
            TSMethodSignatureKind::Method => {
                earlier.ty = self.intern(Type::Both(earlier.ty, method.ty));
            }
            TSMethodSignatureKind::Get => *earlier = method,
            TSMethodSignatureKind::Set => earlier.is_readonly = false,
        }
    }

    /// Returns a property with the `JSDoc` comment at `span` applied.
    pub(super) fn with_docs(&mut self, property: Property, span: Span, env: &Env<'a>) -> Property {
        let docs = self.docs(self.place(span, env));
        match property.role {
            Role::Private(_) => property,
            _ if docs.is_hidden => Property { role: Role::Hidden, ..property },
            _ if docs.is_ignored => Property { role: Role::Ignored, ..property },
            _ => Property { ty: self.documented(property.ty, docs), ..property },
        }
    }

    pub(super) fn add_index(
        &mut self,
        object: &mut Object,
        index: &'a TSIndexSignature<'a>,
        env: &Env<'a>,
    ) -> Result<()> {
        let ty = self.defer(Syntax::Type(&index.type_annotation.type_annotation), env);
        let ty = self.documented(ty, self.docs(self.place(index.span, env)));
        let keys = self.evaluate(&index.parameter.type_annotation.type_annotation, env)?;
        for key in self.members(keys)? {
            let key = self.exact(key)?;
            object.indexes.push(IndexSignature { key, ty, implies_number: key == TypeId::STRING });
        }
        Ok(())
    }

    /// Returns a required property, or `None` if its key is a symbol that is not unique.
    pub(super) fn property(
        &mut self,
        key: &'a PropertyKey<'a>,
        ty: TypeId,
        env: &Env<'a>,
    ) -> Result<Option<Property>> {
        let written_key = match (key, key.as_expression()) {
            (PropertyKey::PrivateIdentifier(own), _) => {
                self.intern(Type::UniqueSymbol("", self.place(own.span, env)))
            }
            (_, Some(Expression::StringLiteral(_)) | None) => {
                self.literal(&*key.static_name().unwrap_or_default())
            }
            (_, Some(computed)) => self.type_of(computed, LiteralMode::Computed, env)?,
        };
        match self.property_key(written_key)? {
            Some(key) => Ok(Some(Property { written_key, ..Property::new(key, ty) })),
            None if self.resolve(written_key)? == TypeId::SYMBOL => Ok(None),
            None => Err(self.needs_inference(key.span(), env)),
        }
    }

    /// Works like [`Self::property`] for a member that is no data, so a key that is not understood
    /// is no error.
    pub(super) fn property_if_known(
        &mut self,
        key: &'a PropertyKey<'a>,
        ty: TypeId,
        env: &Env<'a>,
    ) -> Result<Option<Property>> {
        Ok(if_known(self.property(key, ty, env))?.flatten())
    }
}
