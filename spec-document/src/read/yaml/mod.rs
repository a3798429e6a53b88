//! YAML: a fast reader for what most files look like, and the general parser for the rest.

mod brackets;
mod controls;
mod entry;
mod fast;
mod general;
mod markers;
mod syntax;
mod tokens;

use super::builder::Result;
use super::options::Yaml;
use crate::decode::decode;
use crate::tree::Tree;

pub(super) fn read(text: &str, yaml: Yaml) -> Result<Tree> {
    if let Some(remark) = controls::never_allowed(text) {
        return Err(remark.into());
    }
    fast::read(text, yaml).map_or_else(|| general::read(text, yaml), Ok)
}

/// For fuzzing: `None` if the fast reader gives up on `bytes`; else whether the general one reads
/// the same tree with the same spans.
pub fn readers_agree(bytes: &[u8]) -> Option<bool> {
    let (text, None) = decode(bytes) else { return None };
    if controls::never_allowed(&text).is_some() {
        return None;
    }
    let mut fast = fast::read(&text, Yaml::Plain)?;
    let Ok(general) = general::read(&text, Yaml::Plain) else { return Some(false) };
    // The fast reader suspects more maps, since it sees a key twice when it hands its entry over.
    fast.suspects.retain(|map| general.suspects.binary_search(map).is_ok());
    Some(fast == general)
}
