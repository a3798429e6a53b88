//! The files that the build script compiled, embedded in the program.

use std::path::PathBuf;

use include_dir::{Dir, DirEntry, File, include_dir};
use once_cell::sync::Lazy;
use serde_json::Value;

include!(concat!(env!("OUT_DIR"), "/constants.rs"));

/// Returns the text of the file at `path`. It is only for constants, where a wrong path fails the
/// build.
pub(crate) const fn text(path: &str) -> &'static str {
    let mut files = FILES;
    while let [(name, bytes), rest @ ..] = files {
        if is_same(name.as_bytes(), path.as_bytes())
            && let Ok(text) = str::from_utf8(bytes)
        {
            return text;
        }
        files = rest;
    }
    panic!("the build script wrote no such file")
}

// This replaces `==`, which is not `const`.
const fn is_same(mut left: &[u8], mut right: &[u8]) -> bool {
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        if *a != *b {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}

/// Parses embedded JSON, which the build script has read and written, so it is well-formed.
pub(crate) fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_default()
}

/// Returns the schema map: the `$id` of every schema, by engine, version and kind.
///
/// ```
/// let working = &spec::smap()["engines"]["postgresql"]["v15.0"]["snapshot"]["working"];
/// assert_eq!(working, spec::postgresql::v15_0::working().id());
/// ```
pub fn smap() -> &'static Value {
    static SMAP: Lazy<Value> = Lazy::new(|| {
        parse(TREE.get_file("smap.json").and_then(File::contents_utf8).unwrap_or_default())
    });
    &SMAP
}

/// Returns the modular sources of the embedded schemas: each file's path in their tree, and its
/// bytes.
///
/// `bfloo-spec-build` compiles them under another base URL, or with TypeScript declarations.
pub fn sources() -> Vec<(PathBuf, Vec<u8>)> {
    static SOURCES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/schemas-src");
    let mut files = Vec::new();
    let mut pending: Vec<_> = SOURCES.entries().iter().collect();
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => files.push((file.path().to_owned(), file.contents().to_vec())),
        }
    }
    files
}
