//! [`ClientEncoding`]: the encoding that a script names for its own text.

use std::borrow::Cow;

use encoding_rs::Encoding;
use spec_document::words::normalize_word;

#[derive(Clone, Copy, Default)]
pub(super) enum ClientEncoding {
    #[default]
    Utf8,
    /// The web's standard, and so `encoding_rs`, takes this name for Windows-1252.
    Latin1,
    Other(&'static Encoding),
    /// Only ASCII is read. In some of these, a character has the byte of a backslash in it.
    Unsupported,
}

impl ClientEncoding {
    pub(super) fn from_name(name: &str) -> Self {
        let name = normalize_word(name);
        let label = match &*name {
            // A database without an encoding most often holds UTF-8.
            "utf8" | "unicode" | "sqlascii" | "default" => return Self::Utf8,
            "latin1" | "iso88591" => return Self::Latin1,
            "latin2" | "latin3" | "latin4" | "latin6" => name,
            "latin7" => "iso885913".to_owned(),
            "latin8" => "iso885914".to_owned(),
            "latin9" => "iso885915".to_owned(),
            "latin10" => "iso-8859-16".to_owned(),
            "koi8r" | "koi8u" => name.replace('8', "8-"),
            "eucjp" | "euckr" => name.replace("euc", "euc-"),
            "win866" => "ibm866".to_owned(),
            _ if name.starts_with("iso8859") => name,
            _ if name.starts_with("win125") || name == "win874" => name.replace("win", "windows-"),
            _ => return Self::Unsupported,
        };
        Encoding::for_label(label.as_bytes()).map_or(Self::Unsupported, Self::Other)
    }

    /// Returns the text of `bytes`, or else the offset from which they may be wrong.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, usize> {
        let ascii = || Encoding::ascii_valid_up_to(bytes);
        match self {
            Self::Unsupported if ascii() < bytes.len() => Err(ascii()),
            Self::Utf8 | Self::Unsupported => {
                str::from_utf8(bytes).map(Cow::from).map_err(|error| error.valid_up_to())
            }
            Self::Latin1 => Ok(encoding_rs::mem::decode_latin1(bytes)),
            Self::Other(own) => {
                own.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(ascii)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ClientEncoding;

    #[test]
    fn each_name_decodes_as_postgresql_does() {
        for (name, bytes, expected) in [
            ("UTF-8", "é".as_bytes(), Ok("é")),
            ("UTF8", b"a\xE9", Err(1)),
            ("LATIN1", b"\xE9\x80", Ok("é\u{80}")),
            ("WIN1252", b"\xE9\x80", Ok("é€")),
            ("LATIN9", b"\xA4", Ok("€")),
            ("LATIN2", b"\xB3", Ok("ł")),
            ("LATIN10", b"\xAA", Ok("Ș")),
            ("ISO_8859_5", b"\xD6", Ok("ж")),
            ("KOI8R", b"\xD6", Ok("ж")),
            ("EUC_JP", b"\xA4\xA2", Ok("あ")),
            ("SJIS", b"ab\x95\x5C", Err(2)),
        ] {
            assert_eq!(
                ClientEncoding::from_name(name).decode(bytes),
                expected.map(Into::into),
                "{name}"
            );
        }
    }
}
