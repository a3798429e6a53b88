//! What each file and namespace declares, imports and exports.

use std::collections::HashMap;

use oxc_ast::ast::{
    Class, Declaration, ExportDefaultDeclarationKind as DefaultExport, Function,
    ImportDeclarationSpecifier as Specifier, Statement, TSEnumDeclaration, TSInterfaceDeclaration,
    TSModuleReference, TSNamespaceDeclaration, TSNamespaceDeclarationBody, TSTypeAliasDeclaration,
    TSTypeParameterDeclaration, VariableDeclarator,
};
use oxc_span::GetSpan;

use super::checker::{Checker, SourcePosition};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct DeclaredId(pub usize);

pub(super) struct Scope<'a> {
    pub file: usize,
    pub outer: Option<ScopeId>,
    pub kind: ScopeKind<'a>,
    /// A name may be a type and a value, and an interface may be declared in parts.
    pub names: HashMap<&'a str, Vec<DeclaredId>>,
    pub exports: HashMap<&'a str, Export<'a>>,
    /// The sources of its `export * from`.
    pub stars: Vec<(&'a str, SourcePosition)>,
    /// The name in its `export =`.
    pub assigned: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ScopeKind<'a> {
    Module,
    /// A file without imports and exports, whose names are global.
    Script,
    /// A `declare global`.
    Global,
    /// A `declare module`, with its source.
    Ambient(&'a str),
    Namespace(&'a str),
}

#[derive(Clone, Copy)]
pub(super) enum Export<'a> {
    Local(&'a str),
    Foreign(Import<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Import<'a> {
    pub source: &'a str,
    /// The imported name, or `None` for the whole file.
    pub name: Option<&'a str>,
    pub place: SourcePosition,
}

#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub name: &'a str,
    pub what: DeclarationKind<'a>,
    pub scope: ScopeId,
    /// The start of its statement, where its comment is.
    pub place: SourcePosition,
}

#[derive(Clone, Copy)]
pub(super) enum DeclarationKind<'a> {
    Alias(&'a TSTypeAliasDeclaration<'a>),
    Interface(&'a TSInterfaceDeclaration<'a>),
    Class(&'a Class<'a>),
    Enum(&'a TSEnumDeclaration<'a>),
    Variable {
        declarator: &'a VariableDeclarator<'a>,
        is_constant: bool,
    },
    Function(&'a Function<'a>),
    Namespace(ScopeId),
    Import(Import<'a>),
    /// An `import Item = Shop.Item`.
    ImportAlias(&'a TSModuleReference<'a>),
}

impl ScopeId {
    pub(super) const PRELUDE: Self = Self(0);
    /// The names of scripts and of `declare global`.
    pub(super) const GLOBAL: Self = Self(1);
    /// The names of the project's standard library.
    pub(super) const LIBRARY: Self = Self(2);
}

impl<'a> DeclarationKind<'a> {
    pub(super) fn type_parameters(self) -> Option<&'a TSTypeParameterDeclaration<'a>> {
        match self {
            Self::Alias(own) => own.type_parameters.as_deref(),
            Self::Interface(own) => own.type_parameters.as_deref(),
            Self::Class(own) => own.type_parameters.as_deref(),
            _ => None,
        }
    }

    pub(super) fn needs_arguments(self) -> bool {
        self.type_parameters()
            .is_some_and(|list| list.params.iter().any(|own| own.default.is_none()))
    }

    pub(super) fn is_type(self) -> bool {
        matches!(self, Self::Alias(_) | Self::Interface(_) | Self::Class(_) | Self::Enum(_))
    }

    pub(super) fn is_value(self) -> bool {
        !matches!(self, Self::Alias(_) | Self::Interface(_))
    }

    /// Returns whether the name of a type can go on after it with a dot.
    pub(super) fn has_members(self) -> bool {
        matches!(self, Self::Namespace(_) | Self::Enum(_))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn new_scope(
        &mut self,
        file: usize,
        outer: Option<ScopeId>,
        kind: ScopeKind<'a>,
    ) -> ScopeId {
        self.scopes.push(Scope {
            file,
            outer,
            kind,
            names: HashMap::new(),
            exports: HashMap::new(),
            stars: Vec::new(),
            assigned: None,
        });
        ScopeId(self.scopes.len() - 1)
    }

    pub(super) fn copy_names(&mut self, from: ScopeId, to: ScopeId) {
        for (name, declarations) in self.scopes[from.0].names.clone() {
            self.scopes[to.0].names.entry(name).or_default().extend(declarations);
        }
    }

    pub(super) fn declare_all(&mut self, statements: &'a [Statement<'a>], scope: ScopeId) {
        for statement in statements {
            let place =
                SourcePosition { file: self.scopes[scope.0].file, offset: statement.span().start };
            if let Some(declaration) = statement.as_declaration() {
                self.declare(declaration, scope, place);
            } else if let Statement::ImportDeclaration(import) = statement {
                for specifier in import.specifiers.iter().flatten() {
                    let name = match specifier {
                        Specifier::ImportSpecifier(named) => Some(named.imported.name().as_str()),
                        Specifier::ImportDefaultSpecifier(_) => Some("default"),
                        Specifier::ImportNamespaceSpecifier(_) => None,
                    };
                    let import = Import { source: import.source.value.as_str(), name, place };
                    self.add(
                        specifier.local().name.as_str(),
                        DeclarationKind::Import(import),
                        scope,
                        place,
                    );
                }
            } else {
                let exports = self.exports_of(statement, scope, place);
                self.scopes[scope.0].exports.extend(exports);
            }
        }
    }

    fn exports_of(
        &mut self,
        statement: &'a Statement<'a>,
        scope: ScopeId,
        place: SourcePosition,
    ) -> Vec<(&'a str, Export<'a>)> {
        let foreign = |source: &'a str, name| Export::Foreign(Import { source, name, place });
        match statement {
            Statement::ExportDeclaration(export) => self
                .declare(&export.declaration, scope, place)
                .into_iter()
                .map(|name| (name, Export::Local(name)))
                .collect(),
            Statement::ExportNamedDeclaration(export) => export
                .specifiers
                .iter()
                .map(|one| (one.exported.name().as_str(), Export::Local(one.local.name().as_str())))
                .collect(),
            Statement::ExportFromDeclaration(export) => {
                let source = export.source.value.as_str();
                export
                    .specifiers
                    .iter()
                    .map(|one| {
                        (
                            one.exported.name().as_str(),
                            foreign(source, Some(one.local.name().as_str())),
                        )
                    })
                    .collect()
            }
            Statement::ExportAllDeclaration(export) => {
                let source = export.source.value.as_str();
                self.scopes[scope.0]
                    .stars
                    .extend(export.exported.is_none().then_some((source, place)));
                export
                    .exported
                    .iter()
                    .map(|name| (name.name().as_str(), foreign(source, None)))
                    .collect()
            }
            Statement::ExportDefaultDeclaration(export) => {
                let name = match &export.declaration {
                    DefaultExport::TSInterfaceDeclaration(own) => self.add(
                        own.id.name.as_str(),
                        DeclarationKind::Interface(own),
                        scope,
                        place,
                    ),
                    DefaultExport::ClassDeclaration(own) => self.add(
                        own.id.as_ref().map_or("default", |id| id.name.as_str()),
                        DeclarationKind::Class(own),
                        scope,
                        place,
                    ),
                    DefaultExport::FunctionDeclaration(own) => self.add(
                        own.id.as_ref().map_or("default", |id| id.name.as_str()),
                        DeclarationKind::Function(own),
                        scope,
                        place,
                    ),
                    DefaultExport::Identifier(name) => name.name.as_str(),
                    _ => return Vec::new(),
                };
                vec![("default", Export::Local(name))]
            }
            Statement::TSExportAssignment(export) => {
                let name =
                    export.expression.get_identifier_reference().map(|own| own.name.as_str());
                self.scopes[scope.0].assigned = name;
                name.map(|name| ("default", Export::Local(name))).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    /// Returns the names that it declares.
    fn declare(
        &mut self,
        declaration: &'a Declaration<'a>,
        scope: ScopeId,
        place: SourcePosition,
    ) -> Vec<&'a str> {
        let what = match declaration {
            Declaration::TSTypeAliasDeclaration(own) => DeclarationKind::Alias(own),
            Declaration::TSInterfaceDeclaration(own) => DeclarationKind::Interface(own),
            Declaration::ClassDeclaration(own) => DeclarationKind::Class(own),
            Declaration::TSEnumDeclaration(own) => DeclarationKind::Enum(own),
            Declaration::FunctionDeclaration(own) => DeclarationKind::Function(own),
            Declaration::TSNamespaceDeclaration(own) => {
                return vec![self.declare_namespace(own, scope, place)];
            }
            Declaration::VariableDeclaration(own) => {
                let named = own
                    .declarations
                    .iter()
                    .filter_map(|one| Some((one.id.get_identifier_name()?.as_str(), one)));
                let is_constant = own.kind.is_const();
                return named
                    .map(|(name, declarator)| {
                        self.add(
                            name,
                            DeclarationKind::Variable { declarator, is_constant },
                            scope,
                            place,
                        )
                    })
                    .collect();
            }
            Declaration::TSGlobalDeclaration(own) => {
                let inner = self.new_scope(place.file, Some(scope), ScopeKind::Global);
                self.declare_all(&own.body.body, inner);
                self.copy_names(inner, ScopeId::GLOBAL);
                return Vec::new();
            }
            Declaration::TSExternalModuleDeclaration(own) => {
                let inner = self.new_scope(
                    place.file,
                    Some(scope),
                    ScopeKind::Ambient(own.id.value.as_str()),
                );
                self.declare_all(own.body.as_ref().map_or(&[], |block| &block.body), inner);
                self.ambient_modules.entry(own.id.value.as_str()).or_default().push((inner, place));
                return Vec::new();
            }
            Declaration::TSImportEqualsDeclaration(own) => match &own.module_reference {
                TSModuleReference::ExternalModuleReference(module) => {
                    DeclarationKind::Import(Import {
                        source: module.expression.value.as_str(),
                        name: None,
                        place,
                    })
                }
                path => DeclarationKind::ImportAlias(path),
            },
        };
        declaration
            .id()
            .map(|id| self.add(id.name.as_str(), what, scope, place))
            .into_iter()
            .collect()
    }

    /// Declares a namespace. All blocks of one namespace share their scope.
    fn declare_namespace(
        &mut self,
        namespace: &'a TSNamespaceDeclaration<'a>,
        scope: ScopeId,
        place: SourcePosition,
    ) -> &'a str {
        let name = namespace.id.name.as_str();
        let mut earlier = self.scopes[scope.0].names.get(name).into_iter().flatten();
        let known = earlier.find_map(|id| {
            if let DeclarationKind::Namespace(inner) = self.declared[id.0].what {
                Some(inner)
            } else {
                None
            }
        });
        let inner = known.unwrap_or_else(|| {
            let inner = self.new_scope(place.file, Some(scope), ScopeKind::Namespace(name));
            self.add(name, DeclarationKind::Namespace(inner), scope, place);
            inner
        });
        match &namespace.body {
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(nested) => {
                _ = self.declare_namespace(nested, inner, place);
            }
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                self.declare_all(&block.body, inner);
            }
        }
        name
    }

    fn add(
        &mut self,
        name: &'a str,
        what: DeclarationKind<'a>,
        scope: ScopeId,
        place: SourcePosition,
    ) -> &'a str {
        self.scopes[scope.0].names.entry(name).or_default().push(DeclaredId(self.declared.len()));
        self.declared.push(Declared { name, what, scope, place });
        name
    }
}
