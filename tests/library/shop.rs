//! The example project, as something valid for tests to break.

use spec::{Diagnostic, Kind, Report, Schema};

pub(crate) const CONFIG: File = File(Kind::Config, include_str!("../../examples/shop/bfloo.yml"));
pub(crate) const MANIFEST: File =
    File(Kind::Manifest, include_str!("../../examples/shop/.bfloo/shop/manifest.yml"));
pub(crate) const STORED: File = File(
    Kind::Stored,
    include_str!("../../examples/shop/.bfloo/shop/snapshots/2026-04-13_v1.1.0.yml"),
);
pub(crate) const WORKING: File =
    File(Kind::Working, include_str!("../../examples/shop/db-schemas/shop.yml"));
pub(crate) const FILES: [File; 4] = [CONFIG, MANIFEST, STORED, WORKING];

#[derive(Clone, Copy)]
pub(crate) struct File(pub Kind, pub &'static str);

impl File {
    pub(crate) fn schema(self) -> &'static Schema {
        spec::schema_for("PostgreSQL", "v15.0", self.0).unwrap()
    }

    /// The text with the first `from` replaced.
    pub(crate) fn edited(self, from: &str, to: &str) -> String {
        assert!(self.1.contains(from), "the {} file has no {from:?}", self.0);
        self.1.replacen(from, to, 1)
    }

    pub(crate) fn validate_edited(self, from: &str, to: &str) -> Report {
        self.schema().validate(self.edited(from, to))
    }
}

pub(crate) fn codes(report: &Report) -> Vec<&'static str> {
    report.diagnostics().iter().map(Diagnostic::code).collect()
}

/// The code, line and column of each diagnostic.
pub(crate) fn places(report: &Report) -> Vec<(&'static str, usize, usize)> {
    let place = |found: &Diagnostic| (found.code(), found.line().unwrap(), found.column().unwrap());
    report.diagnostics().iter().map(place).collect()
}
