//! Reading `.env` as python-dotenv does, with which the original generator reads it.
//!
//! `dotenvy` is not used because it drops the fallback of `${NAME:-text}`, expands a bare `$name`,
//! and gives up on the rest of a file at a stray quote.

use std::collections::HashMap;

/// No setting of ours is longer, and the limit stops variables that double each other.
const MAX_VALUE_LENGTH: usize = 4096;

pub(crate) struct Setting<'t> {
    pub name: &'t str,
    /// It is `None` if the line is malformed, or has no `=`.
    pub value: Option<String>,
    pub line: usize,
}

/// Returns the settings in order. A `${NAME}` is an earlier setting, or else that of `environment`.
pub(crate) fn read(text: &str, environment: impl Fn(&str) -> Option<String>) -> Vec<Setting<'_>> {
    let mut settings = Vec::new();
    let mut known: HashMap<&str, String> = HashMap::new();
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let (name, value, after) = entry(rest);
        let look_up = |name: &str| known.get(name).cloned().or_else(|| environment(name));
        let value = value.and_then(|value| expand(&value, look_up));
        if let Some(value) = &value {
            known.insert(name, value.clone());
        }
        if !name.is_empty() {
            settings.push(Setting { name, value, line });
        }
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    settings
}

/// Returns the name and value at the start of `text`, and the text after their last line.
fn entry(text: &str) -> (&str, Option<String>, &str) {
    let (line, next_lines) = split_line(text);
    let Some((left, right)) = line.split_once('=').filter(|(left, _)| !left.contains('#')) else {
        return (name(line.split('#').next().unwrap_or_default()), None, next_lines);
    };
    let value = text[line.len() - right.len()..].trim_start_matches([' ', '\t']);
    if !value.starts_with(['"', '\'']) {
        return (name(left), Some(without_comment(right).trim().to_owned()), next_lines);
    }
    match quoted(value) {
        Some((value, after)) => (name(left), Some(value), after),
        // A stray quote costs its own line, and no other.
        None => (name(left), None, next_lines),
    }
}

fn split_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

fn name(before_equals: &str) -> &str {
    let words = before_equals.trim();
    let exported = words.strip_prefix("export").filter(|rest| rest.starts_with([' ', '\t']));
    exported.unwrap_or(words).trim_start().trim_matches('\'')
}

/// Returns `value` without its comment. A `#` starts one only after a space.
fn without_comment(value: &str) -> &str {
    let mut hashes = value.match_indices('#').map(|(at, _)| at);
    hashes.find(|&at| value[..at].ends_with([' ', '\t'])).map_or(value, |at| &value[..at])
}

/// Returns the value between the quotes that `text` starts with, and the text after its last line.
/// Returns `None` if the quote is not closed, or more than a comment follows it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let quote = characters.next()?;
    let mut value = String::new();
    loop {
        match characters.next()? {
            c if c == quote => break,
            '\\' if characters.as_str().starts_with([quote, '\\']) => {
                value.extend(characters.next());
            }
            c => value.push(c),
        }
    }
    let (trailer, after) = split_line(characters.as_str());
    let trailer = trailer.trim();
    (trailer.is_empty() || trailer.starts_with('#')).then_some((value, after))
}

/// Replaces `${NAME}` and `${NAME:-fallback}`. Returns `None` if the result is too long.
fn expand(value: &str, look_up: impl Fn(&str) -> Option<String>) -> Option<String> {
    let mut expanded = String::new();
    for part in value.split_inclusive('}') {
        let Some((before, inside)) = part.strip_suffix('}').and_then(|part| part.split_once("${"))
        else {
            expanded += part;
            continue;
        };
        let (name, fallback) = inside.split_once(":-").unwrap_or((inside, ""));
        if name.contains(':') {
            expanded += part;
        } else {
            expanded += before;
            expanded += look_up(name).as_deref().unwrap_or(fallback);
        }
        if expanded.len() > MAX_VALUE_LENGTH {
            return None;
        }
    }
    Some(expanded)
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn a_value_is_read_as_python_dotenv_reads_it() {
        for (text, expected) in [
            ("U=a/${V:-v1}", Some("a/v1")),
            ("V=v2\nU='a/${V:-v1}'", Some("a/v2")),
            ("V=\nU=a/${V:-v1}${GONE}", Some("a/")),
            ("U=a/${OUTER}/$OUTER/${OUTER:?}", Some("a/o/$OUTER/${OUTER:?}")),
            ("export  U = a#b # note", Some("a#b")),
            ("U=\"a \\\"b\\\"\" # note", Some("a \"b\"")),
            ("A=it's\nB=\"open\nU=\"a\"", Some("a")),
            ("U=a\nKEY=\"two\nU=lines\"", Some("a")),
            ("U=a\n# U=b", Some("a")),
            ("U=\"a\" b", None),
            ("U", None),
        ] {
            let settings = read(text, |name| (name == "OUTER").then(|| "o".to_owned()));
            let last = settings.iter().rfind(|setting| setting.name == "U").unwrap();
            assert_eq!(last.value.as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn variables_that_double_each_other_come_to_an_end() {
        let text = format!("A=x\n{}", "A=${A}${A}\n".repeat(200));
        let last = read(&text, |_| None).pop().unwrap();
        assert_eq!((last.line, last.value), (201, None));
    }
}
