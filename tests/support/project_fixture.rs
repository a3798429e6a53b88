//! Writes a project whose schema `app` has a given history.

use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};

pub(crate) const WORKING: &str = "db-schemas/app.yml";
pub(crate) const MANIFEST: &str = ".bfloo/app/manifest.yml";

/// A snapshot: the position of its parent, and in YAML on one line its list of tables, or else
/// a stored file of v16.0.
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
    for (position, (parent, content)) in snapshots.iter().enumerate() {
        let (is_extended, path) = (content.starts_with('{'), stored(position));
        let version = if is_extended { "v16.0" } else { "v15.0" };
        let text = if is_extended { content.clone() } else { format!("tables: {content}\n") };
        let schema = spec::schema_for("PostgreSQL", version, spec::Kind::Stored).unwrap();
        let hash = schema.content_hash(&text).unwrap();
        let (status, file) = if position + 1 < snapshots.len() {
            save(&path, &text);
            ("done", path.file_name().unwrap().to_str().unwrap())
        } else {
            let snapshot = match text.strip_prefix('{') {
                Some(rest) => format!(" {{label: v{position}, {rest}"),
                None => format!("\n  label: v{position}\n  engine-version: v15.0\n  {text}"),
            };
            save(WORKING.as_ref(), &format!("schema: {{name: App}}\nsnapshot:{snapshot}"));
            ("draft", "current")
        };
        let (own, parent) = (id(position), parent.map_or("null".to_owned(), id));
        writeln!(
            manifest,
            "  {own}:\n    label: v{position}\n    parent-id: {parent}\n    status: {status}\n    \
             database-version: {version}\n    created-at: '2026-05-04T08:15:00Z'\n    file: {file}\n    \
             content-hash: {hash}\n    sync-state: local-only\n    synced-at: null"
        )
        .unwrap();
    }
    save(MANIFEST.as_ref(), &manifest);
    save("bfloo.yml".as_ref(), "schemas:\n  app:\n    key: ${KEY}\n    engine: PostgreSQL\n");
}
