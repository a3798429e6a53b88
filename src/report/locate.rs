//! From nodes and bytes to pointers, lines, columns and source lines.
//!
//! Each look-up takes time that does not grow with the file, however long its lines are.

use std::fmt::Write as _;
use std::ops::Range;

use super::diagnostic::is_unprintable;
use super::unparsed;
use crate::document::{Document, Secrets};
use crate::finding::{Finding, NodeId, Span, Spot, narrow};
use crate::{Kind, code};

/// Bytes between two counts of the characters so far.
const STRIDE: usize = 256;
/// The most bytes of a line to show before a mark, of the mark, and after it.
const BEFORE: usize = 72;
const MARKED: usize = 80;
const AFTER: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(super) pointer: String,
    /// Line and column.
    pub(super) position: Option<(usize, usize)>,
    pub(super) end: (usize, usize),
    pub(super) excerpt: Option<Box<Excerpt>>,
}

/// A source line, cut to fit and without secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Excerpt {
    pub text: String,
    pub mark: Range<usize>,
}

pub(crate) struct Locator<'d> {
    document: &'d Document<'d>,
    secrets: Secrets,
    line_starts: Vec<u32>,
    characters: Vec<usize>,
    /// For each node, the list or map that holds it and its position there.
    parents: Vec<(NodeId, u32)>,
}

impl<'d> Locator<'d> {
    pub(crate) fn new(
        document: &'d Document<'d>,
        kind: Option<Kind>,
        findings: &[Finding],
    ) -> Self {
        let bytes = document.text().unwrap_or_default().as_bytes();
        let line_starts = std::iter::once(0)
            .chain(memchr::memchr_iter(b'\n', bytes).map(|end| narrow(end + 1)))
            .collect();
        let counts = bytes.chunks(STRIDE).scan(0, |count, chunk| {
            *count += characters(chunk);
            Some(*count)
        });
        let mut parents = vec![(0, 0); document.root().map_or(0, |root| root.subtree().len())];
        for outer in document.nodes() {
            let members = outer.members().flat_map(<[_; 2]>::from);
            for (inner, position) in outer.items().chain(members).zip(0..) {
                parents[inner.id() as usize] = (outer.id(), position);
            }
        }
        // In a configuration, any unknown key may be a secret's, however far off its spelling.
        let unknown = findings
            .iter()
            .filter(|finding| kind == Some(Kind::Config) && *finding.code == code::UNKNOWN_KEY);
        let mut hidden: Vec<_> = unknown
            .filter_map(|finding| Some(document.node(finding.at.node?).value().span()))
            .collect();
        let text = document.text().unwrap_or_default();
        if document.root().is_none() && unparsed::may_be_config(text, kind) {
            hidden.extend(unparsed::all_but_keys(text, |key| unparsed::CONFIG_KEYS.contains(&key)));
        }
        let secrets = document.secrets().and(hidden);
        Self {
            document,
            secrets,
            line_starts,
            characters: std::iter::once(0).chain(counts).collect(),
            parents,
        }
    }

    pub(crate) fn place(&self, spot: Spot, with_excerpt: bool) -> Place {
        let pointer = spot.node.map(|node| self.pointer(node)).unwrap_or_default();
        let Some((text, span)) = self.document.text().zip(spot.span) else {
            return Place { pointer, position: None, end: (0, 0), excerpt: None };
        };
        let (line, column) = self.position(text, span.start);
        let start = self.line_starts[line - 1] as usize;
        let end = self.line_starts.get(line).map_or(text.len(), |&next| next as usize - 1);
        Place {
            pointer,
            position: Some((line, column)),
            // The end of a secret would tell its length.
            end: self.position(text, if self.secrets.touch(span) { span.start } else { span.end }),
            excerpt: with_excerpt.then(|| self.excerpt(text, start..end, span).into()),
        }
    }

    fn position(&self, text: &str, at: u32) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= at);
        let start = self.line_starts[line - 1] as usize;
        (line, self.characters_before(text, at as usize) - self.characters_before(text, start) + 1)
    }

    fn characters_before(&self, text: &str, at: usize) -> usize {
        self.characters[at / STRIDE] + characters(&text.as_bytes()[at - at % STRIDE..at])
    }

    fn pointer(&self, node: NodeId) -> String {
        let path: Vec<_> =
            std::iter::successors(Some(node), |&id| Some(self.parents[id as usize].0))
                .take_while(|&id| id > 0)
                .collect();
        let mut pointer = String::new();
        for &id in path.iter().rev() {
            _ = match self.document.node(id).value().key() {
                Some(key) => {
                    write!(pointer, "/{}", key.shown().replace('~', "~0").replace('/', "~1"))
                }
                None => write!(pointer, "/{}", self.parents[id as usize].1),
            };
        }
        pointer
    }

    fn excerpt(&self, text: &str, line: Range<usize>, span: Span) -> Excerpt {
        let mark = self.secrets.widen(span).range();
        let start = mark.start.max(line.start);
        let end = text.floor_char_boundary(mark.end.min(line.end).min(start + MARKED));
        let (first, last) = match line.len() {
            length if length <= BEFORE + MARKED => (line.start, line.end),
            _ => (
                text.ceil_char_boundary(start.saturating_sub(BEFORE).max(line.start)),
                text.floor_char_boundary((end + AFTER).min(line.end)),
            ),
        };
        let piece = |range| {
            self.secrets
                .mask(text, Span::new(range))
                .replace(|c| c != '\t' && is_unprintable(c), "\u{fffd}")
        };
        let before =
            format!("{}{}", if first > line.start { "…" } else { "" }, piece(first..start));
        let marked = piece(start..end);
        let after = piece(end..last);
        // A secret that is longer than the mark has one mask, not two.
        let after = if self.secrets.widen(Span::new(end..end)).is_empty() {
            &after
        } else {
            after.trim_start_matches('*')
        };
        let text = format!("{before}{marked}{after}{}", if last < line.end { "…" } else { "" });
        Excerpt { text, mark: before.len()..before.len() + marked.len() }
    }
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
