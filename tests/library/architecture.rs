//! The claims of `docs/architecture.md`, against the sources.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each Rust file below `folder`, with its text up to its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            files.push((path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()));
        }
    }
    files
}

#[test]
fn the_general_layers_do_not_name_bfloo() {
    let general = ["spec-document/src", "spec-build/src", "src/check"].map(Path::new);
    for (path, text) in general.into_iter().flat_map(sources) {
        if path.starts_with("spec-build/src/tree") || path.ends_with("lib.rs") {
            continue;
        }
        let text = text.to_lowercase().replace("bfloo-spec", "");
        for word in
            ["bfloo", "postgres", "snapshot", "manifest", "nullable: ", "varchar", "`--kind"]
        {
            let is_named = text
                .lines()
                .any(|line| line.contains(word) && !line.trim_start().starts_with("/// "));
            assert!(!is_named, "{} names {word}", path.display());
        }
    }
}

#[test]
fn the_command_uses_no_hidden_item() {
    for (path, text) in sources(Path::new("spec-cli/src")) {
        assert!(!text.contains("__private") && !text.contains("::stages"), "{}", path.display());
    }
}

/// The modules that `text`, the module `own`, names by a path that starts with `crate` or `super`.
fn imports(own: &[String], text: &str) -> Vec<Vec<String>> {
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let parent = &own[..own.len().saturating_sub(1)];
    let mut found = Vec::new();
    for (start, base) in [("crate::", &[][..]), ("super::", parent)] {
        for rest in code.split(start).skip(1) {
            let paths = match rest.strip_prefix('{') {
                Some(group) => group.split('}').next().unwrap().split(',').collect(),
                None => vec![rest],
            };
            for path in paths {
                let path = path
                    .trim()
                    .split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':')
                    .next()
                    .unwrap();
                found.push(
                    base.iter().cloned().chain(path.split("::").map(str::to_owned)).collect(),
                );
            }
        }
    }
    found
}

/// For each module, those beside it that it or a module inside it imports.
fn sibling_imports(root: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let mut edges: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (path, text) in sources(root) {
        let path = path.strip_prefix(root).unwrap().with_extension("");
        let own: Vec<_> = path
            .iter()
            .map(|part| part.to_string_lossy().into_owned())
            .filter(|part| part != "mod")
            .collect();
        for other in imports(&own, &text) {
            if let Some(level) = own.iter().zip(&other).position(|(a, b)| a != b) {
                edges
                    .entry(own[..=level].join("::"))
                    .or_default()
                    .insert(other[..=level].join("::"));
            }
        }
    }
    edges
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    for root in ["src", "spec-document/src", "spec-build/src", "spec-macros/src", "spec-cli/src"] {
        let mut edges = sibling_imports(Path::new(root));
        assert!(edges.len() > 2, "{root}");
        // What imports nothing that is left is in no circle.
        loop {
            let left: BTreeSet<_> = edges.keys().cloned().collect();
            edges.retain(|_, imported| !imported.is_disjoint(&left));
            if edges.len() == left.len() {
                break;
            }
        }
        assert!(edges.is_empty(), "{root}: {edges:#?}");
    }
}
