//! Findings about a value that is not of a type, or one of the values, that its place takes.

use std::collections::HashSet;

use spec_document::words::{list, quote};
use spec_document::{Content, Node};
use spec_schema::{Graph, Id};

use super::context::Context;
use super::conversions::{Conversion, Hint};
use super::frame::{Frame, noun};
use crate::check::finding::Finding;
use crate::check::suggestion::{Applicability, Suggestion};
use crate::code;

/// What would have been accepted.
pub(super) struct Expected<'a> {
    schemas: Vec<Id>,
    types: Vec<&'a str>,
    values: Vec<Node<'a>>,
    /// The patterns and formats of the alternatives that take only some strings.
    forms: Vec<String>,
}

impl<'a> Expected<'a> {
    /// Returns what any of `schemas` takes.
    pub(super) fn of(graph: &'a Graph, schemas: &[Id]) -> Self {
        let mut expected = Self {
            schemas: schemas.to_vec(),
            types: Vec::new(),
            values: Vec::new(),
            forms: Vec::new(),
        };
        for &id in schemas {
            expected.add(graph, id);
        }
        let mut seen = HashSet::new();
        expected.values.retain(|value| seen.insert(value.fingerprint()));
        expected.types.sort_by_key(|&ty| (ty == "null", type_name(ty)));
        expected.types.dedup();
        expected.forms.dedup();
        expected
    }

    fn add(&mut self, graph: &'a Graph, id: Id) {
        if let Some(values) = graph.values(id) {
            return self.values.extend(values);
        }
        let parts = graph.conjuncts(id);
        let data = |keyword| parts.iter().find_map(|&part| graph[part].data(keyword));
        let typed = parts.iter().find(|&&part| graph[part].data("type").is_some());
        self.types.extend(typed.into_iter().flat_map(|&part| graph[part].types()));
        if let Some(pattern) = data("pattern") {
            self.forms.push(format!("text that matches {}", pattern.quoted()));
        } else if let Some(format) = data("format") {
            self.forms.push(format!("text of the format {}", format.quoted()));
        }
    }

    /// Describes the alternatives, as in "`auto`, an integer or null".
    pub(super) fn in_words(&self) -> String {
        self.words(!self.values.is_empty() && !self.forms.is_empty())
    }

    fn words(&self, with_forms: bool) -> String {
        let values = self
            .values
            .iter()
            .map(|value| quote(&value.as_str().map_or_else(|| value.to_string(), str::to_owned)));
        let types = self
            .types
            .iter()
            .filter(|&&ty| ty != "string" || !with_forms)
            .map(|ty| type_name(ty).to_owned());
        let forms = self.forms.iter().filter(|_| with_forms).cloned();
        list(values.chain(types).chain(forms), "or")
    }

    pub(super) fn finding(&self, cx: &Context<'_>, frame: &Frame<'_>) -> Finding {
        let noun = if let [only] = self.schemas[..] { noun(frame.graph, only) } else { None };
        let finding = self.about(cx, frame.node, &frame.subject(), noun);
        if finding.help.is_some() || !self.values.is_empty() && !frame.node.is_collection() {
            return finding;
        }
        let node = frame.node;
        let Some(Hint { help, fix }) =
            (Conversion { cx, node, schemas: &self.schemas, types: &self.types }).hint()
        else {
            return finding;
        };
        finding.help(help).fix(fix)
    }

    /// Returns the finding for `value`, the tag of the map of `frame`.
    pub(super) fn unknown_tag(
        &self,
        cx: &Context<'_>,
        frame: &Frame<'_>,
        value: Node<'_>,
    ) -> Finding {
        let key = value.key().unwrap_or(value);
        let noun = frame
            .noun()
            .filter(|_| !frame.node.is_root())
            .map(|noun| format!("{noun} {}", key.redacted()));
        self.about(cx, value, &key.quoted(), noun)
    }

    fn about(
        &self,
        cx: &Context<'_>,
        node: Node<'_>,
        subject: &str,
        noun: Option<String>,
    ) -> Finding {
        let expected = self.in_words();
        if node.is_blank() {
            let help = match self.types[..] {
                ["array"] => "give it a list; an empty one is written `[]`".to_owned(),
                ["object"] if node.is_root() => {
                    "give it a map; an empty one is written `{}`".to_owned()
                }
                ["object"] => {
                    "give it a map, indented below it; an empty one is written `{}`".to_owned()
                }
                _ => format!("give it {expected}"),
            };
            return Finding::new(&code::WRONG_TYPE, node, format!("{subject} has no value"))
                .help(help);
        }
        if self.values.is_empty() || node.is_collection() {
            let message = format!("{subject} must be {expected}, but is {}", describe(node));
            return Finding::new(&code::WRONG_TYPE, node, message);
        }
        let message = match noun {
            Some(noun) => format!("unknown {noun} {}", node.quoted()),
            None => format!("unknown value {} for {subject}", node.quoted()),
        };
        self.with_nearest(
            Finding::new(&code::UNKNOWN_VALUE, node, message).note(format!("expected {expected}")),
            cx,
            node,
        )
    }

    fn with_nearest(&self, finding: Finding, cx: &Context<'_>, node: Node<'_>) -> Finding {
        let redacted = node.redacted();
        if let Some(value) = self.values.iter().find(|value| value.redacted() == redacted) {
            let what =
                if value.as_str().is_some() { "put quotes around it" } else { "remove the quotes" };
            // A null more often stands for no value than for that word.
            let applicability = Applicability::safe_if(!node.is_null());
            let fix =
                Suggestion::set_value(node, value.to_string(), value.to_value(), applicability);
            return finding.help(format!("{what}: `{value}`")).fix(fix);
        }
        let words: Vec<_> = self.values.iter().filter_map(|value| value.as_str()).collect();
        let Some(meant) = cx.speller.nearest(&redacted, words.iter().copied()) else {
            return finding;
        };
        // Where other text is allowed too, the value may be meant as such text.
        let applicability = if self.forms.is_empty() {
            cx.advisor.applicability(&cx.speller, &redacted, meant, &words)
        } else {
            Applicability::Unsafe
        };
        finding.suggest(node, meant, applicability)
    }
}

fn type_name(ty: &str) -> &'static str {
    match ty {
        "array" => "a list",
        "boolean" => "a boolean",
        "integer" => "an integer",
        "null" => "null",
        "number" => "a number",
        "object" => "a map",
        _ => "a string",
    }
}

fn describe(node: Node<'_>) -> String {
    let noun = match node.content() {
        Content::Null => return "null".to_owned(),
        Content::List => return "a list".to_owned(),
        Content::Map => return "a map".to_owned(),
        Content::Bool(_) => "boolean",
        Content::Number(_) => "number",
        Content::String(_) => "string",
    };
    if node.is_secret() { format!("a {noun}") } else { format!("the {noun} {}", node.quoted()) }
}
