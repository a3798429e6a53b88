//! The content hash. Stored files depend on it, so the literal hashes here never change.

use spec::postgresql::v15_0;

use crate::shop::{WORKING, codes};

fn hash(stored: &str) -> String {
    v15_0::stored().content_hash(stored).unwrap()
}

fn with_column(keys: &str) -> String {
    hash(&format!("tables: [{{id: 1, name: t, columns: [{{id: 1, name: c, {keys}}}]}}]"))
}

#[test]
fn it_is_the_sha256_of_the_canonical_json() {
    // Each is `sha256sum` of the JSON in the comment.
    // {"engineKey":"postgresql:v15.0","tables":[]}
    assert_eq!(
        hash("tables: []"),
        "sha256:ce3bb650c38515a6b7fdbc3e87b0185f20bba7334a3ae2f43dac2306041d65a6"
    );
    // {"description":"é\"\n\u001f🙂","engineKey":"postgresql:v15.0","tables":[]}
    let described = hash(r#"{tables: [], description: " é\"\n\x1f🙂\t"}"#);
    assert_eq!(
        described,
        "sha256:ed7287b8f8df87dadd481fa3edbe24564d44f91d37d85d499aea8b74850c2d3a"
    );
    // {"engineKey":"postgresql:v15.0","tables":[{"columns":[{"constraints":{"nullable":true},
    // "default":-5,"id":1,"name":"c","type":"integer"}],"id":1,"name":"t"}]}
    let column = with_column("type: integer, default: -5.0, constraints: {}");
    assert_eq!(column, "sha256:a246a5ca2bda89f3f08a7d38344305b1b7f10f61fb548910263d0a10f952fa75");
}

#[test]
fn it_ignores_how_a_value_is_written() {
    assert_eq!(
        with_column("type: integer, default: 0x10"),
        with_column("default: 16.0, 'type': integer")
    );
    assert_eq!(
        with_column("type: integer, default: -0.0"),
        with_column("type: integer, default: 0")
    );
    assert_eq!(
        with_column("type: date, constraints: {}"),
        with_column("type: date, constraints: {nullable: true}")
    );
}

#[test]
fn it_adds_and_drops_nothing_else() {
    let plain = with_column("type: text");
    for more in ["default: null", "constraints: {}", "description: ''"] {
        assert_ne!(with_column(&format!("type: text, {more}")), plain, "{more}");
    }
    assert_ne!(
        with_column("type: text, description: ' a'"),
        with_column("type: text, description: a")
    );
    assert_ne!(with_column("type: serial, default: false"), with_column("type: serial"));
    assert_ne!(hash("{description: ' ', tables: []}"), hash("tables: []"));
}

#[test]
fn a_description_is_trimmed_as_javascript_trims() {
    let described = |text| hash(&format!("{{description: \"{text}\", tables: []}}"));
    assert_eq!(described(r"\uFEFF\u00A0a\u2028"), described("a"));
    assert_ne!(described(r"\u0085a"), described("a"));
}

#[test]
fn a_working_file_has_the_hash_of_its_snapshot_alone() {
    let (_, stored) = WORKING.1.split_once("engine-version: v15.0\n").unwrap();
    assert_eq!(v15_0::working().content_hash(WORKING.1).unwrap(), hash(stored));
}

#[test]
fn only_a_valid_snapshot_has_one() {
    let refusal = |text: &str| codes(&v15_0::working().content_hash(text).unwrap_err());
    assert_eq!(refusal("schema: {name: Shop}"), ["no-snapshot"]);
    assert_eq!(refusal(&WORKING.edited("type: text", "type: txt")), ["unknown-value"]);
}
