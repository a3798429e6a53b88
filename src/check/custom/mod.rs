//! Schemas of the user's own.

mod loader;
mod schema;

pub use loader::SchemaLoader;
pub use schema::CustomSchema;
