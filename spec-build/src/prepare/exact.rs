//! The keyword that stands in for comparisons with integers beyond 64 bits.

use serde_json::Value;
use spec_document::Node;

/// Holds a map from the keywords that it stands in for to their [rules](rule).
pub(crate) const KEYWORD: &str = "exactly";

/// What [`KEYWORD`] needs to stand in for the keyword `name`; `None` if that is exact by itself.
pub(super) fn rule(name: &str, value: Node<'_>) -> Option<Value> {
    let has_huge = || value.descendants().any(is_huge);
    match name {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" if has_huge() => {
            value.integer_digits().map(Value::from)
        }
        "multipleOf" => value.integer_digits().filter(|digits| digits.len() < 37).map(Value::from),
        "const" if has_huge() => Some(vec![value.fingerprint()].into()),
        "enum" if has_huge() => Some(value.items().map(Node::fingerprint).collect()),
        _ => None,
    }
}

fn is_huge(node: Node<'_>) -> bool {
    node.as_number()
        .is_some_and(|number| number.as_whole().is_none() && number.as_f64().abs() >= 2f64.powi(63))
}
