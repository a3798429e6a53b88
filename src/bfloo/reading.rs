//! How bfloo's files are read: one document, no tags of their own, and secrets by their keys.

use std::path::Path;

use spec_document::{Document, Format, Node, Options, Yaml};

use super::secrets;
use crate::check::{Finding, Reading};
use crate::code;

/// A `.json` file is strict JSON. Any other is YAML, which includes JSON.
pub(super) fn format_of(path: &Path) -> Format {
    let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    if is_json { Format::Json } else { Format::Yaml }
}

pub(super) fn read(bytes: &[u8], format: Format) -> Reading<'_> {
    let options =
        Options { yaml: Yaml::Plain, secrets: Some(secrets::by_name), ..Options::of(format) };
    let mut reading = Reading::of_bytes(bytes, options);
    // No other format is to be had for these files.
    for finding in reading.findings.iter_mut().filter(|finding| finding.setting.is_some()) {
        (finding.help, finding.setting) = (Some("remove it".to_owned()), None);
    }
    reading
}

pub(super) fn merge_warnings(document: &Document<'_>) -> Vec<Finding> {
    if document.written().next() == document.root() {
        return Vec::new();
    }
    let keys = document.written().flat_map(Node::descendants).filter(|node| node.is_merge_key());
    let warning = |key: Node<'_>| {
        Finding::new(&code::MERGE_KEY, key.span(), "the bfloo CLI does not expand `<<` merges")
            .help("write the merged keys out")
    };
    keys.map(warning).collect()
}
