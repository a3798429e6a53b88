//! JSON Lines from a stream, one line in memory at a time.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use crate::decode::{Encoding, decode_as};
use crate::document::Document;
use crate::format::Format;
use crate::limits::{SIZE_LIMIT, too_large};
use crate::read::Options;
use crate::remark::Remark;

/// Reads a stream line by line.
#[derive(Debug)]
pub struct LineReader<R> {
    stream: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    encoding: Encoding,
    bytes: Vec<u8>,
    number: usize,
    after_cr: bool,
}

/// One line of JSON Lines.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Its number, from 1.
    pub number: usize,
    bytes: &'a [u8],
    encoding: Encoding,
}

impl<R: Read> LineReader<R> {
    /// Starts on `stream`, whose first bytes tell the encoding.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn new(mut stream: R) -> io::Result<Self> {
        let mut start = Vec::new();
        stream.by_ref().take(2).read_to_end(&mut start)?;
        let encoding = Encoding::of(&start);
        let stream = BufReader::with_capacity(1 << 16, Cursor::new(start).chain(stream));
        Ok(Self { stream, encoding, bytes: Vec::new(), number: 0, after_cr: false })
    }

    /// The next line. One that is past the size limit is cut off there, and is the last.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        if self.bytes.len() > SIZE_LIMIT {
            return Ok(None);
        }
        self.bytes.clear();
        let mut end = self.read_to_line_end()?;
        if self.after_cr && end == Some(b'\n') && self.bytes.is_empty() {
            end = self.read_to_line_end()?;
        }
        self.after_cr = end == Some(b'\r');
        self.number += 1;
        if end.is_none() && self.bytes.is_empty() {
            return Ok(None);
        }
        Ok(Some(Line { number: self.number, bytes: &self.bytes, encoding: self.encoding }))
    }

    /// Returns the character that ends the line, unless the stream or the limit does.
    fn read_to_line_end(&mut self) -> io::Result<Option<u8>> {
        while self.bytes.len() <= SIZE_LIMIT {
            let ahead = self.stream.fill_buf()?;
            if ahead.is_empty() {
                break;
            }
            // In UTF-16, the bytes of a line end also occur inside other characters.
            let length = match self.encoding {
                Encoding::Utf8 => {
                    memchr::memchr2(b'\n', b'\r', ahead).map_or(ahead.len(), |at| at + 1)
                }
                Encoding::Utf16Le | Encoding::Utf16Be => 1,
            };
            self.bytes.extend_from_slice(&ahead[..length]);
            self.stream.consume(length);
            if let Some(end) = self.take_line_end() {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    fn take_line_end(&mut self) -> Option<u8> {
        let is_whole = self.bytes.len().is_multiple_of(2);
        let (end, width) = match (self.encoding, &self.bytes[..]) {
            (Encoding::Utf8, &[.., end]) => (end, 1),
            (Encoding::Utf16Le, &[.., end, 0]) | (Encoding::Utf16Be, &[.., 0, end]) if is_whole => {
                (end, 2)
            }
            _ => return None,
        };
        if end != b'\n' && end != b'\r' {
            return None;
        }
        self.bytes.truncate(self.bytes.len() - width);
        Some(end)
    }
}

impl<'a> Line<'a> {
    /// The line as a document of its own; `None` if it is blank.
    pub fn read(self) -> Option<(Document<'a>, Vec<Remark>)> {
        if self.bytes.len() > SIZE_LIMIT {
            return Some((Document::default(), vec![too_large("line")]));
        }
        let (text, fault) = decode_as(self.bytes, self.encoding);
        if fault.is_none() && text.trim_ascii().is_empty() {
            return None;
        }
        Some(Document::read_decoded(text, fault, Options::of(Format::JsonLines)))
    }
}
