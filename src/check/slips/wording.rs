//! What to say of a slip.
//!
//! Only keys that the schema lists are quoted: in a damaged file, anything else may be a secret.

use spec_document::Node;
use spec_document::words::count;

use super::lines::{has_dash, indent};
use super::repair::Repair;
use crate::check::checker::Checker;
use crate::check::reach;

/// `node` is the key or item that starts `line`, where it stands after the repair.
pub(super) fn message(checker: &Checker, node: Node<'_>, repair: Repair, line: &str) -> String {
    let listed = |key: Option<Node<'_>>| {
        key.filter(|&key| key.is_key() && reach::is_listed(&checker.judge, key)).map(Node::quoted)
    };
    let entry = if node.is_key() { node.parent().unwrap_or(node) } else { node };
    let list = listed(entry.parent().and_then(Node::key));
    let of_list = list.as_ref().map(|list| format!(" of {list}")).unwrap_or_default();
    let subject = listed(Some(node)).unwrap_or_else(|| "this line".to_owned());
    let target = match repair {
        Repair::AddDash(_) => {
            return format!("{subject} starts an item{of_list}, but has no dash before it");
        }
        Repair::RemoveDash(_) => {
            return format!("{subject} starts no item of a list, but has a dash before it");
        }
        Repair::Shift(target, _) => target,
    };
    let is_too_far = target < indent(line);
    let how = if is_too_far { "too far" } else { "too little" };
    if has_dash(line) {
        let place = list.map(|list| format!(": it belongs in {list}")).unwrap_or_default();
        return format!("this item is indented {how}{place}");
    }
    let previous = entry.members().map(|(key, _)| key).take_while(|&key| key != node).last();
    let beside = listed(previous).map(|key| format!(": it belongs beside {key}"));
    let inside = listed(entry.key()).map(|key| format!(": it belongs inside {key}"));
    let place = if is_too_far { beside.or(inside) } else { inside.or(beside) };
    format!("{subject} is indented {how}{}", place.unwrap_or_default())
}

/// `own` is the line's indentation, and `last` the number of the last line to move with it.
pub(super) fn help(repair: Repair, own: usize, last: Option<usize>) -> String {
    match repair {
        Repair::AddDash(at) => format!("start the line with {} and `- `", count(at, "space")),
        Repair::RemoveDash(at) => {
            format!("remove the `- `, and start the line with {}", count(at, "space"))
        }
        Repair::Shift(target, _) => {
            let lines = last.map_or_else(
                || "this line".to_owned(),
                |last| format!("the lines from here to line {last}"),
            );
            let direction = if target < own { "less" } else { "more" };
            format!("indent {lines} by {} {direction}", count(target.abs_diff(own), "space"))
        }
    }
}
