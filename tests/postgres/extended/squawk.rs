//! Lints the online scripts with squawk, which `npm ci --prefix tests/interop` installs.

use std::fs;
use std::process::Command;

use serde_json::Value;
use spec::ChangeKind;

use super::migrations::Migration;
use super::online;

/// These rules are about the types that a snapshot chooses, and not about how it is migrated.
const TYPE_RULES: &str = "prefer-bigint-over-int,prefer-bigint-over-smallint,prefer-identity,prefer-text-field,\
                          prefer-timestamp-tz,ban-char-field";

/// Returns whether the changes have asked for what `rule` finds.
fn is_asked_for(rule: &str, Migration { changes, sql }: &Migration) -> bool {
    use ChangeKind::{
        Added, Default, Definition, Dropped, Identity, Nullable, Renamed, Revalidated, Type,
    };
    let kinds: &[_] = match rule {
        "ban-drop-table" | "ban-drop-column" => &[Dropped],
        // The first value of an empty enum has no neighbour to name.
        "require-enum-value-ordering" => &[Added],
        "ban-drop-not-null" => &[Nullable],
        "ban-alter-identity" => &[Identity],
        "ban-drop-sequence" | "ban-alter-sequence-values" => &[Type],
        "ban-drop-default" => &[Default, Type, Revalidated],
        "ban-drop-constraint" | "ban-drop-type" | "changing-column-type" => {
            &[Dropped, Definition, Type, Revalidated]
        }
        "renaming-table" | "renaming-column" => &[Renamed],
        // The name of a sequence may also follow from the order of the tables.
        "renaming-object" if sql.contains("ALTER SEQUENCE") => return true,
        "renaming-object" => &[Renamed, Dropped, Definition, Revalidated],
        // A new table that is named like a sequence gets its columns after its creation.
        "adding-field-with-default"
        | "adding-required-field"
        | "adding-serial-primary-key-field"
            if sql.contains("Before a sequence can take the name") =>
        {
            return true;
        }
        // The script names this rewrite at its top.
        "adding-field-with-default" => {
            return changes
                .iter()
                .any(|own| own.kind == Added && own.cost.is_some_and(spec::Cost::blocks_writes));
        }
        _ => &[],
    };
    changes.iter().any(|change| kinds.contains(&change.kind))
}

/// Returns the position of its script and the rule of each finding in `scripts`.
fn lint<'a>(scripts: impl Iterator<Item = &'a str>) -> Vec<(usize, String)> {
    let folder = tempfile::tempdir().unwrap();
    let mut squawk =
        Command::new(fs::canonicalize("tests/interop/node_modules/.bin/squawk").unwrap());
    for (position, script) in scripts.enumerate() {
        fs::write(folder.path().join(position.to_string()), script).unwrap();
        squawk.arg(position.to_string());
    }
    let output = squawk
        .args(["--reporter", "json", "--exclude", TYPE_RULES])
        .current_dir(&folder)
        .output()
        .unwrap();
    let findings: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let text = |finding: &Value, key: &str| finding[key].as_str().unwrap().to_owned();
    findings
        .iter()
        .map(|own| (text(own, "file").parse().unwrap(), text(own, "rule_name")))
        .collect()
}

#[test]
#[ignore = "needs squawk"]
fn squawk_finds_only_the_drops_renames_and_changes_of_type_that_were_asked_for() {
    let cases: Vec<_> = online::cases().filter(|case| case.key.is_some()).collect();
    let online: Vec<_> = cases.iter().filter_map(|case| case.online.as_ref()).collect();
    for (position, rule) in lint(online.iter().map(|own| &*own.sql)) {
        let own = online[position];
        assert!(is_asked_for(&rule, own), "{rule}\n{}\n{}", own.changes, own.sql);
    }
    let plain = lint(cases.iter().map(|case| &*case.migration.sql));
    for rule in [
        "constraint-missing-not-valid",
        "require-concurrent-index-creation",
        "adding-not-nullable-field",
    ] {
        assert!(plain.iter().any(|(_, found)| found == rule), "no plain migration breaks {rule}");
    }
}
