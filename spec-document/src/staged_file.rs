//! Replacing a file whole or not at all, without changing who has access to it.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Gives the file at `path` the content `bytes`, or creates it.
///
/// The file keeps its owner, group, mode and extended attributes, which on Linux include its ACL.
/// A symbolic link stays a link. Other hard links keep the old content.
///
/// # Errors
///
/// Fails if the file is read-only, cannot be written, or would not keep its access rights. The file
/// is then unchanged.
#[cfg(feature = "yaml")]
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    StagedFile::new(path, bytes)?.commit()
}

/// New content in a temporary file beside its target. Dropping it removes the temporary file.
#[derive(Debug)]
pub struct StagedFile {
    temporary: TempPath,
    /// The path to rename to, with symbolic links resolved.
    target: PathBuf,
}

impl StagedFile {
    /// Writes `bytes` beside the file at `path`, with that file's access rights.
    ///
    /// # Errors
    ///
    /// Fails if the file is read-only, cannot be written, or would not keep its access rights.
    pub fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let (target, original) = match fs::canonicalize(path) {
            Ok(target) => (target, Some(open_writable(path)?)),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            Err(_) if path.is_symlink() => return Err(io::Error::other("it is a link to nothing")),
            Err(_) => (std::path::absolute(path)?, None),
        };
        let mut options = File::options();
        options.write(true).create_new(true);
        // The content may be secret, so only we can open it until it has the original's rights.
        #[cfg(unix)]
        if original.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let (mut file, temporary) = tempfile::Builder::new()
            .prefix(".")
            .suffix(".tmp")
            .make_in(folder_of(&target), |path| options.open(path))
            .map_err(|error| cannot_create(&error))?
            .into_parts();
        file.write_all(bytes)?;
        if let Some(original) = original {
            copy_access(&original, &file)?;
        }
        file.sync_all()?;
        Ok(Self { temporary, target })
    }

    /// Renames the new content into place.
    ///
    /// # Errors
    ///
    /// Fails if the rename does.
    pub fn commit(self) -> io::Result<()> {
        self.temporary.persist(&self.target).map_err(|failure| cannot_rename(&failure.error))?;
        sync_folder(&self.target);
        Ok(())
    }

    /// Renames the new content into place if the target still holds `expected`. `None` expects no
    /// file at all.
    ///
    /// # Errors
    ///
    /// Fails if someone else has changed, created or removed the target, or if the rename fails.
    pub fn commit_if_unchanged(self, expected: Option<&[u8]>) -> io::Result<()> {
        let current = match fs::read(&self.target) {
            Ok(bytes) => Some(bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if current.as_deref() != expected {
            return Err(Self::changed_on_disk());
        }
        self.commit()
    }

    /// Returns the error for a file that someone else has changed.
    pub fn changed_on_disk() -> io::Error {
        io::Error::other("it has changed on disk since it was read")
    }
}

/// Opens the file for writing and leaves its content alone. A rename needs no permission on the
/// file itself, so without this check it would replace a file that we may not write.
fn open_writable(path: &Path) -> io::Result<File> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // The superuser can open a read-only file too.
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    File::options().write(true).open(path)
}

/// The cause is named by its kind, since the text of the error has the random name of the file.
fn cannot_create(cause: &io::Error) -> io::Error {
    let message = "it is written through a temporary file, which cannot be created in its folder";
    io::Error::new(cause.kind(), format!("{message} ({})", cause.kind()))
}

fn cannot_rename(cause: &io::Error) -> io::Error {
    let reason = match cause.kind() {
        io::ErrorKind::ResourceBusy | io::ErrorKind::CrossesDevices => {
            "it is a mount point, such as a single file that is mounted into a container, and cannot \
             be replaced; mount its folder instead"
        }
        _ => "the new content cannot be renamed over it",
    };
    io::Error::new(cause.kind(), format!("{reason} ({cause})"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Makes the rename survive a power cut. The file has been replaced by now and not every system
/// can sync a folder, so a failure is no error.
fn sync_folder(target: &Path) {
    if let Ok(folder) = File::open(folder_of(target)) {
        _ = folder.sync_all();
    }
}

fn copy_access(original: &File, new: &File) -> io::Result<()> {
    let expected = original.metadata()?;
    #[cfg(unix)]
    {
        unix::copy_owner(&expected, new)?;
        unix::copy_attributes(original, new)?;
    }
    copy_permissions(&expected, new)
}

/// Copies the mode. Some file systems give all files one mode and refuse to set it, so an equal
/// mode is left alone.
fn copy_permissions(expected: &Metadata, new: &File) -> io::Result<()> {
    if new.metadata()?.permissions() == expected.permissions() {
        return Ok(());
    }
    new.set_permissions(expected.permissions()).map_err(|error| cannot_keep("mode", &error))
}

fn cannot_keep(what: &str, cause: &io::Error) -> io::Error {
    let message =
        format!("replacing it would change who has access, since its {what} cannot be kept");
    io::Error::new(cause.kind(), format!("{message} ({cause})"))
}

#[cfg(unix)]
mod unix {
    use std::collections::BTreeSet;
    use std::ffi::OsString;
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    use super::cannot_keep;

    /// The system maintains these attributes for each file's own content.
    const SYSTEM_ATTRIBUTES: [&str; 3] = ["security.evm", "security.ima", "com.apple.provenance"];

    pub(super) fn copy_owner(expected: &Metadata, new: &File) -> io::Result<()> {
        let (current, uid, gid) = (new.metadata()?, expected.uid(), expected.gid());
        if current.uid() != uid {
            fchown(new, Some(uid), None)
                .map_err(|error| cannot_keep(&format!("owner {uid}"), &error))?;
        }
        if current.gid() != gid {
            fchown(new, None, Some(gid))
                .map_err(|error| cannot_keep(&format!("group {gid}"), &error))?;
        }
        Ok(())
    }

    /// Copies the extended attributes, and removes those that only `new` has, such as an ACL that
    /// it has inherited from its folder.
    pub(super) fn copy_attributes(original: &File, new: &File) -> io::Result<()> {
        let mut names = attribute_names(original)?;
        names.extend(attribute_names(new)?);
        names.retain(|name| !SYSTEM_ATTRIBUTES.iter().any(|system| name == system));
        for name in names {
            let copy = || match original.get_xattr(&name)? {
                expected if expected == new.get_xattr(&name)? => Ok(()),
                Some(value) => new.set_xattr(&name, &value),
                None => new.remove_xattr(&name),
            };
            copy().map_err(|error| {
                cannot_keep(
                    &format!("attribute `{}`", name.to_string_lossy().escape_debug()),
                    &error,
                )
            })?;
        }
        Ok(())
    }

    fn attribute_names(file: &File) -> io::Result<BTreeSet<OsString>> {
        match file.list_xattr() {
            Ok(names) => Ok(names.collect()),
            Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(BTreeSet::new()),
            Err(error) => Err(error),
        }
    }
}
