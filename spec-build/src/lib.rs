//! The compiler of bfloo's tree of schemas, for build scripts and for `bfloo-spec generate`.
//!
//! A [`Compiler`] turns the modular schemas into self-contained ones, and can add TypeScript
//! declarations and a Markdown reference. It lints what it reads, and never uses the network.
//!
//! ```no_run
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! println!("cargo::rerun-if-changed=schemas");
//! let output = spec_build::Compiler::new("schemas", "https://schemas.example").compile()?;
//! for warning in output.warnings() {
//!     println!("cargo::warning={warning}");
//! }
//! output.write(std::env::var("OUT_DIR")?)?;
//! # Ok(())
//! # }
//! ```
//!
//! The types for single schemas, such as [`Resolver`], come from `bfloo-spec-schema`. So do the
//! features `check`, `sample` and `yaml`.

mod compiler;
mod embed;
mod index;
mod output;
mod registry;

pub use compiler::Compiler;
pub use output::Output;
#[doc(hidden)]
#[allow(
    unused_imports,
    unreachable_pub,
    reason = "without features there is nothing to import"
)]
pub use spec_schema::__private::feature_gated::*;
pub use spec_schema::{
    Declarations, Error, ErrorKind, Graph, Id, Problem, Remedy, Resolved, Resolver, Subschema, Tag,
};

type Result<T, E = Error> = std::result::Result<T, E>;

/// What the build script and the macros of `bfloo-spec` work with. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::embed::{INDEX_FILE, embed};
    pub use crate::index::{Engine, Index, Version};
}
