//! Global names: those of scripts, `declare global`, the standard library and `@types`.

use super::checker::Checker;
use super::error::Result;
use super::expressions::LiteralMode;
use super::keys::Member;
use super::lookup::Filter;
use super::modules::is_installed;
use super::scopes::{DeclarationKind, DeclaredId, ScopeId, ScopeKind};
use super::types::{Property, TypeId};

impl<'a> Checker<'a> {
    /// Returns all declarations of the global `name`, which merge into one.
    pub(super) fn find_global(
        &mut self,
        name: &str,
        is_wanted: Filter<'a>,
    ) -> Result<Vec<DeclaredId>> {
        let mut found = self.declared_in(name, ScopeId::GLOBAL, is_wanted)?;
        // A source file that lacks an `export` seldom means to add to the DOM's `Comment` or `Event`.
        if found.iter().any(|&id| self.is_in_source_script(id)) {
            found.retain(|id| !is_installed(&self.files[self.declared[id.0].place.file].path));
            return Ok(found);
        }
        let own = self.declared_in(name, ScopeId::PRELUDE, is_wanted)?;
        if !own.is_empty() && !self.is_redefined(name) {
            return Ok(own);
        }
        self.load_standard(name)?;
        self.load_global_packages();
        let library = self.declared_in(name, ScopeId::LIBRARY, is_wanted)?;
        let added = self.declared_in(name, ScopeId::GLOBAL, is_wanted)?;
        Ok(if self.is_redefined(name) && !added.is_empty() {
            added
        } else {
            [library, added].concat()
        })
    }

    /// Returns whether a global declaration replaces the standard type `name`. An interface only
    /// adds to it.
    pub(super) fn is_redefined(&self, name: &str) -> bool {
        let mut parts = self.scopes[ScopeId::GLOBAL.0].names.get(name).into_iter().flatten();
        parts.any(|id| {
            let declared = self.declared[id.0];
            declared.what.is_type()
                && !matches!(declared.what, DeclarationKind::Interface(_))
                && !is_installed(&self.files[declared.place.file].path)
        })
    }

    pub(super) fn is_in_library(&self, id: DeclaredId) -> bool {
        let parts = self.scopes[ScopeId::LIBRARY.0].names.get(self.declared[id.0].name);
        parts.is_some_and(|parts| parts.contains(&id))
    }

    fn is_in_source_script(&self, id: DeclaredId) -> bool {
        let scope = &self.scopes[self.declared[id.0].scope.0];
        scope.kind == ScopeKind::Script && !self.files[scope.file].is_declaration
    }

    /// Returns the property `key` of `globalThis`, which has each global `var` and function.
    pub(super) fn global_member(&mut self, key: TypeId) -> Result<Member> {
        let name = self.name_of(key).unwrap_or_default();
        let is_property = |what| {
            matches!(
                what,
                DeclarationKind::Variable { is_constant: false, .. } | DeclarationKind::Function(_)
            )
        };
        let found = self.find_global(&name, is_property)?;
        match self.declared_value(&found, LiteralMode::Kept)? {
            Some(ty) => Ok(Member::Declared(Property::new(key, ty))),
            None if self.modules.has_standard_library() => Ok(Member::Absent),
            None => {
                let cause = format!(
                    "cannot tell whether there is a global `{name}`, since `typescript` is not installed"
                );
                Err(self.error(self.here, cause).undecided())
            }
        }
    }
}
