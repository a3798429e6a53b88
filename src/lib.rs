//! The specification of [bfloo]'s files, compiled in.
//!
//! bfloo keeps database schemas under version control as YAML. This crate holds the JSON Schemas
//! of those files and their Rust types, and validates files offline.
//!
//! Valid means that a file is in one of bfloo's two dialects or a mix of them, and that PostgreSQL
//! creates its tables. The bfloo CLI reads only its own [`Dialect`]. It reads a project as written
//! if that has no warnings for it either.
//!
//! [bfloo]: https://github.com/Bfloo-App/bfloo
//!
//! # Find a schema
//!
//! Each engine and version is a module, with an accessor and a constant for each [`Kind`] of file.
//!
//! ```
//! let working = spec::postgresql::v15_0::working(); // also stored() and tables()
//! assert_eq!(working.as_str(), spec::postgresql::v15_0::WORKING_JSON);
//! assert_eq!(working.as_value()["$id"], working.id());
//!
//! let others = [spec::postgresql::config().path(), spec::manifest().path()];
//! assert_eq!(others, ["config/postgresql.json", "manifest.json"]);
//! ```
//!
//! To choose at run time, there are [`schemas`], [`schema_for`], [`schema_by_path`],
//! [`schema_by_id`] and [`smap`].
#![cfg_attr(feature = "validate", doc = include_str!("guide.md"))]
//!
//! # Embed a schema of your own
//!
//! [`include_schema!`] does for any JSON Schema what this crate does for bfloo's.
//!
//! # Features
//!
//! `validate`, on by default, brings everything that reads a file. Without it the crate has the
//! schemas and the types alone, and builds without `jsonschema`. `toml` lets `CustomSchema`
//! read TOML, `catalog` adds `SchemaLoader::catalog`, and `sample` adds `Schema::samples`.
//!
//! Each `$id` starts with the value of `BFLOO_SPEC_BASE_URL` at build time, or else with
//! `https://bfloo-spec.invalid`. Nothing is ever fetched from there, or from anywhere.

// The layers, from the bottom up. `tests/library/layers.rs` checks that they point one way.
mod embedded;

#[cfg(feature = "validate")]
mod code;

#[cfg(feature = "validate")]
mod check;

#[cfg(feature = "validate")]
mod engine;

#[cfg(feature = "validate")]
mod file;

#[cfg(feature = "validate")]
mod new_entry;
#[cfg(feature = "validate")]
mod open_file;
mod schema;

#[cfg(feature = "validate")]
mod project;

#[cfg(feature = "validate")]
mod input;

#[cfg(feature = "validate")]
#[doc(hidden)]
pub mod import;

#[cfg(feature = "validate")]
#[doc(hidden)]
pub mod npm;

// These serve generated code, old names and the benchmarks.
#[cfg(feature = "validate")]
mod deprecated;
mod included_schema;
mod map;
#[cfg(feature = "validate")]
#[doc(hidden)]
pub mod stages;
#[expect(missing_debug_implementations, reason = "only generated code uses it")]
mod support;

pub use embedded::{Dialect, Kind, smap, sources};
pub use included_schema::IncludedSchema;
pub use manifest::{MANIFEST_JSON, Manifest, manifest};
pub use map::{Map, MapEntry};
#[cfg(feature = "validate")]
#[doc(hidden)]
pub use project::manifest_cache::ManifestCache;
pub use schema::{Root, Schema, schema_by_id, schema_by_path, schema_for, schemas};
#[cfg(feature = "validate")]
pub use {
    check::{CustomSchema, Diagnostic, Fix, Related, Report, SchemaLoader, TextEdit},
    code::{Code, Severity},
    engine::diff::{
        Blocking, Change, ChangeKind, Changes, Cost, DiffOptions, Hazard, MatchBy, ObjectKind, Work,
    },
    engine::sql_options::SqlOptions,
    file::single_value::validate_api_key,
    input::Input,
    new_entry::stored_file_name,
    open_file::OpenFile,
    project::{Project, ProjectFile, ProjectReport, ProjectSchema, ProjectSnapshot},
    spec_document::Format,
};

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::support::*;
}

spec_macros::specification!();

/// Runs the manual's Rust as doctests.
#[cfg(all(doctest, feature = "validate"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/types.md")]
struct Manual;
