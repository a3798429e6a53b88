//! [`PackageFiles`]: the file system, with each `package.json` as one version of the compiler sees it.
//!
//! The resolver takes the first entry of `typesVersions` whatever its range, and knows no condition
//! such as `types@>=5`.

use std::io;
use std::path::{Path, PathBuf};

use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError};
use semver::{Version, VersionReq};
use spec_document::{Document, Format, Json, Options};

/// The condition that takes the place of a `types@…` whose range has the compiler's version.
pub(super) const VERSIONED_TYPES: &str = "types@matching";

/// The version that stands in for a compiler that is not installed.
pub(super) const LATEST: Version = Version::new(7, 0, 0);

#[derive(Clone)]
pub(super) struct PackageFiles {
    pub compiler: Version,
    /// Whether `exports` count, which they do not under `moduleResolution: node10`.
    pub has_exports: bool,
}

impl PackageFiles {
    /// Returns the changed text of a `package.json`, or `None` if it can stay.
    fn adjusted(&self, bytes: &[u8]) -> Option<String> {
        let text = str::from_utf8(bytes).ok()?;
        if self.has_exports && !text.contains("typesVersions") && !text.contains("\"types@") {
            return None;
        }
        let Json::Map(mut fields) = read_json(bytes)? else { return None };
        fields.retain(|(name, _)| self.has_exports || name != "exports");
        for (name, value) in &mut fields {
            match (name.as_str(), value) {
                ("typesVersions", Json::Map(ranges)) => {
                    ranges.retain(|(range, _)| satisfies(&self.compiler, range));
                    ranges.truncate(1);
                }
                ("exports" | "imports", value) => self.rename_conditions(value),
                _ => {}
            }
        }
        Some(Json::Map(fields).to_string())
    }

    fn rename_conditions(&self, target: &mut Json) {
        match target {
            Json::List(items) => items.iter_mut().for_each(|item| self.rename_conditions(item)),
            Json::Map(conditions) => {
                for (_, inner) in &mut *conditions {
                    self.rename_conditions(inner);
                }
                let holds = |name: &str| {
                    name.strip_prefix("types@")
                        .is_some_and(|range| satisfies(&self.compiler, range))
                };
                if let Some((name, _)) = conditions.iter_mut().find(|(name, _)| holds(name)) {
                    VERSIONED_TYPES.clone_into(name);
                }
            }
            _ => {}
        }
    }
}

impl FileSystem for PackageFiles {
    fn new() -> Self {
        Self { compiler: LATEST, has_exports: true }
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = FileSystemOs::new().read(path)?;
        let adjusted = path.ends_with("package.json").then(|| self.adjusted(&bytes)).flatten();
        Ok(adjusted.map_or(bytes, String::into_bytes))
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        String::from_utf8(self.read(path)?).map_err(io::Error::other)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::metadata(path)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        FileSystemOs::symlink_metadata(path)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        FileSystemOs::read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        FileSystemOs::canonicalize(path)
    }
}

pub(super) fn read_json(bytes: &[u8]) -> Option<Json> {
    let options = Options { last_key_wins: true, ..Options::of(Format::Jsonc) };
    Document::read(bytes, options).0.root().map(Json::from)
}

/// Returns whether `version` is in a range of npm's syntax, which differs a little from Cargo's.
fn satisfies(version: &Version, range: &str) -> bool {
    range.split("||").any(|alternative| {
        let bounded = alternative.split_once(" - ").map(|(low, high)| format!(">={low} <={high}"));
        let (mut comparators, mut operator) = (Vec::new(), String::new());
        for word in
            bounded.as_deref().unwrap_or(alternative).split_whitespace().filter(|&word| word != "*")
        {
            operator += word;
            if word.contains(|c: char| c.is_ascii_digit()) {
                let is_bare = operator.starts_with(|c: char| c.is_ascii_digit());
                comparators.push(format!(
                    "{}{}",
                    if is_bare { "=" } else { "" },
                    std::mem::take(&mut operator)
                ));
            }
        }
        operator.is_empty()
            && comparators
                .iter()
                .all(|own| VersionReq::parse(own).is_ok_and(|wanted| wanted.matches(version)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_means_what_it_means_to_npm() {
        let version = Version::new(5, 6, 3);
        for range in
            ["*", ">=4.2", "<=5.6", ">= 3.1.0-0 <6", "~5.6", "5.x", "5.6", "4 || 5", "5.1 - 5.6"]
        {
            assert!(satisfies(&version, range), "{range}");
        }
        for range in ["<4.0", ">5.6", "5.1", ">=3 <5", "4 || 6", "latest"] {
            assert!(!satisfies(&version, range), "{range}");
        }
    }
}
