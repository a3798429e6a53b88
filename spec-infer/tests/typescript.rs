//! What the comparison with ts-json-schema-generator cannot show: where that tool departs from
//! TypeScript, and each error.

#![cfg(test)]

use serde_json::{Value, json};
use spec_infer::TypeScript;

/// The schema of `Root` in `source`, or the error without the folder.
fn schema(source: &str) -> Result<Value, String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.ts");
    std::fs::write(&file, source).unwrap();
    let schema = spec_infer::from_typescript(&file, "Root")
        .map_err(|error| error.to_string().replace(file.to_str().unwrap(), "a.ts"))?;
    Ok(serde_json::to_value(schema).unwrap())
}

/// Asserts that the schema of each source accepts the first value and refuses the second.
fn assert_meanings(cases: impl IntoIterator<Item = (&'static str, Value, Value)>) {
    for (source, right, wrong) in cases {
        let schema = schema(source).unwrap();
        assert!(
            jsonschema::is_valid(&schema, &right) && !jsonschema::is_valid(&schema, &wrong),
            "{source}: {schema}"
        );
    }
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
            "/** @hidden */ interface H { h?: 1 } interface A extends H { a: 1 | H; b: H } type Root = A & H",
            json!({"a": 1}),
            json!({}),
        ),
        (
            "interface A { next?: this } type B = A; interface C extends B {} interface Root extends C { n: 1 }",
            json!({"n": 1, "next": {"n": 1}}),
            json!({"n": 1, "next": {}}),
        ),
        ("type Root = Readonly<{a: 1} | {b: 2}>", json!({"a": 1, "b": 2}), json!({"a": 1, "b": 3})),
        ("type Root = Record<number, 1>", json!({"7": 1, "-0.5": 1}), json!({"a": 1})),
        (
            "type Root = {/** @items.type integer */ a: number[], /** @type integer */ b: number, /** @ignore */ c: Nowhere}",
            json!({"a": [1], "b": 1}),
            json!({"a": [1.5], "b": 1}),
        ),
        (
            "interface Root { id: 1; less?: Omit<Root, 'id'>; more?: Root & {x: 1} }",
            json!({"id": 1, "less": {"less": {"more": {"id": 1, "x": 1}}}}),
            json!({"id": 1, "less": {"less": {"id": 1}}}),
        ),
        ("type Root = Exclude<{a: 1} | {b: 1}, {b?: 1}>", json!({"a": 1}), json!({"b": 1})),
        (
            "type Root = ({k: 'a', a: 1} | {k: 'b'}) & {k: 'b'}",
            json!({"k": "b"}),
            json!({"k": "b", "a": 1}),
        ),
    ];
    assert_meanings(cases);
}

#[test]
fn what_json_does_not_show_still_counts_for_the_type() {
    let cases = [
        (
            "/** @hidden */ interface H { h: 1 } type Root = [H extends Exclude<(1 | 2 | H) & {}, 2> ? 1 : 0, H extends 1 ? 1 : 0]",
            json!([1, 0]),
            json!([1, 1]),
        ),
        (
            "interface A { n?: 1 } interface A<T> { a: T } interface A<T = 2> { b?: T } type Root = A",
            json!({"a": 2}),
            json!({"a": 1}),
        ),
        (
            "interface A { a: 1; run(): 1;\n/** @hidden */ b: 1 } type Root = keyof A",
            json!("run"),
            json!("b"),
        ),
        (
            "interface A { a?: 1 } type Of<K extends keyof A> = K extends K ? {[P in K]: 2} : 0; type Root = Of<'a'>",
            json!({}),
            json!({"a": 1}),
        ),
        ("type Root = 1 | (() => 1) | symbol | Function", json!(1), json!({})),
        ("type Root = {a: 1, run: () => void}", json!({"a": 1}), json!({"a": 1, "run": {}})),
        (
            "type Root = Record<string, {a: 1}> & Record<string, {b: 2}>",
            json!({"k": {"a": 1, "b": 2}}),
            json!({"k": {"b": 2}}),
        ),
        ("type Root = (string | 1[]) & (string | 1[] | null)", json!([1]), json!(null)),
        ("type Root = 'a' | (Pick<string, never> & {_?: never})", json!("b"), json!(null)),
        (
            "class Root { accessor on = false; private accessor off = 1 }",
            json!({"on": true}),
            json!({"on": true, "off": 1}),
        ),
        (
            "const a = {n: 1, all: ['x'], kept: 2 as const}; type Root = typeof a",
            json!({"n": 3, "all": [], "kept": 2}),
            json!({"n": 3, "all": [], "kept": 3}),
        ),
        ("class A { n = 1 } type Root = InstanceType<typeof A>", json!({"n": 2}), json!({})),
        (
            "interface A { of: unknown; own: this['of'] } type Root = (A & {of: 1})['own']",
            json!(1),
            json!(2),
        ),
        ("interface Array<T> { last(): T } type Root = Array<1>", json!([1]), json!({})),
        (
            "namespace A { export type B = 1 } namespace C { export import D = A.B } type Root = C.D",
            json!(1),
            json!(2),
        ),
        (
            "type Root = Exclude<Error | Set<1> | 1, Error | ReadonlySet<unknown>>",
            json!(1),
            json!({}),
        ),
    ];
    assert_meanings(cases);
}

#[test]
fn named_types_are_definitions_with_their_descriptions() {
    let schema = schema(
        "/** One page. */ interface Page<T> { all: T[] } enum Id { A } type Root = Page<Id>",
    )
    .unwrap();
    let mut names: Vec<_> = schema["definitions"].as_object().unwrap().keys().collect();
    names.sort();
    assert_eq!(names, ["Id", "Page<Id>", "Root"]);
    assert_eq!(schema["definitions"]["Page<Id>"]["description"], "One page.");
}

#[test]
fn what_cannot_be_read_is_an_error_with_its_place() {
    let wide = format!("type D = 0|1|2|3|4|5|6|7|8|9;\ntype Root = `{}`", "${D}".repeat(9));
    let deep = format!("type Root = {}", "(".repeat(100_000));
    for (source, expected) in [
        ("const a = make();\ntype Root = typeof a", "a.ts:1:11: only the compiler could infer"),
        ("type Root = {\n  a: Mop<1, 2> }", "a.ts:2:6: `Mop` is not declared"),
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
        (
            "declare module 'm' { namespace N { export {A} } export = N } type Root = import('m').A",
            "limit of 500 levels",
        ),
        (&wide, "limit of 4,000,000 steps"),
        (&deep, "limit of 256 levels"),
    ] {
        let error = schema(source).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

/// Writes `files` into a new folder, and reads `name` from `main.ts` there.
fn in_project(
    reader: &TypeScript,
    files: &[(&str, &str)],
    name: &str,
) -> Result<(Value, Vec<String>), String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let inferred =
        reader.schema(folder.path().join("main.ts"), name).map_err(|error| error.to_string())?;
    Ok((serde_json::to_value(inferred.schema).unwrap(), inferred.warnings))
}

#[test]
fn imports_and_global_types_are_found_as_the_compiler_finds_them() {
    let main = "
        import {A} from '@scope/exported/sub'; import {B} from 'untyped'; import {C} from '~/c.js';
        import {D} from 'node:d'; import E = require('assigned'); import './plugin'; import './broken';
        export interface Root { a: A; b: B; c: C; d: D; e: E.Inner; f: Partial<Style>; g: Everywhere }";
    let files = [
        ("main.ts", main),
        ("broken.ts", "export interface {"),
        (
            "plugin.ts",
            "export {}; declare module 'untyped' { interface B { added: 2 } } declare global { type Everywhere = 'g' }",
        ),
        ("tsconfig.json", r#"{"extends": "./config/base.json"} // JSONC"#),
        ("config/base.json", r#"{"compilerOptions": {"paths": {"~/*": ["../lib/*"]}}}"#),
        ("lib/c.ts", "export type C = 'c'"),
        (
            "node_modules/@scope/exported/package.json",
            r#"{"exports": {"./sub": {"require": {"types": "./a.d.cts"}}}}"#,
        ),
        ("node_modules/@scope/exported/a.d.cts", "export type A = 'a'"),
        ("node_modules/untyped/index.js", ""),
        ("node_modules/@types/untyped/index.d.ts", "export interface B { own: 1 }"),
        ("node_modules/@types/node/index.d.ts", "/// <reference path=\"d.d.ts\" />"),
        ("node_modules/@types/node/d.d.ts", "declare module 'node:d' { type D = 'd' }"),
        (
            "node_modules/assigned/index.d.ts",
            "declare namespace all { type Inner = 'e' } export = all",
        ),
        ("node_modules/typescript/lib/lib.es5.d.ts", "\ninterface Array<T> { length: number }"),
        (
            "node_modules/typescript/lib/lib.dom.d.ts",
            "\ninterface Style { color: Array<string>; item(): 1 }",
        ),
    ];
    let (schema, warnings) = in_project(&TypeScript::new(), &files, "Root").unwrap();
    let right = json!({"a": "a", "b": {"own": 1, "added": 2}, "c": "c", "d": "d", "e": "e", "f": {"color": ["x"]}, "g": "g"});
    assert!(jsonschema::is_valid(&schema, &right) && warnings.is_empty(), "{schema} {warnings:?}");
    for key in right.as_object().unwrap().keys() {
        let mut wrong = right.clone();
        wrong[key] = json!({"own": 1});
        assert!(!jsonschema::is_valid(&schema, &wrong), "{key}");
    }
    let error =
        in_project(&TypeScript::new().tsconfig("missing.json"), &files, "Root").unwrap_err();
    assert!(error.starts_with("missing.json: "), "{error}");
}

#[test]
fn what_is_left_out_gets_a_warning_and_accepts_anything() {
    let main = "export class Root {\n a = make();\n b?: Map<1, 2>[];\n /** @minimum low @unit s @see x */\n c = 1 }";
    let (schema, warnings) = in_project(&TypeScript::new(), &[("main.ts", main)], "Root").unwrap();
    assert!(jsonschema::is_valid(&schema, &json!({"a": [], "b": 1, "c": -1})));
    assert!(!jsonschema::is_valid(&schema, &json!({"a": [], "c": "x"})));
    let expected = [
        "2:6: only the compiler",
        "3:6: `Map` has no form",
        "5:2: `@minimum` is left out",
        "5:2: `@unit`",
    ];
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    for (warning, words) in warnings.iter().zip(expected) {
        assert!(warning.contains(&format!("main.ts:{words}")), "{warning}");
    }
}

#[test]
fn a_star_gives_each_exported_type_and_open_objects_take_other_keys() {
    let files = [
        (
            "main.ts",
            "export * from './b'; export interface A { n: 1 } interface Own {} export type Of<T> = T[]",
        ),
        ("b.ts", "export namespace N { export type B = 1 } export const value = 1"),
    ];
    let (schema, warnings) = in_project(&TypeScript::new().open(true), &files, "*").unwrap();
    assert_eq!(schema["definitions"].as_object().unwrap().keys().collect::<Vec<_>>(), ["A", "B"]);
    assert!(jsonschema::is_valid(&schema["definitions"]["A"], &json!({"n": 1, "other": 2})));
    assert!(
        warnings[0].ends_with("`Of` is left out, since it needs type arguments"),
        "{warnings:?}"
    );
}

#[test]
fn global_declarations_merge_across_files_and_leave_the_standard_types_alone() {
    let main = "
        /// <reference types='extra' />
        import type {Options} from 'node:net';
        declare global { namespace NodeJS { interface Env { OWN: 'x' } } interface Style { size: 1 } }
        export interface Root { env: NodeJS.Env; all: Array<1>; at: URL; style: Style; net: Options; extra: Extra; each: Iterable<1> }";
    let files = [
        ("main.ts", main),
        ("node_modules/@types/extra/index.d.ts", "type Extra = 'extra'"),
        (
            "node_modules/@types/node/index.d.ts",
            "/// <reference path='more.d.ts' />
             declare namespace NodeJS { interface Dict<T> { [key: string]: T } }
             interface Array<T> { at(): T } interface URL { host: string }
             declare module 'net' { interface Options { port: 1 } }
             declare module 'node:net' { export * from 'net' }",
        ),
        (
            "node_modules/@types/node/more.d.ts",
            "declare module 'process' { global { namespace NodeJS { interface Env extends Dict<string> {} } } }",
        ),
        (
            "node_modules/typescript/lib/lib.es5.d.ts",
            "\ninterface Style { color: 1 }\ninterface Iterable<T> { [Symbol.iterator](): T }",
        ),
    ];
    let (schema, warnings) = in_project(&TypeScript::new(), &files, "Root").unwrap();
    let right = json!({
        "env": {"OWN": "x", "HOME": "/"}, "all": [1], "at": "https://a.example",
        "style": {"color": 1, "size": 1}, "net": {"port": 1}, "extra": "extra", "each": [1],
    });
    assert!(jsonschema::is_valid(&schema, &right) && warnings.is_empty(), "{schema} {warnings:?}");
    for key in right.as_object().unwrap().keys() {
        let mut wrong = right.clone();
        wrong[key] = json!({"size": 1});
        assert!(!jsonschema::is_valid(&schema, &wrong), "{key}");
    }
}

#[test]
fn the_configuration_and_the_compilers_version_choose_a_packages_types() {
    let by_condition = r#"{"types": "main.d.ts", "exports": {"own": "./own.d.ts", "types@<5": "./old.d.ts",
        "node": {"import": "./node-import.d.ts", "require": "./node-require.d.ts"}, "default": "./default.d.ts"}}"#;
    let by_version = r#"{"types": "main.d.ts", "typesVersions": {"<5": {"*": ["old.d.ts"]}, "<=5.6": {"*": ["own.d.ts"]}}}"#;
    for (package, options, compiler, package_type, expected) in [
        (by_condition, json!({"module": "NodeNext"}), "5.9.0", "module", "node-import"),
        (by_condition, json!({"moduleResolution": "node16"}), "5.9.0", "commonjs", "node-require"),
        (by_condition, json!({"moduleResolution": "bundler"}), "5.9.0", "module", "default"),
        (by_condition, json!({"customConditions": ["own"]}), "5.9.0", "module", "own"),
        (by_condition, json!({"moduleResolution": "node"}), "5.9.0", "module", "main"),
        (by_condition, json!({}), "4.9.5", "module", "old"),
        (by_version, json!({}), "4.9.5", "module", "old"),
        (by_version, json!({}), "5.6.3", "module", "own"),
        (by_version, json!({}), "5.7.0-beta", "module", "main"),
    ] {
        let mut files = vec![
            ("main.ts".to_owned(), "export type {Root} from 'p'".to_owned()),
            ("package.json".to_owned(), json!({"type": package_type}).to_string()),
            ("tsconfig.json".to_owned(), r#"{"extends": "base"}"#.to_owned()),
            (
                "node_modules/base/tsconfig.json".to_owned(),
                json!({"compilerOptions": options}).to_string(),
            ),
            (
                "node_modules/typescript/package.json".to_owned(),
                json!({"version": compiler}).to_string(),
            ),
            ("node_modules/p/package.json".to_owned(), package.to_owned()),
        ];
        let variants = ["main", "own", "old", "node-import", "node-require", "default"];
        files.extend(variants.map(|name| {
            (format!("node_modules/p/{name}.d.ts"), format!("export type Root = '{name}'"))
        }));
        let files: Vec<_> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
        let (schema, _) = in_project(&TypeScript::new(), &files, "Root").unwrap();
        assert_eq!(schema["definitions"]["Root"]["const"], expected, "{options} {compiler}");
    }
}

#[test]
fn each_file_has_the_paths_of_the_referenced_project_that_includes_it() {
    let files = [
        ("main.ts", "import {A} from '@/a'; export type Root = A"),
        ("tsconfig.json", r#"{"files": [], "references": [{"path": "./tsconfig.app.json"}]}"#),
        (
            "tsconfig.app.json",
            r#"{"files": ["main.ts"], "references": [{"path": "lib"}], "compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}"#,
        ),
        ("lib/tsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./inner/*"]}}}"#),
        ("lib/a.ts", "export type {A} from '@/b'"),
        ("lib/b.ts", "export type A = 'outer'"),
        ("lib/inner/b.ts", "export type A = 'inner'"),
    ];
    let (schema, _) = in_project(&TypeScript::new(), &files, "Root").unwrap();
    assert_eq!(schema["definitions"]["A"]["const"], "inner");
}

#[test]
fn a_package_may_lack_a_default_export_and_its_optional_packages() {
    let files = [
        (
            "main.ts",
            "import p from 'p'; declare module 'p' { type B = 2 } export type Root = [p.A, p.B]",
        ),
        (
            "node_modules/p/index.d.ts",
            "import type {Peer} from 'peer'; export interface A { n: 1; peer?: Peer }",
        ),
    ];
    let (schema, warnings) = in_project(&TypeScript::new(), &files, "Root").unwrap();
    assert!(jsonschema::is_valid(&schema, &json!([{"n": 1, "peer": []}, 2])));
    assert!(!jsonschema::is_valid(&schema, &json!([{"n": 2}, 2])));
    assert!(
        matches!(&warnings[..], [only] if only.contains("`peer` is a package")),
        "{warnings:?}"
    );
}

#[test]
fn an_undecided_condition_gives_any_value_and_a_warning_even_at_the_root() {
    let main = "type Test = Date extends {getTime(): 1} ? 'a' : undefined;\n\
                export type Whole = Test; export interface Part { test: Test; all: Test[]; n: 1 }";
    for (name, right, wrong) in [
        ("Whole", json!([]), None),
        ("Part", json!({"all": [1], "n": 1}), Some(json!({"all": 1, "n": 1}))),
    ] {
        let (schema, warnings) =
            in_project(&TypeScript::new(), &[("main.ts", main)], name).unwrap();
        assert!(jsonschema::is_valid(&schema, &right), "{schema}");
        assert!(wrong.is_none_or(|wrong| !jsonschema::is_valid(&schema, &wrong)), "{schema}");
        assert!(
            matches!(&warnings[..], [only] if only.contains("main.ts:1:13: cannot tell")),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_type_that_is_mapped_again_and_again_ends_where_that_changes_nothing() {
    let infer = |value: &str| {
        let main = format!(
            "type Deep<T> = {{[K in keyof T]?: T[K] extends object | undefined ? K extends 'n' ? {value} : Deep<T[K]> : T[K]}};
             interface A {{ n: [1]; at: Date; run(): void; next: Deep<A> }} export type Root = Deep<A>"
        );
        in_project(&TypeScript::new(), &[("main.ts", &main)], "Root").unwrap()
    };
    let below =
        |depth, value| (0..depth).fold(json!({"n": value}), |inner, _| json!({"next": inner}));
    let (schema, warnings) = infer("T[K]");
    assert!(warnings.is_empty(), "{warnings:?}");
    assert!(jsonschema::is_valid(&schema, &below(9, json!([1]))));
    assert!(!jsonschema::is_valid(&schema, &below(9, json!([2]))));

    // Here each application adds a level, so none may stand in for the next.
    let (schema, warnings) = infer("[T[K]]");
    assert!(matches!(&warnings[..], [only] if only.contains("more than 6 times")), "{warnings:?}");
    assert!(jsonschema::is_valid(&schema, &below(2, json!([[[[1]]]]))));
    assert!(!jsonschema::is_valid(&schema, &below(2, json!([[[1]]]))));
}

#[test]
fn a_computed_object_that_is_used_twice_is_written_once() {
    let levels: Vec<_> = (0..40)
        .map(|level| format!("interface L{level} {{ a?: L{0}; b?: L{0} }}", level + 1))
        .collect();
    let source = format!(
        "{} interface L40 {{ n?: 1 }} type All<T> = {{[K in keyof T]-?: All<T[K]>}}; type Root = All<L0>",
        levels.concat()
    );
    assert!(schema(&source).unwrap().to_string().len() < 50_000);
}
