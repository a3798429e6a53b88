//! Finds a match that the backtracking engine gives up on.
//!
//! `jsonschema` accepts a value only if it is valid whichever way such a match would end. So an
//! accepted value is always valid, and only a refusal needs this search.

use spec_document::Node;

use super::Validator;
use crate::applicable;
use crate::graph::Id;
use crate::pattern::Engine;

/// A key or a string, and a pattern that takes too many steps on it.
#[derive(Clone, Copy, Debug)]
pub struct UnfinishedMatch<'n, 'g> {
    /// The key or the string.
    pub subject: Node<'n>,
    /// The pattern as its schema has it.
    pub pattern: &'g str,
}

/// Searches `node` and all inside it, with every schema that `starts` may apply. The limit on
/// nesting bounds this recursion.
pub(super) fn find<'n, 'g>(
    validator: &'g Validator,
    starts: Vec<Id>,
    node: Node<'n>,
) -> Option<UnfinishedMatch<'n, 'g>> {
    let graph = validator.graph();
    let schemas = applicable::in_place_or_negated(graph, starts);
    if schemas.is_empty() {
        return None;
    }
    let under = |keyword| schemas.iter().flat_map(move |&id| graph[id].subschemas(keyword));
    if node.as_str().is_some() {
        let mut patterns = schemas.iter().filter_map(|&id| Some(graph[id].data("pattern")?.text()));
        let pattern = patterns.find(|pattern| {
            Engine::for_pattern(pattern) == Engine::Backtracking
                && validator.gives_up(pattern, node.text())
        })?;
        return Some(UnfinishedMatch { subject: node, pattern });
    }
    let in_member = |(key, value): (Node<'n>, Node<'n>)| {
        let mut patterns = schemas.iter().flat_map(|&id| graph[id].named("patternProperties"));
        if let Some((pattern, _)) = patterns.find(|(own, _)| validator.gives_up(own, key.text())) {
            return Some(UnfinishedMatch { subject: key, pattern });
        }
        let own = schemas.iter().flat_map(|&id| applicable::for_key(validator, id, key.text()));
        find(validator, under("propertyNames").collect(), key)
            .or_else(|| find(validator, own.chain(under("unevaluatedProperties")).collect(), value))
    };
    let in_item = |(index, item)| {
        let own = schemas.iter().filter_map(|&id| applicable::for_item(&graph[id], index));
        find(
            validator,
            own.chain(under("contains")).chain(under("unevaluatedItems")).collect(),
            item,
        )
    };
    node.members().find_map(in_member).or_else(|| node.items().enumerate().find_map(in_item))
}
