//! How bfloo's files are read: one document, no tags of their own, and secrets by their keys.

use std::path::Path;

use spec_document::{Document, Format, Node, Options, Span, Yaml};

use super::secrets;
use super::yaml_layout::{is_block, is_in_brackets, lines_with, nodes_around, scalar_at};
use crate::check::{Finding, Kept, Reading};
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

/// Returns the warnings about YAML that we read and other readers do not.
pub(super) fn yaml_warnings(document: &Document<'_>) -> Vec<Finding> {
    merge_warnings(document).into_iter().chain(tab_warnings(document)).collect::<Kept>().into_vec()
}

/// Our parser lets a tab pass before the first key or dash of a block, and YAML does not.
fn tab_warnings(document: &Document<'_>) -> Vec<Finding> {
    let (Some(text), Some(root), Some(Format::Yaml)) =
        (document.text(), document.written().next(), document.format())
    else {
        return Vec::new();
    };
    let warning = |(start, line): (usize, &str)| {
        let margin = &line[..line.len() - line.trim_start_matches([' ', '\t', '-']).len()];
        let tab = start + margin.find('\t')?;
        let (_, next) = nodes_around(root, tab);
        let next = next.filter(|next| next.span().range().start <= start + line.len());
        let before_dash =
            text[tab..start + margin.len()].split_whitespace().any(|word| word == "-");
        let before_key = next.is_some_and(|next| next.is_key() || is_block(next));
        if !(before_dash || before_key)
            || scalar_at(root, tab).is_some()
            || next.is_some_and(is_in_brackets)
        {
            return None;
        }
        let message = "a tab cannot indent YAML, and other readers refuse or misread this line";
        Some(
            Finding::new(&code::TAB_INDENTATION, Span::new(tab..tab + 1), message)
                .help("indent with spaces"),
        )
    };
    lines_with(text, b'\t').filter_map(warning).collect()
}

fn merge_warnings(document: &Document<'_>) -> Vec<Finding> {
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
