//! Writes a project whose schema `app` has a given history.

use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};

pub(crate) const WORKING: &str = "db-schemas/app.yml";
pub(crate) const MANIFEST: &str = ".bfloo/app/manifest.yml";

/// A snapshot: the position of its parent, and its list of tables in YAML on one line.
pub(crate) type Snapshot = (Option<usize>, String);

/// Returns the path of the stored file at `position`, whose label is `v` and that position.
pub(crate) fn stored(position: usize) -> PathBuf {
    format!(".bfloo/app/snapshots/2026-05-04_v{position}.yml").into()
}

/// Writes the project into `root`. The last snapshot is the working file, and a draft.
pub(crate) fn write(root: &Path, snapshots: &[Snapshot]) {
    let save = |path: &Path, text: &str| {
        fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        fs::write(root.join(path), text).unwrap();
    };
    let id = |position: usize| format!("{position:08}-0000-4000-8000-000000000000");
    let mut manifest = format!("schema-id: {}\nsnapshots:\n", id(snapshots.len()));
    for (position, (parent, tables)) in snapshots.iter().enumerate() {
        let (text, path) = (format!("tables: {tables}\n"), stored(position));
        let hash = spec::postgresql::v15_0::stored().content_hash(&text).unwrap();
        let (status, file) = if position + 1 < snapshots.len() {
            save(&path, &text);
            ("done", path.file_name().unwrap().to_str().unwrap())
        } else {
            let head = format!("snapshot:\n  label: v{position}\n  engine-version: v15.0");
            save(WORKING.as_ref(), &format!("schema: {{name: App}}\n{head}\n  {text}"));
            ("draft", "current")
        };
        let (own, parent) = (id(position), parent.map_or("null".to_owned(), id));
        writeln!(
            manifest,
            "  {own}:\n    label: v{position}\n    parent-id: {parent}\n    status: {status}\n    \
             database-version: v15.0\n    created-at: '2026-05-04T08:15:00Z'\n    file: {file}\n    \
             content-hash: {hash}\n    sync-state: local-only\n    synced-at: null"
        )
        .unwrap();
    }
    save(MANIFEST.as_ref(), &manifest);
    save("bfloo.yml".as_ref(), "schemas:\n  app:\n    key: ${KEY}\n    engine: PostgreSQL\n");
}
