//! Locates the secrets in a bfloo file.

use std::collections::HashSet;

use spec_document::words::normalize_word;
use spec_document::{Document, Node, Span};

use super::key_order::is_config_key;
use super::kind_detection::may_be_config;
use crate::Kind;
use crate::check::secrets::text_search::{SecretNames, in_text, is_word, line_end, skip};
use crate::check::{Analysis, secrets};

pub(crate) fn by_name(document: &Document<'_>) -> Vec<Span> {
    let text = document.text().unwrap_or_default();
    let mut names = SecretNames::new(may_name_secret);
    let mut spans = Vec::new();
    let mut keys = HashSet::new();
    for root in document.source_roots() {
        for node in root.descendants() {
            if node.is_key() && names.is_secret(node.text()) {
                // Anything else in the key may be the secret itself, with its space forgotten.
                keys.extend(node.text().bytes().all(is_word).then(|| node.span().start as usize));
                in_tree(node, root, text, &mut spans);
            } else if is_url_with_user(node.text()) {
                spans.push(node.span());
            }
        }
    }
    in_text(text, document.root().is_some().then_some(&keys), &mut names, &mut spans);
    spans
}

fn is_url_with_user(text: &str) -> bool {
    text.rsplit_once('@').is_some_and(|(start, _)| start.contains("://"))
}

/// Returns whether `name` may be that of a secret, however it is misspelt.
fn may_name_secret(name: &str) -> bool {
    let name = normalize_word(name);
    let is_near = |word: &str, edits| {
        name.len().abs_diff(word.len()) <= edits && strsim::osa_distance(&name, word) <= edits
    };
    let is_table_key = ["primary", "foreign", "unique"].iter().any(|kind| name.starts_with(kind));
    ["pass", "pwd", "secret", "token"].iter().any(|part| name.contains(part))
        || (name.ends_with("key") && !is_table_key)
        || name == "pw"
        || is_near("password", 3)
        || is_near("apikey", 2)
        || is_near("key", 1)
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
    // A `#` turns the rest of a secret into a comment.
    let after = skip(text, end, |byte| byte == b' ' || byte == b'\t');
    if text[after..].starts_with('#') {
        end = line_end(text, after);
    }
    spans.push(Span::new(start..end.max(start)));
}

/// Returns the possible secrets of a configuration: all values if it does not parse, and otherwise
/// those of its unknown keys.
pub(crate) fn in_config(analysis: &Analysis<'_>, kind: Option<Kind>) -> Vec<Span> {
    let text = analysis.document.text().unwrap_or_default();
    if analysis.document.root().is_none() && may_be_config(text, kind) {
        secrets::all_but_keys(text, is_config_key)
    } else if kind == Some(Kind::Config) {
        secrets::of_unknown_keys(&analysis.document, analysis.findings())
    } else {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    use super::may_name_secret;

    #[test]
    fn a_secrets_name_is_known_through_a_typo() {
        for name in ["key", "kye", "API_KEY", "pasword", "db_pass", "token"] {
            assert!(may_name_secret(name), "{name}");
        }
        for name in ["host", "user", "primary_key", "name"] {
            assert!(!may_name_secret(name), "{name}");
        }
    }
}
