//! Names in another style than `snake_case`.

use std::collections::{HashMap, HashSet};

use spec_document::Node;

use super::TableContext;
use crate::Kind;
use crate::bfloo::snapshot;

/// Returns the value at `context` in `snake_case`, if it is a name in another style.
pub(super) fn suggestion(context: &TableContext<'_>) -> Option<String> {
    let is_name =
        matches!(context.path[..], [.., "name"] | ["references", "table"] | [.., "columns", "-"]);
    snake_case(context.node.as_str().filter(|_| is_name && !context.node.is_key())?)
}

/// Returns the names in the file around `node` that would become another name of their namespace
/// in `snake_case`. The columns of a table are one namespace, and all other names another.
pub(super) fn collisions(kind: Kind, node: Node<'_>) -> HashSet<String> {
    let mut spellings: HashMap<_, HashSet<&str>> = HashMap::new();
    let tables = node.document().root().and_then(|root| snapshot::table_list(kind, root));
    for map in tables.into_iter().flat_map(Node::descendants) {
        let Some(name) = map.get("name").and_then(Node::as_str) else { continue };
        let columns =
            map.parent().filter(|list| list.key().is_some_and(|key| key.text() == "columns"));
        let result = snake_case(name).unwrap_or_else(|| name.to_owned());
        spellings.entry((columns.map(Node::id), result)).or_default().insert(name);
    }
    spellings.into_values().filter(|names| names.len() > 1).flatten().map(str::to_owned).collect()
}

/// Converts a name such as `OrderItems` or `order-items`. Returns `None` if that changes nothing or
/// gives no valid name.
fn snake_case(name: &str) -> Option<String> {
    let mut converted = String::new();
    let mut after_lower = false;
    for c in name.trim().chars() {
        match c {
            // A dot or a space may stand for more, as in `public.items` and `id DESC`.
            '.' => return None,
            ' ' if name.ends_with(" DESC") || name.ends_with(" ASC") => return None,
            ' ' | '-' => converted.push('_'),
            _ if c.is_ascii_uppercase() && after_lower => {
                converted.extend(['_', c.to_ascii_lowercase()]);
            }
            _ => converted.push(c.to_ascii_lowercase()),
        }
        after_lower = c.is_ascii_lowercase() || c.is_ascii_digit();
    }
    (is_name(&converted) && converted != name).then_some(converted)
}

pub(super) fn is_name(text: &str) -> bool {
    text.len() <= 63
        && text.starts_with(|c: char| c.is_ascii_lowercase())
        && text.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
}

#[cfg(test)]
mod tests {
    use super::snake_case;

    #[test]
    fn only_the_style_of_a_name_is_corrected() {
        for name in ["OrderItems", "order-items", "Order items", "ORDER_ITEMS"] {
            assert_eq!(snake_case(name).as_deref(), Some("order_items"), "{name}");
        }
        for name in ["order_items", "public.items", "id DESC", "2fa", "größe"] {
            assert_eq!(snake_case(name), None, "{name}");
        }
    }
}
