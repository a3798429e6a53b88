//! bfloo's tree of schemas: its registry, its layout, and the build script that embeds it.

mod compiler;
mod constants;
mod embed;
mod engine_branch;
mod index;
mod output;
mod registry;

pub use compiler::Compiler;
pub use embed::{INDEX_FILE, embed};
pub use index::{Engine, Index, Version};
pub use output::Output;
