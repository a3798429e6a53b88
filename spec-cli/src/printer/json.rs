//! `--format json`: the text around the serialized reports. Programs rely on its fields.

/// `valid` comes last, so that files can be printed as they are checked.
pub(super) const START: &str = r#"{"files":["#;

/// Returns the end of the report. `schemas` are the entries of the schemas that have warnings.
pub(super) fn end(schemas: &[String], skipped: usize, valid: bool) -> String {
    let schemas = if schemas.is_empty() {
        String::new()
    } else {
        format!("\"schemas\":[\n{}\n],", schemas.join(",\n"))
    };
    let skipped = if skipped == 0 { String::new() } else { format!("\"skipped\":{skipped},") };
    format!("\n],{schemas}{skipped}\"valid\":{valid}}}")
}
