//! From a name to its declarations, through imports and namespaces.

use std::collections::HashSet;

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
            let scope = found.iter().find_map(|id| {
                if let DeclarationKind::Namespace(scope) = self.declared[id.0].what {
                    Some(scope)
                } else {
                    None
                }
            });
            let members =
                scope.map(|scope| self.member(name, scope)).transpose()?.unwrap_or_default();
            if members.is_empty() {
                break;
            }
            (found, path) = (members, rest);
        }
        Ok((found, path))
    }

    /// Returns what a file or namespace has under `name`. In a declaration file that need not be
    /// exported.
    pub(super) fn member(&mut self, name: &str, scope: ScopeId) -> Result<Vec<DeclaredId>> {
        let (mut pending, mut seen) = (vec![scope], HashSet::from([scope]));
        let mut failure = None;
        while let Some(scope) = pending.pop() {
            match self.scopes[scope.0].exports.get(name).copied() {
                Some(Export::Local(own)) => return self.local(own, scope),
                Some(Export::Foreign(import)) => return self.imported(import, scope),
                None => {}
            }
            for (source, place) in self.scopes[scope.0].stars.clone() {
                match self.import(source, place) {
                    Ok(other) => pending.extend(seen.insert(other).then_some(other)),
                    Err(error) => failure = Some(error),
                }
            }
        }
        let own = self.local(name, scope)?;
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
        let found = self.nested(place, |checker| checker.member(name, other))?;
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
