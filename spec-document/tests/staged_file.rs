//! Replacing a file changes its content and nothing else.

#![cfg(test)]
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use spec_document::StagedFile;
use tempfile::TempDir;

fn file_with_mode(mode: u32) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
    (folder, path)
}

fn replace(path: &Path) -> std::io::Result<()> {
    StagedFile::new(path, b"new")?.commit()
}

fn content_and_mode(path: &Path) -> (String, u32) {
    (fs::read_to_string(path).unwrap(), fs::metadata(path).unwrap().mode() & 0o7777)
}

#[test]
fn a_symbolic_link_stays_and_another_hard_link_keeps_the_old_content() {
    let (folder, path) = file_with_mode(0o2750);
    let [soft, hard] = ["soft", "hard"].map(|name| folder.path().join(name));
    symlink(&path, &soft).unwrap();
    fs::hard_link(&path, &hard).unwrap();
    let (_, mode) = content_and_mode(&path);
    replace(&soft).unwrap();
    assert!(soft.is_symlink());
    assert_eq!(
        [&path, &hard].map(|path| content_and_mode(path)),
        [("new".into(), mode), ("old".into(), mode)]
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_read_only_file_and_a_link_to_nothing_are_refused() {
    let (folder, path) = file_with_mode(0o440);
    assert_eq!(replace(&path).unwrap_err().to_string(), "it is read-only");
    let link = folder.path().join("link");
    symlink("nothing", &link).unwrap();
    assert_eq!(replace(&link).unwrap_err().to_string(), "it is a link to nothing");
    assert_eq!(content_and_mode(&path), ("old".into(), 0o440));
}

#[test]
fn a_new_file_gets_the_usual_mode() {
    let folder = TempDir::new().unwrap();
    let [ours, usual] = ["ours", "usual"].map(|name| folder.path().join(name));
    replace(&ours).unwrap();
    fs::write(&usual, "new").unwrap();
    assert_eq!(content_and_mode(&ours), content_and_mode(&usual));
}

#[test]
fn a_leftover_temporary_file_is_private_and_no_obstacle() {
    let (folder, path) = file_with_mode(0o600);
    std::mem::forget(StagedFile::new(&path, b"lost").unwrap());
    replace(&path).unwrap();
    let mut files: Vec<_> = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| content_and_mode(&entry.unwrap().path()))
        .collect();
    files.sort();
    assert_eq!(files, [("lost".into(), 0o600), ("new".into(), 0o600)]);
}

#[test]
fn a_file_that_someone_changes_creates_or_removes_meanwhile_is_left_alone() {
    for (expected, meanwhile) in
        [(Some("old"), Some("odd")), (Some("old"), None), (None, Some("odd"))]
    {
        let (folder, path) = file_with_mode(0o600);
        let staged = StagedFile::new(&path, b"new").unwrap();
        meanwhile.map_or_else(|| fs::remove_file(&path), |text| fs::write(&path, text)).unwrap();
        let error = staged.commit_if_unchanged(expected.map(str::as_bytes)).unwrap_err();
        assert_eq!(error.to_string(), "it has changed on disk since it was read");
        assert_eq!(fs::read_to_string(&path).ok().as_deref(), meanwhile);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), usize::from(meanwhile.is_some()));
    }
}
