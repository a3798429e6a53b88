//! What generated code calls. It may change in any release.

mod buffer;
mod items;
mod record;

pub use buffer::Buffer;
pub use items::{ItemReader, ItemWriter};
pub use record::{Record, choice, fill, next_key, no_variant, record, required};
pub use spec_macros::include_schema;
pub use {serde, serde_json};

pub use crate::included::included;
pub use crate::map::Map;
