//! The layers of `src/` point one way.

use std::fs;
use std::path::{Path, PathBuf};

/// The modules from the bottom up, each with the items of it that the crate's root re-exports.
const LAYERS: [(&str, &[&str]); 11] = [
    ("embedded", &["Dialect", "Kind", "EMBEDDED_SCHEMAS"]),
    ("code", &["Code", "Severity"]),
    ("check", &["Diagnostic", "Fix", "Related", "Report", "TextEdit"]),
    ("engine", &["Changes", "DiffOptions", "MatchBy", "SqlOptions"]),
    ("file", &[]),
    ("schema", &["Manifest", "OpenFile", "Root", "SCHEMAS", "Schema", "manifest"]),
    ("new_entry", &[]),
    ("project", &["Project"]),
    ("input", &["Input"]),
    ("import", &["Change", "ChangeKind", "ObjectKind"]),
    ("npm", &["ProjectSchema", "ProjectSnapshot"]),
];

/// `ProjectSnapshot::open` was released with an `Input` as its result.
const EXCEPTIONS: [(&str, &str); 1] = [("src/project/project_snapshot.rs", "Input")];

fn source_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| source_files(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.is_file().then(|| path.to_owned())),
    }
}

/// Returns the first segment of each path that starts with `crate::`, outside comments and tests.
fn names_from_root(source: &str) -> Vec<String> {
    let lines = source.lines().take_while(|line| *line != "#[cfg(test)]");
    let code: String = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_word =
        |path: &str| path.trim().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.map(first_word).filter(|name: &String| !name.is_empty()).collect()
}

#[test]
fn a_layer_uses_only_those_below_it() {
    for (position, (layer, _)) in LAYERS.iter().enumerate() {
        let folder = Path::new("src").join(layer);
        let files = [source_files(&folder.with_extension("rs")), source_files(&folder)].concat();
        assert!(!files.is_empty(), "{layer}");
        for file in files {
            for name in names_from_root(&fs::read_to_string(&file).unwrap()) {
                let is_below = LAYERS[..=position]
                    .iter()
                    .any(|(own, items)| *own == name || items.contains(&&*name));
                let is_excepted =
                    EXCEPTIONS.iter().any(|&(path, item)| file == Path::new(path) && name == item);
                assert!(is_below || is_excepted, "{} uses `crate::{name}`", file.display());
            }
        }
    }
}

#[test]
fn only_the_declarations_of_column_types_name_one() {
    let owners = ["column_type.rs", "cast.rs", "cast", "sample.rs"]
        .map(|name| Path::new("src/engine").join(name));
    for file in source_files(Path::new("src"))
        .into_iter()
        .filter(|file| !owners.iter().any(|owner| file.starts_with(owner)))
    {
        let source = fs::read_to_string(&file).unwrap();
        let mut items = source.split("ColumnType::").skip(1);
        let is_variant =
            |item: &str| item.starts_with(|c: char| !c.is_lowercase()) && !item.starts_with("ALL");
        assert!(!items.any(is_variant), "{} should ask for a property", file.display());
    }
}
