//! The schema compiler behind `bfloo-spec`, for build scripts and tools.
//!
//! - [`Resolver`] turns one JSON Schema and the files that it refers to into one self-contained
//!   schema with the same meaning. Drafts 4 to 2020-12 are understood.
//! - [`Compiler`] does so for a whole tree of bfloo schemas, and can add TypeScript declarations
//!   and a Markdown reference.
//!
//! Both lint what they read, and neither uses the network. A build script looks like this:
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
//! # Features
//!
//! `check` adds the lints that need a validator: the meta-schema, and each `default` and
//! `examples` entry against its own schema. It is off by default, because `jsonschema` takes
//! long to build.

mod compiler;
mod embed;
mod emit;
mod engine_branch;
mod error;
mod graph;
mod index;
mod json;
mod lint;
mod model;
mod output;
mod registry;
mod resolve;
mod resolver;
mod sources;

pub use compiler::Compiler;
pub use error::{Error, ErrorKind, Problem};
pub use output::Output;
pub use resolver::{Resolved, Resolver};

/// What the other `bfloo-spec` crates need from this one. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::embed::{INDEX_FILE, embed};
    pub use crate::emit::text::markdown_text;
    pub use crate::index::{Engine, Index, Version};
    pub use crate::model::names::{Names, pascal_case, snake_case};
    pub use crate::model::types::*;
    pub use crate::sources::decode::decode;
}
