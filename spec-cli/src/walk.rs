//! Lists the files that a folder or a glob stands for.

mod gitignore;

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use globset::{GlobBuilder, GlobMatcher};
use spec::Format;

use gitignore::IgnoreRules;

const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

/// What a walk has found, sorted by path.
#[derive(Default)]
pub(crate) struct Listing {
    pub files: Vec<PathBuf>,
    /// The folders that could not be read.
    pub unreadable: Vec<(PathBuf, io::Error)>,
}

/// Returns whether `path` is a folder, or a glob that is not the name of a file.
pub(crate) fn is_folder_or_glob(path: &Path) -> bool {
    path.is_dir() || (path.to_string_lossy().contains(WILDCARDS) && !path.exists())
}

/// Returns whether the extension of `path` is that of a format that we read.
pub(crate) fn has_known_format(path: &Path) -> bool {
    path.extension().and_then(|extension| Format::from_name(extension.to_str()?)).is_some()
}

/// Returns the files that `argument` stands for and git does not ignore, or why it is no glob.
///
/// `is_wanted` chooses among the files of a folder, and among those of a glob that ends in `*`.
pub(crate) fn files(argument: &Path, is_wanted: impl Fn(&Path) -> bool) -> Result<Listing, String> {
    let (folder, glob) =
        if argument.is_dir() { (argument.to_owned(), None) } else { split(argument)? };
    let start = if folder.as_os_str().is_empty() { Path::new(".") } else { &folder };
    if !start.is_dir() {
        return Ok(Listing::default());
    }
    let pattern = glob.as_ref().map(|glob| glob.glob().glob());
    let max_depth = pattern
        .filter(|pattern| !pattern.contains("**"))
        .map_or(usize::MAX, |pattern| pattern.split('/').count());
    let names_its_files = pattern.is_some_and(|pattern| !pattern.ends_with('*'));
    let shown = |inside: &Path| folder.strip_prefix(".").unwrap_or(&folder).join(inside);

    let Listing { mut files, unreadable } = list(start, max_depth);
    files.retain(|inside| glob.as_ref().is_none_or(|glob| glob.is_match(inside)));
    let files = files.iter().map(|inside| shown(inside));
    Ok(Listing {
        files: files.filter(|path| names_its_files || is_wanted(path)).collect(),
        unreadable: unreadable.into_iter().map(|(inside, cause)| (shown(&inside), cause)).collect(),
    })
}

/// Lists `start` down to `max_depth`, with paths that are relative to it.
fn list(start: &Path, max_depth: usize) -> Listing {
    let root = dunce::canonicalize(start).unwrap_or_else(|_| start.to_owned());
    let mut listing = Listing::default();
    let mut pending = vec![(PathBuf::new(), IgnoreRules::above(&root))];
    while let Some((folder, outer)) = pending.pop() {
        let real = root.join(&folder);
        let entries = match fs::read_dir(&real).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
            Ok(entries) => entries,
            Err(cause) => {
                listing.unreadable.push((folder, cause));
                continue;
            }
        };
        let rules = outer.inside(&real);
        for entry in entries {
            // A link to a folder is not followed, and one to a file is.
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            let (path, inside) = (entry.path(), folder.join(entry.file_name()));
            if entry.file_name() == ".git" || rules.ignores(&path, is_folder) {
                continue;
            }
            if is_folder && inside.components().count() < max_depth {
                pending.push((inside, rules.clone()));
            } else if is_file(&entry) {
                listing.files.push(inside);
            }
        }
    }
    listing.files.sort();
    listing.unreadable.sort_by(|(one, _), (other, _)| one.cmp(other));
    listing
}

fn is_file(entry: &fs::DirEntry) -> bool {
    entry
        .file_type()
        .is_ok_and(|kind| kind.is_file() || (kind.is_symlink() && entry.path().is_file()))
}

/// Splits a glob into the folder before its first wildcard, and a matcher for the rest.
fn split(glob: &Path) -> Result<(PathBuf, Option<GlobMatcher>), String> {
    let name = |part: Component<'_>| part.as_os_str().to_string_lossy().into_owned();
    let is_literal = |part: &Component<'_>| {
        !matches!(part, Component::Normal(_)) || !name(*part).contains(WILDCARDS)
    };
    let folder = glob.components().take_while(is_literal).collect();
    let rest: Vec<_> = glob.components().skip_while(is_literal).map(name).collect();
    Ok((folder, Some(compile_glob(&rest.join("/"))?)))
}

/// Compiles a glob in which only `**` crosses folders, or returns why it is invalid.
pub(crate) fn compile_glob(glob: &str) -> Result<GlobMatcher, String> {
    let glob = GlobBuilder::new(glob).literal_separator(true).build();
    Ok(glob.map_err(|error| error.kind().to_string())?.compile_matcher())
}
