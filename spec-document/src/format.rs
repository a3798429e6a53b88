//! The formats, and which of them a file's name stands for.

use std::fmt;
use std::path::Path;

/// A way to write data as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// YAML 1.2, with the core schema.
    Yaml,
    /// JSON, exactly as in RFC 8259.
    Json,
    /// JSON with comments and trailing commas.
    Jsonc,
    /// One JSON value on each line.
    JsonLines,
    /// TOML 1.1. Dates and times read as strings.
    Toml,
}

/// The `.json` files whose own tools allow comments. Each is named by what stands before its
/// first dot, as in `appsettings.Test.json`.
const WITH_COMMENTS: [&str; 23] = [
    "api-extractor",
    "appsettings",
    "babelrc",
    "cspell",
    "deno",
    "devcontainer",
    "eslintrc",
    "jsconfig",
    "jshintrc",
    "language-configuration",
    "launchsettings",
    "markdownlint",
    "nx",
    "oxlintrc",
    "pyrightconfig",
    "renovate",
    "renovaterc",
    "rush",
    "tsdoc",
    "tslint",
    "turbo",
    "typedoc",
    "wrangler",
];

/// The folders in which every `.json` file may have comments.
const FOLDERS_WITH_COMMENTS: [&str; 3] = [".devcontainer", ".vscode", ".zed"];

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Yaml, Self::Json, Self::Jsonc, Self::JsonLines, Self::Toml];

    /// Returns the format's usual extension, such as `jsonl`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Yaml => "yaml",
            Self::Json => "json",
            Self::Jsonc => "jsonc",
            Self::JsonLines => "jsonl",
            Self::Toml => "toml",
        }
    }

    /// Returns the format of an extension in any case, such as `yml` or `ndjson`.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "yml" => Some(Self::Yaml),
            "ndjson" => Some(Self::JsonLines),
            "code-workspace" | "code-snippets" => Some(Self::Jsonc),
            name => Self::ALL.iter().copied().find(|format| format.as_str() == name),
        }
    }

    /// Returns the format that a file's name stands for, if any.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?;
        // Many JSON5 files use no more than JSONC has, and the parser explains the rest.
        if extension.eq_ignore_ascii_case("json5") {
            return Some(Self::Jsonc);
        }
        match Self::from_name(extension)? {
            Self::Json if conventionally_has_comments(path) => Some(Self::Jsonc),
            format => Some(format),
        }
    }
}

fn conventionally_has_comments(path: &Path) -> bool {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let stem = name.trim_start_matches('.').split('.').next().unwrap_or_default();
    FOLDERS_WITH_COMMENTS.iter().any(|known| folder == *known)
        || WITH_COMMENTS.contains(&stem)
        || name.contains("tsconfig")
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_the_format() {
        for (path, format) in [
            ("a.YML", Some(Format::Yaml)),
            ("package.json", Some(Format::Json)),
            ("tsconfig.build.json", Some(Format::Jsonc)),
            ("base.tsconfig.json", Some(Format::Jsonc)),
            ("appsettings.Development.json", Some(Format::Jsonc)),
            ("Properties/launchSettings.json", Some(Format::Jsonc)),
            (".eslintrc.json", Some(Format::Jsonc)),
            ("app/.vscode/launch.json", Some(Format::Jsonc)),
            ("log.ndjson", Some(Format::JsonLines)),
            ("renovate.json5", Some(Format::Jsonc)),
            (".prettierrc", None),
        ] {
            assert_eq!(Format::of_path(Path::new(path)), format, "{path}");
        }
    }
}
