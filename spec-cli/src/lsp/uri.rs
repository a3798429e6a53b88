//! Between paths and the editor's URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// The path of a file on this machine, without links in its folder; `None` for any other URI.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?.split(['?', '#']).next()?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8().ok().filter(|path| path.starts_with('/'))?;
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    let path = Path::new(&path[usize::from(has_drive)..]);
    let resolved = || Some(dunce::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    Some(resolved().unwrap_or_else(|| path.to_owned()))
}

pub(super) fn of_path(path: &Path) -> String {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        bytes = [b'/']
            .into_iter()
            .chain(bytes.into_iter().map(|byte| if byte == b'\\' { b'/' } else { byte }))
            .collect();
    }
    format!("file://{}", percent_encode(&bytes, ESCAPED))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_a_local_file_has_a_path() {
        let path = Path::new("/no such/Zoë #1.yml");
        assert_eq!(to_path(&of_path(path)).as_deref(), Some(path));
        for uri in ["untitled:1", "file://host/a.yml", "file:///%ff", "file:", ""] {
            assert_eq!(to_path(uri), None, "{uri}");
        }
    }
}
