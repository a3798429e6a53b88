//! [`Catalog`]: which schema a file gets by its path, in the format of SchemaStore's `catalog.json`.

mod file_pattern;

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde::Deserialize;
use spec_document::{Format, read_file};

use super::{CustomSchema, Report, SchemaReference};
use file_pattern::FilePattern;

const SCHEMA: &str = r#"{
  "type": "object",
  "required": ["schemas"],
  "properties": {"schemas": {"type": "array", "items": {
    "type": "object",
    "required": ["url"],
    "properties": {
      "url": {"type": "string"},
      "fileMatch": {"type": "array", "items": {"type": "string", "maxLength": 1000}}
    }
  }}}
}"#;

/// SchemaStore lists some files in these languages, for editors that can read them.
const NOT_DATA: [&str; 13] =
    ["cjs", "cts", "hcl", "ini", "js", "jsx", "md", "mjs", "mts", "patch", "py", "ts", "xml"];

#[derive(Debug, Deserialize)]
pub(super) struct Catalog {
    /// The folder at which a relative `url` starts.
    #[serde(skip)]
    pub folder: PathBuf,
    schemas: Vec<Entry>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    url: String,
    #[serde(default)]
    file_match: Vec<FilePattern>,
}

impl Catalog {
    pub(super) fn open(path: &Path) -> Result<Self, Report> {
        let bytes = read_file(path).map_err(|error| Report::unreadable(path, &error))?;
        let parsed = CustomSchema::of_json(SCHEMA)?.parse(&bytes, Format::of_path(path));
        let catalog: Self = parsed.map_err(|report| report.with_path(path))?;
        Ok(Self { folder: path.parent().unwrap_or(path).to_owned(), ..catalog })
    }
}

/// Returns the schemas of the entries whose patterns match `path` most specifically, each once.
pub(super) fn best_matches<'c>(catalogs: &'c [Catalog], path: &Path) -> Vec<SchemaReference<'c>> {
    let is_code = path.extension().is_some_and(|own| NOT_DATA.iter().any(|other| own == *other));
    let Some(path) = std::path::absolute(path).ok().filter(|_| !is_code) else { return Vec::new() };
    let path = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let mut matches = Vec::new();
    for Catalog { folder, schemas } in catalogs {
        for entry in schemas {
            let matching = entry.file_match.iter().rev().filter(|pattern| pattern.is_match(&path));
            // A later pattern overrides an earlier one, as in `.gitignore`.
            let included = matching.take_while(|pattern| !pattern.is_negated);
            let schema = SchemaReference { location: &entry.url, folder, is_from_catalog: true };
            matches.extend(included.map(FilePattern::specificity).max().map(|own| (own, schema)));
        }
    }
    let highest = matches.iter().map(|&(specificity, _)| specificity).max();
    let mut best = Vec::new();
    for (specificity, schema) in matches {
        if Some(specificity) == highest && !best.contains(&schema) {
            best.push(schema);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_most_specific_patterns_that_end_the_path_win() {
        let catalog = Catalog::deserialize(json!({"schemas": [
            {"url": "unmatched"},
            {"url": "long name", "fileMatch": ["a-very-long-name.yml"]},
            {"url": "task", "fileMatch": ["**/tasks/*.{yml,yaml}", "!tasks/skip.yml"]},
            {"url": "main", "fileMatch": ["/tasks/main.yml", "**/*/main.*"]},
            {"url": "app", "fileMatch": ["app.*"]},
            {"url": "second app", "fileMatch": ["**/app.*"]},
            {"url": "app", "fileMatch": ["app.*"]},
        ]}));
        let catalogs = [catalog.unwrap()];
        for (path, urls) in [
            ("role/tasks/a.yaml", &["task"][..]),
            ("role/tasks/main.yml", &["main"]),
            ("role/tasks/a-very-long-name.yml", &["task"]),
            ("role/tasks/skip.yml", &[]),
            ("role/tasks/deeper/a.yml", &[]),
            ("subtasks/a.yml", &[]),
            (".hidden/app.json", &["app", "second app"]),
            ("app.js", &[]),
        ] {
            let found = best_matches(&catalogs, Path::new(path));
            assert_eq!(found.iter().map(|one| one.location).collect::<Vec<_>>(), urls, "{path}");
        }
    }
}
