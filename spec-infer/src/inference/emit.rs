//! From a summary to its schema.

use indexmap::IndexMap;
use spec_document::Json;

use super::summary::{Group, Objects, Summary};
use super::{definitions, maps, tags};

pub(super) fn of(summary: Summary) -> Json {
    let mut whole = Json::map([("$schema", crate::DRAFT.into())]);
    extend(&mut whole, definitions::shared(schema(summary)));
    whole
}

fn schema(summary: Summary) -> Json {
    let mut options = Vec::new();
    if summary.unseen > 0 {
        return Json::Map(Vec::new());
    }
    if let Some(objects) = summary.objects {
        options.extend(of_objects(*objects));
    }
    if let Some(items) = summary.items {
        options.push(typed("array", (items.count > 0).then(|| ("items", schema(*items)))));
    }
    if let Some(strings) = summary.strings {
        let format = strings.format().map(|format| ("format", format.into()));
        options.push(typed(
            "string",
            format.or_else(|| Some(("enum", strings.closed_set()?.into_iter().collect()))),
        ));
    }
    let number = if summary.fractions > 0 { "number" } else { "integer" };
    let scalars = [
        (summary.integers + summary.fractions, number),
        (summary.booleans, "boolean"),
        (summary.nulls, "null"),
    ];
    options.extend(
        scalars.into_iter().filter(|&(count, _)| count > 0).map(|(_, name)| typed(name, None)),
    );
    union_of(options)
}

/// Returns one schema with a list of types where that says the same, and else a union.
fn union_of(mut options: Vec<Json>) -> Json {
    if options.len() == 1 {
        return options.remove(0);
    }
    let types: Vec<Json> =
        options.iter().filter_map(|option| option.get("type").cloned()).collect();
    if types.get(1) == Some(&"object".into()) {
        return Json::map([("oneOf", Json::List(options))]);
    }
    let values = options.iter().find_map(|option| option.get("enum").cloned());
    if values.is_some() && types != ["string", "null"].map(Json::from) {
        return Json::map([("anyOf", Json::List(options))]);
    }
    let mut whole = Json::Map(Vec::new());
    for option in options {
        extend(&mut whole, option);
    }
    whole.set("type", Json::List(types));
    if let Some(Json::List(values)) = values {
        whole.set("enum", values.into_iter().chain([Json::Null]).collect::<Json>());
    }
    whole
}

/// Returns one schema, or one for each shape that a tag tells apart.
fn of_objects(mut objects: Objects) -> Vec<Json> {
    let tag = tags::find(&objects);
    objects.keep_tags(|key| Some(key) == tag.as_deref());
    let Some(tag) = tag.filter(|_| objects.groups.values().all(|group| group.overflow.is_none()))
    else {
        objects.keep_tags(|_| false);
        return objects.groups.into_values().map(object).collect();
    };
    let mut shapes: IndexMap<Json, Vec<Json>> = IndexMap::new();
    for (values, mut group) in objects.groups {
        group.fields[&tag] = Summary { count: group.count, unseen: 1, ..Summary::default() };
        shapes.entry(record(group)).or_default().push(values[0].as_str().into());
    }
    let variant = |(mut shape, mut values): (Json, Vec<Json>)| {
        let fixed = if values.len() == 1 {
            ("const", values.remove(0))
        } else {
            ("enum", Json::List(values))
        };
        let mut properties = shape.get("properties").cloned().unwrap_or_default();
        properties.set(&tag, Json::map([fixed]));
        shape.set("properties", properties);
        shape
    };
    shapes.into_iter().map(variant).collect()
}

fn object(mut group: Group) -> Json {
    if maps::is_map(&group) {
        group.forget_keys();
    }
    match group.overflow.take() {
        Some(values) => typed("object", Some(("additionalProperties", schema(values)))),
        None => record(group),
    }
}

fn record(group: Group) -> Json {
    let required: Vec<Json> = group
        .fields
        .iter()
        .filter(|(_, field)| field.count == group.count)
        .map(|(key, _)| key.as_str().into())
        .collect();
    let properties: Vec<_> =
        group.fields.into_iter().map(|(key, field)| (key, schema(field))).collect();
    let mut record =
        typed("object", (!properties.is_empty()).then_some(("properties", Json::Map(properties))));
    if !required.is_empty() {
        record.set("required", Json::List(required));
    }
    record
}

fn typed(name: &str, keyword: Option<(&str, Json)>) -> Json {
    Json::map([("type", name.into())].into_iter().chain(keyword))
}

fn extend(map: &mut Json, more: Json) {
    let Json::Map(members) = more else { return };
    for (key, value) in members {
        map.set(&key, value);
    }
}
