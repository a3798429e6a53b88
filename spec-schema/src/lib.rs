//! A toolkit for any JSON Schema of draft 4 to 2020-12. It never uses the network.
//!
//! A [`Resolver`] reads a schema and the files that it refers to. From them it makes one
//! self-contained schema, their [`Declarations`] in TypeScript and Markdown, or a [`Graph`].
//!
//! ```
//! let schema = serde_json::json!({"properties": {"port": {"type": "integer"}}});
//! let graph = spec_schema::Resolver::new().load_value(&schema)?;
//! let keys: Vec<_> = graph.properties(graph.root()).map(|(key, _)| key).collect();
//! assert_eq!(keys, ["port"]);
//! # Ok::<(), spec_schema::Error>(())
//! ```
//!
//! # Features
//!
//! All features are off by default, because they take long to build.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `check` | `Validator`, and the lint that holds each `default` and example to its schema |
//! | `sample` | `Sampler`, which makes valid data |
//! | `yaml` | Schemas that are written in YAML |

#[doc(hidden)]
pub mod applicable;
mod conjunction;
mod declarations;
pub(crate) mod deprecated;
mod emit;
mod error;
#[doc(hidden)]
pub mod file_uri;
mod graph;
mod included;
mod lint;
mod model;
mod names;
mod pattern;
pub(crate) mod prepare;
mod resolve;
mod resolver;
#[cfg(feature = "sample")]
mod sampler;
mod shared_json;
mod sources;
#[cfg(feature = "check")]
mod validator;

pub use declarations::Declarations;
pub use error::{Error, ErrorKind, Problem, Remedy};
pub use graph::{Graph, Id, Subschema, Tag};
pub use resolver::{Resolved, Resolver};
#[cfg(feature = "sample")]
pub use sampler::Sampler;
#[cfg(feature = "check")]
pub use validator::Validator;

/// What the other crates of `bfloo-spec` work with. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::deprecated::feature_gated;
    pub use crate::emit::markdown::reference as emit_markdown;
    pub use crate::emit::typescript::declarations as emit_typescript;
    pub use crate::emit::{code as markdown_code, markdown_text};
    pub use crate::graph::{Options as LoadOptions, load, specialize};
    pub use crate::included::Included;
    pub use crate::lint::{all_warnings, refuse_malformed, sorted};
    pub use crate::model::cycles::components;
    pub use crate::model::types::*;
    pub use crate::model::{Purpose, derive as derive_types};
    pub use crate::names::{Names, pascal_case, snake_case};
    pub use crate::prepare::precompile;
    pub use crate::resolve::{Options as ResolveOptions, to_text as resolve};
    pub use crate::sources::{File, NotLoaded, Sources};
    #[cfg(feature = "check")]
    pub use crate::validator::{MAX_BACKTRACKING_STEPS, PrecompiledValidator, UnfinishedMatch};
}
