//! Lists the files that a folder or a glob stands for.

use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use ignore::WalkBuilder;
use spec::Format;

const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

/// Returns whether `path` is a folder, or a glob that is not the name of a file.
pub(crate) fn is_folder_or_glob(path: &Path) -> bool {
    path.is_dir() || (path.to_string_lossy().contains(WILDCARDS) && !path.exists())
}

/// Returns whether the extension of `path` is that of a format that we read.
pub(crate) fn has_known_format(path: &Path) -> bool {
    path.extension().and_then(|extension| Format::from_name(extension.to_str()?)).is_some()
}

/// Returns the files that `argument` stands for and git does not ignore, sorted by path.
///
/// `is_wanted` chooses among the files of a folder, and among those of a glob that ends in `*`.
pub(crate) fn files(
    argument: &Path,
    is_wanted: impl Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>, String> {
    let (folder, glob) =
        if argument.is_dir() { (argument.to_owned(), None) } else { split(argument)? };
    let start = if folder.as_os_str().is_empty() { Path::new(".") } else { &folder };
    if !start.is_dir() {
        return Ok(Vec::new());
    }
    let names_its_files = glob.is_some() && !argument.to_string_lossy().ends_with('*');
    let mut files = Vec::new();
    for entry in walker(start).build() {
        let path = entry.map_err(|error| error.to_string())?.into_path();
        let inside = path.strip_prefix(start).unwrap_or(&path);
        if glob.as_ref().is_none_or(|glob| glob.is_match(inside))
            && (names_its_files || is_wanted(&path))
            && path.is_file()
        {
            files.push(path.strip_prefix(".").unwrap_or(&path).to_owned());
        }
    }
    files.sort();
    Ok(files)
}

fn walker(folder: &Path) -> WalkBuilder {
    let real = dunce::canonicalize(folder).unwrap_or_default();
    let is_in_repository = real.ancestors().any(|folder| folder.join(".git").exists());
    let mut builder = WalkBuilder::new(folder);
    // The user's global settings are left out, so that every machine checks the same files. Inside
    // a repository, `require_git` also stops the search for `.gitignore` at its root.
    builder.hidden(false).ignore(false).git_global(false).require_git(is_in_repository);
    builder.filter_entry(|entry| entry.file_name() != ".git");
    builder
}

/// Splits a glob into the folder before its first wildcard, and a matcher for the rest.
fn split(glob: &Path) -> Result<(PathBuf, Option<GlobMatcher>), String> {
    let name = |part: Component<'_>| part.as_os_str().to_string_lossy().into_owned();
    let is_literal = |part: &Component<'_>| {
        !matches!(part, Component::Normal(_)) || !name(*part).contains(WILDCARDS)
    };
    let folder = glob.components().take_while(is_literal).collect();
    let rest: Vec<_> = glob.components().skip_while(is_literal).map(name).collect();
    let rest = GlobBuilder::new(&rest.join("/")).literal_separator(true).build();
    Ok((folder, Some(rest.map_err(|error| error.kind().to_string())?.compile_matcher())))
}
