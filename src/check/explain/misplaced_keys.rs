//! Finds the place where an unknown key would be valid.

use spec_document::Node;
use spec_document::words::{quote, quoted_list, with_article};
use spec_schema::{Graph, Id};

use super::collector::Collector;
use super::frame::Frame;
use crate::check::finding::Finding;
use crate::check::fixes::Suggestion;
use crate::code;

#[derive(PartialEq)]
pub(super) enum Placement<'a> {
    /// The key is valid in the same place under these other values of the tag.
    Variants { tag: Node<'a>, values: Vec<String> },
    /// The key is valid in the map under this key.
    Inside(&'a str),
    /// The key is valid in this outer map, beside this key.
    Outside { map: Node<'a>, beside: Node<'a> },
}

impl<'a> Placement<'a> {
    pub(super) fn of(frame: &Frame<'a>, key: &str) -> Option<Self> {
        Self::in_variants(frame, key)
            .or_else(|| Self::inside(frame, key))
            .or_else(|| Self::outside(frame, key))
    }

    /// Looks for `key` in the other variants of this map, or of the map that holds it.
    fn in_variants(frame: &Frame<'a>, key: &str) -> Option<Self> {
        let graph = frame.graph;
        let (tagged, step) = match &frame.tagged {
            Some(tagged) => (tagged, None),
            None => (frame.outer?.tagged.as_ref()?, Some(frame.node.key()?.text())),
        };
        let takes_key = |branch: Id| match step {
            None => lists(graph, branch, key),
            Some(step) => graph
                .properties(branch)
                .any(|(name, inner)| name == step && lists(graph, inner, key)),
        };
        let taking: Vec<_> = tagged.others.iter().copied().filter(|&id| takes_key(id)).collect();
        let tag_key = tagged.tag.key()?.text();
        let tag = graph.tags(&taking).into_iter().find(|tag| tag.key == tag_key)?;
        let values: Vec<_> =
            tag.values.iter().flatten().map(|value| value.redacted().into_owned()).collect();
        (!values.is_empty()).then_some(Self::Variants { tag: tagged.tag, values })
    }

    fn inside(frame: &Frame<'a>, key: &str) -> Option<Self> {
        let mut placements =
            frame.properties().filter(|&(_, inner)| lists(frame.graph, inner, key));
        let (first, _) = placements.next()?;
        // With several possible places, a guess could change the meaning.
        placements.all(|(name, _)| name == first).then_some(Self::Inside(first))
    }

    fn outside(frame: &Frame<'a>, key: &str) -> Option<Self> {
        let (outer, beside) = frame.enclosing_map()?;
        let fits = outer.lists(key) && outer.lists(beside.text()) && outer.node.get(key).is_none();
        fits.then_some(Self::Outside { map: outer.node, beside })
    }

    /// Reports that `keys` of the map of `frame` belong in this place.
    pub(super) fn report(
        &self,
        collector: &mut Collector<'_>,
        frame: &Frame<'_>,
        keys: &[Node<'_>],
    ) {
        let map = frame.node;
        let names = |conjunction| quoted_list(keys.iter().map(|key| key.text()), conjunction);
        let (belongs, it) = if keys.len() == 1 { ("belongs", "it") } else { ("belong", "them") };
        let finding = |message| Finding::new(&code::UNKNOWN_KEY, keys[0], message);
        let (finding, right_map) = match self {
            Self::Variants { tag, values } => {
                let tag_key = tag.key().map(Node::text).unwrap_or_default();
                let subject = match frame.noun() {
                    Some(noun) => with_article(&noun),
                    None => quote(&format!("{tag_key}: {}", tag.redacted())),
                };
                let values = quoted_list(values.iter().map(String::as_str), "or");
                let finding = finding(format!("{subject} takes no {}", names("or")))
                    .related(*tag, format!("because of this {}", quote(tag_key)))
                    .help(format!("remove {it}, or change {} to {values}", quote(tag_key)));
                (finding, None)
            }
            Self::Inside(inner) => {
                collector.account_for(map, inner);
                let finding =
                    finding(format!("{} {belongs} inside {}", names("and"), quote(inner)));
                (with_help_to_move_inside(finding, map, keys, inner), map.get(inner))
            }
            Self::Outside { map, beside } => {
                let message =
                    format!("{} {belongs} beside {}, not inside it", names("and"), beside.quoted());
                let help = format!("move {it} out, to the level of {}", beside.quoted());
                let fix = Suggestion::move_outside(keys, *beside);
                (finding(message).help(help).fix(fix), Some(*map))
            }
        };
        collector.add(finding, keys[0]);
        if let Some(right_map) = right_map {
            for key in keys {
                collector.account_for(right_map, key.text());
            }
        }
    }
}

/// Adds the help for `keys` of `map`, which belong in the map under its key `inner`.
fn with_help_to_move_inside(
    finding: Finding,
    map: Node<'_>,
    keys: &[Node<'_>],
    inner: &str,
) -> Finding {
    let it = if keys.len() == 1 { "it" } else { "them" };
    let target = map.get(inner);
    let duplicates: Vec<_> =
        keys.iter().filter_map(|&key| Some((key, target?.get(key.text())?))).collect();
    let is_aliased = |node: Node<'_>| node.document().alias_of(node.id()).is_some();
    if let Some(&(key, inside)) =
        duplicates.iter().find(|(key, inside)| key.value().fingerprint() != inside.fingerprint())
    {
        let key = key.quoted();
        let help = format!(
            "the two values of {key} disagree: keep the one that you mean, inside `{inner}`"
        );
        finding.related(inside, format!("{key} has another value here")).help(help)
    } else if duplicates.len() == keys.len() {
        finding.help(format!("remove {it}: `{inner}` has {it} already"))
    } else if !duplicates.is_empty() {
        let repeated = quoted_list(duplicates.iter().map(|(key, _)| key.text()), "and");
        finding.help(format!(
            "remove {repeated}, which `{inner}` has already, and move the rest into it"
        ))
    } else if target.is_some_and(is_aliased) && !is_aliased(map) {
        // A key that is written out replaces all that a merge gives under that key.
        finding.help(format!(
            "write `{inner}` out here with the keys that it gets from the alias, and move {it} \
             into that"
        ))
    } else {
        let fix = Suggestion::move_inside(keys, inner);
        finding.help(format!("move {it} into a map under `{inner}`")).fix(fix)
    }
}

fn lists(graph: &Graph, id: Id, key: &str) -> bool {
    graph.properties(id).any(|(name, _)| name == key)
}
