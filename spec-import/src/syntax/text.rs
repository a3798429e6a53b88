//! Reads the tokens of names and strings, with their quotes and escapes.

use spec::import::MAX_NAME_LENGTH;
use squawk_lexer::TokenKind;

use super::Name;

pub(crate) fn is_name(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::Ident | TokenKind::QuotedIdent { .. })
}

/// Returns the name that `token` stands for.
pub(crate) fn identifier(token: &str) -> Name {
    identifier_with_escape(token, '\\')
}

pub(super) fn identifier_with_escape(token: &str, escape: char) -> Name {
    let mut name = match token.ends_with('"').then(|| token.split_once('"')).flatten() {
        None if token.bytes().any(|byte| byte.is_ascii_uppercase()) => {
            token.to_ascii_lowercase().into()
        }
        None => Name::from(token),
        Some((prefix, rest)) => {
            let name = rest.strip_suffix('"').unwrap_or(rest).replace("\"\"", "\"");
            if prefix.is_empty() { name } else { unescape_unicode(&name, escape).unwrap_or(name) }
                .into()
        }
    };
    name.truncate(name.floor_char_boundary(MAX_NAME_LENGTH));
    name
}

/// Returns the names in a string such as `public."Items"` or `a, b`.
pub(crate) fn split_name(text: &str) -> Vec<Name> {
    super::tokens(text).filter(|&(kind, _)| is_name(kind)).map(|(_, own)| identifier(own)).collect()
}

/// Returns the value of a string that is written in `parts`, of which the first has the prefix.
pub(super) fn string<'a>(
    mut parts: impl Iterator<Item = &'a str>,
    has_escapes: bool,
    unicode_escape: char,
) -> Option<String> {
    let first = parts.next()?;
    if let Some(rest) = first.strip_prefix('$') {
        let tag_length = rest.find('$')? + 2;
        return first.get(tag_length..first.len().checked_sub(tag_length)?).map(str::to_owned);
    }
    let (prefix, first) = first.split_at(first.find('\'')?);
    let has_escapes = match prefix {
        "" | "N" | "n" => has_escapes,
        "E" | "e" => true,
        "U&" | "u&" => false,
        _ => return None,
    };
    let mut bytes = Vec::new();
    for part in [first].into_iter().chain(parts) {
        unescape(part.strip_prefix('\'')?.strip_suffix('\'')?, has_escapes, &mut bytes)?;
    }
    let value = String::from_utf8(bytes).ok()?;
    let value =
        if prefix.ends_with('&') { unescape_unicode(&value, unicode_escape)? } else { value };
    (!value.contains('\0')).then_some(value)
}

/// Appends the bytes that the text between two quotes stands for.
fn unescape(mut text: &str, has_escapes: bool, bytes: &mut Vec<u8>) -> Option<()> {
    while let Some(at) = text.find(|c| c == '\'' || (has_escapes && c == '\\')) {
        bytes.extend(&text.as_bytes()[..at]);
        let escape = &text[at + 1..];
        let first = escape.chars().next()?;
        let rest = &escape[first.len_utf8()..];
        text = match first {
            '0'..='7' => push_byte(escape, 3, 8, bytes)?,
            'x' if rest.starts_with(|c: char| c.is_ascii_hexdigit()) => {
                push_byte(rest, 2, 16, bytes)?
            }
            'u' | 'U' => {
                let (character, rest) = code_point(
                    escape,
                    |own| match own.split_at_checked(1)? {
                        ("u", digits) => hex(digits, 4),
                        ("U", digits) => hex(digits, 8),
                        _ => None,
                    },
                    '\\',
                )?;
                bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
                rest
            }
            other => {
                let position = "bfnrtv".find(other);
                let character =
                    position.map_or(other, |own| char::from(b"\x08\x0C\n\r\t\x0B"[own]));
                bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
                rest
            }
        };
    }
    bytes.extend(text.as_bytes());
    Some(())
}

/// Appends the byte that up to `max_digits` at the start of `text` stand for, and returns the rest.
fn push_byte<'a>(
    text: &'a str,
    max_digits: usize,
    radix: u32,
    bytes: &mut Vec<u8>,
) -> Option<&'a str> {
    let (digits, rest) =
        text.split_at(text.chars().take(max_digits).take_while(|c| c.is_digit(radix)).count());
    bytes.push(u8::from_str_radix(digits, radix).ok()?);
    Some(rest)
}

fn unescape_unicode(mut text: &str, escape: char) -> Option<String> {
    let mut value = String::new();
    while let Some((before, after)) = text.split_once(escape) {
        let character;
        (character, text) = match after.strip_prefix(escape) {
            Some(rest) => (escape, rest),
            None => code_point(
                after,
                |own| own.strip_prefix('+').map_or_else(|| hex(own, 4), |own| hex(own, 6)),
                escape,
            )?,
        };
        value += before;
        value.push(character);
    }
    Some(value + text)
}

/// Returns the character at the start of `text`, and the rest. `read` takes the number of one
/// escape, of which a surrogate pair has two.
fn code_point(
    text: &str,
    read: impl Fn(&str) -> Option<(u32, &str)>,
    escape: char,
) -> Option<(char, &str)> {
    let (first, rest) = read(text)?;
    if let Some(character) = char::from_u32(first) {
        return Some((character, rest));
    }
    let (second, rest) = read(rest.strip_prefix(escape)?)?;
    let pair = [first.try_into().ok()?, second.try_into().ok()?];
    Some((char::decode_utf16(pair).next()?.ok()?, rest))
}

fn hex(text: &str, length: usize) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at_checked(length)?;
    Some((u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_folded_unless_it_has_quotes_and_is_cut_to_63_bytes() {
        let long = "ä".repeat(32);
        for (token, name) in [
            ("Ärger_X", "Ärger_x"),
            (r#""A ""b""""#, r#"A "b""#),
            (r#"U&"\0041\\""#, r"A\"),
            (&long, &long[..62]),
        ] {
            assert_eq!(identifier(token), name);
        }
    }

    #[test]
    fn each_form_of_string_has_its_own_escapes() {
        for (parts, value) in [
            (&[r"'it''s \n'"][..], Some(r"it's \n")),
            (&[r"E'\'\101\x41\xg\u00e9\q\t'", r"'\n'''"], Some("'AAxgéq\t\n'")),
            (&[r"e'\ud83d\ude42\303\251'"], Some("🙂é")),
            (&[r"U&'\+01F642\d83d\de42\\'"], Some(r"🙂🙂\")),
            (&["$a$'$$$a$"], Some("'$$")),
            (&[r"E'\0'"], None),
            (&[r"E'\xff'"], None),
            (&[r"E'\ud83d'"], None),
            (&["B'01'"], None),
        ] {
            assert_eq!(string(parts.iter().copied(), false, '\\').as_deref(), value, "{parts:?}");
        }
    }
}
