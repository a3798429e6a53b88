//! What is wrong with a tree as written, though it can still be checked.

use std::collections::HashMap;

use super::tree::Flaw;
use super::{Document, Node};
use crate::code;
use crate::finding::{Finding, NodeId, Spot};
use crate::repeats::repeats;
use crate::words::quote;

/// For each key that repeats one of its map, the first.
pub(super) type Repeated = HashMap<NodeId, NodeId>;

pub(super) fn inspect(document: &Document<'_>) -> (Vec<Finding>, Repeated) {
    let mut findings: Vec<_> =
        document.tree.flaws.iter().map(|(id, flaw)| explain(document, *id, flaw)).collect();
    let mut repeated = Repeated::new();
    let mut keys = Vec::new();
    for map in document.nodes().filter(|node| node.is_map()) {
        keys.clear();
        keys.extend(map.members().map(|(key, _)| (key, key.text())));
        let pairs = repeats(&keys, |(_, text)| text);
        repeated.extend(pairs.iter().map(|((first, _), (again, _))| (again.id(), first.id())));

        // The keys of two list items run together when the second lacks its dash.
        let lacks_dash =
            pairs.len() > 1 && pairs[0].0.0 == keys[0].0 && map.key().is_none() && map.id() > 0;
        for &((first, _), (again, _)) in pairs.iter().take(if lacks_dash { 1 } else { usize::MAX })
        {
            let help = if lacks_dash {
                "to start a new list item, put `- ` before this key"
            } else {
                "remove one of the two"
            };
            let finding = Finding::new(
                &code::DUPLICATE_KEY,
                again,
                format!("the key {} is given twice", again.quoted()),
            );
            findings.push(finding.related(first, "first given here").help(help));
        }
    }
    if document.tree.has_aliases_or_merges {
        findings.extend(document.nodes().filter(|node| node.is_merge_key()).map(merge_warning));
    }
    (findings, repeated)
}

fn merge_warning(key: Node<'_>) -> Finding {
    Finding::new(&code::MERGE_KEY, key, "the bfloo CLI does not expand `<<` merges")
        .help("write the merged keys out")
}

fn explain(document: &Document<'_>, id: NodeId, flaw: &Flaw) -> Finding {
    match *flaw {
        Flaw::NotFinite => {
            Finding::new(&code::NON_FINITE_NUMBER, document.node(id), "a number must be finite")
                .help("put quotes around it if it is meant as text")
        }
        Flaw::UnknownTag(span) | Flaw::WrongTag(span) => {
            let tag = quote(&document.secrets().mask(document.text().unwrap_or_default(), span));
            let message = match flaw {
                Flaw::UnknownTag(_) => format!("unknown tag {tag}"),
                _ => format!("the value does not fit its tag {tag}"),
            };
            Finding::new(&code::UNKNOWN_TAG, Spot { node: Some(id), span: Some(span) }, message)
                .help("remove the tag, or put quotes around a value that starts with `!`")
        }
    }
}
