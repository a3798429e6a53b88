//! Converting between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Returns a path with `/` between its parts as a part of a URI.
pub fn encode_path(path: impl AsRef<[u8]>) -> String {
    percent_encode(path.as_ref(), ESCAPED).to_string()
}

/// Returns the URI of the absolute `path`.
pub fn from_path(path: &Path) -> String {
    if cfg!(windows) {
        return from_windows_path(&path.to_string_lossy());
    }
    format!("file://{}", encode_path(path.as_os_str().as_encoded_bytes()))
}

/// Returns the URI of a Windows path. The colon of the drive is not escaped, because editors
/// compare URIs as text and most write it so.
fn from_windows_path(path: &str) -> String {
    let path = path.trim_start_matches(r"\\?\").replace('\\', "/");
    format!("file:///{}", encode_path(path).replacen("%3A", ":", 1))
}

/// Returns the path of a file on this machine, and `None` for any other URI.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?.split(['?', '#']).next()?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let decoded = percent_decode_str(rest).decode_utf8().ok()?;
    // Windows would read a second slash as the start of a network share.
    let path = decoded.strip_prefix('/')?.trim_start_matches(['/', '\\']);
    Some(if cfg!(windows) { path.into() } else { Path::new("/").join(path) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn only_a_local_file_has_a_path() {
        let path = Path::new("/no such/Zoë #1.yml");
        assert_eq!(to_path(&from_path(path)).as_deref(), Some(path));
        for uri in ["untitled:1", "file://host/a.yml", "file:///%ff", "file:", ""] {
            assert_eq!(to_path(uri), None, "{uri}");
        }
    }

    #[test]
    fn a_drive_keeps_its_colon() {
        assert_eq!(from_windows_path(r"\\?\C:\a b\c.yml"), "file:///C:/a%20b/c.yml");
    }
}
