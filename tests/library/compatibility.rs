//! The warnings for what the bfloo CLI would refuse or read differently.

use snapbox::{assert_data_eq, file};
use spec::Dialect;

use crate::shop::{CONFIG, FILES, File, MANIFEST, STORED, WORKING, codes};

/// The edit gives one warning for the bfloo CLI, and none for another reader.
fn warning(file: File, from: &str, to: &str) -> String {
    let text = file.edited(from, to);
    assert_eq!(file.schema().validate(&text).diagnostics(), [], "{to}");
    assert_eq!(file.schema().validate_for(&text, Dialect::Spec).diagnostics(), [], "{to}");
    let report = file.schema().validate_for(&text, Dialect::Cli);
    assert_eq!(codes(&report), ["cli-incompatible"], "{to}\n{report}");
    report.with_path(format!("{}.yml", file.0)).to_string()
}

#[test]
fn each_thing_that_it_does_not_read_gets_one_warning() {
    let emoji = |count| "🙂".repeat(count);
    let edits = [
        (CONFIG, "  shop:", "  Shop EU:"),
        (CONFIG, "production:", "eu.production:"),
        (CONFIG, "production:", "007:"),
        (CONFIG, "${SHOP_BFLOO_KEY}", "sk_${SHOP_BFLOO_KEY}"),
        (CONFIG, "host: localhost", "host: ${HOST:-localhost}"),
        (CONFIG, "        port: 5432\n", ""),
        (CONFIG, "        password: ${SHOP_DB_PASSWORD}\n", ""),
        (CONFIG, "db-name", "dbname"),
        (CONFIG, "ssl-mode: verify-full", "sslmode: verify-full"),
        (CONFIG, "connect-timeout", "connect_timeout"),
        (CONFIG, "connect-timeout: 10", "connect-timeout: 0"),
        (CONFIG, "connect-timeout: 10", "hostaddr: 192.0.2.7"),
        (CONFIG, "connect-timeout: 10", "require_auth: md5"),
        (MANIFEST, "schema-id:", "# schema-id:"),
        (MANIFEST, "4b39", "1b39"),
        (MANIFEST, "local-4f9a6e30-d71b-4c28-b", "4f9a6e30-d71b-4c28-c"),
        (MANIFEST, "    synced-at: null\n", ""),
        (MANIFEST, "label: v1.0.0", "label: first try"),
        (MANIFEST, "database-version: v15.0", "database-version: v15.4"),
        (MANIFEST, "09:40:12Z", "09:40:12+00:00"),
        (MANIFEST, "09:41:03Z", "09:41:03+02:00"),
        (MANIFEST, "T09:40:12Z", "t09:40:12z"),
        (WORKING, "  engine-version: v15.0\n", ""),
        (WORKING, "name: Shop", "name: ' '"),
        (WORKING, "name: Shop", &format!("name: {}", emoji(33))),
        (WORKING, "Including tax", &format!("\"{}\"", "\\U0001F642".repeat(129))),
        (STORED, "What the shop sells", &emoji(129)),
        (WORKING, "columns: [id]", "columns: [\n            id\n]"),
        (WORKING, "Take orders\n", "Take orders\r"),
        (MANIFEST, "label: v1.0.0", "label: ' v1.0.0'"),
        (CONFIG, "production:", "0x1f:"),
        (CONFIG, "production:", "__proto__:"),
        (CONFIG, "port: 5432", "port: !!float 5432"),
        (WORKING, "schema:", "...\nschema:"),
        (WORKING, "Take orders\n", "\"Take\\\n\n    orders\"\n"),
        (WORKING, "Take orders\n", "Take\n\t\n    orders\n"),
        (WORKING, "Take orders\n", "|\n    Take orders\n\t\n"),
        (WORKING, "Take orders\n", "\n#note\n    Take orders\n"),
        (WORKING, "schema:", "\u{feff}%YAML 1.1\r\n---\r\nschema:"),
        (WORKING, "schema:", "\n\u{feff}schema:"),
        (WORKING, "Take orders\n", "\n\n# note\n    Take orders\n"),
        (CONFIG, "production:", "!!int '007':"),
        (WORKING, "name: Shop\n  description:", "name: &word description\n  *word :"),
        (WORKING, "Take orders\n", "|2\n      \n"),
        (WORKING, "Take orders\n", ">\n    Take\n    \n    orders\n"),
        (WORKING, "Take orders\n", "|\n    Take orders\n\t# note\n"),
        (
            WORKING,
            "columns: [id]",
            "columns:\n            -\n              id\n        -\n          {id: 9, name: k, type: unique, columns: [email, id]\n      }",
        ),
    ];
    let warnings = edits.map(|(file, from, to)| warning(file, from, to));
    assert_data_eq!(warnings.join("\n"), file!["snapshots/compatibility.txt"].raw());
}

#[test]
fn what_it_reads_gets_none() {
    let unchanged = FILES.map(|file| (file, "", ""));
    let edits = [
        (CONFIG, "  shop:", "  shop.eu-2:"),
        (CONFIG, "host: localhost", "host: ${_region}.${DOMAIN_2}"),
        (CONFIG, "production:", "'007':"),
        (MANIFEST, "local-4f9a6e30-d71b-4c28-b", "local-4f9a6e30-d71b-1c28-c"),
        (WORKING, "schema:", "\u{feff}%YAML 1.2\r\n---\r\nschema:"),
        (
            WORKING,
            "Take orders\n",
            ">+ # note\n\n    Take * | > ! %\n\n    orders\n\n  # note\n  \n",
        ),
        (WORKING, "Take orders\n", "Take\n    \n    orders | # >\n  \n"),
        (WORKING, "Take orders", &"🙂".repeat(128)),
        (WORKING, " Take orders\n", "\tTake orders\n\t\n\t# note\n"),
        (WORKING, "Take orders\n", "|\n    Take\n    \torders\n"),
        (WORKING, "Take orders", "\u{feff}Take_\u{ffff}"),
        (WORKING, "columns: [id]", "columns: [\n# note\n\n            id]"),
        (MANIFEST, "local-4f9a6e30-d71b-4c28-b", "4F9A6E30-D71B-4C28-B"),
        (WORKING, "columns: [id]", "columns: [\n            id\n          ]"),
    ];
    for (file, from, to) in unchanged.into_iter().chain(edits) {
        let report = file.schema().validate_for(file.edited(from, to), Dialect::Cli);
        assert_eq!(report.diagnostics(), [], "{to}");
    }
}

#[test]
fn a_value_with_an_error_gets_no_warning_as_well() {
    for (file, from, to) in [
        (CONFIG, "port: 5432", "prot: 5432"),
        (CONFIG, "ssl-mode: disable", "sslmode: never"),
        (CONFIG, "  shop:", "  ../Shop:"),
        (MANIFEST, "09:40:12Z", "09:40"),
        (WORKING, "engine-version", "engine_version"),
        (WORKING, "name: Shop", "name: !env SHOP"),
    ] {
        let report = file.schema().validate_for(file.edited(from, to), Dialect::Cli);
        assert_eq!((report.errors().count(), report.warnings().count()), (1, 0), "{report}");
    }
}

#[test]
fn a_tab_before_three_dashes_gets_a_warning() {
    let report = STORED.schema().validate_for("{tables: [], description:\n\t--- b}", Dialect::Cli);
    assert_eq!(codes(&report), ["cli-incompatible"]);
}

#[test]
fn utf_16_gets_a_warning() {
    let bytes: Vec<_> = STORED.1.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(codes(&STORED.schema().validate_for(bytes, Dialect::Cli)), ["cli-incompatible"]);
}

#[test]
fn aliases_are_counted_as_its_yaml_reader_counts_them() {
    let column = |id, ty| format!("{{id: {id}, name: c{id}, type: {ty}}}");
    let warnings = |inner: usize, outer: usize| {
        let mut columns = vec![column(1, "&type text")];
        columns.extend((0..inner).map(|n| column(n + 2, "*type")));
        let mut text =
            format!("tables:\n- {{id: 1, name: t, columns: &all [{}]}}\n", columns.join(", "));
        text.extend(
            (2..outer + 2).map(|id| format!("- {{id: {id}, name: t{id}, columns: *all}}\n")),
        );
        STORED.schema().validate_for(text, Dialect::Cli).diagnostics().len()
    };
    assert_eq!([warnings(99, 0), warnings(100, 0), warnings(300, 0)], [0, 1, 1]);
    assert_eq!([warnings(9, 9), warnings(10, 9)], [0, 1]);
}

#[test]
fn a_tab_before_a_key_is_a_warning_in_both_dialects_and_no_line_is_lined_up_with_it() {
    let schema = WORKING.schema();
    for dialect in Dialect::ALL {
        let report = schema.validate_for("schema:\n \tname: App\n", *dialect);
        assert_eq!(codes(&report), ["tab-indentation"]);
    }
    let report = schema.validate("schema:\n \tname: App\n   description: x\n");
    assert!(report.diagnostics().iter().all(|found| found.fix().is_none()), "{report}");
    assert!(report.to_string().contains("a tab cannot indent"), "{report}");
}

#[test]
fn cli_incompatible_covers_merges_and_tabs() {
    let report = || WORKING.schema().validate("schema:\n \tname: App\n<<: {}\n");
    let code = |name| spec::Code::find(name).unwrap();
    assert_eq!(codes(&report()), ["tab-indentation", "merge-key"]);
    assert_eq!(report().deny(code("cli-incompatible")).errors().count(), 2);
    assert_eq!(report().deny(code("merge-key")).errors().count(), 1);
    assert!(report().allow(code("cli-incompatible")).diagnostics().is_empty());
}

#[test]
fn characters_that_it_writes_without_quotes_keep_their_value() {
    for (written, value) in
        [("\u{feff}a_\u{ffff}", "\u{feff}a_\u{ffff}"), ("|-\n  _\u{fffe}_", "_\u{fffe}_")]
    {
        let stored =
            STORED.schema().parse(format!("tables: []\ndescription: {written}\n")).unwrap();
        assert_eq!(stored["description"], value);
    }
}
