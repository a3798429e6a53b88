//! Findings about a single value: its range, length or form.

use jsonschema::error::ValidationErrorKind as Kind;

use super::context::Context;
use super::expected::Expected;
use crate::code;
use crate::document::Content;
use crate::finding::Finding;
use crate::words::{Speller, count, quote};

pub(super) fn finding(kind: &Kind, context: &Context<'_>, speller: &Speller) -> Finding {
    let (node, subject) = (context.node, context.subject());
    let range = |relation: &str, limit: &dyn std::fmt::Display| {
        Finding::new(
            &code::OUT_OF_RANGE,
            node,
            format!("{subject} must be {relation} {limit}, but is {}", node.quoted()),
        )
    };
    let forbidden = |message: String| Finding::new(&code::FORBIDDEN_VALUE, node, message);
    match kind {
        // The values that are allowed say more than their type.
        Kind::Type { .. } if let Some(values) = context.schema["enum"].as_array() => {
            Expected::one_of(values).finding(context, speller)
        }
        Kind::Type { .. } | Kind::Enum { .. } | Kind::Constant { .. } => {
            Expected::of([kind]).finding(context, speller)
        }
        Kind::Minimum { limit } => range("at least", limit),
        Kind::Maximum { limit } => range("at most", limit),
        Kind::ExclusiveMinimum { limit } => range("above", limit),
        Kind::ExclusiveMaximum { limit } => range("below", limit),
        Kind::MultipleOf { multiple_of } => range("a multiple of", multiple_of),
        Kind::MinLength { limit } | Kind::MinItems { limit } | Kind::MinProperties { limit } => {
            length(context, "at least", *limit)
        }
        Kind::MaxLength { limit } | Kind::MaxItems { limit } | Kind::MaxProperties { limit } => {
            length(context, "at most", *limit)
        }
        Kind::AdditionalItems { limit } => length(context, "at most", *limit as u64),
        Kind::Pattern { pattern } => {
            malformed(context, format!("it must match the pattern {}", quote(pattern)))
        }
        Kind::Format { format } => {
            malformed(context, format!("it must have the format {}", quote(format)))
        }
        Kind::ContentEncoding { content_encoding: name }
        | Kind::ContentMediaType { content_media_type: name } => {
            malformed(context, format!("it must be {}", quote(name)))
        }
        Kind::Contains => forbidden(format!("{subject} lacks an item that its schema asks for")),
        Kind::MinContains { limit } => {
            forbidden(format!("{subject} needs at least {} of one kind", count(*limit, "item")))
        }
        Kind::MaxContains { limit } => {
            forbidden(format!("{subject} may have at most {} of one kind", count(*limit, "item")))
        }
        Kind::UnevaluatedItems { .. } => {
            forbidden(format!("{subject} has more items than its schema describes"))
        }
        Kind::OneOfMultipleValid { .. } => {
            forbidden(format!("{subject} fits several alternatives, and must fit exactly one"))
        }
        Kind::FalseSchema => forbidden(format!("{subject} is not allowed here")),
        Kind::Not { .. } if node.is_list() || node.is_map() => {
            forbidden(format!("{subject} has a form that its schema rules out"))
        }
        Kind::Not { .. } => {
            forbidden(format!("{subject} cannot be {}", node.quoted())).maybe_help(context.advice())
        }
        other => {
            forbidden(format!("{subject} does not meet its schema's {}", quote(other.keyword())))
        }
    }
}

fn length(context: &Context<'_>, relation: &str, limit: u64) -> Finding {
    let (node, subject) = (context.node, context.subject());
    let (length, unit) = match node.content() {
        Content::List => (node.items().count(), "item"),
        Content::Map => (node.members().count(), "entry"),
        _ => (node.text().chars().count(), "character"),
    };
    let message = match length {
        0 if limit == 1 => format!("{subject} must not be empty"),
        _ if node.as_str().is_some() && node.is_secret() => {
            format!("{subject} must have {relation} {}", count(limit, unit))
        }
        _ => format!("{subject} must have {relation} {}, but has {length}", count(limit, unit)),
    };
    Finding::new(&code::WRONG_LENGTH, node, message)
}

fn malformed(context: &Context<'_>, rule: String) -> Finding {
    let node = context.node;
    let message = match context.noun() {
        Some(noun) => format!("{} is not a valid {noun}", node.quoted()),
        None => format!("{} is not valid for {}", node.quoted(), context.subject()),
    };
    Finding::new(&code::WRONG_FORMAT, node, message).help(context.advice().unwrap_or(rule))
}
