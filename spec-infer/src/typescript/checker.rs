//! The state of one run, its limits, and the steps that all other modules take.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::path::PathBuf;

use indexmap::{IndexMap, IndexSet};
use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, TSType};
use oxc_span::{GetSpan, Span};
use spec_document::Json;

use super::error::{Error, Result};
use super::files::File;
use super::jsdoc::Docs;
use super::modules::Modules;
use super::scopes::{Declared, Scope, ScopeId};
use super::types::{Env, Type, TypeId};

const MAX_STEPS: usize = 4_000_000;
const MAX_NESTING: usize = 500;

pub(super) struct Checker<'a> {
    pub allocator: &'a Allocator,
    pub files: Vec<File<'a>>,
    pub loaded: HashMap<PathBuf, ScopeId>,
    pub modules: Modules,
    /// The file for each import's source and importing file.
    pub resolutions: HashMap<(String, usize), Option<PathBuf>>,
    /// The text and path of each file of the standard library that has not been needed yet.
    pub unparsed_library: Option<Vec<(String, PathBuf)>>,
    /// The blocks of each `declare module`, which declare a module or add to one.
    pub ambient_modules: IndexMap<&'a str, Vec<(ScopeId, SourcePosition)>>,
    /// The interfaces and classes whose members, inherited ones included, mention the type `this`.
    pub polymorphic: HashSet<TypeId>,
    /// The warnings, each under a key that makes it appear once.
    pub warnings: IndexMap<String, String>,
    pub scopes: Vec<Scope<'a>>,
    pub declared: Vec<Declared<'a>>,
    types: IndexSet<Type<'a>>,
    deferred: IndexMap<(Span, Env<'a>), Syntax<'a>>,
    /// The result of each deferred type that has been evaluated.
    expanded: HashMap<TypeId, TypeId>,
    /// The last place in the user's files that was looked at, for errors that have none of their
    /// own.
    pub here: SourcePosition,
    steps: usize,
    depth: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct SourcePosition {
    pub file: usize,
    pub offset: u32,
}

/// The syntax of a deferred type.
#[derive(Clone, Copy)]
pub(super) enum Syntax<'a> {
    Type(&'a TSType<'a>),
    Value(&'a Expression<'a>),
    /// The first value of a property that may change.
    Widened(&'a Expression<'a>),
    /// A type that only the TypeScript compiler could infer.
    Inferred(Span),
}

impl<'a> Checker<'a> {
    pub(super) fn new(allocator: &'a Allocator, modules: Modules) -> Result<Self> {
        let (files, loaded, scopes, declared, deferred, expanded, here) = Default::default();
        let types = Type::FIRST.into();
        let mut checker = Self {
            allocator,
            files,
            loaded,
            modules,
            resolutions: HashMap::new(),
            unparsed_library: None,
            ambient_modules: IndexMap::new(),
            polymorphic: HashSet::new(),
            warnings: IndexMap::new(),
            scopes,
            declared,
            types,
            deferred,
            expanded,
            here,
            steps: 0,
            depth: 0,
        };
        checker.load_prelude()?;
        Ok(checker)
    }

    pub(super) fn place(&self, span: Span, env: &Env<'_>) -> SourcePosition {
        SourcePosition { file: self.scopes[env.scope.0].file, offset: span.start }
    }

    pub(super) fn error(&self, place: SourcePosition, cause: impl Display) -> Error {
        // An error inside a standard type is reported where that type is used.
        let SourcePosition { file, offset } = if place.file == 0 { self.here } else { place };
        Error::at(&self.files[file].path, self.files[file].text, offset, cause)
    }

    /// Adds a warning, unless there is one with the same `cause` already.
    pub(super) fn warn(&mut self, place: SourcePosition, cause: String) {
        if !self.warnings.contains_key(&cause) {
            let warning = self.error(place, &cause).to_string();
            self.warnings.insert(cause, warning);
        }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > MAX_STEPS {
            Err(self.error(
                self.here,
                "expanding the type takes more than the limit of 4,000,000 steps",
            ))
        } else {
            Ok(())
        }
    }

    /// Does `work` one level deeper.
    pub(super) fn nested<T>(
        &mut self,
        place: SourcePosition,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if place.file != 0 {
            self.here = place;
        }
        self.spend(1)?;
        if self.depth == MAX_NESTING {
            return Err(self.error(
                place,
                format!(
                    "this refers to itself, or expands deeper than the limit of {MAX_NESTING} levels"
                ),
            ));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub(super) fn intern(&mut self, ty: Type<'a>) -> TypeId {
        TypeId(self.types.insert_full(ty).0)
    }

    pub(super) fn get(&self, id: TypeId) -> &Type<'a> {
        &self.types[id.0]
    }

    pub(super) fn literal(&mut self, value: impl Into<Json>) -> TypeId {
        self.intern(Type::Literal(value.into()))
    }

    pub(super) fn defer(&mut self, syntax: Syntax<'a>, env: &Env<'a>) -> TypeId {
        let span = match syntax {
            Syntax::Type(ty) => ty.span(),
            Syntax::Value(value) | Syntax::Widened(value) => value.span(),
            Syntax::Inferred(span) => span,
        };
        let (index, _) = self.deferred.insert_full((span, env.clone()), syntax);
        self.intern(Type::Deferred(index))
    }

    /// Returns the `JSDoc` comment at `place`.
    pub(super) fn docs(&self, place: SourcePosition) -> Docs {
        let comment = self.files[place.file].docs.get(&place.offset);
        comment.map_or_else(Docs::default, |comment| Docs::read(comment, place))
    }

    /// Returns whether `id` is declared with `@hidden`.
    pub(super) fn is_hidden(&mut self, id: TypeId) -> Result<bool> {
        if let Type::Documented(_, Docs { is_hidden: true, .. }) = self.get(id) {
            return Ok(true);
        }
        match self.expand(id)? {
            Some(next) => self.nested(self.here, |checker| checker.is_hidden(next)),
            None => Ok(false),
        }
    }

    pub(super) fn documented(&mut self, ty: TypeId, docs: Docs) -> TypeId {
        if docs == Docs::default() { ty } else { self.intern(Type::Documented(ty, docs)) }
    }

    /// Evaluates `id` by one step. Returns `None` if it is already fully evaluated.
    pub(super) fn expand(&mut self, id: TypeId) -> Result<Option<TypeId>> {
        if let Some(&known) = self.expanded.get(&id) {
            return Ok(Some(known));
        }
        let result = match self.get(id) {
            &Type::Documented(inner, _) => return Ok(Some(inner)),
            &Type::Both(one, other) => {
                self.nested(self.here, |checker| checker.intersection(one, other))?
            }
            &Type::Defined(inner) => self.nested(self.here, |checker| checker.defined(inner))?.0,
            Type::Named(parts, arguments) => {
                let (parts, arguments) = (parts.clone(), arguments.clone());
                self.nested(self.declared[parts[0].0].place, |checker| {
                    checker.instance(id, &parts, &arguments)
                })?
            }
            &Type::Deferred(index) => {
                let (env, syntax) = (self.deferred.keys()[index].1.clone(), self.deferred[index]);
                match syntax {
                    Syntax::Type(ty) => self.evaluate(ty, &env)?,
                    Syntax::Value(value) => self.type_of(value, &env)?,
                    Syntax::Widened(value) => {
                        self.type_of(value, &env).and_then(|ty| self.widened(ty))?
                    }
                    Syntax::Inferred(span) => return Err(self.needs_inference(span, &env)),
                }
            }
            _ => return Ok(None),
        };
        self.expanded.insert(id, result);
        Ok(Some(result))
    }

    /// Returns `id` without names and comments.
    pub(super) fn resolve(&mut self, id: TypeId) -> Result<TypeId> {
        match self.expand(id)? {
            Some(next) => self.nested(self.here, |checker| checker.resolve(next)),
            None => Ok(id),
        }
    }

    pub(super) fn shape(&mut self, id: TypeId) -> Result<Type<'a>> {
        let id = self.resolve(id)?;
        self.spend(if let Type::Object(object) = self.get(id) {
            object.properties.len() / 16
        } else {
            0
        })?;
        Ok(self.get(id).clone())
    }

    /// Returns `id` with deferred syntax evaluated. It keeps its name and its comments.
    pub(super) fn forced(&mut self, id: TypeId) -> Result<TypeId> {
        match self.get(id).clone() {
            Type::Documented(inner, docs) => {
                // If the comment gives a type, the TypeScript type need not be supported.
                let inner = self.forced(inner).or_else(|error| {
                    if docs.has_type() { Ok(TypeId::UNKNOWN) } else { Err(error) }
                })?;
                Ok(self.documented(inner, docs))
            }
            Type::Deferred(_) | Type::Both(..) | Type::Defined(_) => {
                let next = self.expand(id)?.unwrap_or(id);
                self.nested(self.here, |checker| checker.forced(next))
            }
            _ => Ok(id),
        }
    }

    pub(super) fn union(&mut self, types: impl IntoIterator<Item = TypeId>) -> TypeId {
        let flat = |id: TypeId| {
            if let Type::Union(members) = self.get(id) { members.clone() } else { vec![id] }
        };
        let mut seen = HashSet::from([TypeId::NEVER]);
        let members: Vec<TypeId> =
            types.into_iter().flat_map(flat).filter(|&id| seen.insert(id)).collect();
        match members[..] {
            [] => TypeId::NEVER,
            [only] => only,
            _ if seen.contains(&TypeId::ANY) => TypeId::ANY,
            _ if seen.contains(&TypeId::UNKNOWN) => TypeId::UNKNOWN,
            _ => self.intern(Type::Union(members)),
        }
    }

    /// Returns the members of `id` as a union, each with its name and comments.
    pub(super) fn members(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        let resolved = self.resolve(id)?;
        let Type::Union(members) = self.get(resolved).clone() else {
            return Ok(if resolved == TypeId::NEVER { Vec::new() } else { vec![id] });
        };
        let mut all = IndexSet::new();
        for member in members {
            all.extend(self.nested(self.here, |checker| checker.members(member))?);
        }
        Ok(all.into_iter().collect())
    }

    /// Returns the members of `id` as a union, with `boolean` split into its two values.
    pub(super) fn cases(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        let mut cases = Vec::new();
        for member in self.members(id)? {
            if self.resolve(member)? == TypeId::BOOLEAN {
                cases.extend([true, false].map(|flag| self.literal(flag)));
            } else {
                cases.push(member);
            }
        }
        Ok(cases)
    }
}
