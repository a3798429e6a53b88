//! From a name to its declarations, through imports and namespaces.

use std::collections::{BTreeSet, HashSet};

use super::checker::{Checker, SourcePosition};
use super::error::Result;
use super::scopes::{DeclarationKind, Declared, DeclaredId, Export, Import, ScopeId};

impl<'a> Checker<'a> {
    /// Returns the declarations of `name` in the nearest scope in which any `is_wanted`.
    pub(super) fn find(
        &mut self,
        name: &str,
        from: ScopeId,
        is_wanted: fn(DeclarationKind<'a>) -> bool,
    ) -> Result<Vec<DeclaredId>> {
        let mut next = Some(from);
        while let Some(scope) = next {
            let mut found = self.local(name, scope)?;
            found.retain(|id| is_wanted(self.declared[id.0].what));
            if !found.is_empty() {
                return Ok(found);
            }
            next = self.scopes[scope.0].outer;
        }
        Ok(Vec::new())
    }

    /// Follows `path` from `found` through namespaces as far as that goes, and returns the rest
    /// too.
    pub(super) fn follow<'p>(
        &mut self,
        mut found: Vec<DeclaredId>,
        mut path: &'p [&'a str],
    ) -> Result<(Vec<DeclaredId>, &'p [&'a str])> {
        while let [name, rest @ ..] = path {
            let scope = found.iter().find_map(|&id| self.namespace_scope(id));
            let members =
                scope.map(|scope| self.member(name, scope)).transpose()?.unwrap_or_default();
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
                Some(Export::Local(own)) => return self.local(own, scope),
                Some(Export::Foreign(import)) => return self.imported(import, scope),
                None => {}
            }
            if let Some(assigned) = self.scopes[scope.0].assigned {
                let whole = self.local(assigned, scope)?;
                let namespaces = whole.iter().filter_map(|id| self.namespace_scope(*id));
                for inner in namespaces.filter(|&inner| seen.insert(inner)) {
                    pending.push(inner);
                    unexported.push(inner);
                }
            }
            for (source, place) in self.scopes[scope.0].stars.clone() {
                match self.import(source, place) {
                    Ok(other) => pending.extend(seen.insert(other).then_some(other)),
                    Err(error) => failure = Some(error),
                }
            }
        }
        let mut own = Vec::new();
        for scope in unexported {
            own.extend(self.local(name, scope)?);
        }
        failure.filter(|_| own.is_empty()).map_or(Ok(own), Err)
    }

    fn local(&mut self, name: &str, scope: ScopeId) -> Result<Vec<DeclaredId>> {
        let mut found = Vec::new();
        for id in self.scopes[scope.0].names.get(name).cloned().unwrap_or_default() {
            match self.declared[id.0].what {
                DeclarationKind::Import(import) => found.extend(self.imported(import, scope)?),
                _ => found.push(id),
            }
        }
        Ok(found)
    }

    pub(super) fn imported(
        &mut self,
        Import { source, name, place }: Import<'a>,
        scope: ScopeId,
    ) -> Result<Vec<DeclaredId>> {
        let other = self.import(source, place)?;
        let Some(name) = name else { return Ok(vec![self.as_namespace(other, scope, place)]) };
        let mut found = self.nested(place, |checker| checker.member(name, other))?;
        if found.is_empty() {
            // The name may be one that `declare module` adds.
            let blocks = self.ambient_modules.get(source).into_iter().flatten();
            found.extend(
                blocks.filter_map(|(block, _)| self.scopes[block.0].names.get(name)).flatten(),
            );
        }
        if found.is_empty() {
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
