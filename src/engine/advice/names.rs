//! Names in another style than `snake_case`.

use super::{Hint, TableContext};

/// Returns the hint for the value at `context`, if it is a name in a style that its version refuses.
pub(super) fn hint(context: &TableContext<'_>) -> Option<Hint> {
    let text = context.node.as_str().filter(|_| !context.is_extended)?;
    match context.path[..] {
        [.., "columns", "-"] => for_listed_column(text),
        [.., "name"] | ["references", "table"] => snake_case(text).map(Hint::Word),
        _ => None,
    }
}

/// In the columns of a key, a space may also come before a sort order or stand for a comma.
fn for_listed_column(text: &str) -> Option<Hint> {
    let name = snake_case(text)?;
    let words: Vec<_> = text.split_whitespace().map(str::to_ascii_lowercase).collect();
    let other_reading = match &words[..] {
        [_] => return Some(Hint::Word(name)),
        [_, order] if order == "asc" || order == "desc" => "a key has no sort order",
        _ => "several columns need commas between them",
    };
    Some(Hint::Ambiguous { word: name, note: other_reading })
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
