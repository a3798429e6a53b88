//! A schema from a TypeScript type, with the meaning that ts-json-schema-generator gives it.
//!
//! ```text
//! modules ─► files ─ scopes ─► declarations ─ syntax, members ─► types ─ emit ─► schema
//!                                                └ conditional ─► infer_candidates, assignable
//! ```
//!
//! A reference to a declaration and the type of a property are worked out only when they are
//! needed. So types may be recursive, and what is not used need not be understood.

mod assignable;
mod checker;
mod classes;
mod conditional;
mod constants;
mod depth_guard;
mod emit;
mod error;
mod expressions;
mod files;
mod globals;
mod infer_candidates;
mod infer_syntax;
mod intersection;
mod jsdoc;
mod keys;
mod lookup;
mod mapped_types;
mod members;
mod modules;
mod recursive_mapping;
mod references;
mod scopes;
mod signatures;
mod standard_types;
mod syntax;
mod templates;
mod types;
mod unions;

use std::path::{Path, PathBuf};
use std::thread;

use oxc_allocator::Allocator;
use spec_document::Json;

use checker::Checker;
use emit::Roots;
use modules::Modules;
use recursive_mapping::Folding;

pub use error::Error;

/// The parser and the checker both recurse, as far as their limits allow.
const STACK_SIZE: usize = 128 << 20;

/// Makes schemas from TypeScript's types.
///
/// ```
/// let inferred = spec_infer::TypeScript::new().open(true).schema("../examples/order.ts", "Order")?;
/// assert!(inferred.schema.get("definitions").is_some() && inferred.warnings.is_empty());
/// # Ok::<(), spec_infer::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TypeScript {
    is_open: bool,
    tsconfig: Option<PathBuf>,
}

/// The schema of a TypeScript type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeScriptSchema {
    /// The schema, of draft 7.
    pub schema: Json,
    /// What the schema leaves out or cannot decide, each as `file:line:column: cause`.
    pub warnings: Vec<String>,
}

impl TypeScript {
    /// Creates a reader that makes closed objects and uses the nearest `tsconfig.json`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether objects accept keys that their types do not declare.
    #[must_use]
    pub fn open(self, is_open: bool) -> Self {
        Self { is_open, ..self }
    }

    /// Resolves imports as this configuration says.
    #[must_use]
    pub fn tsconfig(self, path: impl Into<PathBuf>) -> Self {
        Self { tsconfig: Some(path.into()), ..self }
    }

    /// Returns the schema of the type `name` in `file`. A name in a namespace has dots, and `*`
    /// gives a definition for each exported type.
    ///
    /// # Errors
    ///
    /// Fails if a file does not parse or is missing, a name is not declared, the type as a whole
    /// would need the compiler's inference, or expanding it passes a limit.
    pub fn schema(&self, file: impl AsRef<Path>, name: &str) -> Result<TypeScriptSchema, Error> {
        let file = file.as_ref();
        let work = || match self.infer(file, name, Folding::Assumed(Vec::new()))? {
            (inferred, true) => Ok(inferred),
            (_, false) => Ok(self.infer(file, name, Folding::Off)?.0),
        };
        thread::scope(|scope| {
            match thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(cause) => Err(Error::in_file(file, format!("cannot start a thread: {cause}"))),
            }
        })
    }

    /// Returns the schema, and whether what `folding` has assumed for it is proved.
    fn infer(
        &self,
        file: &Path,
        name: &str,
        folding: Folding,
    ) -> Result<(TypeScriptSchema, bool), Error> {
        let allocator = Allocator::default();
        let mut checker =
            Checker::new(&allocator, Modules::new(file, self.tsconfig.as_deref())?, folding)?;
        let scope = checker.load_entry(file)?;
        let roots = match name {
            "*" => Roots::All(checker.exported_types(scope)?),
            _ => Roots::One(checker.root(scope, name)?),
        };
        let schema = emit::schema(&mut checker, &roots, self.is_open)?;
        let is_proved = checker.prove_folds().unwrap_or(false);
        Ok((
            TypeScriptSchema { schema, warnings: checker.warnings.into_values().collect() },
            is_proved,
        ))
    }
}

/// Returns the schema of the type `name` in the TypeScript `file`, without the warnings.
///
/// # Errors
///
/// Fails where [`TypeScript::schema`] does.
pub fn from_typescript(file: &Path, name: &str) -> Result<Json, Error> {
    TypeScript::new().schema(file, name).map(|inferred| inferred.schema)
}
