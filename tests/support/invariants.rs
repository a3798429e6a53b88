//! What holds for the report of any bytes. The property tests and a fuzz target both check it.

use spec::Report;

/// Validates `bytes` as each kind, and panics if a report breaks a promise.
pub(crate) fn check(bytes: &[u8]) {
    let text = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    let text = text.map(|text| text.trim_start_matches('\u{feff}').replace("\r\n", "\n"));
    for schema in spec::schemas() {
        let report = schema.validate(bytes);
        let shown = report.to_string();
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
        if let Some(text) = &text {
            places_are_inside(&report, text);
        }
    }
}

fn places_are_inside(report: &Report, text: &str) {
    let lines: Vec<_> = text.split(['\n', '\r']).collect();
    for diagnostic in report.diagnostics() {
        let related = diagnostic.related().iter().map(|related| (related.line(), related.column()));
        for (line, column) in related.chain([(diagnostic.line(), diagnostic.column())]) {
            let (line, column) = line.zip(column).expect("a finding in a text has a place");
            assert!((1..=lines[line - 1].chars().count() + 1).contains(&column), "{report}");
        }
    }
}
