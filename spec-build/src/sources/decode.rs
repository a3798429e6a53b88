//! Bytes to text, in the encodings that editors save.

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, and turns line ends into `\n`.
///
/// # Errors
///
/// The line, from 1, on which the bytes stop being either.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => str::from_utf8(bytes)
            .map_err(|error| bytes[..error.valid_up_to()].split(|&b| b == b'\n').count())?
            .to_owned(),
    };
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let (pairs, odd) = bytes.as_chunks();
    let mut characters = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    let mut text = String::new();
    while let Some(Ok(c)) = characters.next_if(|c| c.as_ref().is_ok_and(|&c| c != '\0')) {
        text.push(c);
    }
    if characters.peek().is_none() && odd.is_empty() {
        Ok(text)
    } else {
        Err(text.split('\n').count())
    }
}
