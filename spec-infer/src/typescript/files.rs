//! Reading and parsing source files, each once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use oxc_ast::ast::{Statement, TSModuleReference};
use oxc_parser::Parser;
use oxc_span::SourceType;
use spec_document::{decode, read_file};

use super::checker::{Checker, SourcePosition};
use super::depth_guard;
use super::error::{Error, Result};
use super::modules::is_installed;
use super::scopes::{Scope, ScopeId, ScopeKind};

/// The standard types that TypeScript itself can define. The others are in `standard_types`.
const PRELUDE: &str = "
type Partial<Of> = { [Key in keyof Of]?: Of[Key] };
type Required<Of> = { [Key in keyof Of]-?: Of[Key] };
type Readonly<Of> = { readonly [Key in keyof Of]: Of[Key] };
type NoInfer<Of> = Of;
type Pick<Of, Keys extends keyof Of> = { [Key in Keys]: Of[Key] };
type Omit<Of, Keys> = Pick<Of, Exclude<keyof Of, Keys>>;
type Record<Keys, Value> = { [Key in Keys]: Value };
type Exclude<Of, Gone> = Of extends Gone ? never : Of;
type Extract<Of, Kept> = Of extends Kept ? Of : never;
type NonNullable<Of> = Exclude<Of, null | undefined>;
type Awaited<Of> = Of extends PromiseLike<infer Value> ? Awaited<Value> : Of;
type Parameters<Of> = Of extends (...all: infer All) => any ? All : never;
type ReturnType<Of> = Of extends (...all: any) => infer Value ? Value : any;
type ConstructorParameters<Of> = Of extends abstract new (...all: infer All) => any ? All : never;
type InstanceType<Of> = Of extends abstract new (...all: any) => infer Value ? Value : any;
type PropertyKey = string | number | symbol;
";

/// What stands in for the standard library in a project that has not installed `typescript`.
const FALLBACK_LIBRARY: &str =
    "\ninterface Error { name: string; message: string; stack?: string; cause?: unknown }";

pub(super) struct File<'a> {
    pub path: PathBuf,
    pub text: &'a str,
    /// Whether it is a declaration file, such as `index.d.ts`.
    pub is_declaration: bool,
    /// The `JSDoc` comment before the token at each offset.
    pub docs: HashMap<u32, &'a str>,
    /// What it imports or re-exports from, and whether that is only for its side effects.
    imports: Vec<(&'a str, bool)>,
    references: Vec<Reference<'a>>,
}

/// A comment such as `/// <reference path="…" />`.
#[derive(Clone, Copy)]
enum Reference<'a> {
    Path(&'a str),
    Types(&'a str),
}

impl Checker<'_> {
    /// Loads the prelude, and creates the scopes that have a constant id.
    pub(super) fn load_prelude(&mut self) -> Result<()> {
        self.parse(Path::new("<standard types>.ts"), PRELUDE, Visibility::Module)?;
        self.new_scope(0, None, ScopeKind::Global);
        self.new_scope(0, None, ScopeKind::Global);
        Ok(())
    }

    /// Loads the file that the user has named, and those that may add to the types of others: its
    /// project's files, and the packages that they import for their side effects.
    pub(super) fn load_entry(&mut self, path: &Path) -> Result<ScopeId> {
        let first = self.files.len();
        let scope = self.load(path)?;
        self.here = SourcePosition { file: first, offset: 0 };
        let mut next = first;
        while let Some(File { path, imports, .. }) = self.files.get(next) {
            let (path, imports) = (path.clone(), imports.clone());
            for (source, is_for_effects) in imports.into_iter().filter(|_| !is_installed(&path)) {
                let found = self.modules.resolve(source, &path);
                if let Some(other) = found.filter(|other| is_for_effects || !is_installed(other)) {
                    // A file that does not parse is an error only if the type needs it.
                    _ = self.load(&other);
                }
            }
            next += 1;
        }
        Ok(scope)
    }

    /// Loads the files of the standard library that declare `name`.
    pub(super) fn load_standard(&mut self, name: &str) -> Result<()> {
        if !self.searched_names.insert(name.to_owned()) {
            return Ok(());
        }
        let library = self.unparsed_library.get_or_insert_with(|| {
            let read = |path: PathBuf| Some((decode(&read_file(&path).ok()?).0.into_owned(), path));
            let files: Vec<_> =
                self.modules.standard_library().into_iter().filter_map(read).collect();
            if files.is_empty() {
                vec![(FALLBACK_LIBRARY.to_owned(), "<standard library>.d.ts".into())]
            } else {
                files
            }
        });
        let declares = |(text, _): &mut (String, PathBuf)| {
            text.match_indices(name).any(|(at, _)| {
                [
                    "\ninterface ",
                    "\ntype ",
                    "\ndeclare namespace ",
                    "\ndeclare var ",
                    "\ndeclare function ",
                ]
                .iter()
                .any(|start| text[..at].ends_with(start))
                    && text[at + name.len()..].starts_with([' ', '<', ':', '('])
            })
        };
        for (text, path) in library.extract_if(.., declares).collect::<Vec<_>>() {
            self.parse(&path, &text, Visibility::Library)?;
        }
        Ok(())
    }

    /// Loads `@types/node` and the `types` of the configuration, as far as the project has them.
    pub(super) fn load_global_packages(&mut self) {
        let here = self.here;
        for path in self.modules.take_global_packages() {
            // A package that cannot be read shows as a name that is not declared.
            _ = self.load(&path);
        }
        self.here = here;
    }

    pub(super) fn load(&mut self, path: &Path) -> Result<ScopeId> {
        let unreadable =
            |cause| Error::in_file(path, format_args!("cannot read the file: {cause}"));
        let real = path.canonicalize().map_err(unreadable)?;
        if let Some(&scope) = self.loaded.get(&real) {
            return Ok(scope);
        }
        let bytes = read_file(path).map_err(unreadable)?;
        let (text, fault) = decode(&bytes);
        if let Some(fault) = fault {
            return Err(Error::at(
                path,
                &text,
                fault.at.span.unwrap_or_default().start,
                fault.message,
            ));
        }
        let file = self.files.len();
        let scope = self.parse(path, &text, Visibility::Module)?;
        self.loaded.insert(real, scope);
        for reference in self.files[file].references.clone() {
            let other = match reference {
                Reference::Path(name) => Some(path.with_file_name(name)),
                Reference::Types(package) => self.modules.resolve_types(package, path),
            };
            // A file that cannot be read shows as a name that is not declared.
            _ = other.map(|other| {
                self.nested(SourcePosition { file, offset: 0 }, |checker| checker.load(&other))
            });
        }
        Ok(scope)
    }

    /// Returns the scope of the file that an import at `place` names.
    pub(super) fn import(&mut self, source: &str, place: SourcePosition) -> Result<ScopeId> {
        // A script's `declare module` is the module, even if a package has the same name.
        let mut blocks = self.ambient_modules.get(source).into_iter().flatten();
        let is_in_script = |block: ScopeId| {
            self.scopes[block.0]
                .outer
                .is_some_and(|file| self.scopes[file.0].kind == ScopeKind::Script)
        };
        if let Some(&(block, _)) = blocks.find(|&&(block, _)| is_in_script(block)) {
            return Ok(block);
        }
        if let Some(path) = self.resolved(source, place) {
            let scope = self.load(&path)?;
            // A package's file may hold nothing but a `declare module` with the package's name.
            let Scope { file, exports, stars, .. } = &self.scopes[scope.0];
            let mut blocks = self.ambient_modules.get(source).into_iter().flatten();
            let own = blocks
                .find(|(_, place)| place.file == *file && exports.is_empty() && stars.is_empty());
            return Ok(own.map_or(scope, |&(block, _)| block));
        }
        let is_relative = source.starts_with('.');
        if !is_relative && !self.ambient_modules.contains_key(source) {
            self.load_global_packages();
        }
        if let Some(&(scope, _)) =
            self.ambient_modules.get(source).and_then(|blocks| blocks.first())
        {
            return Ok(scope);
        }
        let cause = match &self.modules.ignored_config {
            _ if is_relative => format!("there is no TypeScript file for `{source}`"),
            Some(config) => format!("`{source}` is not found; {config}"),
            None => format!("`{source}` is a package that is not installed, or has no types"),
        };
        // A package may import the types of another that is optional. The compiler takes those for `any`.
        let is_optional = !is_relative && is_installed(&self.files[place.file].path);
        let error = self.error(place, cause);
        Err(if is_optional { error.unsupported() } else { error })
    }

    /// Returns the file that `source` stands for at `place`.
    pub(super) fn resolved(&mut self, source: &str, place: SourcePosition) -> Option<PathBuf> {
        let resolve = || self.modules.resolve(source, &self.files[place.file].path);
        self.resolutions.entry((source.to_owned(), place.file)).or_insert_with(resolve).clone()
    }

    fn parse(&mut self, path: &Path, text: &str, visibility: Visibility) -> Result<ScopeId> {
        if let Some(offset) = depth_guard::too_deep(text) {
            return Err(Error::at(
                path,
                text,
                offset.try_into().unwrap_or(0),
                "this is nested deeper than the limit of 256 levels",
            ));
        }
        let text = self.allocator.alloc_str(text);
        let source_type = SourceType::from_path(path)
            .ok()
            .filter(|found| found.is_typescript())
            .unwrap_or(SourceType::ts());
        let parsed = Parser::new(self.allocator, text, source_type).parse();
        if let Some(fault) = parsed.diagnostics.errors().next() {
            return Err(Error::at(
                path,
                text,
                fault.labels.first().map_or(0, oxc_span::LabeledSpan::offset),
                &fault.message,
            ));
        }
        let program = self.allocator.alloc(parsed.program);
        let comments = program
            .comments
            .iter()
            .map(|comment| (comment.attached_to, comment.span.source_text(text)));
        let references = comments.clone().filter_map(|(_, comment)| reference(comment)).collect();
        let docs = comments.filter(|(_, comment)| comment.starts_with("/**")).collect();
        let imports = program.body.iter().filter_map(imported_source).collect();
        let is_prelude = self.files.is_empty();
        let is_script = !is_prelude && !program.body.iter().any(makes_module);
        let kind = if is_script { ScopeKind::Script } else { ScopeKind::Module };
        let scope = self.new_scope(self.files.len(), None, kind);
        let is_declaration = source_type.is_typescript_definition();
        self.files.push(File {
            path: path.to_owned(),
            text,
            is_declaration,
            docs,
            imports,
            references,
        });
        self.declare_all(&program.body, scope);
        match visibility {
            Visibility::Library => self.copy_names(scope, ScopeId::LIBRARY),
            Visibility::Module if is_script => self.copy_names(scope, ScopeId::GLOBAL),
            Visibility::Module => {}
        }
        Ok(scope)
    }
}

/// Who sees the names that a file declares.
#[derive(Clone, Copy)]
enum Visibility {
    /// Importers see them, and all files do if it has no import or export.
    Module,
    /// All files see them, unless we have our own form of a type.
    Library,
}

fn imported_source<'a>(statement: &Statement<'a>) -> Option<(&'a str, bool)> {
    Some(match statement {
        Statement::ImportDeclaration(import) => (
            import.source.value.as_str(),
            import.specifiers.as_ref().is_none_or(|list| list.is_empty()),
        ),
        Statement::ExportFromDeclaration(export) => (export.source.value.as_str(), false),
        Statement::ExportAllDeclaration(export) => (export.source.value.as_str(), false),
        _ => return None,
    })
}

fn makes_module(statement: &Statement<'_>) -> bool {
    statement.is_module_declaration()
        || matches!(statement, Statement::TSImportEqualsDeclaration(own)
            if matches!(own.module_reference, TSModuleReference::ExternalModuleReference(_)))
}

fn reference(comment: &str) -> Option<Reference<'_>> {
    let attributes = comment.strip_prefix("///")?.trim_start().strip_prefix("<reference")?;
    let parts: Vec<_> = attributes.split(['"', '\'']).collect();
    parts.chunks_exact(2).find_map(|pair| match pair[0].trim().trim_end_matches(['=', ' ']) {
        "path" => Some(Reference::Path(pair[1])),
        "types" => Some(Reference::Types(pair[1])),
        _ => None,
    })
}
