//! A comment above a file, and a text that has nothing but comments.

use std::fs;

use proptest::prelude::*;
use spec::postgresql::v15_0::{self, Stored};

use crate::saving::file_with;
use crate::shop::codes;

fn empty() -> Stored {
    Stored::new(Vec::new())
}

#[test]
fn each_line_of_a_header_becomes_a_comment() {
    for (header, expected) in [
        ("", ""),
        ("One", "# One\n"),
        ("One\r\n  Two \n", "# One\n#   Two\n"),
        ("One\n\nTwo\n\n", "# One\n\n# Two\n\n"),
        ("#One\n## Two", "#One\n## Two\n"),
        ("a\rdescription: b\u{2028}c\u{1b}", "# a\n# description: b\n# c\u{fffd}\n"),
    ] {
        let text = v15_0::stored().to_yaml_with_header(&empty(), header);
        assert_eq!(text, format!("{expected}tables: []\n"));
    }
}

proptest! {
    #[test]
    fn no_header_changes_the_value_or_is_saved_twice(header in "([\n\r\t #%:\u{85}\u{feff}-]|---|.){0,12}") {
        let (_folder, path) = file_with("v1.yml", "tables: []\n");
        for _ in 0..2 {
            v15_0::stored().save_with_header(&path, &empty(), &header).unwrap();
        }
        let text = fs::read_to_string(&path).unwrap();
        let expected = v15_0::stored().to_yaml_with_header(&empty(), &header);
        prop_assert_eq!(text.trim_start(), expected.trim_start());
        prop_assert_eq!(v15_0::stored().parse(text).unwrap(), empty());
    }
}

#[test]
fn a_header_is_added_above_the_comments_that_lack_it() {
    for (old, expected) in [
        ("# Ours\ntables: []\n", "# Managed\n# Ours\ntables: []\n"),
        ("tables: []\n# Managed\n", "# Managed\ntables: []\n# Managed\n"),
        ("# Managed by us\ntables: []\n", "# Managed\n# Managed by us\ntables: []\n"),
        ("\u{feff}tables: []\r\n", "\u{feff}# Managed\r\ntables: []\r\n"),
        ("# Ours\n\n---\n# Managed\ntables: []\n", "# Ours\n\n---\n# Managed\ntables: []\n"),
    ] {
        let (_folder, path) = file_with("v1.yml", old);
        v15_0::stored().save_with_header(&path, &empty(), "Managed").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
    }
}

#[test]
fn json_takes_no_header() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("v1.json");
    let report = v15_0::stored().save_with_header(&path, &empty(), "Managed").unwrap_err();
    assert_eq!(codes(&report), ["unwritable-file"]);
    assert!(!path.exists());
}

#[test]
fn a_text_without_a_value_gets_the_file_below_it() {
    for (old, expected) in [
        ("", "tables: []\n"),
        ("# One", "# One\ntables: []\n"),
        ("# One\r\n\r\n", "# One\r\n\r\ntables: []\r\n"),
        ("\u{feff}---\n  # One\n", "\u{feff}---\n  # One\ntables: []\n"),
    ] {
        assert_eq!(v15_0::stored().update(old, &empty()).unwrap(), expected);
        let (_folder, path) = file_with("v1.yml", old);
        v15_0::stored().save(&path, &empty()).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
    }
    assert_eq!(codes(&v15_0::stored().update("---\n...\n", &empty()).unwrap_err()), ["empty-file"]);
}
