//! A schema from a TypeScript type, with the meaning that ts-json-schema-generator gives it.
//!
//! ```text
//! files ─ scopes ─► declarations ─ syntax, members, values ─► types ─ emit ─► schema
//! ```
//!
//! A reference to a declaration and the type of a property are worked out only when they are
//! needed. So types may be recursive, and what is not used need not be understood.

mod assignable;
mod checker;
mod constants;
mod depth_guard;
mod emit;
mod error;
mod files;
mod intersection;
mod jsdoc;
mod lookup;
mod mapped_types;
mod members;
mod references;
mod scopes;
mod syntax;
mod templates;
mod types;

use std::path::Path;
use std::thread;

use oxc_allocator::Allocator;
use spec_document::Json;

use checker::Checker;

pub use error::Error;

/// The parser and the checker both recurse, as far as their limits allow.
const STACK_SIZE: usize = 128 << 20;

/// Returns the schema of the type `name` in the TypeScript `file`. A name in a namespace has dots.
///
/// # Errors
///
/// Fails if a file does not parse or is missing, a type would need the compiler's inference, or
/// expanding the type passes a limit.
pub fn from_typescript(file: &Path, name: &str) -> Result<Json, Error> {
    let work = || {
        let allocator = Allocator::default();
        let mut checker = Checker::new(&allocator)?;
        let root = checker.root(file, name)?;
        emit::schema(&mut checker, root)
    };
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(cause) => Err(Error::in_file(file, format!("cannot start a thread: {cause}"))),
        }
    })
}
