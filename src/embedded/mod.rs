//! The schemas that are compiled in, and ways to find one. It needs no feature.

mod dialect;
mod files;
mod kind;
mod lookup;
mod schema;

pub use dialect::Dialect;
pub(crate) use files::text;
pub use files::{smap, sources};
pub use kind::Kind;
pub use lookup::{schema_by_id, schema_by_path, schema_for, schemas};
pub(crate) use schema::Entry;
pub use schema::{Root, Schema};
