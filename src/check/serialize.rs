//! Serializes typed values, to write or update files.

use serde::Serialize;
use spec_document::edit::{self, Edit, Layout};
use spec_document::{Document, Format, Node, Options};

use super::analysis::Parsed;
use super::finding::Finding;
use crate::code;

/// Calls `f` with `value` as a tree. Its JSON text keeps the order of its keys, which a
/// `serde_json::Value` would not. Returns `None` if it is not JSON, or is past the limits of a
/// file.
pub(crate) fn with_tree<R>(value: &impl Serialize, f: impl FnOnce(Node<'_>) -> R) -> Option<R> {
    let json = serde_json::to_vec(value).ok()?;
    let (document, _) = Document::read(&json, Options::of(Format::Json));
    document.root().map(f)
}

/// Returns `value` as YAML. Past the limits of a file, the result is JSON, which is YAML too.
pub(crate) fn to_yaml(value: &impl Serialize, layout: &dyn Layout) -> String {
    with_tree(value, |root| edit::to_yaml(root, layout))
        .unwrap_or_else(|| serde_json::to_string(value).unwrap_or_default())
}

/// Returns the edits after which the file says `value`. Returns `None` if it does not parse, or
/// cannot be changed in place.
pub(crate) fn update(
    parsed: &Parsed<'_>,
    value: &impl Serialize,
    layout: &dyn Layout,
) -> Option<Vec<Edit>> {
    if !parsed.errors.is_empty() {
        return None;
    }
    with_tree(value, |new| edit::update(&parsed.document, new, layout))?
}

/// Returns why a file could not be edited, unless its parse errors say that.
pub(crate) fn edit_failure(parsed: &Parsed<'_>) -> Option<Finding> {
    let message = "the file cannot be changed in place: the new text would not say what is meant";
    let help = "write it with plain keys and values, without `?` keys and with each anchor on its key's line";
    parsed.errors.is_empty().then(|| Finding::unplaced(&code::UNWRITABLE_FILE, message).help(help))
}

/// Returns the file `bytes` after `edits`, as a string. Only UTF-16 does not keep its bytes.
pub(crate) fn edited_text(bytes: &[u8], edits: &[Edit]) -> String {
    let edited = edit::apply_to_file(bytes, edits);
    if spec_document::Encoding::of(&edited) == spec_document::Encoding::Utf8 {
        String::from_utf8_lossy(&edited).into_owned()
    } else {
        spec_document::decode(&edited).0.into_owned()
    }
}
