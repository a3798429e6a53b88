//! Where a file's bytes are kept.

use std::io;
use std::ops::Deref;
use std::path::Path;

use spec_document::read_file;

#[derive(Clone)]
pub(super) enum Bytes {
    Heap(Vec<u8>),
    /// Huge pages, and how much of them is filled. Getting as many small pages would be a tenth of
    /// the time that a large file takes.
    #[cfg(target_os = "linux")]
    Pages(std::sync::Arc<memmap2::MmapMut>, usize),
}

impl Bytes {
    /// The same as [`read_file`].
    pub(super) fn read(path: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(bytes) = Self::in_huge_pages(path) {
            return Ok(bytes);
        }
        read_file(path).map(Self::Heap)
    }

    /// `None` for a small file, and for anything unusual.
    #[cfg(target_os = "linux")]
    fn in_huge_pages(path: &Path) -> Option<Self> {
        use std::io::Read;

        const PAGE: usize = 2 << 20;
        let metadata = path.metadata().ok()?;
        let length = usize::try_from(metadata.len()).ok()?;
        if !metadata.is_file() || !(PAGE..=spec_document::SIZE_LIMIT).contains(&length) {
            return None;
        }
        let mut pages = memmap2::MmapMut::map_anon(length.next_multiple_of(PAGE)).ok()?;
        pages.advise(memmap2::Advice::HugePage).ok()?;
        let mut file = std::fs::File::open(path).ok()?;
        file.read_exact(&mut pages[..length]).ok()?;
        let has_grown = file.read(&mut [0]).ok()? > 0;
        (!has_grown).then(|| Self::Pages(pages.into(), length))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            #[cfg(target_os = "linux")]
            Self::Pages(pages, length) => &pages[..*length],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Bytes;

    #[test]
    fn a_file_of_any_size_is_read_whole() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for length in [0, 100, 2 << 20, (2 << 20) + 1] {
            let written: Vec<u8> = (1..=251).cycle().take(length).collect();
            std::fs::write(&file, &written).unwrap();
            assert!(*Bytes::read(file.path()).unwrap() == written, "{length} bytes");
        }
    }
}
