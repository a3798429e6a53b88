//! Reads the fields of the model's maps, and stops at any that the model has no place for.

use spec_document::Node;

use super::{Result, Unsupported};
use crate::check::Located;

pub(super) fn read<'d, T>(
    node: Node<'d>,
    convert: impl FnOnce(Node<'d>) -> Option<T>,
) -> Result<'d, T> {
    convert(node).ok_or(Unsupported(node))
}

/// Reads `field`, if there is one.
pub(super) fn optional<'d, T>(
    field: Option<Node<'d>>,
    convert: impl FnOnce(Node<'d>) -> Option<T>,
) -> Result<'d, Option<T>> {
    field.map(|node| read(node, convert)).transpose()
}

/// Reads a word that has two values, and returns whether it is the second.
pub(super) fn either(words: [&str; 2]) -> impl Fn(Node<'_>) -> Option<bool> {
    move |node| Some(words.iter().position(|&word| word == node.text())? == 1)
}

/// Reads `field`, which `map` must have.
pub(super) fn required<'d, T>(
    map: Node<'d>,
    field: Option<Node<'d>>,
    convert: impl FnOnce(Node<'d>) -> Option<T>,
) -> Result<'d, Located<'d, T>> {
    let node = field.ok_or(Unsupported(map))?;
    Ok(Located { value: read(node, convert)?, node })
}

/// Reads the names in `list`, which `map` must have.
pub(super) fn names<'d>(map: Node<'d>, list: Option<Node<'d>>) -> Result<'d, Vec<&'d str>> {
    items(list.ok_or(Unsupported(map))?, |name| read(name, Node::as_str))
}

/// Reads each item of `list`. The vector is sized first, since the results are large to move.
pub(super) fn items<'d, T>(
    list: Node<'d>,
    read: impl Fn(Node<'d>) -> Result<'d, T>,
) -> Result<'d, Vec<T>> {
    if !list.is_list() {
        return Err(Unsupported(list));
    }
    let mut all = Vec::with_capacity(list.items().count());
    for item in list.items() {
        all.push(read(item)?);
    }
    Ok(all)
}

/// Works like [`items`], for a list that may be left out.
pub(super) fn optional_items<'d, T>(
    list: Option<Node<'d>>,
    read: impl Fn(Node<'d>) -> Result<'d, T>,
) -> Result<'d, Vec<T>> {
    list.map_or(Ok(Vec::new()), |list| items(list, read))
}

/// Returns the values of `keys` in `map`, which may have no other key.
pub(super) fn only_fields<'d, const N: usize>(
    map: Node<'d>,
    keys: [&str; N],
) -> Result<'d, [Option<Node<'d>>; N]> {
    let mut values = [None; N];
    for (key, value) in map.members() {
        let position = keys.iter().position(|known| known.as_bytes() == key.bytes());
        values[position.ok_or(Unsupported(key))?] = Some(value);
    }
    Ok(values)
}
