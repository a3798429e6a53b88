//! Which file a URI stands for.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, percent_decode_str, utf8_percent_encode};

use crate::file_uri;

/// The characters that a URI cannot hold, but that people write in references.
const ESCAPED_IN_REFERENCE: &AsciiSet = &percent_encoding::CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Returns a reference with its spaces and non-ASCII letters escaped.
pub(crate) fn encode_reference(reference: &str) -> String {
    utf8_percent_encode(reference, ESCAPED_IN_REFERENCE).to_string()
}

/// Returns the absolute URI that `reference` stands for in a file at `base`.
pub(crate) fn join(base: &str, reference: &str) -> Option<String> {
    let base = referencing::uri::from_str(base).ok()?;
    let joined = referencing::uri::resolve_against(&base.borrow(), &encode_reference(reference));
    Some(joined.ok()?.to_string())
}

/// Splits `uri` into the part before its fragment and the fragment.
pub(crate) fn split_fragment(uri: &str) -> (&str, &str) {
    uri.split_once('#').unwrap_or((uri, ""))
}

/// Returns the `file:` URI of a folder, ending in `/`.
pub(crate) fn of_folder(folder: &Path) -> String {
    let folder = Path::new(".").join(folder);
    let absolute =
        folder.canonicalize().or_else(|_| std::path::absolute(&folder)).unwrap_or(folder);
    let uri = file_uri::from_path(&absolute);
    if uri.ends_with('/') { uri } else { uri + "/" }
}

/// SchemaStore serves the same files at each of these, and its schemas mix them in references.
const SCHEMASTORE: [&str; 5] = [
    "https://www.schemastore.org/",
    "https://json.schemastore.org/",
    "http://json.schemastore.org/",
    "https://raw.githubusercontent.com/SchemaStore/schemastore/master/src/schemas/json/",
    "https://raw.githubusercontent.com/SchemaStore/schemastore/refs/heads/master/src/schemas/json/",
];

/// The folders in which the files of URIs are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folders {
    /// URI prefixes, each with the folder that holds what lies below it.
    mapped: Vec<(String, PathBuf)>,
    /// Where SchemaStore's files are looked for last.
    pub schemastore: Vec<PathBuf>,
}

impl Folders {
    pub(crate) fn add(&mut self, prefix: &str, folder: PathBuf) {
        // References are compared in their normal form, so the prefix must be in it too.
        let normal = referencing::uri::from_str(&encode_reference(prefix));
        self.mapped
            .push((normal.map_or_else(|_| prefix.to_owned(), |uri| uri.to_string()), folder));
    }

    /// Returns the paths at which the file for `uri` may be, in the order to try them.
    pub(crate) fn candidates(&self, uri: &str) -> Vec<PathBuf> {
        let mut paths = Vec::from_iter(self.locate(uri));
        if let Some(name) = SCHEMASTORE.iter().find_map(|address| uri.strip_prefix(address)) {
            paths.extend(
                SCHEMASTORE.iter().filter_map(|other| self.locate(&format!("{other}{name}"))),
            );
            paths.extend(self.schemastore.iter().filter_map(|folder| below(folder, name)));
        }
        paths
    }

    /// Returns the file for `uri`: below the longest prefix that fits, else the path of a `file:`
    /// URI.
    fn locate(&self, uri: &str) -> Option<PathBuf> {
        let fitting = self.mapped.iter().filter_map(|(prefix, folder)| {
            let rest = uri.strip_prefix(prefix)?;
            let whole_segments =
                rest.is_empty() || rest.starts_with('/') || prefix.ends_with(['/', ':']);
            whole_segments.then_some((rest, folder))
        });
        if let Some((rest, folder)) = fitting.min_by_key(|(rest, _)| rest.len()) {
            return below(folder, rest);
        }
        let path = file_uri::to_path(uri)?;
        let here = std::env::current_dir().unwrap_or_default();
        Some(path.strip_prefix(here).map_or_else(|_| path.clone(), Path::to_path_buf))
    }
}

/// Returns the file in `folder` for the end of a URI, unless that leads out of the folder.
fn below(folder: &Path, rest: &str) -> Option<PathBuf> {
    let rest = percent_decode_str(rest.trim_start_matches('/')).decode_utf8_lossy();
    let inside = Path::new(&*rest).components().all(|c| matches!(c, Component::Normal(_)));
    inside.then(|| if rest.is_empty() { folder.to_owned() } else { folder.join(&*rest) })
}
