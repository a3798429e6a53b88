//! Replacing a file whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

/// Gives the file at `path` the content `bytes`, or creates it. It keeps its permissions, and a
/// link stays a link.
///
/// # Errors
///
/// If the file is read-only or cannot be written. It is then as it was.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (target, old) = match fs::canonicalize(path) {
        Ok(target) => (target, Some(fs::metadata(path)?)),
        Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => {
            (path.to_owned(), None)
        }
        Err(error) => return Err(error),
    };
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        // A rename would replace it all the same.
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        _ => {}
    }
    let temporary = beside(&target);
    let file = fs::File::create_new(&temporary)?;
    let done = fill(file, bytes, old.as_ref()).and_then(|()| fs::rename(&temporary, &target));
    if done.is_err() {
        _ = fs::remove_file(&temporary);
    }
    done
}

fn beside(target: &Path) -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    target.with_file_name(format!(
        ".{}-{}.tmp",
        process::id(),
        COUNT.fetch_add(1, Ordering::Relaxed)
    ))
}

fn fill(mut file: fs::File, bytes: &[u8], old: Option<&fs::Metadata>) -> io::Result<()> {
    // Before any content is there, which may be a secret.
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only the superuser may give a file away, and then it should stay the owner's.
            _ = fchown(&file, Some(old.uid()), Some(old.gid()));
        }
        file.set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()
}
