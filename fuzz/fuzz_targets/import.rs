//! Any bytes get an error or a valid file, from which they show no drift and which they leave as it is.

#![no_main]

use spec::{DiffOptions, Input};
use spec_import::{Dump, ImportOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dump = Dump::read("dump.sql", bytes).unwrap();
    let version = if bytes.len().is_multiple_of(4) { "v15.0" } else { "v16.0" };
    let options = ImportOptions::default().engine_version(version);
    let import = match dump.import(&options) {
        Ok(import) => import,
        Err(report) => {
            // Only the size of the imported file could make an error of its own.
            return assert!(report.to_string().contains("dump.sql"), "{report}");
        }
    };
    let shown = import.report().to_string();
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");

    let file = Input::read("file.yml", import.yaml().as_bytes()).unwrap();
    let (changes, _) = dump.diff(&file, None, &options, &DiffOptions::default()).unwrap();
    assert!(changes.is_empty(), "{changes}");
    assert_eq!(dump.update(&file, &options).unwrap().1.as_ref(), file.as_ref());
});
