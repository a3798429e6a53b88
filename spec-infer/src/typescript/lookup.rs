//! From a name to its declarations, through imports and namespaces.

use std::collections::{BTreeSet, HashSet};

use oxc_ast::ast::TSModuleReference;

use super::checker::{Checker, SourcePosition};
use super::error::{Result, if_known};
use super::references::path_of;
use super::scopes::{DeclarationKind, Declared, DeclaredId, Export, Import, ScopeId, ScopeKind};

/// Chooses among the declarations of one name, which may be a type, a value and a namespace.
pub(super) type Filter<'a> = fn(DeclarationKind<'a>) -> bool;

impl<'a> Checker<'a> {
    /// Returns the declarations of `name` in the nearest scope in which any `is_wanted`.
    pub(super) fn find(
        &mut self,
        name: &str,
        from: ScopeId,
        is_wanted: Filter<'a>,
    ) -> Result<Vec<DeclaredId>> {
        let found = self.find_local(name, from, is_wanted)?;
        if found.is_empty() { self.find_global(name, is_wanted) } else { Ok(found) }
    }

    /// Works like [`Self::find`], but returns nothing for a global name.
    pub(super) fn find_local(
        &mut self,
        name: &str,
        from: ScopeId,
        is_wanted: Filter<'a>,
    ) -> Result<Vec<DeclaredId>> {
        let mut next = Some(from);
        while let Some(scope) = next {
            let mut found = self.declared_in(name, scope, is_wanted)?;
            match self.scopes[scope.0].kind {
                // Other files may add to the name.
                ScopeKind::Script | ScopeKind::Global if !found.is_empty() => break,
                ScopeKind::Namespace(_) => {
                    for other in
                        self.merged_blocks(scope).into_iter().filter(|&other| other != scope)
                    {
                        found.extend(self.declared_in(name, other, is_wanted)?);
                    }
                }
                ScopeKind::Ambient(source) if found.is_empty() => {
                    // The block sees what its module has from other declarations.
                    let place = SourcePosition { file: self.scopes[scope.0].file, offset: 0 };
                    let module = self.import(source, place);
                    let members = module.and_then(|module| {
                        self.nested(place, |checker| checker.member(name, module))
                    });
                    found = if_known(members)?.unwrap_or_default();
                    found.retain(|id| is_wanted(self.declared[id.0].what));
                }
                _ => {}
            }
            if !found.is_empty() {
                return Ok(found);
            }
            next = self.scopes[scope.0].outer;
        }
        Ok(Vec::new())
    }

    pub(super) fn declared_in(
        &mut self,
        name: &str,
        scope: ScopeId,
        is_wanted: Filter<'a>,
    ) -> Result<Vec<DeclaredId>> {
        let mut found = self.local(name, scope)?;
        found.retain(|id| is_wanted(self.declared[id.0].what));
        Ok(found)
    }

    /// Returns `scope` with the blocks in other files that declare the same namespace or module.
    fn merged_blocks(&self, scope: ScopeId) -> Vec<ScopeId> {
        match (self.scopes[scope.0].kind, self.scopes[scope.0].outer) {
            (ScopeKind::Script | ScopeKind::Global, _) => vec![ScopeId::GLOBAL, ScopeId::LIBRARY],
            (ScopeKind::Ambient(source), _) => {
                self.ambient_modules[source].iter().map(|&(block, _)| block).collect()
            }
            (ScopeKind::Namespace(name), Some(outer)) => {
                let outer = self.merged_blocks(outer).into_iter();
                let parts = outer
                    .flat_map(|outer| self.scopes[outer.0].names.get(name).into_iter().flatten());
                parts.filter_map(|&id| self.namespace_scope(id)).collect()
            }
            _ => vec![scope],
        }
    }

    /// Follows `path` from `found` through namespaces as far as that goes, and returns the rest
    /// too.
    pub(super) fn follow<'p>(
        &mut self,
        mut found: Vec<DeclaredId>,
        mut path: &'p [&'a str],
    ) -> Result<(Vec<DeclaredId>, &'p [&'a str])> {
        while let [name, rest @ ..] = path {
            let scopes: Vec<_> = found.iter().filter_map(|&id| self.namespace_scope(id)).collect();
            let mut members = Vec::new();
            for scope in scopes {
                members.extend(self.member(name, scope)?);
            }
            if members.is_empty() {
                break;
            }
            (found, path) = (members, rest);
        }
        Ok((found, path))
    }

    pub(super) fn namespace_scope(&self, id: DeclaredId) -> Option<ScopeId> {
        if let DeclarationKind::Namespace(scope) = self.declared[id.0].what {
            Some(scope)
        } else {
            None
        }
    }

    /// Returns the names that a file or namespace exports, with those of its `export *`, sorted.
    /// If it has no export, all its names count.
    pub(super) fn exported_names(&mut self, scope: ScopeId) -> Result<BTreeSet<&'a str>> {
        let (mut pending, mut seen, mut names) =
            (vec![scope], HashSet::from([scope]), BTreeSet::new());
        while let Some(scope) = pending.pop() {
            names.extend(self.scopes[scope.0].exports.keys());
            for (source, place) in self.scopes[scope.0].stars.clone() {
                let other = self.import(source, place)?;
                pending.extend(seen.insert(other).then_some(other));
            }
        }
        if names.is_empty() {
            names.extend(self.scopes[scope.0].names.keys());
        }
        Ok(names)
    }

    /// Returns all parts of the declaration that has `parts`: with those that `declare module` adds.
    pub(super) fn with_augmentations(&mut self, mut parts: Vec<DeclaredId>) -> Vec<DeclaredId> {
        let name = self.declared[parts[0].0].name;
        let blocks = self
            .ambient_modules
            .iter()
            .flat_map(|(&source, blocks)| blocks.iter().map(move |&block| (source, block)));
        let blocks: Vec<_> = blocks
            .filter(|(_, (block, _))| self.scopes[block.0].names.contains_key(name))
            .collect();
        for (source, (block, place)) in blocks {
            let added = self.scopes[block.0].names[name].clone();
            let original = self.import(source, place).and_then(|module| self.member(name, module));
            let original = original.unwrap_or_default();
            if original.iter().chain(&added).any(|part| parts.contains(part)) {
                parts.extend(
                    original
                        .into_iter()
                        .chain(added)
                        .filter(|id| self.declared[id.0].what.is_type()),
                );
            }
        }
        // The same parts must give the same type, whichever of them the name has led to.
        parts.sort_by_key(|id| id.0);
        parts.dedup();
        parts
    }

    /// Returns what a file or namespace has under `name`. In a declaration file that need not be
    /// exported.
    pub(super) fn member(&mut self, name: &str, scope: ScopeId) -> Result<Vec<DeclaredId>> {
        let (mut pending, mut seen) = (vec![scope], HashSet::from([scope]));
        let mut failure = None;
        let mut unexported = vec![scope];
        while let Some(scope) = pending.pop() {
            match self.scopes[scope.0].exports.get(name).copied() {
                Some(Export::Local(own)) => return self.exported_local(own, scope),
                Some(Export::Foreign(import)) => return self.imported(import, scope),
                None => {}
            }
            if let Some(assigned) = self.scopes[scope.0].assigned {
                let whole = self.exported_local(assigned, scope)?;
                let namespaces = whole.iter().filter_map(|id| self.namespace_scope(*id));
                for inner in namespaces.filter(|&inner| seen.insert(inner)) {
                    pending.push(inner);
                    unexported.push(inner);
                }
            }
            for (source, place) in self.scopes[scope.0].stars.clone() {
                match self.import(source, place) {
                    Ok(other) if seen.insert(other) => {
                        pending.push(other);
                        unexported.extend(self.is_ambient(other).then_some(other));
                    }
                    Ok(_) => {}
                    Err(error) => failure = Some(error),
                }
            }
            if let ScopeKind::Ambient(_) = self.scopes[scope.0].kind {
                let others: Vec<_> = self
                    .merged_blocks(scope)
                    .into_iter()
                    .filter(|&other| seen.insert(other))
                    .collect();
                pending.extend(&others);
                unexported.extend(others);
            }
        }
        let mut own = Vec::new();
        for other in unexported {
            // What another block imports is its own.
            let is_import =
                |id: &DeclaredId| matches!(self.declared[id.0].what, DeclarationKind::Import(_));
            let is_private = other != scope
                && self.scopes[other.0]
                    .names
                    .get(name)
                    .is_some_and(|all| all.iter().all(is_import));
            if own.is_empty() && !is_private {
                own = self.local(name, other)?;
            }
        }
        failure.filter(|_| own.is_empty()).map_or(Ok(own), Err)
    }

    /// Returns whether all that `scope` declares is exported, as in a declaration file.
    fn is_ambient(&self, scope: ScopeId) -> bool {
        self.scopes[scope.0].kind != ScopeKind::Module
            || self.files[self.scopes[scope.0].file].is_declaration
    }

    /// Returns the declarations of a name that `scope` exports. A namespace may export one from outside.
    fn exported_local(&mut self, name: &str, scope: ScopeId) -> Result<Vec<DeclaredId>> {
        let own = self.local(name, scope)?;
        match self.scopes[scope.0].outer.filter(|_| own.is_empty()) {
            Some(outer) => self.find(name, outer, |_| true),
            None if own.is_empty() => self.find_global(name, |_| true),
            None => Ok(own),
        }
    }

    fn local(&mut self, name: &str, scope: ScopeId) -> Result<Vec<DeclaredId>> {
        let mut found = Vec::new();
        for id in self.scopes[scope.0].names.get(name).cloned().unwrap_or_default() {
            match self.declared[id.0].what {
                DeclarationKind::Import(import) => found.extend(self.imported(import, scope)?),
                DeclarationKind::ImportAlias(path) => {
                    let Declared { scope, place, .. } = self.declared[id.0];
                    found.extend(self.nested(place, |checker| checker.aliased(path, scope))?);
                }
                _ => found.push(id),
            }
        }
        Ok(found)
    }

    fn aliased(
        &mut self,
        reference: &'a TSModuleReference<'a>,
        scope: ScopeId,
    ) -> Result<Vec<DeclaredId>> {
        let path = match reference {
            TSModuleReference::QualifiedName(name) => {
                [path_of(&name.left), vec![name.right.name.as_str()]].concat()
            }
            TSModuleReference::IdentifierReference(name) => vec![name.name.as_str()],
            TSModuleReference::ExternalModuleReference(_) => return Ok(Vec::new()),
        };
        let first = self.find(path[0], scope, DeclarationKind::has_members)?;
        let (found, rest) = self.follow(first, &path[1..])?;
        Ok(if rest.is_empty() { found } else { Vec::new() })
    }

    pub(super) fn imported(
        &mut self,
        Import { source, name, place }: Import<'a>,
        scope: ScopeId,
    ) -> Result<Vec<DeclaredId>> {
        let other = self.import(source, place)?;
        let Some(name) = name else {
            // A module with `export =` is what it assigns, which may be a class.
            let assigned = self.scopes[other.0].assigned;
            let mut found = assigned.map_or(Ok(Vec::new()), |name| {
                self.nested(place, |checker| checker.exported_local(name, other))
            })?;
            found.retain(|&id| self.namespace_scope(id).is_none());
            // A `declare module` may add to it.
            let blocks =
                self.ambient_modules.get(source).into_iter().flatten().map(|&(block, _)| block);
            let modules: Vec<_> =
                [other].into_iter().chain(blocks.filter(|&block| block != other)).collect();
            found.extend(modules.into_iter().map(|module| self.as_namespace(module, scope, place)));
            return Ok(found);
        };
        let mut found = self.nested(place, |checker| checker.member(name, other))?;
        if found.is_empty() {
            // The name may be one that `declare module` adds.
            let blocks = self.ambient_modules.get(source).into_iter().flatten();
            found.extend(
                blocks.filter_map(|(block, _)| self.scopes[block.0].names.get(name)).flatten(),
            );
        }
        if found.is_empty() && name == "default" && self.is_ambient(other) {
            // The default import of a CommonJS module is the whole module.
            self.imported(Import { source, name: None, place }, scope)
        } else if found.is_empty() {
            Err(self.error(place, format!("`{source}` does not export `{name}`")))
        } else {
            Ok(found)
        }
    }

    /// Returns a declaration that stands for the whole of a `file`.
    pub(super) fn as_namespace(
        &mut self,
        file: ScopeId,
        scope: ScopeId,
        place: SourcePosition,
    ) -> DeclaredId {
        self.declared.push(Declared {
            name: "",
            what: DeclarationKind::Namespace(file),
            scope,
            place,
        });
        DeclaredId(self.declared.len() - 1)
    }
}
