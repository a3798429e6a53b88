//! A seeded property test: a validator gives modular schemas and their resolved form one verdict.

use std::cell::Cell;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};
use spec_schema::Resolver;

const BASE: &str = "https://modular.example/";
const FILES: [&str; 3] = ["root.json", "a.json", "sub/b.json"];
const DRAFTS: [&str; 2] = [crate::DRAFT_7, "https://json-schema.org/draft/2020-12/schema"];

fn data() -> impl Strategy<Value = Value> {
    let scalar = select(vec![json!(null), json!(0), json!(2), json!(3.5), json!("a"), json!("#")]);
    scalar.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..3).prop_map(Value::from),
            btree_map(key(), inner, 0..3).prop_map(Value::from_iter)
        ]
    })
}

fn key() -> impl Strategy<Value = &'static str> {
    select(&["x", "y", "$ref"][..])
}

/// Only the keywords that descend into the instance hold references, so no loop is endless.
fn schema() -> impl Strategy<Value = Value> {
    let check = prop_oneof![
        any::<bool>().prop_map(Value::from),
        select(&["object", "array", "integer", "string"][..]).prop_map(|ty| json!({ "type": ty })),
        select(vec![json!({"minimum": 1}), json!({"required": ["x"]}), json!({"maxItems": 1})]),
        vec(data(), 1..2).prop_map(|values| json!({ "enum": values })),
    ];
    check.prop_recursive(3, 16, 3, |inner| {
        let pointer = select(&["", "#/definitions/p", "#/definitions/q~1r"][..]);
        let reference =
            (select(&FILES[..]), pointer, inner.clone()).prop_map(|(file, pointer, beside)| {
                let mut schema = if beside.is_object() { beside } else { json!({"title": "bare"}) };
                schema["$ref"] = format!("/{file}{pointer}").into();
                schema
            });
        let below = prop_oneof![1 => inner.clone(), 3 => reference];
        prop_oneof![
            (select(&["allOf", "anyOf", "oneOf"][..]), vec(inner.clone(), 1..3))
                .prop_map(|(keyword, all)| json!({ keyword: all })),
            (inner.clone(), inner).prop_map(
                |(condition, then)| json!({"if": condition, "then": then, "else": {"not": then}})
            ),
            (select(&["items", "contains", "additionalProperties"][..]), below.clone())
                .prop_map(|(keyword, schema)| json!({ keyword: schema })),
            btree_map(key(), below, 1..3)
                .prop_map(|all| json!({"properties": Value::from_iter(all)})),
        ]
    })
}

fn file() -> impl Strategy<Value = Value> {
    (select(&DRAFTS[..]), schema(), schema(), schema()).prop_map(|(draft, own, p, q)| {
        json!({
            "$schema": draft, "allOf": [own], "definitions": {"p": p, "q/r": q},
        })
    })
}

#[test]
fn modular_and_resolved_schemas_agree() {
    let config =
        Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() };
    let verdicts = [Cell::new(0), Cell::new(0)];
    let outcome = TestRunner::new(config).run(
        &([file(), file(), file()], vec(data(), 24)),
        |(mut files, instances)| {
            files[0]["$id"] = format!("{BASE}root.json").into();
            let named = FILES.iter().zip(&files);
            let registry = referencing::Registry::new()
                .extend(named.clone().map(|(name, file)| (format!("{BASE}{name}"), file)));
            let registry = registry.unwrap().prepare().unwrap();
            let modular =
                jsonschema::options().offline().with_registry(&registry).build(&files[0]).unwrap();

            let in_memory = Resolver::new()
                .in_memory(named.map(|(name, file)| (name.into(), file.to_string().into_bytes())));
            let resolved = in_memory.map(BASE, "schemas").resolve("schemas/root.json").unwrap();
            let alone = jsonschema::options()
                .offline()
                .build(&serde_json::from_str(resolved.as_str()).unwrap())
                .unwrap();
            for instance in &instances {
                let verdict = modular.is_valid(instance);
                prop_assert_eq!(
                    alone.is_valid(instance),
                    verdict,
                    "{} against {}",
                    instance,
                    resolved.as_str()
                );
                verdicts[usize::from(verdict)].update(|count| count + 1);
            }
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(
        verdicts.iter().all(|count| count.get() > 1000),
        "one verdict is too rare: {verdicts:?}"
    );
}
