//! Typed values into files.

use serde::Serialize;
use spec_document::edit::{self, Edit, Layout};
use spec_document::{Document, Format, Node, Options};

use super::finding::Finding;
use super::reading::Reading;
use crate::code;

/// Calls `f` with `value` as a tree. Its JSON text keeps the order of its keys, which a
/// `serde_json::Value` would not. `None` if it is no JSON, or is past the limits of a file.
pub(crate) fn with_tree<R>(value: &impl Serialize, f: impl FnOnce(Node<'_>) -> R) -> Option<R> {
    let json = serde_json::to_vec(value).ok()?;
    let (document, _) = Document::read(&json, Options::of(Format::Json));
    document.root().map(f)
}

/// Past the limits of a file, the result is JSON, which is YAML too.
pub(crate) fn to_yaml(value: &impl Serialize, layout: &dyn Layout) -> String {
    with_tree(value, |root| edit::to_yaml(root, layout))
        .unwrap_or_else(|| serde_json::to_string(value).unwrap_or_default())
}

/// The edits after which the file of `reading` says `value`; or else the reading with its errors.
pub(crate) fn update<'t>(
    mut reading: Reading<'t>,
    value: &impl Serialize,
    layout: &dyn Layout,
) -> Result<Vec<Edit>, Box<Reading<'t>>> {
    if reading.findings.is_empty() {
        if let Some(edits) =
            with_tree(value, |new| edit::update(&reading.document, new, layout)).flatten()
        {
            return Ok(edits);
        }
        reading.findings.push(unchangeable());
    }
    Err(reading.into())
}

pub(crate) fn unchangeable() -> Finding {
    Finding::unplaced(&code::UNWRITABLE_FILE, "the file cannot be changed in place: the new text would not say what is meant")
        .help("write it with plain keys and values, without `?` keys and with each anchor on its key's line")
}

/// The file `bytes` after `edits`, as a string. Only UTF-16 does not keep its bytes.
pub(crate) fn edited_text(bytes: &[u8], edits: &[Edit]) -> String {
    let edited = edit::apply_to_file(bytes, edits);
    if spec_document::Encoding::of(&edited) == spec_document::Encoding::Utf8 {
        String::from_utf8_lossy(&edited).into_owned()
    } else {
        spec_document::decode(&edited).0.into_owned()
    }
}
