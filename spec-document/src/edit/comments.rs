//! Finding the comments of a text.

use std::ops::Range;

use crate::document::Document;
use crate::format::Format;

/// How a format writes comments.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CommentSyntax {
    /// `#`, as in YAML and TOML.
    Hash,
    /// `//` and `/* */`, as in JSONC.
    Slashes,
}

impl CommentSyntax {
    pub(super) fn of(document: &Document<'_>) -> Self {
        match document.format() {
            Some(Format::Yaml | Format::Toml) => Self::Hash,
            _ => Self::Slashes,
        }
    }

    /// Returns the comment that `text` starts with, without its line end.
    pub(super) fn comment_at_start(self, text: &str) -> Option<&str> {
        let line = || text.split('\n').next();
        match self {
            Self::Hash if text.starts_with('#') => line(),
            Self::Slashes if text.starts_with("//") => line(),
            Self::Slashes if text.starts_with("/*") => Some(&text[..text[2..].find("*/")? + 4]),
            _ => None,
        }
    }

    /// Returns the first offset from `at` that holds neither white space nor a comment.
    pub(super) fn next_token(self, text: &str, mut at: usize) -> usize {
        loop {
            at = text.len() - text[at..].trim_start_matches([' ', '\t', '\n']).len();
            let Some(comment) = self.comment_at_start(&text[at..]) else { return at };
            at += comment.len();
        }
    }

    /// Returns the comments in `gap`, a stretch of text that holds no scalar.
    pub(super) fn comments_in(self, mut gap: &str) -> impl Iterator<Item = &str> {
        std::iter::from_fn(move || {
            loop {
                gap = &gap[memchr::memchr2(b'#', b'/', gap.as_bytes())?..];
                let comment = self.comment_at_start(gap);
                gap = &gap[comment.map_or(1, str::len)..];
                if let Some(comment) = comment {
                    return Some(comment.trim_end());
                }
            }
        })
    }
}

/// Returns whether both documents have the same comments, in any order and at any indentation.
pub fn have_same_comments(old: &Document<'_>, new: &Document<'_>) -> bool {
    sorted_comment_lines(old) == sorted_comment_lines(new)
}

fn sorted_comment_lines<'d>(document: &'d Document<'_>) -> Vec<&'d str> {
    let (text, syntax) = (document.text().unwrap_or_default(), CommentSyntax::of(document));
    let marker = if syntax == CommentSyntax::Hash { b'#' } else { b'/' };
    let Some(last) = memchr::memrchr(marker, text.as_bytes()) else { return Vec::new() };
    // Only a scalar with a marker in it could be mistaken for a comment.
    let nodes = document.source_roots().flat_map(crate::Node::descendants);
    let scalars = nodes.filter(|node| !node.is_collection()).map(|node| node.span().range());
    let has_marker = |scalar: &Range<usize>| {
        scalar.start <= last && text.as_bytes()[scalar.clone()].contains(&marker)
    };
    let mut scalars: Vec<_> = scalars.filter(has_marker).collect();
    // The tree of TOML is not in the order of its text.
    scalars.sort_unstable_by_key(|scalar| scalar.start);
    scalars.push(text.len()..text.len());
    let (mut lines, mut at) = (Vec::new(), 0);
    for scalar in scalars {
        let gap = text.get(at..scalar.start).unwrap_or_default();
        lines.extend(syntax.comments_in(gap).flat_map(str::lines).map(str::trim));
        at = at.max(scalar.end);
    }
    lines.sort_unstable();
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn a_comment_marker_inside_a_scalar_is_text() {
        for (format, text, expected) in [
            (Format::Yaml, "# a\nk: 'x # y' # b\nl: | # c\n  # z\n", &["# a", "# b", "# c"][..]),
            (Format::Jsonc, "{\"k\": \"// x\" /* a\n b */} // c", &["/* a", "// c", "b */"]),
        ] {
            let (document, _) = Document::read(text.as_bytes(), Options::of(format));
            assert_eq!(sorted_comment_lines(&document), expected);
        }
    }
}
