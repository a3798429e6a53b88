//! New entries of a manifest.

use spec::manifest::Status;
use spec::postgresql::{v15_0, v16_0};
use spec::{Dialect, Manifest};

use crate::shop::{STORED, WORKING, codes};

const TIME: &str = "2026-05-04T08:15:00.250Z";

#[test]
fn new_entries_make_a_manifest_that_the_bfloo_cli_reads() {
    let (stored, working) = (v15_0::stored(), v15_0::working());
    let first = stored.new_entry(&stored.parse(STORED.1).unwrap(), "v1+a", TIME).unwrap();
    let mut second = working.new_entry(&working.parse(WORKING.1).unwrap(), "v2", TIME).unwrap();
    assert_eq!((&*first.file, first.status), ("2026-05-04_v1+a.yml", Status::Done));
    assert_eq!((&*second.file, second.status), ("current", Status::Draft));
    assert_eq!(first.content_hash, stored.content_hash(STORED.1).unwrap());

    let ids = [1, 2].map(|last| format!("local-00000000-0000-4000-8000-00000000000{last}"));
    second.parent_id = Some(ids[0].clone());
    let mut manifest = Manifest::new(ids.into_iter().zip([first, second]).collect());
    manifest.schema_id = Some("00000000-0000-4000-8000-000000000000".to_owned());
    assert_eq!(spec::manifest().validate_for(manifest.to_yaml(), Dialect::Cli).to_string(), "");
}

#[test]
fn an_entry_has_the_version_of_its_schema() {
    let entry = v16_0::stored().new_entry(&v16_0::Stored::new(Vec::new()), "v1", TIME).unwrap();
    assert_eq!(entry.database_version, "v16.0");
}

#[test]
fn what_a_manifest_cannot_hold_is_refused() {
    for (time, label, code) in [
        ("2026-05-04", "v1", "wrong-format"),
        ("2026-02-30T08:15:00Z", "v1", "wrong-format"),
        ("../../etc/T", "v1", "wrong-format"),
        (TIME, "../v1", "cli-incompatible"),
    ] {
        assert_eq!(codes(&spec::stored_file_name(time, label).unwrap_err()), [code], "{time}");
    }
    let (schema, file) = (v15_0::working(), v15_0::working().parse(WORKING.1).unwrap());
    assert!(schema.new_entry(&file, "first try", TIME).is_ok());
    assert!(schema.with_dialect(Dialect::Cli).new_entry(&file, "first try", TIME).is_err());
    assert!(schema.new_entry(&file, "v1", "today").is_err());
}
