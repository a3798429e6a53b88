//! YAML: a fast reader for what most files look like, and the general parser for the rest.

mod errors;
mod fast;
mod general;
mod tokens;
mod workarounds;

use super::builder::Result;
use crate::encoding::decode;
use crate::options::Yaml;
use crate::tree::Tree;

pub(super) fn read(text: &str, yaml: Yaml) -> Result<Tree> {
    if let Some(error) = workarounds::never_allowed(text) {
        return Err(error.into());
    }
    fast::read(text, yaml).unwrap_or_else(|| general::read(text, yaml))
}

/// Returns whether both parsers give the same tree, spans or error for `bytes`, or `None` if the
/// fast one gives up. The fuzz target calls this.
pub fn readers_agree(bytes: &[u8]) -> Option<bool> {
    let (text, None) = decode(bytes) else { return None };
    if workarounds::never_allowed(&text).is_some() {
        return None;
    }
    Some(fast::read(&text, Yaml::Plain)? == general::read(&text, Yaml::Plain))
}
