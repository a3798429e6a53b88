//! No output shows the value of a `key` or a `password`.

use spec::postgresql::config;

use crate::shop::{CONFIG, codes};

const LINE: &str = "password: ${SHOP_DB_PASSWORD}";

/// Ways to write the secret `s3cr3t`, each with or near a finding.
const LEAKS: &[&str] = &[
    "password: s3cr3t",
    "password: [s3cr3t]",
    "password: {s3cr3t: s3cr3t}",
    "password: s3cr3t\n        port: none",
    "password: s3cr3t\n        password: s3cr3t",
    "password: |\n          s3cr3t\n          s3cr3t",
    "password: >-\ns3cr3t",
    "password:\n        s3cr3t",
    "password: a #s3cr3t",
    "pasword: s3cr3t",
    "PASSWORD: s3cr3t",
    "pwd: s3cr3t",
    "kennwort: s3cr3t",
    "'password': \"s3cr3t\"",
    "password:s3cr3t",
    "password s3cr3t",
    "password = s3cr3t",
    "password: s3cr3t: s3cr3t",
    "password: \"s3cr3t",
    "password: \"s3cr3t\\q\"",
    "password: 's3cr3t's3cr3t'",
    "password: *s3cr3t",
    "password: &s3cr3t",
    "password: !s3cr3t",
    "password: @s3cr3t",
    "password: s3cr3t\u{7}s3cr3t",
    "\tpassword: s3cr3t",
    " password: s3cr3t",
    "port: &p s3cr3t\n        password: *p",
    "url: postgres://shop:s3cr3t@localhost/shop",
];

fn assert_hidden(text: &str) {
    let report = config().validate(text);
    assert!(!report.diagnostics().is_empty(), "{text}");
    let all = format!("{report} {report:?} {} {:?}", report.colored(), report.diagnostics());
    assert!(!all.contains("s3cr3t"), "{text}\n{report}");
}

#[test]
fn a_password_is_hidden_however_it_is_written() {
    for leak in LEAKS {
        assert_hidden(&CONFIG.edited(LINE, leak));
    }
}

#[test]
fn an_api_key_is_hidden_under_any_spelling() {
    for key in ["key", "kye", "Key", "api-key", "apiKey", "token"] {
        for value in ["s3cr3t", "\"s3cr3t", "s3cr3t: x"] {
            assert_hidden(&CONFIG.edited("key: ${SHOP_BFLOO_KEY}", &format!("{key}: {value}")));
        }
    }
}

#[test]
fn a_secret_is_hidden_on_a_line_that_it_shares() {
    for connection in [
        "{password: s3cr3t, port: none}",
        "{port: none, password: s3cr3t}",
        "{passwrd: s3cr3t, host: 1}",
        "{password: a,s3cr3t, host: h}",
        "{password: s3cr3t, port: [}",
        r#"{"password":"s3cr3t","port":"x"}"#,
        r#"{"password":"s3cr3t" "port":1}"#,
    ] {
        assert_hidden(&format!(
            "schemas: {{a: {{key: s3cr3t, engine: PostgreSQL, envs: {{e: {connection}}}}}}}"
        ));
    }
}

#[test]
fn no_edit_that_keeps_a_configuration_from_parsing_shows_a_value() {
    let text = CONFIG
        .1
        .replace("${SHOP_DB_PASSWORD}", "ZZZZZZZZ")
        .replace("${SHOP_BFLOO_KEY}", "ZZZZZZZZ");
    let mut unparsed = 0;
    for at in 0..text.len() {
        for piece in ["", "\n", "]", ": ", "\"", "\t", "@", "- ", "\n\u{7}"] {
            let edited = format!("{}{piece}{}", &text[..at], &text[at + 1..]);
            let report = config().validate(&edited);
            if codes(&report) == ["syntax"] {
                unparsed += 1;
                let shown = report.to_string();
                assert!(!shown.contains("ZZ") && !shown.contains("migrations"), "{shown}");
            }
        }
    }
    assert!(unparsed > 1000, "{unparsed}");
}

#[test]
fn a_secret_is_hidden_in_a_value_and_in_a_file_of_the_wrong_kind() {
    let value = serde_json::json!({"schemas": {"a": {"key": 7_654_321, "engine": "PostgreSQL"}}});
    let reports = [config().validate_value(&value), spec::manifest().validate(value.to_string())];
    for report in reports {
        assert!(
            !report.is_valid()
                && !format!("{report} {:?}", report.diagnostics()).contains("7654321")
        );
    }
}

#[test]
fn debug_hides_the_secrets_of_a_parsed_configuration() {
    let text =
        CONFIG.1.replace("${SHOP_DB_PASSWORD}", "s3cr3t").replace("${SHOP_BFLOO_KEY}", "s3cr3t");
    let parsed = config().parse(text).unwrap();
    assert_eq!(parsed.schemas["shop"].key, "s3cr3t");
    let shown = format!("{parsed:?} {parsed:#?}");
    assert!(shown.contains("db.shop.example") && !shown.contains("s3cr3t"), "{shown}");
}
