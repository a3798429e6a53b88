//! The schemas that are compiled in, with their kinds, engines and versions. This layer needs no
//! feature.

mod dialect;
mod embedded_schema;
mod files;
mod kind;
pub(crate) mod registry;
mod scope;

pub use dialect::Dialect;
pub(crate) use embedded_schema::EmbeddedSchema;
pub(crate) use files::text;
pub use files::{smap, sources};
pub use kind::Kind;
pub(crate) use scope::Scope;
