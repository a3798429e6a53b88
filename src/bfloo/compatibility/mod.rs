//! What the bfloo CLI 0.0.1 asks beyond the schemas and the rules.
//!
//! Each warning says what that CLI will do and what to write instead. A value that has an error
//! gets none.

mod aliases;
mod config;
mod forms;
mod manifest;
mod parser_quirks;
mod snapshot;
mod warning;
mod yaml;
mod yaml_1_1;

pub(crate) use warning::misreads;

use crate::Kind;
use crate::bfloo::rules::Faults;
use crate::check::Finding;
use spec_document::Node;

/// The warnings for the file `bytes`, which has been read as `root`.
pub(crate) fn check(kind: Kind, bytes: &[u8], root: Node<'_>, faults: &Faults) -> Vec<Finding> {
    let mut warnings = match kind {
        Kind::Config => config::check(root, faults),
        Kind::Manifest => manifest::check(root, faults),
        Kind::Tables | Kind::Stored | Kind::Working => snapshot::check(kind, root, faults),
    };
    let document = root.document();
    if let (Some(text), Some(written)) = (document.text(), document.written().next()) {
        warnings.extend(yaml::encoding(bytes, text));
        warnings.extend(yaml::closing_brackets(text, written));
        warnings.extend(parser_quirks::check(bytes, text, written));
        warnings.extend(yaml_1_1::check(text, written));
        if document.has_aliases() {
            warnings.extend(aliases::check(written));
        }
    }
    warnings
}
