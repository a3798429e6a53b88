//! [`Exclusions`]: the files that `--exclude` skips.

use std::path::{Path, PathBuf};

use globset::GlobMatcher;

use crate::walk::compile_glob;

/// The globs of `--exclude`, and the folders at which they start.
pub(crate) struct Exclusions<'a> {
    globs: &'a [GlobMatcher],
    roots: Vec<PathBuf>,
}

/// Parses one `--exclude`. As in `.gitignore`, a glob without a folder matches at any depth.
pub(crate) fn parse_glob(written: &str) -> Result<GlobMatcher, String> {
    let glob = written.trim_end_matches('/');
    if glob.contains('/') {
        compile_glob(glob.trim_start_matches("./"))
    } else {
        compile_glob(&format!("**/{glob}"))
    }
}

impl<'a> Exclusions<'a> {
    /// The globs start at the current folder, and at each folder among `arguments`.
    pub(crate) fn new<'p>(
        globs: &'a [GlobMatcher],
        arguments: impl Iterator<Item = &'p Path>,
    ) -> Self {
        let folders = arguments.filter(|path| !globs.is_empty() && path.is_dir());
        Self { globs, roots: folders.chain([Path::new(".")]).map(absolute).collect() }
    }

    /// Returns whether a glob matches `path`, or a folder that it is in.
    pub(crate) fn contains(&self, path: &Path) -> bool {
        if self.globs.is_empty() {
            return false;
        }
        let path = absolute(path);
        let relative: Vec<_> =
            self.roots.iter().filter_map(|root| path.strip_prefix(root).ok()).collect();
        self.globs.iter().any(|glob| {
            let matches = |path: &Path| {
                path.ancestors().any(|part| part.file_name().is_some() && glob.is_match(part))
            };
            // A file outside all roots has only its absolute path.
            if relative.is_empty() || Path::new(glob.glob().glob()).is_absolute() {
                matches(&path)
            } else {
                relative.iter().any(|path| matches(path))
            }
        })
    }
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
