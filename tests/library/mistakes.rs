//! What people get wrong, and the one message that each mistake gets.

use snapbox::{assert_data_eq, file};

use crate::shop::{CONFIG, FILES, File, MANIFEST, WORKING};

/// Each edit of `file` gives one error. Returns them as they are shown.
fn messages(file: File, edits: &[(&str, &str)]) -> String {
    let message = |&(from, to): &(&str, &str)| {
        let report = file.validate_edited(from, to).with_path(format!("{}.yml", file.0));
        assert!(!report.is_valid() && report.diagnostics().len() == 1, "{to:?} gave\n{report}");
        report.to_string()
    };
    edits.iter().map(message).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_example_files_have_no_findings() {
    for file in FILES {
        assert_eq!(file.schema().validate(file.1).diagnostics(), []);
    }
}

#[test]
fn a_mistake_in_a_column_gets_one_error() {
    let edits = [
        ("type: text", "type: txt"),
        ("type: text", "type: TEXT"),
        ("type: text", "type: varchar(255)"),
        ("type: integer", "type: bigint"),
        ("type: text", "typ: text"),
        ("type: text", "type:"),
        ("          type: text\n", ""),
        ("type: date", "type: date\n          nullable: false"),
        ("type: serial", "type: serial\n          nullable: false"),
        ("type: serial", "type: serial\n          default: 1"),
        ("type: serial", "type: serial\n          primary_key: true"),
        ("  nullable: false", "nullable: false"),
        ("nullable: false", "nullable: no"),
        ("max_length: { name: customers_email_length, value: 254 }", "max_length: 255"),
        ("max_length: { name: customers_email_length, value: 254 }", "max_length: { value: 255 }"),
        ("max_length:", "max_value:"),
        ("default: false", "default: \"false\""),
        ("default: false", "default:"),
        ("default: 1", "default: 2147483648"),
        ("default: 1", "default: 1.5"),
        ("default: current_timestamp", "default: now()"),
        ("default: current_date", "default: 2026-01-01"),
        ("name: wants_newsletter", "name: wantsNewsletter"),
        ("name: wants_newsletter", "name: xmin"),
        ("name: email", "nmae: email"),
        ("- id: 2\n          name: email", "  id: 2\n          name: email"),
    ];
    assert_data_eq!(messages(WORKING, &edits), file!["snapshots/columns.txt"].raw());
}

#[test]
fn a_mistake_in_a_table_or_its_keys_gets_one_error() {
    let edits = [
        ("label: v1.2.0", "label: 1.10"),
        ("engine-version: v15.0", "engine-version: v15.4"),
        ("engine-version:", "engine_version:"),
        ("name: customers\n", "name: Customers\n"),
        ("- id: 1\n", "- id: 0\n"),
        ("- id: 2\n      name: products", "- id: 1\n      name: products"),
        ("      columns:\n", "      colums:\n"),
        ("type: primary_key", "type: PRIMARY KEY"),
        ("type: unique", "type: primary_key"),
        ("type: foreign_key", "type: unique"),
        ("columns: [id]", "columns: id"),
        ("columns: [id]", "columns: [id, id]"),
        ("columns: [email]", "columns: [e_mail]"),
        ("name: products_pkey", "name: customers_pkey"),
        ("name: products_pkey", "name: orders_id_seq"),
        ("name: products_pkey", "name: products_price_floor"),
        ("nullable: false", "nullable: true"),
        ("table: customers", "table: customer"),
        (
            "table: customers\n            columns: [id]",
            "table: customers\n            columns: [joined_on]",
        ),
        (
            "table: customers\n            columns: [id]",
            "table: customers\n            columns: [email]",
        ),
        ("columns: [order_id]", "columns: [order_id, sku]"),
        ("on_delete: cascade", "on_delete: CASCADE"),
        ("on_delete: cascade", "on_delete: set_null"),
        ("on_delete: cascade", "  on_delete: cascade"),
        ("          on_update: cascade\n", ""),
    ];
    assert_data_eq!(messages(WORKING, &edits), file!["snapshots/tables.txt"].raw());
}

#[test]
fn a_mistake_in_a_configuration_gets_one_error() {
    let edits = [
        ("engine: PostgreSQL", "engine: postgresql"),
        ("    engine: PostgreSQL\n", ""),
        ("  shop:", "  ../shop:"),
        ("envs:", "environments:"),
        ("port: 6432", "port: ${PORT}"),
        ("port: 6432", "port: \"6432\""),
        ("port: 6432", "port: 65536"),
        ("db-name: shop", "db_name: shop"),
        ("db-name: shop", "db-name: shop\n        dbname: shop"),
        ("        db-name: shop\n", ""),
        ("ssl-mode: verify-full", "ssl-mode: verify_full"),
        ("connect-timeout: 10", "require_auth: md5,!password"),
        ("password: ${SHOP_DB_PASSWORD}", "password: 123456"),
    ];
    assert_data_eq!(messages(CONFIG, &edits), file!["snapshots/config.txt"].raw());
}

#[test]
fn a_mistake_in_a_manifest_gets_one_error() {
    let edits = [
        ("status: done", "status: Done"),
        ("status: done", "status:"),
        ("status: done", "status: draft"),
        ("  7e21b9c4", "  local-7E21B9C4"),
        ("parent-id: 7e21b9c4", "parent-id: 7e21b9c5"),
        ("parent-id: null", "parent-id: b83d07f1-2c96-47ae-9b54-61c0e8a7f92d"),
        ("label: v1.1.0", "label: v1.0.0"),
        ("database-version: v15.0", "database-version: 15.0"),
        ("database-version: v15.0", "database-version: v9.6"),
        ("2026-03-02T09:40:12Z", "2026-02-30T09:40:12Z"),
        ("2026-03-02T09:40:12Z", "2026-03-02 09:40"),
        ("file: 2026-03-02_v1.0.0.yml", "file: current"),
        ("file: 2026-03-02_v1.0.0.yml", "file: ../../secrets.yml"),
        ("content-hash: sha256:", "content-hash: "),
    ];
    assert_data_eq!(messages(MANIFEST, &edits), file!["snapshots/manifest.txt"].raw());
}

#[test]
fn a_mistake_in_the_yaml_gets_one_error_that_names_its_cause() {
    let edits = [
        ("schema:", "```yaml\nschema:"),
        ("name: Shop", "name:\u{a0}Shop"),
        ("  name: Shop", "\tname: Shop"),
        ("  label:", "\u{a0}\u{a0}label:"),
        ("Take orders", "Next: take orders"),
        ("Take orders", "\"Take orders"),
        ("Take orders", "\"Take\" orders"),
        ("Take orders", "\"C:\\shop\""),
        ("Take orders", "*important*"),
        ("Take orders", "@team"),
        ("Take orders", "!urgent fix"),
        ("Take orders", "Take \u{1b}[31morders"),
        ("label: v1.2.0", "label:v1.2.0"),
        (
            "  label: v1.2.0",
            "<<<<<<< HEAD\n  label: v1.2.0\n=======\n  label: v1.3.0\n>>>>>>> main",
        ),
        ("  label: v1.2.0", "  label: v1.2.0\n  label: v1.3.0"),
        ("snapshot:", "---\nsnapshot:"),
        ("      name: customers\n", "     name: customers\n"),
        ("      name: customers\n", "       name: customers\n"),
        ("columns: [id]", "columns: [id"),
        ("columns: [id]", "columns: [\n          id\n          ]"),
        ("name: email", "name:email"),
        ("default: 1", "default: .inf"),
    ];
    assert_data_eq!(messages(WORKING, &edits), file!["snapshots/syntax.txt"].raw());
}

#[test]
fn a_file_of_another_kind_gets_one_error_that_names_the_setting() {
    let others = FILES.map(|file| (Some(file.0), file.1));
    let others =
        others.into_iter().chain([(None, "services: {web: {image: nginx}}"), (None, "Dear Sam")]);
    for (kind, text) in others {
        for schema in spec::schemas().iter().filter(|schema| Some(schema.kind()) != kind) {
            let report = schema.validate(text);
            let [error] = report.diagnostics() else { panic!("{kind:?} as {schema:?}:\n{report}") };
            assert_eq!(error.code(), "wrong-kind");
            assert!(!error.help().unwrap().contains("--"), "the library has no flags");
            let report = report.name_settings(|name, _| format!("--{name}"));
            assert!(report.to_string().contains("--kind"));
        }
    }
}

#[test]
fn a_habit_from_another_tool_gets_one_error_with_our_way_to_say_it() {
    let reference = "references:\n            table: customers\n            columns: [id]";
    let tables = [
        ("      columns:\n", "      fields:\n"),
        ("      columns:\n", "      primary_key: [id]\n      columns:\n"),
        ("type: text", "type: text[]"),
        ("type: text", "type: VARCHAR(80) NOT NULL"),
        ("default: 1", "default: autoincrement()"),
        ("constraints:\n            nullable: false", "constraints: NOT NULL"),
        ("columns: [id]", "columns: (id, email)"),
        (reference, "references: customers(id)"),
        (reference, "references: customers"),
        ("  label:", "  -- the next release\n  label:"),
        ("  label:", "  // the next release\n  label:"),
    ];
    let config = [
        ("db-name:", "database:"),
        ("engine:", "provider:"),
        ("engine: PostgreSQL", "engine: postgres"),
    ];
    let all = messages(WORKING, &tables) + "\n" + &messages(CONFIG, &config);
    assert_data_eq!(all, file!["snapshots/habits.txt"].raw());
}

#[test]
fn a_missing_name_gets_one_error_and_no_warning() {
    let connection = "{host: db, port: 5432, db-name: shop, user: app}";
    for (text, words) in [
        (
            format!("schemas: {{shop: {{key: '${{K}}', engine: PostgreSQL, envs: {connection}}}}}"),
            "no environment name",
        ),
        (
            format!("schemas: {{key: '${{K}}', engine: PostgreSQL, envs: {{dev: {connection}}}}}"),
            "a schema with no name",
        ),
    ] {
        let report = CONFIG.schema().validate_for(text, spec::Dialect::Cli);
        assert!(
            matches!(report.diagnostics(), [only] if only.message().contains(words)),
            "{report}"
        );
    }
}
