//! What each keyword of each draft is for.

use referencing::Draft::{self, Draft4, Draft6, Draft7, Draft201909, Draft202012};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Names or holds schemas for references to find; of no use once they are resolved.
    Address,
    /// Never changes a verdict.
    Annotation,
    /// Checks the instance against plain data.
    Assertion,
    /// Holds one schema or a list of them.
    Schemas,
    /// Holds schemas by name.
    NamedSchemas,
    Reference,
    /// Marks a schema that a dynamic reference may pick.
    DynamicAnchor,
}

/// A keyword's role, and the first and last draft that has it.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub role: Role,
    pub first: Draft,
    pub last: Draft,
}

impl Known {
    pub(crate) fn is_in(self, draft: Draft) -> bool {
        (self.first..=self.last).contains(&draft)
    }
}

#[rustfmt::skip]
const KEYWORDS: &[(Role, Draft, Draft, &[&str])] = &[
    // Both containers work in every draft, since a pointer reaches anywhere.
    (Role::Address, Draft4, Draft202012, &["$schema", "definitions", "$defs"]),
    (Role::Address, Draft4, Draft4, &["id"]),
    (Role::Address, Draft6, Draft202012, &["$id"]),
    (Role::Address, Draft201909, Draft202012, &["$anchor", "$vocabulary"]),
    (Role::Annotation, Draft4, Draft202012, &["title", "description", "default"]),
    (Role::Annotation, Draft6, Draft202012, &["examples"]),
    (Role::Annotation, Draft7, Draft202012, &["$comment", "readOnly", "writeOnly"]),
    (Role::Annotation, Draft201909, Draft202012, &["deprecated"]),
    (Role::Assertion, Draft4, Draft202012, &[
        "type", "enum", "format", "multipleOf", "minimum", "maximum", "exclusiveMinimum",
        "exclusiveMaximum", "minLength", "maxLength", "pattern", "minItems", "maxItems",
        "uniqueItems", "minProperties", "maxProperties", "required",
    ]),
    (Role::Assertion, Draft6, Draft202012, &["const"]),
    (Role::Assertion, Draft7, Draft202012, &["contentEncoding", "contentMediaType"]),
    (Role::Assertion, Draft201909, Draft202012, &[
        "dependentRequired", "minContains", "maxContains",
    ]),
    (Role::Schemas, Draft4, Draft202012, &[
        "allOf", "anyOf", "oneOf", "not", "items", "additionalProperties",
    ]),
    (Role::Schemas, Draft4, Draft201909, &["additionalItems"]),
    (Role::Schemas, Draft6, Draft202012, &["contains", "propertyNames"]),
    (Role::Schemas, Draft7, Draft202012, &["if", "then", "else"]),
    (Role::Schemas, Draft201909, Draft202012, &[
        "unevaluatedItems", "unevaluatedProperties", "contentSchema",
    ]),
    (Role::Schemas, Draft202012, Draft202012, &["prefixItems"]),
    (Role::NamedSchemas, Draft4, Draft202012, &["properties", "patternProperties"]),
    (Role::NamedSchemas, Draft4, Draft7, &["dependencies"]),
    (Role::NamedSchemas, Draft201909, Draft202012, &["dependentSchemas"]),
    (Role::Reference, Draft4, Draft202012, &["$ref"]),
    (Role::Reference, Draft201909, Draft201909, &["$recursiveRef"]),
    (Role::Reference, Draft202012, Draft202012, &["$dynamicRef"]),
    (Role::DynamicAnchor, Draft201909, Draft201909, &["$recursiveAnchor"]),
    (Role::DynamicAnchor, Draft202012, Draft202012, &["$dynamicAnchor"]),
];

pub(crate) fn known(keyword: &str) -> Option<Known> {
    let &(role, first, last, _) = KEYWORDS.iter().find(|(.., names)| names.contains(&keyword))?;
    Some(Known { role, first, last })
}

#[cfg(feature = "check")]
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    KEYWORDS.iter().flat_map(|(.., names)| names.iter().copied())
}

/// The role of `keyword` in a schema of `draft`.
///
/// Subschemas under a keyword of another draft are still resolved: some validators apply them.
pub(crate) fn role(keyword: &str, draft: Draft) -> Role {
    match known(keyword) {
        Some(known) if known.is_in(draft) => known.role,
        Some(Known {
            role: role @ (Role::Schemas | Role::NamedSchemas | Role::Assertion), ..
        }) => role,
        Some(Known { role: Role::Address, .. }) if keyword != "id" => Role::Address,
        _ => Role::Annotation,
    }
}

/// Whether the keywords beside a `$ref` are ignored.
pub(crate) fn reference_stands_alone(draft: Draft) -> bool {
    draft <= Draft7
}

/// A draft's name in messages, and its `$schema`.
pub(crate) fn describe(draft: Draft) -> (&'static str, &'static str) {
    match draft {
        Draft4 => ("draft 4", "http://json-schema.org/draft-04/schema#"),
        Draft6 => ("draft 6", "http://json-schema.org/draft-06/schema#"),
        Draft7 => ("draft 7", "http://json-schema.org/draft-07/schema#"),
        Draft201909 => ("draft 2019-09", "https://json-schema.org/draft/2019-09/schema"),
        _ => ("draft 2020-12", "https://json-schema.org/draft/2020-12/schema"),
    }
}
