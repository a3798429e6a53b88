//! Findings about a value that is not of a type, or one of the values, that its place takes.

use std::collections::HashSet;

use serde_json::Value;
use spec_document::words::{list, quote};
use spec_document::{Content, Location, Node};
use spec_schema::{Graph, Id};

use super::context::Context;
use super::frame::{Frame, noun};
use super::memo::Memo;
use super::type_hints::{Hint, TypeHints};
use crate::check::finding::Finding;
use crate::check::fixes::{Basis, Suggestion};
use crate::code;

/// What would have been accepted.
#[derive(Default)]
pub(super) struct Expected {
    schemas: Vec<Id>,
    types: Vec<&'static str>,
    values: Vec<Constant>,
    /// The patterns and formats of the alternatives that take only some strings.
    forms: Vec<String>,
    /// The alternatives, as in "`auto`, an integer or null".
    pub in_words: String,
    /// For each text that was given instead, the word that it may stand for.
    corrections: Memo<String, Option<(String, Basis)>>,
}

/// One value of an `enum` or `const`.
struct Constant {
    value: Value,
    json: String,
    /// The value as its schema spells it, without any quotes.
    text: String,
}

impl Expected {
    /// Returns what any of `schemas` takes.
    pub(super) fn of(graph: &Graph, schemas: &[Id]) -> Self {
        let mut expected = Self { schemas: schemas.to_vec(), ..Self::default() };
        let mut seen = HashSet::new();
        for &id in schemas {
            let Some(values) = graph.values(id) else {
                expected.add_types(graph, id);
                continue;
            };
            let unseen = values.into_iter().filter(|node| seen.insert(node.fingerprint()));
            expected.values.extend(unseen.map(|node| Constant {
                value: node.to_value(),
                json: node.to_string(),
                text: node.redacted().into_owned(),
            }));
        }
        expected.types.sort_unstable_by_key(|&ty| (ty == "null", type_name(ty)));
        expected.types.dedup();
        expected.forms.dedup();
        expected.in_words = expected.describe();
        expected
    }

    fn add_types(&mut self, graph: &Graph, id: Id) {
        const TYPES: [&str; 7] =
            ["array", "boolean", "integer", "null", "number", "object", "string"];
        let parts = graph.conjuncts(id);
        let data = |keyword| parts.iter().find_map(|&part| graph[part].data(keyword));
        if let Some(&typed) = parts.iter().find(|&&part| graph[part].data("type").is_some()) {
            self.types
                .extend(TYPES.iter().filter(|&&ty| graph[typed].types().any(|own| own == ty)));
        }
        if let Some(pattern) = data("pattern") {
            self.forms.push(format!("text that matches {}", pattern.quoted()));
        } else if let Some(format) = data("format") {
            self.forms.push(format!("text of the format {}", format.quoted()));
        }
    }

    fn describe(&self) -> String {
        let with_forms = !self.values.is_empty() && !self.forms.is_empty();
        let values = self.values.iter().map(|own| quote(own.value.as_str().unwrap_or(&own.json)));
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
            (TypeHints { cx, node, schemas: &self.schemas, types: &self.types }).hint()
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
        let expected = &self.in_words;
        if let Some(tag) = node.tag().filter(|_| node.is_blank()) {
            let at = Location { node: Some(node.id()), span: Some(tag) };
            let message = format!("YAML reads this as a tag, and not as the value of {subject}");
            return Finding::new(&code::WRONG_TYPE, at, message)
                .help("put quotes around a value that starts with `!`");
        }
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
        if let Some(Constant { value, json, .. }) =
            self.values.iter().find(|own| own.text == redacted)
        {
            let what = if value.is_string() { "put quotes around it" } else { "remove the quotes" };
            let fix = Suggestion::set_value(node, json.clone(), value.clone());
            return finding
                .help(format!("{what}: `{json}`"))
                .fix(fix.with_basis(Basis::TypeConversion));
        }
        match &*self.corrections.get(&*redacted, || self.correction(cx, &redacted)) {
            Some((meant, basis)) => finding.suggest(node, meant, *basis),
            None => finding,
        }
    }

    fn correction(&self, cx: &Context<'_>, given: &str) -> Option<(String, Basis)> {
        let words: Vec<_> = self.values.iter().filter_map(|own| own.value.as_str()).collect();
        let meant = cx.speller.nearest(given, words.iter().copied())?;
        // Where other text is allowed too, the value may be meant as such text.
        let basis = if self.forms.is_empty() {
            cx.spelling_basis(given, meant, &words)
        } else {
            Basis::Guess
        };
        Some((meant.to_owned(), basis))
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
