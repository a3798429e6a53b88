//! Derives a schema for constrained decoding, which makes a language model write only what fits.
//!
//! The decoder llguidance compiles the schema to a grammar, and refuses keywords that a
//! grammar cannot express. Leaving a keyword out only widens a schema.

use spec::Schema;
use spec_document::{Document, Format, Json, Node, Options};

const INEXPRESSIBLE: [&str; 9] = [
    "contains",
    "dependencies",
    "else",
    "if",
    "maxProperties",
    "not",
    "propertyNames",
    "then",
    "uniqueItems",
];

/// The largest limit that is kept. llguidance fails on the whole range of a 64-bit integer.
const MAX_LIMIT: u64 = 1 << 53;

/// Returns a schema that accepts all that `schema` does. It has no `$id`, since it is another one.
pub(crate) fn relaxed(schema: &Schema) -> Json {
    let (document, _) = Document::read(schema.as_str().as_bytes(), Options::of(Format::Json));
    document.root().map(relax).unwrap_or_default()
}

fn relax(schema: Node<'_>) -> Json {
    if schema.is_list() {
        return schema.items().map(relax).collect();
    } else if !schema.is_map() {
        return schema.into();
    }
    let mut relaxed = Json::Map(Vec::new());
    for (key, value) in schema.members() {
        match key.text() {
            name if name == "$id" || INEXPRESSIBLE.contains(&name) => {}
            "minimum" | "maximum" if !is_small(value) => {}
            name @ ("definitions" | "patternProperties" | "properties") => {
                relaxed.set(
                    name,
                    Json::map(value.members().map(|(key, inner)| (key.text(), relax(inner)))),
                );
            }
            name @ ("additionalItems" | "additionalProperties" | "allOf" | "anyOf" | "items") => {
                relaxed.set(name, relax(value));
            }
            // Wider branches may overlap. Beside an `anyOf`, the later of the two unions stays.
            "oneOf" => relaxed.set("anyOf", relax(value)),
            name => relaxed.set(name, value),
        }
    }
    relaxed
}

fn is_small(limit: Node<'_>) -> bool {
    limit.as_i64().is_some_and(|limit| limit.unsigned_abs() <= MAX_LIMIT)
}
