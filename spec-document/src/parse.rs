//! Parses bytes into a document, using the parser for its format.
//!
//! ```text
//! bytes ─ decode ─► text ─ a format's parser ─► source tree ─ find_errors ─ expand ─► tree
//! ```

mod builder;
mod detect_format;
mod expand;
mod json;
mod json_errors;
mod scalar;
mod scan;
#[cfg(feature = "toml")]
mod toml;
mod tree_errors;
#[cfg(feature = "yaml")]
mod yaml;

use crate::format::Format;
use crate::options::Options;
use crate::parse_error::{Cause, ParseError};
use crate::position::LineIndex;
use crate::span::{Location, Span};
use crate::tree::{NodeError, Slot, Tree};

pub(crate) use builder::{Result, from_value};
pub(crate) use expand::expand;
pub(crate) use tree_errors::find_errors;
#[cfg(feature = "yaml")]
pub use yaml::readers_agree;

/// Returns the tree of `text`, and the format that it turned out to have.
pub(crate) fn parse(text: &str, options: Options) -> (Format, Result<Tree>) {
    let attempts = match options.format {
        None => detect_format::formats(text),
        // JSON is YAML too, and has the faster reader.
        Some(Format::Yaml) if detect_format::may_be_json(text) => &[Format::Json],
        Some(_) => &[],
    };
    for &format in attempts {
        if let Ok(tree) = parse_as(text, format, options) {
            return (format, Ok(tree));
        }
    }
    let format = options.format.unwrap_or_else(|| detect_format::fallback(text));
    (format, parse_as(text, format, options))
}

#[cfg_attr(not(feature = "yaml"), expect(unused_variables, reason = "the options are YAML's"))]
fn parse_as(text: &str, format: Format, options: Options) -> Result<Tree> {
    match format {
        Format::Json | Format::Jsonc | Format::JsonLines => json::read(text, format),
        #[cfg(feature = "yaml")]
        Format::Yaml => yaml::read(text, options.yaml),
        #[cfg(feature = "toml")]
        Format::Toml => toml::read(text),
        #[allow(unreachable_patterns, reason = "it is reached without those features")]
        _ => {
            let message =
                format!("this build cannot read the file: it lacks the feature `{format}`");
            Err(ParseError::new(Cause::Syntax, Location::default(), message).into())
        }
    }
}

/// Returns the tree of `repaired` with the spans of `text`. Each offset keeps its distance from the
/// end of its line.
pub(crate) fn with_spans_of(text: &str, repaired: &str, mut tree: Tree) -> Tree {
    let (lines, mended_lines) = (LineIndex::new(text), LineIndex::new(repaired));
    let moved = |at: u32| {
        let number = mended_lines.line_of(at);
        let to_end = mended_lines.range(repaired, number).end - at as usize;
        let line = lines.range(text, number);
        text.floor_char_boundary(line.end.saturating_sub(to_end).max(line.start))
    };
    let moved = |span: Span| Span::new(moved(span.start)..moved(span.end));
    for packed in &mut tree.slots {
        let slot = packed.unpack();
        *packed = Slot { span: moved(slot.span), ..slot }.pack();
    }
    for (_, node_error) in &mut tree.node_errors {
        if let NodeError::UnknownTag(span) | NodeError::WrongTag(span) = node_error {
            *span = moved(*span);
        }
    }
    for (_, span) in &mut tree.tags {
        *span = moved(*span);
    }
    tree
}

fn character_at(text: &str, at: usize) -> Span {
    Span::new(at..at + text[at..].chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8))
}

fn syntax_error(at: Span, message: &str, help: &str) -> ParseError {
    ParseError::new(Cause::Syntax, at, message).help(help)
}
