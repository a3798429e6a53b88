//! Files that name a schema of their own.

use std::path::Path;

use spec_document::{Cause, Document, Encoding, Format, Node, Options, Span};

use super::detect;
use crate::bfloo::layout::Member;
use crate::bfloo::secrets;
use crate::check::{Finding, Report, SchemaLoader, modeline};
use crate::{Kind, code};

/// The report of a file that names a schema and is not bfloo's; else `None`.
pub(super) fn validate(
    path: &Path,
    bytes: &[u8],
    format: Option<Format>,
    loader: &SchemaLoader,
) -> Option<Report> {
    if Encoding::of(bytes) == Encoding::Utf8
        && (memchr::memmem::find(bytes, b"$schema").is_none() || names_ours(bytes))
    {
        return None;
    }
    let format = format.or_else(|| Format::of_path(path));
    let document = read(bytes, format);
    let (location, span) = location(&document)?;
    let folder = path.parent().unwrap_or(path);
    if is_bfloo_file(path, document.root(), location, loader.has(location, folder)) {
        return None;
    }
    Some(match loader.named(location, folder) {
        Ok(schema) => schema.validate_bytes(bytes, format),
        Err(error) => {
            let problem = &error.problems()[0];
            let message = format!("the schema that this file names cannot be used: {problem}");
            Report::new(
                &document,
                vec![Finding::new(&code::INVALID_SCHEMA, span, message).with_remedy(problem)],
            )
        }
    })
}

/// Spares a large bfloo file with a modeline from being read twice.
fn names_ours(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let schema = modeline::schema_location(&start).and_then(detect::embedded_schema);
    schema.is_some_and(|schema| schema.kind != Kind::Manifest)
}

pub(super) fn schema_location(path: &Path, bytes: &[u8]) -> Option<String> {
    if Encoding::of(bytes) == Encoding::Utf8 && memchr::memmem::find(bytes, b"$schema").is_none() {
        return None;
    }
    location(&read(bytes, Format::of_path(path))).map(|(location, _)| location.to_owned())
}

/// Comments in JSON are an error, but no reason not to find the schema.
fn read(bytes: &[u8], format: Option<Format>) -> Document<'_> {
    let read = |format| {
        Document::read(
            bytes,
            Options { format, secrets: Some(secrets::by_name), ..Options::default() },
        )
    };
    let (document, remarks) = read(format);
    let has_comments =
        remarks.iter().any(|remark| remark.cause == Cause::OtherFormat(Format::Jsonc));
    if has_comments { read(Some(Format::Jsonc)).0 } else { document }
}

/// The path or URL in the modeline, or else under `$schema`, and its place.
fn location<'d>(document: &'d Document<'_>) -> Option<(&'d str, Span)> {
    let text = document.text()?;
    if let Some(location) = modeline::schema_location(text) {
        let start = text.find(location)?;
        return Some((location, Span::new(start..start + location.len())));
    }
    let value = document.root()?.get("$schema")?;
    Some((value.as_str()?, value.span()))
}

/// A bfloo file stays one, since no schema alone has its rules. `is_at_hand` says whether the
/// schema at `location` can be read.
fn is_bfloo_file(path: &Path, root: Option<Node<'_>>, location: &str, is_at_hand: bool) -> bool {
    let by_location = detect::from_location(location).is_some();
    let by_path = detect::from_path(path);
    // A file that does not parse may be anything.
    let by_content = root.is_none_or(|root| detect::from_content(root).is_some());
    if Member::find(path).is_some() {
        true
    } else if is_at_hand {
        by_content && (by_location || by_path.is_some())
    } else {
        by_location || by_content
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schema_at_hand_is_used_unless_two_signs_say_bfloo() {
        for (path, text, location, is_at_hand, expected) in [
            ("/app.yml", "port: 1", "config.json", true, false),
            ("/app.yml", "tables: []", "app.json", true, false),
            ("/app.yml", "tables: []", "stored.json", true, true),
            ("/db-schemas/a.yml", "schema: {}", "app.json", true, true),
            ("/app.yml", "description: x", "stored.json", false, true),
            ("/app.yml", "port: 1", "https://a.example/app.json", false, false),
        ] {
            let (document, _) = Document::read(text.as_bytes(), Options::default());
            assert_eq!(
                is_bfloo_file(Path::new(path), document.root(), location, is_at_hand),
                expected,
                "{text} {location}"
            );
        }
    }
}
