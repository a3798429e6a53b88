//! From the validator's errors to findings: one for each mistake.

use std::collections::BTreeMap;

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value;

use super::branches::{self, Verdict};
use super::context::{Context, Finder, unescape};
use super::expected::Expected;
use super::instance::repeated_items;
use super::keys::Keys;
use super::values;
use crate::code;
use crate::document::Node;
use crate::finding::{Finding, NodeId};
use crate::words::Speller;

pub(super) fn explain<'a, 'e>(
    schema: &'a Value,
    root: Node<'a>,
    errors: impl Iterator<Item = ValidationError<'e>>,
) -> Vec<Finding> {
    let mut explainer = Explainer {
        finder: Finder::new(schema, root),
        speller: Speller::new(),
        keys: Keys::default(),
        by_node: BTreeMap::new(),
    };
    for error in errors {
        explainer.error(&error);
    }
    let Explainer { speller, keys, mut by_node, .. } = explainer;
    let (mut findings, needless) = keys.conclude(&speller);
    for node in needless {
        by_node.remove(&node);
    }
    findings.extend(by_node.into_values());
    findings
}

struct Explainer<'a> {
    finder: Finder<'a>,
    speller: Speller,
    /// Unknown and missing keys often are one mistake, so they are judged together at the end.
    keys: Keys<'a>,
    by_node: BTreeMap<NodeId, Finding>,
}

impl Explainer<'_> {
    /// Keeps the most telling finding for each node.
    fn add(&mut self, finding: Finding) {
        let order = [
            &code::CONFLICTING_KEYS,
            &code::UNKNOWN_VALUE,
            &code::WRONG_TYPE,
            &code::WRONG_LENGTH,
            &code::WRONG_FORMAT,
        ];
        let rank = |finding: &Finding| {
            order.iter().position(|&code| code == finding.code).unwrap_or(order.len())
        };
        let node = finding.at.node.unwrap_or_default();
        if self.by_node.get(&node).is_none_or(|kept| rank(&finding) < rank(kept)) {
            self.by_node.insert(node, finding);
        }
    }

    fn error(&mut self, error: &ValidationError<'_>) {
        let context = self.finder.context(error);
        match error.kind() {
            Kind::Required { property } => self
                .keys
                .missing(context, property.as_str().map(str::to_owned).into_iter().collect()),
            Kind::AdditionalProperties { unexpected }
            | Kind::UnevaluatedProperties { unexpected } => {
                let keys = unexpected
                    .iter()
                    .filter_map(|name| self.finder.child(context.node, name)?.key())
                    .collect();
                self.keys.unknown(context, keys);
            }
            Kind::PropertyNames { error: inner } => {
                let key = inner
                    .instance()
                    .as_str()
                    .and_then(|name| self.finder.child(context.node, name)?.key());
                let of_name =
                    Context { node: key.unwrap_or(context.node), ..self.finder.context(inner) };
                self.add(values::finding(inner.kind(), &of_name, &self.speller));
            }
            Kind::OneOfNotValid { context: branches } | Kind::AnyOf { context: branches } => {
                match branches::judge(error, branches) {
                    Verdict::Closest(errors) => errors.iter().for_each(|error| self.error(error)),
                    Verdict::OneOfKeys(keys) => self.keys.missing(context, keys),
                    Verdict::Unexpected(errors) => {
                        let context =
                            Context { schema: &Value::Null, ..self.finder.context(errors[0]) };
                        let expected = Expected::of(errors.iter().map(|error| error.kind()));
                        self.add(expected.finding(&context, &self.speller));
                    }
                }
            }
            Kind::UniqueItems => {
                for (first, again) in repeated_items(context.node) {
                    let message = format!("{} is in {} twice", again.quoted(), context.subject());
                    self.add(
                        Finding::new(&code::DUPLICATE_ITEM, again, message)
                            .related(first, "first given here"),
                    );
                }
            }
            Kind::FalseSchema
                if error.schema_path().as_str().ends_with("/additionalProperties")
                    && context.node.is_map() =>
            {
                // A closed object with no properties is compiled to `false` for its first value.
                let keys = context.node.members().map(|(key, _)| key).collect();
                self.keys.unknown(context, keys);
            }
            Kind::Not { .. } | Kind::FalseSchema
                if let Some((first, second)) = excluding_keys(error, &context) =>
            {
                let message =
                    format!("{} and {} cannot both be given", first.quoted(), second.quoted());
                let finding = Finding::new(&code::CONFLICTING_KEYS, second, message)
                    .related(first, "the other is here");
                self.add(finding.help("remove one of the two"));
            }
            kind => self.add(values::finding(kind, &context, &self.speller)),
        }
    }
}

/// Two keys of which the schema allows only one, in the order of the file.
fn excluding_keys<'a>(
    error: &ValidationError<'_>,
    context: &Context<'a>,
) -> Option<(Node<'a>, Node<'a>)> {
    let (one, other) = match error.kind() {
        Kind::Not { schema }
            if let Some([one, other]) = schema["required"].as_array().map(Vec::as_slice) =>
        {
            (context.node.get(one.as_str()?)?, context.node.get(other.as_str()?)?)
        }
        Kind::Not { schema } if schema.as_object().is_some_and(|keywords| !keywords.is_empty()) => {
            return None;
        }
        _ => {
            let path = error.evaluation_path().as_str();
            let (_, below) = path
                .rsplit_once("/dependencies/")
                .or_else(|| path.rsplit_once("/dependentSchemas/"))?;
            (context.outer?.0.get(&unescape(below.split('/').next()?))?, context.node)
        }
    };
    let (one, other) = (one.key()?, other.key()?);
    (one != other).then_some(if one.id() < other.id() { (one, other) } else { (other, one) })
}
