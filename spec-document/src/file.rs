//! Getting a file's bytes, within the limit on its size.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::limits::MAX_FILE_SIZE;

/// How long a named pipe may be without a writer. A writer that has opened it may take any time.
const MAX_WAIT_FOR_WRITER: Duration = Duration::from_secs(5);

/// Opens the file or pipe at `path` for reading.
///
/// # Errors
///
/// Fails if the system refuses, or if nothing opens a named pipe for writing within five seconds.
#[doc(hidden)]
pub fn open_stream(path: &Path) -> io::Result<fs::File> {
    if path.is_file() || path.is_dir() {
        return fs::File::open(path);
    }
    let (sender, receiver) = mpsc::channel();
    let pipe = path.to_owned();
    thread::Builder::new().spawn(move || sender.send(fs::File::open(pipe)))?;
    receiver.recv_timeout(MAX_WAIT_FOR_WRITER).unwrap_or_else(|_| {
        // Opening the other end releases the thread.
        _ = fs::File::options().read(true).write(true).open(path);
        let seconds = MAX_WAIT_FOR_WRITER.as_secs();
        let cause = format!("it is a pipe, and nothing has written to it for {seconds} seconds");
        Err(io::Error::new(io::ErrorKind::TimedOut, cause))
    })
}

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
