//! [`Transcoder`]: reads a stream in chunks, without UTF-16, a byte order mark or foreign line ends.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE};
use spec::import::codes;
use spec_document::Encoding;

use super::Failure;
use crate::dialect;
use crate::error::{Error, Place};

const CHUNK_SIZE: u64 = 64 << 10;
const UTF8_BOM: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Transcoder<'r> {
    stream: &'r mut dyn Read,
    /// The bytes that have been read and not yet handed on.
    raw: Vec<u8>,
    utf16: Option<Decoder>,
    /// Whether the file shows itself to be Unicode, whatever encoding its statements name.
    pub is_unicode: bool,
    /// The file's first line end. Any other carriage return may be part of a string, and stays.
    line_end: Option<LineEnd>,
    /// Whether the last chunk ended in a carriage return, which has been held back.
    has_pending_return: bool,
    is_malformed: bool,
}

#[derive(Clone, Copy)]
enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    /// Returns the first line end in `chunk`. A lone carriage return is one only if there is no line feed.
    fn of(chunk: &[u8]) -> Option<Self> {
        match memchr::memchr(b'\n', chunk) {
            Some(at) if chunk[..at].ends_with(b"\r") => Some(Self::CrLf),
            Some(_) => Some(Self::Lf),
            None => chunk.contains(&b'\r').then_some(Self::Cr),
        }
    }
}

impl<'r> Transcoder<'r> {
    pub(super) fn new(stream: &'r mut dyn Read) -> Result<Self, Failure> {
        let mut raw = Vec::new();
        stream.take(CHUNK_SIZE).read_to_end(&mut raw).map_err(Failure::Io)?;
        dialect::binary_format(&raw).map_or(Ok(()), Err)?;
        let utf16 = match Encoding::of(&raw) {
            Encoding::Utf8 => None,
            Encoding::Utf16Le => Some(UTF_16LE.new_decoder_with_bom_removal()),
            Encoding::Utf16Be => Some(UTF_16BE.new_decoder_with_bom_removal()),
        };
        let has_bom = raw.starts_with(UTF8_BOM);
        raw.drain(..if has_bom { UTF8_BOM.len() } else { 0 });
        Ok(Self {
            stream,
            raw,
            is_unicode: has_bom || utf16.is_some(),
            utf16,
            line_end: None,
            has_pending_return: false,
            is_malformed: false,
        })
    }

    /// Appends the next chunk to `buffer`. Returns `false` if that was the last, which may be empty.
    /// `place` is where the last one has ended.
    pub(super) fn read(&mut self, buffer: &mut Vec<u8>, place: Place) -> Result<bool, Failure> {
        if self.is_malformed {
            let message = "the file's encoding is UTF-16 up to here, but not after";
            return Err(Error::new(codes::ENCODING, place, message)
                .help("save the file as UTF-8")
                .into());
        }
        if self.raw.is_empty() {
            self.stream.take(CHUNK_SIZE).read_to_end(&mut self.raw).map_err(Failure::Io)?;
        }
        let (start, is_last) = (buffer.len(), self.raw.is_empty());
        buffer.extend(std::mem::take(&mut self.has_pending_return).then_some(b'\r'));
        match &mut self.utf16 {
            None => buffer.extend(&self.raw),
            Some(decoder) => {
                let room = decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
                let mut text = String::with_capacity(room.unwrap_or_default());
                let (result, _) =
                    decoder.decode_to_string_without_replacement(&self.raw, &mut text, is_last);
                self.is_malformed = result != DecoderResult::InputEmpty;
                buffer.extend(text.as_bytes());
            }
        }
        self.raw.clear();
        self.has_pending_return =
            !is_last && buffer.len() > start && buffer.pop_if(|last| *last == b'\r').is_some();
        self.convert_line_ends(buffer, start);
        Ok(!is_last || self.is_malformed)
    }

    fn convert_line_ends(&mut self, buffer: &mut Vec<u8>, start: usize) {
        let chunk = &mut buffer[start..];
        self.line_end = self.line_end.or_else(|| LineEnd::of(chunk));
        match self.line_end {
            None | Some(LineEnd::Lf) => {}
            Some(LineEnd::Cr) => {
                chunk.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
            }
            Some(LineEnd::CrLf) => {
                let chunk = buffer.split_off(start);
                for line in chunk.split_inclusive(|&byte| byte == b'\n') {
                    match line.strip_suffix(b"\r\n") {
                        Some(content) => buffer.extend(content.iter().chain(b"\n")),
                        None => buffer.extend(line),
                    }
                }
            }
        }
    }
}
