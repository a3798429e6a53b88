//! What the comparison with ts-json-schema-generator cannot show: where that tool departs from
//! TypeScript, and each error.

#![cfg(test)]

use serde_json::{Value, json};

/// The schema of `Root` in `source`, or the error without the folder.
fn schema(source: &str) -> Result<Value, String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.ts");
    std::fs::write(&file, source).unwrap();
    let schema = spec_infer::from_typescript(&file, "Root")
        .map_err(|error| error.to_string().replace(file.to_str().unwrap(), "a.ts"))?;
    Ok(serde_json::to_value(schema).unwrap())
}

#[test]
fn each_type_means_what_it_means_in_typescript() {
    let cases = [
        ("type Root = Required<{a?: string}>", json!({"a": "x"}), json!({})),
        ("type Root = NonNullable<string | null | undefined>", json!("a"), json!(null)),
        ("type Root = Awaited<Promise<Promise<1>>>", json!(1), json!(2)),
        (
            "function f(a: 1, b?: 2): 3 { return 3 } type Root = [Parameters<typeof f>, ReturnType<typeof f>]",
            json!([[1], 3]),
            json!([[], 3]),
        ),
        (
            "interface Root { a: 1 } interface Root { b: Root['a'] }",
            json!({"a": 1, "b": 1}),
            json!({"a": 1}),
        ),
        ("type Root = {/** @TJS-type integer */ a: number}", json!({"a": 1}), json!({"a": 1.5})),
        (
            "import {Id} from 'ids'; type Root = {/** @asType string */ a: Id, b?: Pick<{c: 1, d: Id}, 'c'>}",
            json!({"a": "x"}),
            json!({"a": 1}),
        ),
        ("type N = number; type Root = {/** @minimum 2 */ a: N}", json!({"a": 2}), json!({"a": 1})),
        (
            "type Names<P> = P extends `${string}:${infer N}/${infer R}` ? N | Names<R> : never; type Root = Names<'/:a/:b/'>",
            json!("b"),
            json!("c"),
        ),
        (
            "type Back<L> = L extends [infer F, ...infer R] ? [...Back<R>, F] : []; type Root = Back<[1, 2, 3]>",
            json!([3, 2, 1]),
            json!([1, 2, 3]),
        ),
        (
            "type Deep<T> = {[K in keyof T]?: Deep<T[K]>}; interface N { v: 1; next: N[] } type Root = Deep<N>",
            json!({"next": [{"next": [{}]}]}),
            json!({"next": [{"v": 2}]}),
        ),
        (
            "const a = {x: 1}; const b = {...a, y: 'z' as string}; type Root = typeof b",
            json!({"x": 1, "y": "any"}),
            json!({"y": "z"}),
        ),
        (
            "type Root = ({k: 'a', a: 1} | {k: 'b'}) & {k: 'b'}",
            json!({"k": "b"}),
            json!({"k": "b", "a": 1}),
        ),
    ];
    for (source, right, wrong) in cases {
        let schema = schema(source).unwrap();
        assert!(
            jsonschema::is_valid(&schema, &right) && !jsonschema::is_valid(&schema, &wrong),
            "{source}: {schema}"
        );
    }
}

#[test]
fn named_types_are_definitions_with_their_descriptions() {
    let schema = schema(
        "/** One page. */ interface Page<T> { all: T[] } enum Id { A } type Root = Page<Id>",
    )
    .unwrap();
    let names: Vec<_> = schema["definitions"].as_object().unwrap().keys().collect();
    assert_eq!(names, ["Id", "Page<Id>", "Root"]);
    assert_eq!(schema["definitions"]["Page<Id>"]["description"], "One page.");
}

#[test]
fn what_cannot_be_read_is_an_error_with_its_place() {
    let wide = format!("type D = 0|1|2|3|4|5|6|7|8|9;\ntype Root = `{}`", "${D}".repeat(9));
    let deep = format!("type Root = {}", "(".repeat(100_000));
    for (source, expected) in [
        ("const a = make();\ntype Root = typeof a", "a.ts:1:11: only the compiler could infer"),
        ("class Root {\n  a = [];\n}", "a.ts:2:7: only the compiler could infer"),
        ("type Root = {\n  a: Map<1, 2> }", "a.ts:2:6: `Map` is not declared"),
        ("import {A} from 'a';\ntype Root = A", "a.ts:1:1: `a` is a package"),
        ("import {A} from './b';\ntype Root = A", "a.ts:1:1: there is no TypeScript file"),
        ("type Root = {a: 1}['b']", "a.ts:1:20: the type has no key `b`"),
        ("type Root<T> = T", "a.ts:1:11: the type parameter `T` has no argument"),
        ("type Root = {a: }", "a.ts:1:17: "),
        ("type Rooot = 1", "did you mean `Rooot`?"),
        ("type Root = Root", "refers to itself"),
        ("type Root = Root | 1", "refers to itself"),
        ("export {Root} from './a'", "refers to itself"),
        ("type L<T> = {next: L<[T]>}; type Root = L<1>", "limit of 10,000 definitions"),
        ("type L<T> = T extends 0 ? 0 : L<[T]>; type Root = L<1>", "limit of 500 levels"),
        (&wide, "limit of 1,000,000 steps"),
        (&deep, "limit of 256 levels"),
    ] {
        let error = schema(source).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}
