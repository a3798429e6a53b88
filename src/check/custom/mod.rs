//! Schemas of the user's own.

mod loader;
mod schema;
mod typed;

pub use loader::SchemaLoader;
pub use schema::CustomSchema;
