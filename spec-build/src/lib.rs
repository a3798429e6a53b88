//! The schema compiler behind `bfloo-spec`, for build scripts and tools.
//!
//! - [`Resolver`] turns one JSON Schema and the files that it refers to into one self-contained
//!   schema with the same meaning, into its [`Declarations`], or into a [`Graph`] to work with. Drafts 4 to 2020-12 are
//!   understood.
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
//! `check` adds `Judge`, which validates with `jsonschema`, and the lint that needs it: of each
//! `default` and `examples` entry against its own schema. `yaml` reads schemas that are
//! written in YAML. `sample` adds `Sampler`, which makes valid data. All are off by default, because they take long to build.

mod declarations;
mod emit;
mod error;
mod graph;
mod included;
#[cfg(feature = "check")]
mod judge;
mod lint;
mod model;
mod names;
mod pattern;
mod piece;
mod prepare;
mod resolve;
mod resolver;
#[cfg(feature = "sample")]
mod sample;
mod sources;
mod tree;
mod view;

pub use declarations::Declarations;
pub use error::{Error, ErrorKind, Problem, Remedy};
pub use graph::{Graph, Id, Subschema, Tag};
#[cfg(feature = "check")]
pub use judge::Judge;
pub use resolver::{Resolved, Resolver};
#[cfg(feature = "sample")]
pub use sample::Sampler;
pub use tree::{Compiler, Output};

/// What the build script and the macros of `bfloo-spec` work with. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::emit::text::markdown_text;
    pub use crate::included::Included;
    #[cfg(feature = "check")]
    pub use crate::judge::Gate;
    pub use crate::model::cycles::components;
    pub use crate::model::types::*;
    pub use crate::names::{Names, pascal_case, snake_case};
    pub use crate::tree::{Engine, INDEX_FILE, Index, Version, embed};
}
