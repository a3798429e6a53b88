//! In every format, any bytes get a report; and JSON is what `serde_json` takes for it.

#![no_main]

use std::sync::LazyLock;

use serde_json::{Value, json};
use spec::{CustomSchema, Format};
use spec_document::{Document, Options};

static SCHEMA: LazyLock<CustomSchema> = LazyLock::new(|| {
    let record = json!({
        "type": "object", "required": ["a"], "additionalProperties": false,
        "properties": {"a": {"$ref": "#"}, "b": {"$ref": "#"}, "c": {"writeOnly": true, "const": 1}},
    });
    let list = json!({"type": "array", "items": {"$ref": "#"}, "uniqueItems": true});
    let schema = json!({"oneOf": [record, list, {"type": "integer", "multipleOf": 2}]});
    CustomSchema::new(&schema).expect("the schema is valid")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for &format in Format::ALL {
        let report = SCHEMA.validate_as(bytes, format);
        assert_eq!(report.to_string().is_empty(), report.diagnostics().is_empty());
    }
    let (document, errors) = Document::read(bytes, Options::of(Format::Json));
    if let Some(root) = document.root().filter(|_| errors.is_empty()) {
        let text = document.text().unwrap_or_default();
        assert!(serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok(), "{root}");
    } else if serde_json::from_slice::<Value>(bytes).is_ok() {
        assert!(errors.iter().all(|error| error.cause != spec_document::Cause::Syntax));
    }
});
