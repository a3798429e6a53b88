//! Rules that stand in the schemas, for editors to see, and have a code and a reason of their own.

use spec_document::Node;

use super::place::{Owner, Place};
use crate::check::Finding;
use crate::code;

/// The finding for the rule that `draft` is about, if it is one of these.
pub(super) fn finding(draft: &Finding, place: &Place<'_>) -> Option<Finding> {
    let node = place.node;
    let is_forbidden = *draft.code == code::FORBIDDEN_VALUE;
    match (place.owner, &place.path[..]) {
        (Owner::Column, ["name"]) if is_forbidden => Some(system_column(node)),
        (Owner::Column, ["constraints", "nullable"]) if is_forbidden => {
            Some(null_default(place.map.get("default")?, node))
        }
        (Owner::Column, ["default"]) if *draft.code == code::WRONG_FORMAT => {
            let message = "the default holds a NUL character, which PostgreSQL cannot store";
            Some(Finding::new(&code::NUL_IN_DEFAULT, node, message))
        }
        (Owner::Constraint, _) if *draft.code == code::DUPLICATE_ITEM => {
            let message = format!("the column {} is in this key twice", node.quoted());
            let &(first, _) = draft.related.first()?;
            Some(
                Finding::new(&code::REPEATED_COLUMN, node, message)
                    .related(first, "first listed here"),
            )
        }
        _ => None,
    }
}

fn system_column(name: Node<'_>) -> Finding {
    let message =
        format!("{} is the name of a system column, which every table has", name.quoted());
    Finding::new(&code::SYSTEM_COLUMN, name, message).help("rename the column")
}

fn null_default(default: Node<'_>, not_null: Node<'_>) -> Finding {
    Finding::new(
        &code::NULL_DEFAULT,
        default,
        "the default is null, but the column is not nullable",
    )
    .related(not_null, "this forbids null")
    .help("remove `default`, or give it a value")
}
