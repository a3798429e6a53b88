//! Files that name a schema of their own.

use std::path::Path;

use spec_document::{Cause, Document, Encoding, Format, Options, Span};

use super::{kind_detection, secrets};
use crate::check::{Finding, Report, SchemaLoader, modeline};
use crate::{Kind, code};

/// Returns the report of a file that names a schema and is not bfloo's; else `None`.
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
    if kind_detection::is_bfloo_file(path, document.root(), location, loader.has(location, folder))
    {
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

/// Returns whether the modeline names an embedded schema. This check keeps a large bfloo file from
/// being parsed twice.
fn names_ours(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let schema = modeline::schema_location(&start).and_then(kind_detection::embedded_schema);
    schema.is_some_and(|schema| schema.kind != Kind::Manifest)
}

pub(super) fn schema_location(path: &Path, bytes: &[u8]) -> Option<String> {
    if Encoding::of(bytes) == Encoding::Utf8 && memchr::memmem::find(bytes, b"$schema").is_none() {
        return None;
    }
    location(&read(bytes, Format::of_path(path))).map(|(location, _)| location.to_owned())
}

/// Parses the file leniently: comments in JSON are an error, but must not hide its `$schema`.
fn read(bytes: &[u8], format: Option<Format>) -> Document<'_> {
    let read = |format| {
        Document::read(
            bytes,
            Options { format, secrets: Some(secrets::by_name), ..Options::default() },
        )
    };
    let (document, errors) = read(format);
    let has_comments = errors.iter().any(|error| error.cause == Cause::OtherFormat(Format::Jsonc));
    if has_comments { read(Some(Format::Jsonc)).0 } else { document }
}

/// Returns the path or URL in the modeline, or else under `$schema`, and its place.
fn location<'d>(document: &'d Document<'_>) -> Option<(&'d str, Span)> {
    let text = document.text()?;
    if let Some(location) = modeline::schema_location(text) {
        let start = text.find(location)?;
        return Some((location, Span::new(start..start + location.len())));
    }
    let value = document.root()?.get("$schema")?;
    Some((value.as_str()?, value.span()))
}
