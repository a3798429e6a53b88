//! Names, labels and keys that are checked by themselves.

use spec::{Dialect, Report};

use crate::shop::codes;

/// Each case has a text, and whether the bfloo CLI and the specification take it.
fn assert_verdicts(validate: fn(Dialect, &str) -> Report, cases: &[(&str, bool, bool)]) {
    for &(text, cli, spec) in cases {
        for (dialect, is_valid) in [(Dialect::Cli, cli), (Dialect::Spec, spec)] {
            let report = validate(dialect, text);
            assert_eq!(report.is_valid(), is_valid, "{text:?} for {dialect}");
            assert_eq!(report.diagnostics().len(), usize::from(!is_valid), "{report}");
            assert!(report.errors().all(|error| error.pointer().is_empty()));
        }
    }
}

#[test]
fn a_name_is_checked_as_its_dialect_reads_it() {
    let long = "a".repeat(65);
    assert_verdicts(
        Dialect::validate_schema_name,
        &[
            ("shop.v2", true, true),
            ("1.10", true, true),
            ("My Shop", false, true),
            ("__proto__", false, true),
            ("", false, false),
            ("..", false, false),
            ("a/b", false, false),
            (&long, false, false),
        ],
    );
    assert_verdicts(
        Dialect::validate_environment_name,
        &[("eu_west-1", true, true), ("eu.west", false, true), (&long[..33], false, true)],
    );
    assert_verdicts(
        Dialect::validate_label,
        &[
            ("V1.0+fix@2", true, true),
            (" v1", false, true),
            ("first try", false, true),
            ("", false, false),
            (&long, false, false),
        ],
    );
}

#[test]
fn a_wrong_api_key_is_not_shown() {
    let key = format!("sk_00000000-0000-4000-8000-000000000000_{}", "7f".repeat(32));
    assert!(spec::validate_api_key(&key).diagnostics().is_empty());
    let report = spec::validate_api_key(&format!("{key}0"));
    assert_eq!(codes(&report), ["wrong-format"]);
    assert!(!report.to_string().contains("7f"));
}
