//! Makes a snapshot from the SQL that creates a PostgreSQL database. It never connects to one.
//!
//! ```
//! use spec_import::{Dump, ImportOptions};
//!
//! let sql = "CREATE TABLE books (id serial PRIMARY KEY);\nCREATE VIEW titles AS SELECT 1;";
//! let dump = Dump::read("library.sql", sql.as_bytes())?;
//! let import = dump.import(&ImportOptions::default().name("Library"))?;
//!
//! assert!(import.yaml().contains("name: books_pkey"));
//! assert!(import.report().to_string().contains("the view `titles` is not imported"));
//! # Ok::<(), spec::Report>(())
//! ```
//!
//! [`Dump::update`] imports into an existing file, and [`Dump::diff`] finds drift.

// The stages, in their order:
//
// bytes ─ script ─► statements ─ syntax ─► trees ─► catalog ─ convert ─► snapshot and omissions
mod catalog;
mod convert;
mod script;
mod syntax;

mod dialect;
mod dump;
mod error;
mod import;
mod import_options;
mod snapshot;

pub use dump::Dump;
pub use import::Import;
pub use import_options::ImportOptions;
