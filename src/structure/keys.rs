//! Findings about unknown and missing keys.
//!
//! A key that is misspelt or at the wrong level is both unknown in one place and missing in
//! another, and gets one finding.

use std::collections::{BTreeMap, HashSet};

use serde_json::Value;

use super::context::Context;
use crate::code;
use crate::document::Node;
use crate::finding::{Finding, NodeId};
use crate::words::{Speller, did_you_mean, list, quote, quoted_list, with_article};

#[derive(Default)]
pub(super) struct Keys<'a> {
    unknown: BTreeMap<NodeId, (Context<'a>, Vec<Node<'a>>)>,
    /// Each inner list holds keys of which one would do.
    missing: BTreeMap<NodeId, (Context<'a>, Vec<Vec<String>>)>,
}

/// Where a key that a map does not take would be right.
#[derive(PartialEq)]
enum Home<'a> {
    /// In the same place, under these other values of the tag.
    Variants { tag: Node<'a>, values: Vec<&'a str> },
    /// In the map under this key.
    Inside(&'a str),
    /// In this outer map, beside this key.
    Outside(Node<'a>, Node<'a>),
}

#[derive(Default)]
struct Conclusion<'a> {
    findings: Vec<Finding>,
    /// The missing keys that a finding accounts for, each with its map.
    accounted: HashSet<(NodeId, &'a str)>,
    /// The values that are blank because their keys stand elsewhere.
    emptied: Vec<NodeId>,
}

impl<'a> Keys<'a> {
    pub(super) fn unknown(&mut self, context: Context<'a>, keys: Vec<Node<'a>>) {
        self.unknown.entry(context.node.id()).or_insert((context, Vec::new())).1.extend(keys);
    }

    pub(super) fn missing(&mut self, context: Context<'a>, alternatives: Vec<String>) {
        let (_, missing) = self.missing.entry(context.node.id()).or_insert((context, Vec::new()));
        if !missing.contains(&alternatives) {
            missing.push(alternatives);
        }
    }

    /// The findings, and the nodes whose own findings they make needless.
    pub(super) fn conclude(mut self, speller: &Speller) -> (Vec<Finding>, Vec<NodeId>) {
        let mut conclusion = Conclusion::default();
        for (context, keys) in self.unknown.values_mut() {
            keys.sort_by_key(|key| key.id());
            keys.dedup();
            conclusion.unknown(context, keys, speller);
        }
        for (id, (context, missing)) in &self.missing {
            let mut missing: Vec<_> = missing
                .iter()
                .filter(|keys| !keys.iter().any(|key| conclusion.accounted.contains(&(*id, key))))
                .collect();
            // An open map has no unknown keys, but one of them may still be the missing one.
            if !self.unknown.contains_key(id) {
                missing.retain(|wanted| !conclusion.misspelt_in_open_map(context, wanted, speller));
            }
            conclusion
                .findings
                .extend((!missing.is_empty()).then(|| missing_keys(context, &missing)));
        }
        (conclusion.findings, conclusion.emptied)
    }
}

impl<'a> Conclusion<'a> {
    fn unknown(&mut self, context: &Context<'a>, keys: &[Node<'a>], speller: &Speller) {
        let map = context.node;
        let given: HashSet<_> = map.members().map(|(key, _)| key.text()).collect();
        let known: Vec<_> = context.properties(context.schema).map(|(key, _)| key).collect();
        let allowed = format!("expected {}", quoted_list(known.iter().copied(), "or"));
        let mut misplaced: Vec<(Home<'a>, Vec<Node<'a>>)> = Vec::new();
        for &key in keys {
            if let Some(home) = home(context, key.text()) {
                match misplaced.iter_mut().find(|(known, _)| *known == home) {
                    Some((_, keys)) => keys.push(key),
                    None => misplaced.push((home, vec![key])),
                }
                continue;
            }
            let mut finding = unknown_key(context, key);
            if let Some(meant) = speller
                .nearest(&key.shown(), known.iter().copied().filter(|known| !given.contains(known)))
            {
                self.accounted.insert((map.id(), meant));
                finding = finding.help(did_you_mean(meant));
            } else if let Some((meant, _)) = key.text().split_once(':').and_then(|(name, _)| {
                context.properties(context.schema).find(|(known, _)| *known == name)
            }) {
                self.accounted.insert((map.id(), meant));
                finding = finding.help("put a space after the colon");
            } else if !known.is_empty() {
                finding = finding.note(&allowed);
            }
            self.findings.push(finding);
        }
        for (home, keys) in misplaced {
            self.misplaced(context, &home, &keys);
        }
    }

    fn misplaced(&mut self, context: &Context<'a>, home: &Home<'a>, keys: &[Node<'a>]) {
        let map = context.node;
        let names = |conjunction| quoted_list(keys.iter().map(|key| key.text()), conjunction);
        let (belongs, it) = if keys.len() == 1 { ("belongs", "it") } else { ("belong", "them") };
        let finding = |message| Finding::new(&code::UNKNOWN_KEY, keys[0], message);
        let (finding, right_map) = match home {
            Home::Variants { tag, values } => {
                let tag_key = tag.key().map(Node::text).unwrap_or_default();
                let subject = context.noun().map_or_else(
                    || quote(&format!("{tag_key}: {}", tag.shown())),
                    |noun| with_article(&noun),
                );
                let finding = finding(format!("{subject} takes no {}", names("or")))
                    .related(*tag, format!("because of this {}", quote(tag_key)))
                    .help(format!(
                        "remove {it}, or change {} to {}",
                        quote(tag_key),
                        quoted_list(values.iter().copied(), "or")
                    ));
                (finding, None)
            }
            Home::Inside(inner) => {
                self.accounted.insert((map.id(), inner));
                self.emptied.extend(map.get(inner).filter(|value| value.is_blank()).map(Node::id));
                let finding =
                    finding(format!("{} {belongs} inside {}", names("and"), quote(inner)));
                let is_there = map
                    .get(inner)
                    .is_some_and(|inner| keys.iter().all(|key| inner.get(key.text()).is_some()));
                let help = if is_there {
                    format!("remove {it}: `{inner}` has {it} already")
                } else {
                    format!("move {it} below `{inner}:`, indented one level more")
                };
                (finding.help(help), map.get(inner))
            }
            Home::Outside(outer, beside) => {
                let finding = finding(format!(
                    "{} {belongs} beside {}, not inside it",
                    names("and"),
                    beside.quoted()
                ));
                (finding.help(format!("indent {it} as far as {}", beside.quoted())), Some(*outer))
            }
        };
        self.findings.push(finding);
        self.accounted.extend(
            right_map
                .into_iter()
                .flat_map(|map| keys.iter().map(move |key| (map.id(), key.text()))),
        );
    }

    fn misspelt_in_open_map(
        &mut self,
        context: &Context<'a>,
        wanted: &[String],
        speller: &Speller,
    ) -> bool {
        let strangers = context
            .node
            .members()
            .map(|(key, _)| key)
            .filter(|key| !context.lists(context.schema, key.text()));
        let misspelt = strangers.into_iter().find_map(|key| {
            let meant = speller.nearest(&key.shown(), wanted.iter().map(String::as_str))?;
            Some(unknown_key(context, key).help(did_you_mean(meant)))
        });
        let found = misspelt.is_some();
        self.findings.extend(misspelt);
        found
    }
}

fn unknown_key(context: &Context<'_>, key: Node<'_>) -> Finding {
    Finding::new(
        &code::UNKNOWN_KEY,
        key,
        format!("unknown key {} in {}", key.quoted(), context.map_subject()),
    )
}

fn missing_keys(context: &Context<'_>, missing: &[&Vec<String>]) -> Finding {
    let names = missing
        .iter()
        .map(|alternatives| quoted_list(alternatives.iter().map(String::as_str), "or"));
    let keys = if missing.len() == 1 { "key" } else { "keys" };
    let message = format!("{} lacks the {keys} {}", context.map_subject(), list(names, "and"));
    let finding = Finding::new(&code::MISSING_KEY, context.node, message);
    // With one key to add, its choices or its description say what to write.
    let only = context
        .properties(context.schema)
        .find(|(key, _)| missing.len() == 1 && missing[0].first().is_some_and(|only| only == key));
    let Some((key, schema)) = only else { return finding };
    match (schema["enum"].as_array(), schema["description"].as_str()) {
        (Some(values), _) => finding.help(format!(
            "add `{key}` with {}",
            quoted_list(values.iter().filter_map(Value::as_str), "or")
        )),
        (None, Some(description)) => finding.note(format!(
            "`{key}`: {}",
            description.split_inclusive(". ").next().unwrap_or_default().trim_end()
        )),
        (None, None) => finding,
    }
}

fn home<'a>(context: &Context<'a>, key: &str) -> Option<Home<'a>> {
    let inside = || {
        let mut inner = context.properties(context.schema);
        inner.find(|&(_, schema)| context.lists(schema, key)).map(|(name, _)| Home::Inside(name))
    };
    let outside = || {
        let (outer, beside) = context.outer?;
        let (pointer, below) = context.pointer.rsplit_once("/properties/")?;
        let fits = !below.contains("/additionalProperties")
            && context.lists(context.resource.pointer(pointer)?, key);
        (fits && outer.get(key).is_none()).then_some(Home::Outside(outer, beside))
    };
    other_variants(context, key).or_else(inside).or_else(outside)
}

/// Looks for `key` at the same place in the sibling branches that `dispatch` made.
fn other_variants<'a>(context: &Context<'a>, key: &str) -> Option<Home<'a>> {
    let (union, below) = context.pointer.rsplit_once("/allOf/")?;
    let (_, within) = below.split_once("/then")?;
    let holder = match within.matches("/properties/").count() {
        0 => context.node,
        1 => context.outer?.0,
        _ => return None,
    };
    let branches = context.resource.pointer(union)?["allOf"].as_array()?;
    let taking: Vec<_> = branches
        .iter()
        .filter(|branch| {
            branch["then"].pointer(within).is_some_and(|schema| context.lists(schema, key))
        })
        .collect();
    let tag = taking.first()?["if"]["required"][0].as_str()?;
    let values = taking
        .iter()
        .map(|branch| branch["if"]["properties"][tag]["const"].as_str())
        .collect::<Option<_>>()?;
    Some(Home::Variants { tag: holder.get(tag)?, values })
}
