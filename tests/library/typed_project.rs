//! A project's files as their types.

use std::path::Path;

use spec::postgresql::v15_0::{self, Stored, Working};
use spec::postgresql::{self, Config};
use spec::{Dialect, Project};

use crate::shop::CONFIG;

#[test]
fn each_file_is_read_as_its_type() {
    let project = Project::discover("examples/shop").unwrap();
    assert!(project.read_config::<Config>().unwrap().schemas.get("shop").is_some());
    let schema = project.schema("shop").unwrap();
    let (manifest, current) = (schema.read_manifest().unwrap(), schema.current().unwrap());
    assert_eq!(current.read::<Working>().unwrap(), schema.read_working::<Working>().unwrap());
    assert!(!schema.is_edited().unwrap());
    assert!(current.is_current() && !schema.parent(current).unwrap().is_draft());

    let parent = schema.parent(current).unwrap();
    let recorded = &manifest.snapshots.get(parent.id()).unwrap().content_hash;
    assert_eq!(
        (parent.label(), &parent.read::<Stored>().unwrap().content_hash().unwrap()),
        ("v1.1.0", recorded)
    );
}

#[test]
fn a_report_names_its_file() {
    let project = Project::discover("examples/shop").unwrap();
    let report = project.schemas()[0].read_working::<Stored>().unwrap_err();
    assert!(report.path().unwrap().ends_with("db-schemas/shop.yml"), "{report}");
}

#[test]
fn an_empty_snapshot_has_two_hashes() {
    use sha2::{Digest, Sha256};

    let digest = Sha256::digest(r#"{"engineKey":"postgresql:v15.0"}"#);
    let other =
        digest.iter().fold("sha256:".to_owned(), |text, byte| text + &format!("{byte:02x}"));
    let empty = Stored::new(Vec::new());
    assert_ne!(empty.content_hash().unwrap(), other);
    assert!(empty.has_hash(&other) && empty.has_hash(&empty.content_hash().unwrap()));
    assert!(!empty.has_hash("sha256:0"));
}

#[test]
fn each_dialect_has_its_places_and_no_name_leads_out_of_them() {
    let places = |dialect: Dialect| {
        [dialect.config_path("p"), dialect.stored_path("p", "s", "v1.yml").unwrap()]
    };
    assert_eq!(places(Dialect::Cli), ["p/bfloo.yml", "p/.bfloo/s/snapshots/v1.yml"].map(Path::new));
    assert_eq!(places(Dialect::Spec), ["p/.bfloo/config.yml", "p/.bfloo/s/v1.yml"].map(Path::new));
    assert!(Dialect::Cli.stored_path("p", "s", "../v1.yml").is_err());
    assert!(Dialect::Cli.working_path("p", "..", None).is_err());
}

#[test]
fn a_configuration_is_written_in_either_dialect() {
    let schema = postgresql::config();
    let config = schema.parse(CONFIG.1).unwrap();
    let spec = config.in_dialect(Dialect::Spec);
    let yaml = schema.to_yaml(&spec);
    assert!(yaml.contains("dbname:") && !yaml.contains("db-name:"), "{yaml}");
    assert_eq!(spec.in_dialect(Dialect::Cli), config);
}

#[test]
fn defaults_are_values() {
    let config = postgresql::config().parse("schemas: {s: {engine: PostgreSQL, key: '${K}', envs: {e: {host: h, user: u, dbname: d}}}}").unwrap();
    let connection = config.schemas.get("s").unwrap().envs.as_ref().unwrap().get("e").unwrap();
    assert_eq!((connection.port, connection.port_or_default()), (None, 5432));
    assert!(v15_0::Column::from(v15_0::DateColumn::new(1, "a")).nullable_or_default());
}
