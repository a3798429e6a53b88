//! Reading and parsing source files, each once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use oxc_parser::Parser;
use oxc_span::SourceType;
use spec_document::{decode, read_file};

use super::checker::{Checker, SourcePosition};
use super::depth_guard;
use super::error::{Error, Result};
use super::scopes::ScopeId;

/// The standard types that TypeScript itself can define. The others are in `references`.
const PRELUDE: &str = "
type Partial<Of> = { [Key in keyof Of]?: Of[Key] };
type Required<Of> = { [Key in keyof Of]-?: Of[Key] };
type Readonly<Of> = Of;
type NoInfer<Of> = Of;
type Pick<Of, Keys extends keyof Of> = { [Key in Keys]: Of[Key] };
type Omit<Of, Keys> = Pick<Of, Exclude<keyof Of, Keys>>;
type Record<Keys, Value> = { [Key in Keys]: Value };
type Exclude<Of, Gone> = Of extends Gone ? never : Of;
type Extract<Of, Kept> = Of extends Kept ? Of : never;
type NonNullable<Of> = Exclude<Of, null | undefined>;
type Awaited<Of> = Of extends Promise<infer Value> ? Awaited<Value> : Of;
type Parameters<Of> = Of extends (...all: infer All) => any ? All : never;
type ReturnType<Of> = Of extends (...all: any) => infer Value ? Value : never;
type PropertyKey = string | number | symbol;
";

pub(super) struct File<'a> {
    pub path: PathBuf,
    pub text: &'a str,
    /// The `JSDoc` comment before the token at each offset.
    pub docs: HashMap<u32, &'a str>,
}

impl Checker<'_> {
    /// Loads the prelude. It must be the first file, so that its scope is the outermost.
    pub(super) fn load_prelude(&mut self) -> Result<ScopeId> {
        self.parse(Path::new("<standard types>.ts"), PRELUDE)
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
        let scope = self.parse(path, &text)?;
        self.loaded.insert(real, scope);
        Ok(scope)
    }

    /// Returns the scope of the file that an import at `place` names.
    pub(super) fn import(&mut self, source: &str, place: SourcePosition) -> Result<ScopeId> {
        if !source.starts_with('.') {
            return Err(self.error(
                place,
                format!("`{source}` is a package, and only relative imports are read"),
            ));
        }
        let base =
            self.files[place.file].path.with_file_name(source.strip_prefix("./").unwrap_or(source));
        let is_compiled = base
            .extension()
            .is_some_and(|end| ["js", "jsx", "mjs", "cjs"].iter().any(|own| end == *own));
        let stem = if is_compiled { base.with_extension("") } else { base.clone() };
        let ends = ["ts", "tsx", "d.ts", "mts", "cts"];
        let candidates = [stem, base.join("index")]
            .into_iter()
            .flat_map(|stem| ends.map(|end| stem.with_added_extension(end)));
        match candidates.chain([base.clone()]).find(|path| path.is_file()) {
            Some(path) => self.load(&path),
            None => Err(self.error(place, format!("there is no TypeScript file for `{source}`"))),
        }
    }

    fn parse(&mut self, path: &Path, text: &str) -> Result<ScopeId> {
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
        let docs = comments.filter(|(_, comment)| comment.starts_with("/**")).collect();
        let scope =
            self.new_scope(self.files.len(), (!self.files.is_empty()).then_some(ScopeId::PRELUDE));
        self.files.push(File { path: path.to_owned(), text, docs });
        self.declare_all(&program.body, scope);
        Ok(scope)
    }
}
