//! What follows a backslash, where that is the same inside a class and outside.

use std::ops::RangeInclusive;

pub(super) const SURROGATES: RangeInclusive<u32> = 0xD800..=0xDFFF;
pub(super) const EVERY_CHARACTER: &str = r"\x00-\x{10FFFF}";

const SPACES: &str =
    r"\t-\r \xA0\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}\x{FEFF}";

pub(super) enum Escape {
    /// A code point, which may be half of a surrogate pair.
    Character(u32),
    /// Characters as they stand inside a class.
    Set(String),
}

pub(super) fn take(text: &mut &str) -> Option<char> {
    let c = text.chars().next()?;
    *text = &text[c.len_utf8()..];
    Some(c)
}

/// The pattern for one code point, inside a class or outside. No text holds half of a pair.
pub(super) fn literal(code: u32) -> String {
    match char::from_u32(code) {
        None => format!("[^{EVERY_CHARACTER}]"),
        Some(c) if r"\.+*?()|[]{}^$#&-~".contains(c) => format!(r"\{c}"),
        Some(c) if c.is_control() => format!(r"\x{code:02X}"),
        Some(c) => c.to_string(),
    }
}

/// Takes the escape that `text` starts with, after its backslash.
pub(super) fn read(text: &mut &str) -> Result<Escape, String> {
    let whole = *text;
    let c = take(text).ok_or("it ends in a backslash")?;
    if let Some(set) = set(c, text) {
        return Ok(Escape::Set(set));
    }
    Ok(Escape::Character(match c {
        'b' => 8,
        't' => 9,
        'n' => 10,
        'v' => 11,
        'f' => 12,
        'r' => 13,
        'c' if text.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            take(text).map_or(0, u32::from) % 32
        }
        'c' => {
            *text = whole;
            '\\'.into()
        }
        '0'..='7' => octal(c, text),
        'x' => hexadecimal(text, 2).unwrap_or(c.into()),
        'u' => unicode(text).unwrap_or(c.into()),
        _ => c.into(),
    }))
}

fn set(letter: char, text: &mut &str) -> Option<String> {
    let members = match letter.to_ascii_lowercase() {
        'd' => "0-9",
        'w' => "0-9A-Z_a-z",
        's' => SPACES,
        'p' => {
            let (name, after) = text.strip_prefix('{')?.split_once('}')?;
            *text = after;
            return Some(format!(r"\{letter}{{{name}}}"));
        }
        _ => return None,
    };
    Some(if letter.is_ascii_uppercase() { format!("[^{members}]") } else { members.to_owned() })
}

fn octal(first: char, text: &mut &str) -> u32 {
    let mut code = first.to_digit(8).unwrap_or(0);
    for _ in 0..2 {
        let Some(digit) = text.chars().next().and_then(|c| c.to_digit(8)).filter(|_| code < 0o40)
        else {
            break;
        };
        code = code * 8 + digit;
        take(text);
    }
    code
}

fn hexadecimal(text: &mut &str, length: usize) -> Option<u32> {
    let (digits, after) = text.split_at_checked(length)?;
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    *text = after;
    Some(code)
}

/// `{X…}`, `XXXX`, or a surrogate pair with the second's `\u` in between.
fn unicode(text: &mut &str) -> Option<u32> {
    if let Some((mut digits, after)) = text.strip_prefix('{').and_then(|rest| rest.split_once('}'))
    {
        let length = digits.len();
        let code = hexadecimal(&mut digits, length).filter(|&code| code <= char::MAX.into())?;
        *text = after;
        return Some(code);
    }
    let first = hexadecimal(text, 4)?;
    if let (0xD800..=0xDBFF, Some(mut after)) = (first, text.strip_prefix(r"\u"))
        && let Some(second @ 0xDC00..=0xDFFF) = hexadecimal(&mut after, 4)
    {
        *text = after;
        return Some(0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00));
    }
    Some(first)
}
