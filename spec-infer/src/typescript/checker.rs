//! The state of one run, its limits, and the steps that all other modules take.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::mem::{self, Discriminant};
use std::path::PathBuf;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, FormalParameters, TSType};
use oxc_span::{GetSpan, Span};
use spec_document::Json;

use super::error::{Error, ErrorKind, Result};
use super::expressions::LiteralMode;
use super::files::File;
use super::jsdoc::Docs;
use super::modules::Modules;
use super::recursive_mapping::Folding;
use super::scopes::{Declared, Scope, ScopeId};
use super::types::{Env, Object, Refinement, Type, TypeId};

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
    /// The names that have been looked for in the standard library.
    pub searched_names: HashSet<String>,
    /// The blocks of each `declare module`, which declare a module or add to one.
    pub ambient_modules: IndexMap<&'a str, Vec<(ScopeId, SourcePosition)>>,
    /// The interfaces and classes whose members, inherited ones included, mention the type `this`.
    pub polymorphic: HashSet<TypeId>,
    /// The warnings, each under a key that makes it appear once.
    pub warnings: IndexMap<String, String>,
    pub folding: Folding,
    pub scopes: Vec<Scope<'a>>,
    pub declared: Vec<Declared<'a>>,
    types: IndexSet<Type<'a>>,
    deferred: IndexMap<DeferredKey<'a>, Syntax<'a>>,
    /// The result of each deferred type that has been evaluated, or `None` while it is.
    expanded: HashMap<TypeId, Option<Result<TypeId>>>,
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
    Value(&'a Expression<'a>, LiteralMode),
    /// The tuple of a function's parameters.
    Parameters(&'a FormalParameters<'a>),
    /// A type that only the TypeScript compiler could infer.
    Inferred(Span),
}

#[derive(PartialEq, Eq, Hash)]
struct DeferredKey<'a> {
    span: Span,
    kind: Discriminant<Syntax<'a>>,
    literals: Option<LiteralMode>,
    env: Env<'a>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        allocator: &'a Allocator,
        modules: Modules,
        folding: Folding,
    ) -> Result<Self> {
        let (files, loaded, scopes, declared, deferred, expanded, here) = Default::default();
        let types = Type::FIRST.into();
        let mut checker = Self {
            allocator,
            files,
            loaded,
            modules,
            resolutions: HashMap::new(),
            unparsed_library: None,
            searched_names: HashSet::new(),
            ambient_modules: IndexMap::new(),
            polymorphic: HashSet::new(),
            warnings: IndexMap::new(),
            folding,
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

    pub(super) fn source_text(&self, span: Span, env: &Env<'_>) -> &'a str {
        span.source_text(self.files[self.place(span, env).file].text)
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
            Err(self
                .error(self.here, "expanding the type takes more than the limit of 4,000,000 steps")
                .limit())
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
            ).limit());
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

    pub(super) fn object(&mut self, object: Object) -> TypeId {
        self.intern(Type::Object(Rc::new(object)))
    }

    pub(super) fn refined(&mut self, ty: TypeId, refinement: Refinement<'a>) -> TypeId {
        self.intern(Type::Refined(ty, refinement))
    }

    pub(super) fn defer(&mut self, syntax: Syntax<'a>, env: &Env<'a>) -> TypeId {
        let (span, literals) = match syntax {
            Syntax::Type(ty) => (ty.span(), None),
            Syntax::Value(value, literals) => (value.span(), Some(literals)),
            Syntax::Parameters(parameters) => (parameters.span, None),
            Syntax::Inferred(span) => (span, None),
        };
        let key =
            DeferredKey { span, kind: mem::discriminant(&syntax), literals, env: env.clone() };
        let (index, _) = self.deferred.insert_full(key, syntax);
        self.intern(Type::Deferred(index))
    }

    /// Returns what the names mean in the deferred type with this `index`.
    pub(super) fn env_of(&self, index: usize) -> Env<'a> {
        self.deferred.keys()[index].env.clone()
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
        match self.get(id) {
            &Type::Documented(inner, _) | &Type::Refined(inner, _) => return Ok(Some(inner)),
            Type::Both(..) | Type::Defined(_) | Type::Named(..) | Type::Deferred(_) => {}
            _ => return Ok(None),
        }
        match self.expanded.get(&id) {
            Some(Some(known)) => return known.clone().map(Some),
            Some(None) => return Err(self.error(self.here, "this refers to itself")),
            None => _ = self.expanded.insert(id, None),
        }
        let result = self.evaluate_step(id);
        // Any other error may be due to the types that were being evaluated meanwhile.
        let is_final =
            |error: &Error| matches!(error.kind, ErrorKind::Unsupported | ErrorKind::Undecided);
        if result.as_ref().err().is_none_or(is_final) {
            self.expanded.insert(id, Some(result.clone()));
        } else {
            self.expanded.remove(&id);
        }
        result.map(Some)
    }

    fn evaluate_step(&mut self, id: TypeId) -> Result<TypeId> {
        match self.get(id).clone() {
            Type::Both(one, other) => {
                self.nested(self.here, |checker| checker.intersection(one, other))
            }
            Type::Defined(inner) => Ok(self.nested(self.here, |checker| checker.defined(inner))?.0),
            Type::Named(parts, arguments) => self
                .nested(self.declared[parts[0].0].place, |checker| {
                    checker.instance(id, &parts, &arguments)
                }),
            Type::Deferred(index) => {
                let env = self.env_of(index);
                match self.deferred[index] {
                    Syntax::Type(ty) => self.evaluate(ty, &env),
                    Syntax::Value(value, literals) => self.type_of(value, literals, &env),
                    Syntax::Parameters(parameters) => self.parameters(parameters, &env),
                    Syntax::Inferred(span) => Err(self.needs_inference(span, &env)),
                }
            }
            _ => Ok(id),
        }
    }

    /// Returns `id` without names and comments.
    pub(super) fn exact(&mut self, id: TypeId) -> Result<TypeId> {
        match self.expand(id)?.filter(|_| !matches!(self.get(id), Type::Refined(..))) {
            Some(next) => self.nested(self.here, |checker| checker.exact(next)),
            None => Ok(id),
        }
    }

    pub(super) fn exact_shape(&mut self, id: TypeId) -> Result<Type<'a>> {
        let id = self.exact(id)?;
        // Looking for a key takes time in a large object.
        let size =
            if let Type::Object(object) = self.get(id) { object.properties.len() } else { 0 };
        self.spend(size / 256)?;
        Ok(self.get(id).clone())
    }

    /// Returns `id` without names, comments and refinements.
    pub(super) fn resolve(&mut self, id: TypeId) -> Result<TypeId> {
        match self.expand(id)? {
            Some(next) => self.nested(self.here, |checker| checker.resolve(next)),
            None => Ok(id),
        }
    }

    pub(super) fn shape(&mut self, id: TypeId) -> Result<Type<'a>> {
        let id = self.resolve(id)?;
        self.exact_shape(id)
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
}
