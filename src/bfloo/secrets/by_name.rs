//! Secrets by the names of their keys.
//!
//! The tree says where the values of those keys are. The text is searched as well, because a
//! file with a mistake may have no tree, or a secret where the tree sees no key.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use spec_document::words::letters;
use spec_document::{Document, Node, Span};

pub(crate) fn by_name(document: &Document<'_>) -> Vec<Span> {
    let text = document.text().unwrap_or_default();
    let mut names = Names::default();
    let mut spans = Vec::new();
    let mut keys = HashSet::new();
    for root in document.written() {
        for node in root.descendants() {
            if node.is_key() && names.is_secret(node.text()) {
                // Anything else in the key may be the secret itself, with its space forgotten.
                keys.extend(node.text().bytes().all(is_word).then(|| node.span().start as usize));
                in_tree(node, root, text, &mut spans);
            } else if node.text().split_once("://").is_some_and(|(_, rest)| rest.contains('@')) {
                spans.push(node.span());
            }
        }
    }
    in_text(text, document.root().is_some().then_some(&keys), &mut names, &mut spans);
    spans
}

/// Tells the names of secrets, misspelt ones included, and remembers its answers.
#[derive(Default)]
struct Names<'t>(HashMap<&'t str, bool>);

impl<'t> Names<'t> {
    fn is_secret(&mut self, name: &'t str) -> bool {
        *self.0.entry(name).or_insert_with(|| {
            let name = letters(name);
            let is_near = |word: &str, edits| {
                name.len().abs_diff(word.len()) <= edits
                    && strsim::osa_distance(&name, word) <= edits
            };
            let is_table_key =
                ["primary", "foreign", "unique"].iter().any(|kind| name.starts_with(kind));
            ["pass", "pwd", "secret", "token"].iter().any(|part| name.contains(part))
                || (name.ends_with("key") && !is_table_key)
                || name == "pw"
                || is_near("password", 3)
                || is_near("apikey", 2)
                || is_near("key", 1)
        })
    }
}

fn in_tree(key: Node<'_>, root: Node<'_>, text: &str, spans: &mut Vec<Span>) {
    let value = key.value();
    // A schema or an environment may be called `tokens`.
    if value.get("engine").or_else(|| value.get("host")).is_some() {
        return;
    }
    let document = key.document();
    spans.push(value.span());
    spans.extend(value.subtree().filter_map(|id| document.node(id).alias_target()).map(Node::span));
    if text.is_empty() {
        return;
    }
    // A secret that starts with `&` or `!` is read as an anchor or a tag before the value.
    let start = skip(text, key.span().end as usize, |byte| b" \t:".contains(&byte));
    let mut end = value.span().end as usize;
    if value.span().is_empty() {
        end = skip(text, start, |byte| !b"\n,}".contains(&byte));
    }
    // In brackets, a comma makes the rest of a secret a key with no value.
    let mut next = value.subtree().end;
    while let Some(spill) = root
        .subtree()
        .contains(&next)
        .then(|| document.node(next))
        .filter(|node| node.is_key() && node.value().is_blank())
        && text
            .get(end..spill.span().start as usize)
            .is_some_and(|gap| gap.starts_with(',') && !gap.contains('\n'))
    {
        (end, next) = (spill.span().end as usize, next + 2);
    }
    // And a `#` makes it a comment.
    let after = skip(text, end, |byte| byte == b' ' || byte == b'\t');
    if text[after..].starts_with('#') {
        end = line_end(text, after);
    }
    spans.push(Span::new(start..end.max(start)));
}

/// Finds each secret's name that is used like a key. `keys` are the starts of those that the tree
/// has dealt with; without a tree, nothing says where a value ends, so more is hidden.
fn in_text<'t>(
    text: &'t str,
    keys: Option<&HashSet<usize>>,
    names: &mut Names<'t>,
    spans: &mut Vec<Span>,
) {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        let word = skip(text, at, |byte| !is_word(byte));
        at = skip(text, word, is_word);
        let Some(start) = value_start(text, word..at).filter(|_| names.is_secret(&text[word..at]))
        else {
            continue;
        };
        let end = match keys {
            Some(keys) if keys.contains(&word) || keys.contains(&word.wrapping_sub(1)) => continue,
            Some(_) => skip(text, quoted_end(text, start), |byte| byte != b'\n' && byte != b'"'),
            None => block_end(text, word, start),
        };
        spans.push(Span::new(start..end));
        at = end;
    }
}

/// Where the value starts if `word` stands like a key: before `:` or `=`, or first in an entry.
fn value_start(text: &str, word: Range<usize>) -> Option<usize> {
    let after = skip(text, word.end, |byte| b"\"' \t".contains(&byte));
    let separated = matches!(text.as_bytes().get(after)?, b':' | b'=');
    let leads = || {
        let before = text[..word.start].trim_end_matches([' ', '\t', '"', '\'']);
        before.is_empty() || before.ends_with(['\n', '{', ','])
    };
    let goes_on = !b"\n,]}".contains(&text.as_bytes()[after]);
    (separated || (goes_on && leads()))
        .then(|| skip(text, after + usize::from(separated), |byte| byte == b' ' || byte == b'\t'))
}

/// The end of all lines that may belong to the value at `start`, whose key is at `key`.
fn block_end(text: &str, key: usize, start: usize) -> usize {
    let line_start = text[..key].rfind('\n').map_or(0, |end| end + 1);
    let indent = skip(text, line_start, |byte| b" \t-".contains(&byte)) - line_start;
    let mut end = line_end(text, quoted_end(text, start));
    let mut awaited = start == end || text[start..].starts_with(['|', '>']);
    for line in text[end..].split('\n').skip(1) {
        let content = line.trim_start();
        let is_pair =
            !content.starts_with(':') && (content.contains(": ") || content.ends_with(':'));
        if !content.is_empty() && line.len() - content.len() <= indent && (is_pair || !awaited) {
            break;
        }
        awaited &= content.is_empty();
        end += 1 + line.len();
    }
    end
}

/// The position after the closing quote if a quoted value starts at `start`; else `start`.
fn quoted_end(text: &str, start: usize) -> usize {
    let Some(&quote @ (b'"' | b'\'')) = text.as_bytes().get(start) else { return start };
    let mut escaped = false;
    let closing = text.as_bytes()[start + 1..].iter().position(|&byte| {
        let closes = byte == quote && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    closing.map_or(start + 1, |length| start + length + 2)
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-' || !byte.is_ascii()
}

/// The first position from `at` whose byte is not `skipped`.
fn skip(text: &str, at: usize, skipped: impl Fn(u8) -> bool) -> usize {
    at + text.as_bytes()[at..].iter().take_while(|&&byte| skipped(byte)).count()
}

fn line_end(text: &str, at: usize) -> usize {
    skip(text, at, |byte| byte != b'\n')
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn a_secrets_name_is_known_through_a_slip() {
        for name in ["key", "kye", "API_KEY", "pasword", "db_pass", "token"] {
            assert!(Names::default().is_secret(name), "{name}");
        }
        for name in ["host", "user", "primary_key", "name"] {
            assert!(!Names::default().is_secret(name), "{name}");
        }
    }
}
