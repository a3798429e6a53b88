//! A value, with the schemas that apply to it.

use std::collections::HashSet;

use spec_document::{Format, Node};
use spec_schema::{Graph, Id, applicable};

/// A schema that applies to a value.
#[derive(Clone, Copy)]
pub(super) struct AppliedSchema<'a> {
    pub id: Id,
    pub reason: Reason<'a>,
}

/// Why a schema applies.
#[derive(Clone, Copy)]
pub(super) enum Reason<'a> {
    Always,
    /// The schema depends on this key, which is present.
    Key(Node<'a>),
    /// The schema is the `then` or `else` of this `if`.
    Condition(Id),
}

impl AppliedSchema<'_> {
    /// Returns another schema that applies for the same reason.
    pub(super) fn leading_to(self, id: Id) -> Self {
        Self { id, ..self }
    }
}

/// A union whose branch a tag has picked.
pub(super) struct Tagged<'a> {
    pub tag: Node<'a>,
    /// The branches that the tag has not picked.
    pub others: Vec<Id>,
}

pub(super) struct Frame<'a> {
    pub graph: &'a Graph,
    pub node: Node<'a>,
    /// The frame of the list or map that holds `node`.
    pub outer: Option<&'a Frame<'a>>,
    /// The schemas that apply, the outermost first, with references, `allOf`, conditions and unions
    /// followed.
    pub parts: Vec<AppliedSchema<'a>>,
    pub tagged: Option<Tagged<'a>>,
    /// The branches of a union whose tag is missing or unknown.
    pub undecided: Vec<Id>,
}

impl<'a> Frame<'a> {
    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = Id> {
        self.parts.iter().map(|part| part.id)
    }

    /// Returns the properties that its parts list, each with its schema.
    pub(super) fn properties(&self) -> impl Iterator<Item = (&'a str, Id)> {
        let graph = self.graph;
        let own = self.ids().flat_map(move |id| graph[id].named("properties"));
        own.chain(self.undecided.iter().flat_map(move |&id| graph.properties(id)))
    }

    /// Returns whether it takes no keys but those that are named for it.
    pub(super) fn is_closed(&self) -> bool {
        let graph = self.graph;
        let closes = |id: Id| {
            graph[id]
                .subschemas("additionalProperties")
                .chain(graph[id].subschemas("unevaluatedProperties"))
                .any(|rest| graph.is_never(rest))
        };
        let branch_closes = |&branch: &Id| graph.conjuncts(branch).into_iter().any(closes);
        self.ids().any(closes)
            || (!self.undecided.is_empty() && self.undecided.iter().all(branch_closes))
    }

    pub(super) fn lists(&self, key: &str) -> bool {
        self.properties().any(|(name, _)| name == key)
    }

    /// Returns `id` and the schemas within it that apply or still may.
    pub(super) fn applying_within(&self, id: Id) -> Vec<Id> {
        let undecided = applicable::in_place(self.graph, self.undecided.iter().copied());
        let applying: HashSet<Id> = self.ids().chain(undecided).collect();
        applicable::in_place(self.graph, [id])
            .into_iter()
            .filter(|inner| applying.contains(inner))
            .collect()
    }

    /// Returns the nearest map around the value, and the key under which it holds the value or its
    /// list.
    pub(super) fn enclosing_map(&self) -> Option<(&'a Frame<'a>, Node<'a>)> {
        let outer = self.outer?;
        self.node.key().map(|key| (outer, key)).or_else(|| outer.enclosing_map())
    }

    /// Returns what the user would call the value: its key, its place in a list, or the file.
    pub(super) fn subject(&self) -> String {
        let document = self.node.document();
        match (self.node.key(), self.enclosing_map()) {
            _ if self.node.is_key() => {
                format!("the {}", self.noun().unwrap_or_else(|| "key".to_owned()))
            }
            (Some(key), _) => key.quoted(),
            (None, Some((_, key))) => format!("an item of {}", key.quoted()),
            (None, None) if !self.node.is_root() => "an item of the list".to_owned(),
            _ if document.format() == Some(Format::JsonLines) => "the line".to_owned(),
            _ if document.roots().nth(1).is_some() => "the document".to_owned(),
            _ => "the file".to_owned(),
        }
    }

    /// Returns what the user would call a map. Its schema's title is used where that says more than
    /// "an item".
    pub(super) fn map_subject(&self) -> String {
        match self.noun() {
            Some(noun) if self.node.key().is_none() && !self.node.is_root() => {
                format!("this {noun}")
            }
            _ => self.subject(),
        }
    }

    /// Returns the title of its innermost schema that has one, as a noun inside a sentence.
    pub(super) fn noun(&self) -> Option<String> {
        self.ids().rev().find_map(|id| noun(self.graph, id))
    }
}

/// Returns the title of `id` as a noun inside a sentence.
pub(super) fn noun(graph: &Graph, id: Id) -> Option<String> {
    as_noun(graph[id].data("title")?.as_str()?)
}

fn as_noun(title: &str) -> Option<String> {
    // A longer title is a sentence, and a title with an article was written by a generator.
    if title.len() >= 40
        || title.ends_with('.')
        || ["The ", "A ", "An "].iter().any(|word| title.starts_with(word))
    {
        return None;
    }
    let mut letters = title.chars();
    let first = letters.next()?;
    let is_acronym = letters.as_str().starts_with(char::is_uppercase);
    Some(if is_acronym { title.to_owned() } else { first.to_lowercase().chain(letters).collect() })
}

/// Returns the advice that the author of `id` left for a wrong value: in a `$comment` that starts
/// with `help: `, or where editors look for it.
pub(super) fn author_help(graph: &Graph, id: Id) -> Option<String> {
    let text = |keyword| graph[id].data(keyword)?.as_str();
    let comment = text("$comment").and_then(|comment| comment.strip_prefix("help: "));
    Some(comment.or(text("patternErrorMessage")).or(text("errorMessage"))?.to_owned())
}

#[cfg(test)]
mod tests {
    use super::as_noun;

    #[test]
    fn only_a_short_title_is_a_noun() {
        assert_eq!(as_noun("Log level").as_deref(), Some("log level"));
        assert_eq!(as_noun("TLS mode").as_deref(), Some("TLS mode"));
        for title in ["", "The level Schema", "Sets the level."] {
            assert_eq!(as_noun(title), None, "{title}");
        }
    }
}
