//! Types that are given by name.

use indexmap::IndexSet;
use oxc_ast::ast::{
    TSImportType, TSImportTypeQualifier, TSType, TSTypeName, TSTypeOperatorOperator,
    TSTypeParameterDeclaration, TSTypeParameterInstantiation,
};
use oxc_span::GetSpan;
use spec_document::Speller;

use super::checker::{Checker, SourcePosition, Syntax};
use super::error::{Error, Result};
use super::scopes::{DeclarationKind, DeclaredId, Import, ScopeId};
use super::types::{Env, KeySource, Refinement, Role, Type, TypeId};

pub(super) type Arguments<'a> = Option<&'a TSTypeParameterInstantiation<'a>>;

impl<'a> Checker<'a> {
    /// Returns the type `name` of the file with this `scope`.
    pub(super) fn root(&mut self, scope: ScopeId, name: &str) -> Result<TypeId> {
        let path: Vec<&'a str> = self.allocator.alloc_str(name).split('.').collect();
        let whole = self.as_namespace(scope, scope, self.here);
        let (found, rest) = self.follow(vec![whole], &path)?;
        if let Some(ty) = self.declared_type(found, rest, Vec::new())? {
            return Ok(ty);
        }
        let known = self
            .declared
            .iter()
            .filter(|one| one.what.is_type() && one.scope == scope)
            .map(|one| one.name);
        let help =
            Speller::default().nearest(name, known).map(|near| format!("; did you mean `{near}`?"));
        Err(Error::in_file(
            &self.files[self.scopes[scope.0].file].path,
            format_args!("there is no type `{name}`{}", help.unwrap_or_default()),
        ))
    }

    /// Returns the exported types of a file and of its namespaces, but for those that are hidden or
    /// need arguments.
    pub(super) fn exported_types(&mut self, file: ScopeId) -> Result<Vec<TypeId>> {
        let (mut types, mut scopes) = (Vec::new(), IndexSet::from([file]));
        let mut next = 0;
        while let Some(&scope) = scopes.get_index(next) {
            next += 1;
            for name in self.exported_names(scope)? {
                let found = self.member(name, scope)?;
                scopes.extend(found.iter().filter_map(|&id| self.namespace_scope(id)));
                let declarations = found.iter().map(|id| self.declared[id.0]);
                if let Some(generic) =
                    declarations.into_iter().find(|one| one.what.needs_arguments())
                {
                    self.warn(
                        generic.place,
                        format!("`{name}` is left out, since it needs type arguments"),
                    );
                } else if !found.iter().any(|id| self.docs(self.declared[id.0].place).is_hidden) {
                    types.extend(self.declared_type(found, &[], Vec::new())?);
                }
            }
        }
        if types.is_empty() {
            return Err(Error::in_file(
                &self.files[self.scopes[file.0].file].path,
                "the file exports no type",
            ));
        }
        Ok(types)
    }

    pub(super) fn reference(
        &mut self,
        name: &'a TSTypeName<'a>,
        arguments: Arguments<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        self.by_path(&path_of(name), arguments, self.place(name.span(), env), env)
    }

    pub(super) fn by_path(
        &mut self,
        path: &[&'a str],
        arguments: Arguments<'a>,
        place: SourcePosition,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        if let Some(parameter) = env.get(path[0]).filter(|_| path.len() == 1) {
            return Ok(parameter.ty);
        }
        let arguments = self.arguments(arguments, env)?;
        let global_path = path.strip_prefix(&["globalThis"]).filter(|rest| !rest.is_empty());
        let path = global_path.unwrap_or(path);
        let is_wanted =
            if path.len() == 1 { DeclarationKind::is_type } else { DeclarationKind::has_members };
        let mut found = if global_path.is_some() {
            Vec::new()
        } else {
            self.find_local(path[0], env.scope, is_wanted)?
        };
        if found.is_empty() {
            if let [name] = *path
                && !self.is_redefined(name)
                && let Some(ty) = self.built_in(name, &arguments, place)?
            {
                return Ok(ty);
            }
            found = self.find_global(path[0], is_wanted)?;
        }
        let (found, rest) = self.follow(found, &path[1..])?;
        self.declared_type(found, rest, arguments)?.ok_or_else(|| {
            let name = path.join(".");
            self.error(
                place,
                format!(
                    "`{name}` is not declared in these files, nor by the project's `typescript`"
                ),
            )
        })
    }

    pub(super) fn import_type(
        &mut self,
        import: &'a TSImportType<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let (place, mut path) = (self.place(import.span, env), Vec::new());
        let mut next = import.qualifier.as_ref();
        while let Some(TSImportTypeQualifier::QualifiedName(name)) = next {
            path.insert(0, name.right.name.as_str());
            next = Some(&name.left);
        }
        let name = if let Some(TSImportTypeQualifier::Identifier(first)) = next {
            first.name.as_str()
        } else {
            "default"
        };
        let found = self.imported(
            Import { source: import.source.value.as_str(), name: Some(name), place },
            env.scope,
        )?;
        let (found, rest) = self.follow(found, &path)?;
        let arguments = self.arguments(import.type_arguments.as_deref(), env)?;
        self.declared_type(found, rest, arguments)?
            .ok_or_else(|| self.error(place, "this import is not a type"))
    }

    fn arguments(&mut self, arguments: Arguments<'a>, env: &Env<'a>) -> Result<Vec<TypeId>> {
        let written = arguments
            .map_or(Ok(Vec::new()), |arguments| self.evaluate_all(&arguments.params, env))?;
        // Equal arguments must be one type, or a recursion through them would not end.
        written.into_iter().map(|argument| self.forced(argument)).collect()
    }

    /// Returns the type among `found`, or the member `rest` of an enum among them.
    fn declared_type(
        &mut self,
        mut found: Vec<DeclaredId>,
        rest: &[&str],
        arguments: Vec<TypeId>,
    ) -> Result<Option<TypeId>> {
        found.retain(|id| self.declared[id.0].what.is_type());
        match rest {
            _ if found.is_empty() => Ok(None),
            [] => {
                let parts = self.with_augmentations(found);
                Ok(Some(self.intern(Type::Named(parts, arguments))))
            }
            &[member] => {
                let key = self.literal(member);
                Ok(self.enum_object(&found)?.get(key).map(|member| member.ty))
            }
            _ => Ok(None),
        }
    }

    /// Returns what the declaration in `parts` is with these `arguments`. `this` is the reference
    /// to it.
    pub(super) fn instance(
        &mut self,
        this: TypeId,
        parts: &[DeclaredId],
        arguments: &[TypeId],
    ) -> Result<TypeId> {
        let docs = self.docs(self.declared[parts[0].0].place);
        let ty = if docs.is_hidden {
            let ty = self.definition(this, parts, arguments);
            self.hidden(ty, this)?
        } else {
            self.definition(this, parts, arguments)?
        };
        Ok(self.documented(ty, docs))
    }

    /// Works like [`Self::instance`], without the comment.
    fn definition(
        &mut self,
        this: TypeId,
        parts: &[DeclaredId],
        arguments: &[TypeId],
    ) -> Result<TypeId> {
        let first = self.declared[parts[0].0];
        if let ("Readonly", ScopeId::PRELUDE, &[argument]) = (first.name, first.scope, arguments)
            && let Type::Standard(..) = self.exact_shape(argument)?
        {
            let class = self.exact(argument)?;
            return Ok(self.refined(class, Refinement::ReadonlyMembers));
        }
        // The prelude's form would leave these two as they are.
        if let ("NonNullable", ScopeId::PRELUDE, &[argument]) = (first.name, first.scope, arguments)
        {
            match self.exact_shape(argument)? {
                Type::Unknown => {
                    return Ok(self.refined(TypeId::UNKNOWN, Refinement::Subtype(first.name)));
                }
                Type::Refined(json, Refinement::Void) => {
                    return Ok(self.refined(json, Refinement::Approximate(this)));
                }
                _ => {}
            }
        }
        Ok(match first.what {
            DeclarationKind::Alias(alias) => {
                let env = self.bind(alias.type_parameters.as_deref(), arguments, first.scope)?;
                self.defer(Syntax::Type(&alias.type_annotation), &env)
            }
            DeclarationKind::Enum(_) => {
                let members = self.enum_object(parts)?.properties;
                let shown: Vec<_> = members
                    .iter()
                    .filter(|member| member.role != Role::Hidden)
                    .map(|member| member.ty)
                    .collect();
                self.union(shown)
            }
            _ => self.interface(this, parts, arguments)?,
        })
    }

    pub(super) fn bind(
        &mut self,
        parameters: Option<&'a TSTypeParameterDeclaration<'a>>,
        arguments: &[TypeId],
        scope: ScopeId,
    ) -> Result<Env<'a>> {
        let mut env = Env::of(scope);
        for (position, parameter) in parameters.iter().flat_map(|list| &list.params).enumerate() {
            let name = parameter.name.name.as_str();
            let ty = match (arguments.get(position), &parameter.default) {
                (Some(&given), _) => given,
                (None, Some(default)) => self.evaluate(default, &env)?,
                (None, None) => {
                    return Err(self.error(
                        self.place(parameter.span, &env),
                        format!("the type parameter `{name}` has no argument and no default"),
                    ));
                }
            };
            env = env.with(name, ty);
        }
        // A constraint may name a later parameter.
        let complete = env.clone();
        for (binding, parameter) in
            env.bound.iter_mut().zip(parameters.iter().flat_map(|list| &list.params))
        {
            let operand = parameter.constraint.as_ref().and_then(keyof_operand);
            binding.keys_of = operand.map(|operand| KeySource {
                ty: self.defer(Syntax::Type(operand), &complete),
                parameter: None,
            });
        }
        Ok(env)
    }
}

pub(super) fn path_of<'a>(name: &TSTypeName<'a>) -> Vec<&'a str> {
    let (mut path, mut next) = (Vec::new(), name);
    while let TSTypeName::QualifiedName(qualified) = next {
        path.push(qualified.right.name.as_str());
        next = &qualified.left;
    }
    path.push(if let TSTypeName::IdentifierReference(first) = next {
        first.name.as_str()
    } else {
        "this"
    });
    path.reverse();
    path
}

/// Returns the name that is all of `ty`.
pub(super) fn bare_name<'a>(ty: &TSType<'a>) -> Option<&'a str> {
    let TSType::TSTypeReference(reference) = ty.without_parenthesized() else { return None };
    if let [name] = path_of(&reference.type_name)[..] { Some(name) } else { None }
}

pub(super) fn keyof_operand<'a>(ty: &'a TSType<'a>) -> Option<&'a TSType<'a>> {
    match ty {
        TSType::TSTypeOperatorType(operation)
            if operation.operator == TSTypeOperatorOperator::Keyof =>
        {
            Some(&operation.type_annotation)
        }
        _ => None,
    }
}
