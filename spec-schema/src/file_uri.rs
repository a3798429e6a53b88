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
    let path = path.replace('\\', "/");
    let share = match path.strip_prefix("//?/") {
        Some(verbatim) => verbatim.strip_prefix("UNC/"),
        None => path.strip_prefix("//"),
    };
    if let Some(share) = share {
        return format!("file://{}", encode_path(share));
    }
    format!("file:///{}", encode_path(path.trim_start_matches("//?/")).replacen("%3A", ":", 1))
}

/// Returns the path of a file on this machine, and `None` for any other URI. A reference in a
/// schema goes through here, so that it cannot make Windows connect to a server.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let (host, path) = split(uri)?;
    host.is_empty().then(|| if cfg!(windows) { path.into() } else { Path::new("/").join(path) })
}

/// Works like [`to_path`], and on Windows also takes a file on a network share or in WSL. It is
/// for files that the user has opened.
pub fn to_path_or_share(uri: &str) -> Option<PathBuf> {
    to_path(uri).or_else(|| to_unc_path(uri).filter(|_| cfg!(windows)).map(PathBuf::from))
}

fn to_unc_path(uri: &str) -> Option<String> {
    let (host, path) = split(uri)?;
    (!host.is_empty()).then(|| format!(r"\\{host}\{}", path.replace('/', r"\")))
}

/// Returns the host, which is empty for this machine, and the path without its leading slashes.
fn split(uri: &str) -> Option<(String, String)> {
    let rest = uri.strip_prefix("file:")?.split(['?', '#']).next()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_once('/')?,
        None => ("", rest.strip_prefix('/')?),
    };
    let [host, path] = [host, path].map(|part| percent_decode_str(part).decode_utf8().ok());
    let host = host?.into_owned();
    let host = if host.eq_ignore_ascii_case("localhost") { String::new() } else { host };
    // Windows would read a second slash as the start of a network share.
    Some((host, path?.trim_start_matches(['/', '\\']).to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn only_a_local_file_has_a_path() {
        let path = Path::new("/no such/Zoë #1.yml");
        assert_eq!(to_path(&from_path(path)).as_deref(), Some(path));
        assert_eq!(to_path("file://localhost/a.yml"), Some("/a.yml".into()));
        for uri in ["untitled:1", "file://host/a.yml", "file:///%ff", "file:", ""] {
            assert_eq!(to_path_or_share(uri), None, "{uri}");
        }
    }

    #[test]
    fn a_drive_keeps_its_colon() {
        for path in [r"\\?\C:\a b\c.yml", r"C:\a b\c.yml"] {
            assert_eq!(from_windows_path(path), "file:///C:/a%20b/c.yml");
        }
    }

    #[test]
    fn a_share_is_the_host_of_a_uri() {
        for (path, uri) in [
            (r"\\server\share\a b.yml", "file://server/share/a%20b.yml"),
            (r"\\wsl.localhost\Debian\home\a.yml", "file://wsl.localhost/Debian/home/a.yml"),
            (r"\\wsl$\Debian\a.yml", "file://wsl%24/Debian/a.yml"),
        ] {
            assert_eq!(from_windows_path(path), uri);
            assert_eq!(from_windows_path(&path.replacen(r"\\", r"\\?\UNC\", 1)), uri);
            assert_eq!(to_unc_path(uri).as_deref(), Some(path));
            assert_eq!(to_path(uri), None);
        }
        assert_eq!(to_unc_path("file:///C:/a.yml"), None);
    }
}
