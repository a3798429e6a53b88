//! Tests the expansion of a tree of two engines. `.ci/engines` builds and runs such a tree.

use spec_build::Compiler;
use syn::{File, Item, Visibility};

use crate::{idents, modules};

/// Returns the paths of the public modules, functions and constants among `items`.
fn paths(items: &[Item], prefix: &str) -> Vec<String> {
    let path = |item: &Item| match item {
        Item::Mod(module) => {
            paths(&module.content.as_ref().unwrap().1, &format!("{prefix}{}::", module.ident))
        }
        Item::Fn(function) if matches!(function.vis, Visibility::Public(_)) => {
            vec![format!("{prefix}{}", function.sig.ident)]
        }
        Item::Const(constant) => vec![format!("{prefix}{}", constant.ident)],
        _ => Vec::new(),
    };
    items.iter().flat_map(path).collect()
}

#[test]
fn each_engine_and_version_gets_a_module_with_accessors_and_constants() {
    let output = Compiler::new("../tests/fixtures/two-engines", "https://schemas.example")
        .compile()
        .unwrap();
    let file: File = syn::parse2(modules::expand(output.index()).unwrap()).unwrap();
    let snapshots = &["tables", "stored", "working"][..];
    let expected = [
        ("manifest", &["manifest"][..]),
        ("mariadb", &["config"]),
        ("mariadb::v10_6", snapshots),
        ("mariadb::v11_4", snapshots),
        ("sqlite", &["config"]),
        ("sqlite::v3_45", snapshots),
    ];
    let expected = expected.iter().flat_map(|(module, kinds)| {
        kinds.iter().flat_map(move |kind| {
            [format!("{module}::{}_JSON", kind.to_uppercase()), format!("{module}::{kind}")]
        })
    });
    assert_eq!(paths(&file.items, ""), expected.collect::<Vec<_>>());
}

#[test]
fn only_the_snapshots_of_postgresql_get_diff() {
    let count = |source| {
        let output = Compiler::new(source, "https://schemas.example").compile().unwrap();
        let versions = output.index().engines.iter().flat_map(|engine| &engine.versions).count();
        (
            modules::expand(output.index()).unwrap().to_string().matches("fn diff_by").count(),
            versions,
        )
    };
    let (methods, versions) = count("../schemas-src");
    assert_eq!(methods, 3 * versions);
    assert_eq!(count("../tests/fixtures/two-engines"), (0, 3));
}

#[test]
fn a_registry_name_that_makes_no_module_of_its_own_is_refused() {
    for (names, cause) in [
        (&["v1.0", "v1-0"][..], "`v1.0` and `v1-0` collide"),
        (&["15.0"], "`15.0` makes no Rust module name"),
        (&["Match"], "`Match` makes no Rust module name"),
        (&["Köln"], "`Köln` makes no Rust module name"),
        (&["Manifest"], "collides with the library's own `manifest`"),
    ] {
        let error = idents::modules("engine", names.iter().copied()).unwrap_err().to_string();
        assert!(error.starts_with("_registry_.json: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn identifiers_do_not_depend_on_the_order_of_keys() {
    let mut keys = ["parent-id", "parent_id", "type", "self", "2fa", "", "parentId"];
    let mut expected =
        ["parent_id_2", "parent_id", "type_", "self_", "field_2fa", "field", "parent_id_3"];
    for _ in 0..keys.len() {
        assert_eq!(idents::fields(&keys, &[]), expected);
        keys.rotate_left(1);
        expected.rotate_left(1);
    }
}
