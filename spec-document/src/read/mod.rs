//! From bytes to a document.
//!
//! ```text
//! bytes ─ decode ─► text ─ a format's reader ─► tree as written ─ inspect ─ expand ─► tree
//! ```

mod builder;
mod expand;
mod from_value;
mod guess;
mod inspect;
mod json;
mod json_syntax;
mod key_filter;
mod options;
mod scalar;
mod scan;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "yaml")]
mod yaml;

use std::borrow::Cow;

pub use options::{Options, Yaml};
use serde_json::Value;
#[cfg(feature = "yaml")]
pub use yaml::readers_agree;

use crate::decode::{decode, first_line_end, nul_byte};
use crate::document::Document;
use crate::format::Format;
use crate::limits::{SIZE_LIMIT, too_large};
use crate::lines::Lines;
use crate::remark::{Cause, Remark};
use crate::slot::Slot;
use crate::span::{Span, Spot};
use crate::tree::{Flaw, Tree};
use builder::Result;

impl<'t> Document<'t> {
    /// Reads a file. The remarks are about how it is written, not about what it says.
    ///
    /// JSON Lines has a document for each line, which [`LineReader`](crate::LineReader) reads.
    pub fn read(bytes: &'t [u8], options: Options) -> (Self, Vec<Remark>) {
        if bytes.len() > SIZE_LIMIT {
            return (Self::default(), vec![too_large("file")]);
        }
        let (text, fault) = decode(bytes);
        let (mut document, remarks) = Self::read_decoded(text, fault, options);
        document.line_end = Some(first_line_end(bytes));
        (document, remarks)
    }

    pub(crate) fn read_decoded(
        text: Cow<'t, str>,
        fault: Option<Remark>,
        options: Options,
    ) -> (Self, Vec<Remark>) {
        let (format, tree) = match fault {
            Some(fault) => (options.format.unwrap_or(Format::Yaml), Err(fault.into())),
            None => parse(&text, options),
        };
        let tree = tree.map_err(|remark| nul_byte(&text).map_or(remark, Box::new));
        Self::of_text(text, format).with(tree, options)
    }

    /// Reads the document's text as if it were `mended`, which differs from it only in the spaces
    /// and dashes that start its lines. All places stay those of the text.
    pub fn read_as(self, mended: &str, options: Options) -> (Self, Vec<Remark>) {
        let (format, tree) = parse(mended, options);
        let tree = match tree {
            Ok(tree) => Ok(moved_to(&self.text, mended, tree)),
            Err(_) => parse(&self.text, options).1,
        };
        let line_end = self.line_end;
        let (mut document, remarks) = Self::of_text(self.text, format).with(tree, options);
        document.line_end = line_end;
        (document, remarks)
    }

    /// A document without a text. Its nodes have pointers, but no lines.
    pub fn from_value(value: &Value) -> (Self, Vec<Remark>) {
        Self::from_value_with(value, Options::default())
    }

    /// [`Document::from_value`], with the secrets that `options` find.
    pub fn from_value_with(value: &Value, options: Options) -> (Self, Vec<Remark>) {
        Self::default().with(from_value::read(value), options)
    }

    fn with(mut self, tree: Result<Tree>, options: Options) -> (Self, Vec<Remark>) {
        self.find_secrets = options.secrets;
        self.tree = match tree {
            Ok(tree) => tree,
            Err(remark) => return (self, vec![*remark]),
        };
        let (mut remarks, repeated) = inspect::inspect(&self);
        if (self.tree.has_aliases_or_merges || !repeated.is_empty())
            && let Err(remark) = expand::expand(&mut self, &repeated, options, &mut remarks)
        {
            // While there is a tree, it tells best where the secrets are.
            self.secrets();
            self.tree = Tree::default();
            remarks = vec![*remark];
        }
        (self, remarks)
    }
}

/// The tree of `text`, and the format that it turned out to have.
fn parse(text: &str, options: Options) -> (Format, Result<Tree>) {
    let attempts = match options.format {
        None => guess::formats(text),
        // JSON is YAML too, and has the faster reader.
        Some(Format::Yaml) if guess::may_be_json(text) => &[Format::Json],
        Some(_) => &[],
    };
    for &format in attempts {
        if let Ok(tree) = parse_as(text, format, options) {
            return (format, Ok(tree));
        }
    }
    let format = options.format.unwrap_or_else(|| guess::last_resort(text));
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
            Err(Remark::new(Cause::Syntax, Spot::default(), message).into())
        }
    }
}

/// The tree of `mended` with the spans of `text`. Each keeps its distance from its line's end.
fn moved_to(text: &str, mended: &str, mut tree: Tree) -> Tree {
    let (lines, mended_lines) = (Lines::new(text), Lines::new(mended));
    let moved = |at: u32| {
        let number = mended_lines.line_of(at);
        let to_end = mended_lines.range(mended, number).end - at as usize;
        let line = lines.range(text, number);
        text.floor_char_boundary(line.end.saturating_sub(to_end).max(line.start))
    };
    let moved = |span: Span| Span::new(moved(span.start)..moved(span.end));
    for packed in &mut tree.slots {
        let slot = packed.unpack();
        *packed = Slot { span: moved(slot.span), ..slot }.pack();
    }
    for (_, flaw) in &mut tree.flaws {
        if let Flaw::UnknownTag(span) | Flaw::WrongTag(span) = flaw {
            *span = moved(*span);
        }
    }
    tree
}
