//! Escapes text and shortens paths for display. A file's characters must not control a terminal.

use std::path::{Component, Path, PathBuf};

/// Returns whether `c` would control a terminal, be invisible or look like a plain space.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ' && c != '\u{3000}')
        || matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// Returns `text` with an escape, such as `\u{1b}`, for each character that is not printable.
pub(crate) fn printable(text: String) -> String {
    if !text.contains(is_unprintable) {
        return text;
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped
}

/// Returns source text with `�` for each character that is not printable, apart from tabs and line
/// ends.
pub(crate) fn without_controls(source: &str) -> String {
    source.replace(|c| c != '\t' && c != '\n' && is_unprintable(c), "\u{fffd}")
}

/// Returns `path` as seen from `folder`, without `.` and without detours through `..`.
pub(super) fn relative(path: &Path, folder: &Path) -> PathBuf {
    // `canonicalize` gives `\\?\C:\…` on Windows, which has nothing in common with `C:\…`.
    let (path, folder) = (dunce::simplified(path), dunce::simplified(folder));
    let (whole, base) = (folder.join(path), normal(folder));
    let target = normal(&whole);
    let common = base.iter().zip(&target).take_while(|(a, b)| a == b).count();
    if common == 0 {
        // The path is on another drive.
        return whole;
    }
    let relative: PathBuf = base[common..]
        .iter()
        .map(|_| Component::ParentDir)
        .chain(target[common..].iter().copied())
        .collect();
    if relative.as_os_str().is_empty() { ".".into() } else { relative }
}

fn normal(path: &Path) -> Vec<Component<'_>> {
    let mut components = Vec::new();
    for component in path.components() {
        match (component, components.last()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = components.pop(),
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            _ => components.push(component),
        }
    }
    components
}

/// Formats `path` with `/` on every system.
pub(super) fn display(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
