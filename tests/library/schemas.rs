//! The embedded schemas and the ways to find them.

use spec::postgresql::{self, v15_0};
use spec::{Kind, Schema};

#[test]
fn each_accessor_leads_to_its_own_schema() {
    fn facts<T>(schema: &Schema<T>) -> (Kind, &str, &str) {
        (schema.kind(), schema.path(), schema.as_str())
    }
    let typed = [
        facts(spec::manifest()),
        facts(postgresql::config()),
        facts(v15_0::tables()),
        facts(v15_0::stored()),
        facts(v15_0::working()),
    ];
    let expected = [
        (Kind::Manifest, "manifest.json", spec::MANIFEST_JSON),
        (Kind::Config, "config/postgresql.json", postgresql::CONFIG_JSON),
        (Kind::Tables, "postgresql/v15.0/tables.json", v15_0::TABLES_JSON),
        (Kind::Stored, "postgresql/v15.0/snapshot/stored.json", v15_0::STORED_JSON),
        (Kind::Working, "postgresql/v15.0/snapshot/working.json", v15_0::WORKING_JSON),
    ];
    assert_eq!(typed, expected);
    let listed: Vec<_> = spec::schemas().iter().map(facts).collect();
    assert!(expected.iter().all(|schema| listed.contains(schema)));
}

#[test]
fn a_schema_is_in_memory_once_and_parsed_once() {
    let (typed, found) = (v15_0::working(), spec::schema_by_path(v15_0::working().path()).unwrap());
    assert!(std::ptr::eq(typed.as_str(), v15_0::WORKING_JSON));
    assert!(std::ptr::eq(typed.as_str(), found.as_str()));
    assert!(std::ptr::eq(typed.as_value(), found.as_value()));
}

#[test]
fn every_schema_starts_with_its_draft_and_id_and_stands_alone() {
    for schema in spec::schemas() {
        let draft = "http://json-schema.org/draft-07/schema#";
        let head = format!("{{\n  \"$schema\": \"{draft}\",\n  \"$id\": \"{}\",\n", schema.id());
        let rest = schema.as_str().strip_prefix(&head).unwrap();
        for keyword in ["\"$ref\"", "\"$id\"", "\"$schema\"", "\"definitions\""] {
            assert!(!rest.contains(keyword), "{schema:?} has {keyword}");
        }
        assert!(schema.id().ends_with(&format!("/{}", schema.path())));
        assert_eq!(spec::schema_by_id(schema.id()).unwrap().path(), schema.path());
        assert!(spec::smap().to_string().contains(&format!("\"{}\"", schema.id())));
    }
}

#[test]
fn every_schema_has_an_example_that_passes_all_rules() {
    for schema in spec::schemas() {
        let examples = schema.as_value()["examples"].as_array().unwrap();
        assert!(!examples.is_empty());
        for example in examples {
            assert_eq!(schema.validate_value(example).diagnostics(), []);
        }
    }
}

#[test]
fn every_property_has_a_description() {
    for schema in spec::schemas() {
        let mut pending = vec![schema.as_value()];
        while let Some(value) = pending.pop() {
            for (name, property) in value["properties"].as_object().into_iter().flatten() {
                assert!(property["description"].is_string(), "`{name}` in {schema:?}");
            }
            pending.extend(value.as_object().into_iter().flat_map(|map| map.values()));
            pending.extend(value.as_array().into_iter().flatten());
        }
    }
}

#[test]
fn a_server_version_finds_the_schemas_of_its_major_version() {
    let path = |engine, version, kind| spec::schema_for(engine, version, kind).map(Schema::path);
    for version in ["v15.0", "v15.18", "v15.4.1", "15.4"] {
        assert_eq!(path("postgresql", version, Kind::Tables), Some(v15_0::tables().path()));
    }
    for version in ["v150.0", "v1.5", "v15.banana", ""] {
        assert_eq!(path("PostgreSQL", version, Kind::Tables), None, "{version}");
    }
    assert_eq!(path("Oracle", "v15.0", Kind::Config), None);
    assert_eq!(path("Oracle", "", Kind::Manifest), Some("manifest.json"));
}

// The public types can cross threads, or this does not compile.
const _: fn() = || {
    fn shared<T: Send + Sync>() {}
    shared::<(Schema<v15_0::Working>, v15_0::Working, postgresql::Config, spec::Manifest)>();
    shared::<(spec::Report, spec::Code, spec::Input, spec::CustomSchema)>();
    shared::<(spec::Project, spec::ProjectReport)>();
};
