//! Getting a file's bytes, within the limit on its size.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::limits::MAX_FILE_SIZE;

/// Returns the bytes of the regular file at `path`, as far as [`read_stream`] reads.
///
/// # Errors
///
/// Fails if the file cannot be read, or is a folder, a pipe or a device.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a FIFO would wait for ever.
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder"));
    }
    if !metadata.is_file() {
        return Err(io::Error::other("it is a pipe or a device, not a regular file"));
    }
    read_expecting(fs::File::open(path)?, metadata.len())
}

/// Returns the bytes of `stream` to its end, or to just past the limit on a file's size.
///
/// # Errors
///
/// Fails if the stream does.
pub fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    read_expecting(stream, 0)
}

fn read_expecting(stream: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let most = MAX_FILE_SIZE as u64 + 1;
    let mut bytes = Vec::with_capacity(expected.min(most).try_into().unwrap_or(0));
    stream.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}
