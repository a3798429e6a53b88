//! Encodings, line ends and numbers of aliases that the YAML reader of the bfloo CLI does not take.

use std::collections::HashMap;

use spec_document::{Encoding, Node, NodeId, Span};

use super::{misreads, refuses};
use crate::check::Finding;

/// Checks that the file is UTF-8, with LF or CRLF. `text` is the decoded form of `bytes`.
pub(super) fn encoding(bytes: &[u8], text: &str) -> Option<Finding> {
    if Encoding::of(bytes) != Encoding::Utf8 {
        return Some(refuses(Span::default(), "a file in UTF-16").help("save the file as UTF-8"));
    }
    let lone = memchr::memchr_iter(b'\r', bytes).find(|&at| bytes.get(at + 1) != Some(&b'\n'))?;
    let lines_before = memchr::memchr_iter(b'\n', &bytes[..lone]).count();
    let end = memchr::memchr_iter(b'\n', text.as_bytes()).nth(lines_before)?;
    let warning = misreads(Span::new(end..end), "does not take a lone CR for the end of a line");
    Some(warning.help("save the file with LF or CRLF line ends"))
}

const MAX_PRODUCT: usize = 100;

#[derive(Clone, Copy)]
struct Anchor {
    uses: usize,
    weight: usize,
}

/// Returns the warning for the first alias that passes the limit.
pub(super) fn check(written: Node<'_>) -> Option<Finding> {
    let mut anchors: HashMap<NodeId, Anchor> = HashMap::new();
    for alias in written.descendants() {
        let Some(target) = alias.alias_target() else { continue };
        let mut anchor = match anchors.get(&target.id()) {
            Some(&known) => known,
            None => Anchor { uses: 1, weight: weight(target, &anchors) },
        };
        anchor.uses += 1;
        if anchor.uses * anchor.weight > MAX_PRODUCT {
            let warning = refuses(alias.span(), "more than 99 aliases of one anchor")
                .help("write the value out again here, under a new anchor")
                .note("an alias inside an anchored value counts again for each use of that value");
            return Some(warning);
        }
        anchors.insert(target.id(), anchor);
    }
    None
}

fn weight(value: Node<'_>, anchors: &HashMap<NodeId, Anchor>) -> usize {
    let weights = value.descendants().map(|node| match node.alias_target() {
        Some(target) => anchors.get(&target.id()).map_or(0, |inner| inner.uses * inner.weight),
        None => usize::from(!node.is_list() && !node.is_map()),
    });
    weights.max().unwrap_or(0)
}
