//! Rewriting each tagged `oneOf` into conditions on its tag.
//!
//! The result accepts the same values. But where `oneOf` gives the errors of every branch, it
//! gives those of the branch that the tag names, or one about the tag.

use std::collections::HashSet;

use jsonschema::Draft;
use serde_json::{Map, Value, json};

pub(super) fn rewrite(schema: &Value) -> Value {
    let mut rewritten = schema.clone();
    visit(&mut rewritten, schema, Draft::default());
    rewritten
}

fn visit(schema: &mut Value, root: &Value, draft: Draft) {
    let draft = draft.detect(schema);
    let Some(keywords) = schema.as_object_mut() else { return };
    for (keyword, value) in keywords.iter_mut() {
        let inner: Vec<&mut Value> = match (keyword.as_str(), value) {
            (
                "properties" | "patternProperties" | "definitions" | "$defs",
                Value::Object(named),
            ) => named.values_mut().collect(),
            ("allOf" | "anyOf" | "oneOf" | "items" | "prefixItems", Value::Array(list)) => {
                list.iter_mut().collect()
            }
            ("items" | "additionalProperties" | "then" | "else", single) => vec![single],
            _ => continue,
        };
        // References below another `$id` are not relative to `root`.
        for inner in inner.into_iter().filter(|inner| inner.get("$id").is_none()) {
            visit(inner, root, draft);
        }
    }
    // Older drafts have no `if`.
    if let Some(conditions) = conditions(keywords, root).filter(|_| draft >= Draft::Draft7)
        && let Some(all) = keywords.entry("allOf").or_insert(json!([])).as_array_mut()
    {
        all.extend(conditions);
        keywords.remove("oneOf");
    }
}

/// The `allOf` entries that mean the same as the `oneOf` of `parent`, if it has a tag.
fn conditions(parent: &Map<String, Value>, root: &Value) -> Option<Vec<Value>> {
    let branches = parent.get("oneOf")?.as_array()?;
    let targets: Vec<_> =
        branches.iter().map(|branch| target(branch, root).as_object()).collect::<Option<_>>()?;
    let everywhere = |holds: &dyn Fn(&Map<String, Value>) -> bool| {
        holds(parent) || targets.iter().all(|&target| holds(target))
    };
    let properties: Vec<_> = targets
        .iter()
        .map(|target| target.get("properties")?.as_object())
        .collect::<Option<_>>()?;

    let (tag, values) = properties.first()?.keys().find_map(|key| {
        let values: Vec<_> = properties
            .iter()
            .map(|all| target(all.get(key)?, root).get("const")?.as_str())
            .collect::<Option<_>>()?;
        let required = everywhere(&|schema| {
            schema
                .get("required")
                .and_then(Value::as_array)
                .is_some_and(|names| names.iter().any(|name| name == key))
        });
        (required && values.iter().collect::<HashSet<_>>().len() == values.len())
            .then_some((key, values))
    })?;
    everywhere(&|schema| schema.get("type").is_some_and(|ty| ty == "object")).then_some(())?;

    // With no usable tag, what all branches agree on can still be checked.
    let mut common = Map::new();
    for (key, schema) in properties.iter().copied().flatten() {
        let agreed = properties.iter().all(|all| all.get(key) == Some(schema));
        common.insert(key.clone(), if agreed { schema.clone() } else { true.into() });
    }
    let title = parent
        .get("title")
        .or_else(|| targets[0].get("title").filter(|_| targets.len() == 1))
        .and_then(Value::as_str);
    let tag_title = properties[0][tag]
        .get("title")
        .cloned()
        .or_else(|| Some(format!("{} {tag}", title?).into()));
    common.insert(
        tag.clone(),
        json!({ "title": tag_title.unwrap_or_else(|| "".into()), "enum": values }),
    );

    let has_tag = |schema: Value| {
        json!({
            "type": "object", "required": [tag], "properties": { tag: schema },
        })
    };
    let untagged = json!({
        "title": title.unwrap_or_default(), "type": "object", "required": [tag],
        "properties": common,
    });
    let tagged = values
        .iter()
        .zip(branches)
        .map(|(value, branch)| json!({ "if": has_tag(json!({ "const": value })), "then": branch }));
    Some(
        tagged
            .chain([json!({ "if": has_tag(json!({ "enum": values })), "else": untagged })])
            .collect(),
    )
}

/// What the `$ref` of `schema` points to within `root`.
pub(super) fn referent<'a>(schema: &Value, root: &'a Value) -> Option<&'a Value> {
    root.pointer(schema.get("$ref")?.as_str()?.strip_prefix('#')?)
}

/// The end of the references that start at `schema`, which may be itself.
pub(super) fn target<'a>(schema: &'a Value, root: &'a Value) -> &'a Value {
    let chain = std::iter::successors(Some(schema), |schema| referent(schema, root));
    chain.take(16).last().unwrap_or(schema)
}
