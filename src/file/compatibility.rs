//! Warnings about what the bfloo CLI 0.0.1 requires beyond the schemas and the rules.
//!
//! Each warning says what that CLI will do and what to write instead. A value that has an error
//! gets no warning.

mod config;
mod manifest;
pub(super) mod names;
mod parser_quirks;
mod snapshot;
mod yaml;
mod yaml_constructs;

use spec_document::{Location, Node};

use super::target::Target;
use crate::check::{Finding, InvalidNodes};
use crate::{Kind, code};

/// Returns the warnings for the file `bytes`, which has been read as `root`.
pub(crate) fn check(
    target: Target,
    bytes: &[u8],
    root: Node<'_>,
    invalid: &InvalidNodes,
) -> Vec<Finding> {
    let mut warnings = match target.schema.kind {
        Kind::Config => config::check(root, invalid),
        Kind::Manifest => manifest::check(target.engine, root, invalid),
        Kind::Tables | Kind::Stored | Kind::Working => {
            snapshot::check(target.schema, root, invalid)
        }
    };
    let document = root.document();
    if let (Some(text), Some(written)) = (document.text(), document.source_roots().next()) {
        warnings.extend(yaml::encoding(bytes, text));
        warnings.extend(parser_quirks::check(bytes, text, written));
        warnings.extend(yaml_constructs::check(text, written, invalid));
        if document.has_aliases() {
            warnings.extend(yaml::check(written));
        }
    }
    warnings
}

/// Returns the warning that the bfloo CLI stops with an error at `what`.
pub(crate) fn refuses(at: impl Into<Location>, what: &str) -> Finding {
    Finding::new(&code::CLI_INCOMPATIBLE, at, format!("the bfloo CLI refuses {what}"))
}

/// Returns the warning that the bfloo CLI goes on, but `does` something other than the file says.
pub(crate) fn misreads(at: impl Into<Location>, does: &str) -> Finding {
    Finding::new(&code::CLI_INCOMPATIBLE, at, format!("the bfloo CLI {does}"))
}

/// Returns the warning that the bfloo CLI may read `what` as something other than the file says.
fn may_misread(at: impl Into<Location>, what: &str) -> Finding {
    misreads(at, &format!("may misread {what}"))
}
