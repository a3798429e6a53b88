//! Reads JSON Lines from a stream, with one line in memory at a time.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use crate::document::Document;
use crate::encoding::{Encoding, decode_as};
use crate::format::Format;
use crate::limits::{MAX_FILE_SIZE, too_large};
use crate::options::Options;
use crate::parse_error::ParseError;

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
    /// The line number, from 1.
    pub number: usize,
    bytes: &'a [u8],
    encoding: Encoding,
}

impl<R: Read> LineReader<R> {
    /// Creates a reader of `stream`, whose first bytes determine the encoding.
    ///
    /// # Errors
    ///
    /// Fails if the stream does.
    pub fn new(mut stream: R) -> io::Result<Self> {
        let mut start = Vec::new();
        stream.by_ref().take(2).read_to_end(&mut start)?;
        let encoding = Encoding::of(&start);
        let stream = BufReader::with_capacity(1 << 16, Cursor::new(start).chain(stream));
        Ok(Self { stream, encoding, bytes: Vec::new(), number: 0, after_cr: false })
    }

    /// Returns the next line. One that is past the size limit is cut off there, and is the last.
    ///
    /// # Errors
    ///
    /// Fails if the stream does.
    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        if self.bytes.len() > MAX_FILE_SIZE {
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
        while self.bytes.len() <= MAX_FILE_SIZE {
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
    /// Returns the line as a document of its own, or `None` if it is blank.
    pub fn read(self) -> Option<(Document<'a>, Vec<ParseError>)> {
        if self.bytes.len() > MAX_FILE_SIZE {
            return Some((Document::default(), vec![too_large("line")]));
        }
        let (text, decode_error) = decode_as(self.bytes, self.encoding);
        if decode_error.is_none() && text.trim_ascii().is_empty() {
            return None;
        }
        Some(Document::read_decoded(text, decode_error, Options::of(Format::JsonLines)))
    }
}
