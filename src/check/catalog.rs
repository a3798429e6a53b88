//! [`Catalog`]: which schema a file gets by its path, in the format of SchemaStore's `catalog.json`.

use std::cmp::Reverse;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::OnceLock;

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;
use spec_document::{Format, read_file};

use super::{CustomSchema, Report};

const SCHEMA: &str = r#"{
  "type": "object",
  "required": ["schemas"],
  "properties": {"schemas": {"type": "array", "items": {
    "type": "object",
    "required": ["url"],
    "properties": {"url": {"type": "string"}, "fileMatch": {"type": "array", "items": {"type": "string"}}}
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
    file_match: Vec<Pattern>,
}

/// A glob that matches the end of a path, as in VS Code.
#[derive(Debug, Deserialize)]
#[serde(from = "String")]
struct Pattern {
    glob: String,
    is_negated: bool,
    /// The longest text that each match contains. A catalogue has thousands of globs, and most
    /// never have to be compiled.
    literal: String,
    matcher: OnceLock<Option<GlobMatcher>>,
}

impl Catalog {
    pub(super) fn open(path: &Path) -> Result<Self, Report> {
        let bytes = read_file(path).map_err(|error| Report::unreadable(path, &error))?;
        let parsed = CustomSchema::of_json(SCHEMA)?.parse(&bytes, Format::of_path(path));
        let catalog: Self = parsed.map_err(|report| report.with_path(path))?;
        Ok(Self { folder: path.parent().unwrap_or(path).to_owned(), ..catalog })
    }

    /// Returns the `url` of the entry with the most specific match, or else of the first of those.
    pub(super) fn url_for(&self, path: &Path) -> Option<&str> {
        if path.extension().is_some_and(|own| NOT_DATA.iter().any(|other| own == *other)) {
            return None;
        }
        let path = std::path::absolute(path).ok()?.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        let matches = self.schemas.iter().filter_map(|entry| {
            // A later pattern overrides an earlier one, as in `.gitignore`.
            let last = entry.file_match.iter().rfind(|pattern| pattern.is_match(&path))?;
            (!last.is_negated).then(|| (last.specificity(), &*entry.url))
        });
        matches.min_by_key(|&(specificity, _)| Reverse(specificity)).map(|(_, url)| url)
    }
}

impl From<String> for Pattern {
    fn from(written: String) -> Self {
        let glob = written.trim_start_matches('!').trim_start_matches("./").trim_start_matches('/');
        // `@(a|b)` is the shell's other way to write `{a,b}`.
        let glob = if glob.contains("@(") {
            glob.replace("@(", "{").replace('|', ",").replace(')', "}")
        } else {
            glob.to_owned()
        };
        let outside_groups = glob.split(['[', '{', '\\']).next().unwrap_or_default();
        let literal = outside_groups.split(['*', '?', '/']).max_by_key(|part| part.len());
        Self {
            glob: format!("**/{glob}"),
            is_negated: written.starts_with('!'),
            literal: literal.unwrap_or_default().to_owned(),
            matcher: OnceLock::new(),
        }
    }
}

impl Pattern {
    fn is_match(&self, path: &str) -> bool {
        let compile = || {
            let build = |glob: &str| GlobBuilder::new(glob).literal_separator(true).build();
            // A bracket that is not closed stands for itself.
            let glob =
                build(&self.glob).or_else(|_| build(&self.glob.replace(['[', '{', '}'], "?")));
            Some(glob.ok()?.compile_matcher())
        };
        path.contains(&self.literal)
            && self.matcher.get_or_init(compile).as_ref().is_some_and(|glob| glob.is_match(path))
    }

    fn specificity(&self) -> usize {
        let glob = self.glob.replace("**/", "");
        let outside_groups = glob.split(['{', '}', '[', ']']).step_by(2);
        outside_groups.map(|part| part.matches(|c| c != '*').count()).sum()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_most_specific_pattern_that_ends_the_path_wins() {
        let catalog = Catalog::deserialize(json!({"schemas": [
            {"url": "unmatched"},
            {"url": "task", "fileMatch": ["**/tasks/*.{yml,yaml}", "!tasks/skip.yml"]},
            {"url": "main", "fileMatch": ["/tasks/main.yml"]},
            {"url": "app", "fileMatch": ["app.*", "odd[.json", "@(x|y).json"]},
            {"url": "second app", "fileMatch": ["app.*"]},
        ]}))
        .unwrap();
        for (path, url) in [
            ("role/tasks/a.yaml", Some("task")),
            ("role/tasks/main.yml", Some("main")),
            ("role/tasks/skip.yml", None),
            ("role/tasks/deeper/a.yml", None),
            ("subtasks/a.yml", None),
            (".hidden/app.json", Some("app")),
            ("odd[.json", Some("app")),
            ("y.json", Some("app")),
            ("app.js", None),
        ] {
            assert_eq!(catalog.url_for(Path::new(path)), url, "{path}");
        }
    }
}
