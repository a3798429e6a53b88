//! Paths as reports show them.

use std::path::{Component, Path, PathBuf};

/// `path` as seen from `folder`, without `.` and without detours through `..`.
pub(super) fn relative(path: &Path, folder: &Path) -> PathBuf {
    // `canonicalize` gives `\\?\C:\…` on Windows, which has nothing in common with `C:\…`.
    let (path, folder) = (dunce::simplified(path), dunce::simplified(folder));
    let (whole, base) = (folder.join(path), normal(folder));
    let target = normal(&whole);
    let common = base.iter().zip(&target).take_while(|(a, b)| a == b).count();
    if common == 0 {
        // On another drive.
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

/// With `/` on every system.
pub(super) fn display(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
