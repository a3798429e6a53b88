//! Chooses among the entries of a catalogue that match a file equally well.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::Path;

use spec_document::words::list;
use spec_document::{Document, Format, Node, Options};

use super::{CustomSchema, Report, SchemaLoader, SchemaReference};

/// The entry of the catalogues by which a file is checked.
pub(crate) struct CatalogChoice<'l> {
    pub schema: SchemaReference<'l>,
    /// If the entry is a guess, a note that says so.
    pub ambiguity_note: Option<String>,
}

/// Returns the first of `entries` that accepts the file, or else the one that comes closest.
pub(crate) fn choose<'l>(
    entries: &[SchemaReference<'l>],
    loader: &SchemaLoader,
    path: &Path,
    bytes: &[u8],
    format: Option<Format>,
) -> Option<CatalogChoice<'l>> {
    let certain = |&schema| CatalogChoice { schema, ambiguity_note: None };
    if entries.len() < 2 {
        return entries.first().map(certain);
    }
    let (document, _) = Document::read(bytes, Options { format, ..Options::default() });
    let (mut refusing, mut unusable) = (Vec::new(), Vec::new());
    for entry in entries {
        let schema = if loader.is_unavailable(*entry) { None } else { loader.load(*entry, path) };
        let Some(Ok(schema)) = schema else {
            unusable.push(format!("`{}`", entry.location));
            continue;
        };
        let report = schema.validate_bytes(bytes, format);
        // A syntax error is the same under every schema.
        if report.is_valid() || (document.root().is_none() && format != Some(Format::JsonLines)) {
            return Some(certain(entry));
        }
        refusing.push((distance(&schema, &document, &report), entry));
    }
    let Some(&(_, &schema)) = refusing.iter().min_by_key(|(distance, _)| distance) else {
        return entries.first().map(certain);
    };
    let (count, closest) = (entries.len(), schema.location);
    let mut ambiguity_note = format!(
        "the catalogue has {count} schemas for this path, of which `{closest}` comes closest"
    );
    if !unusable.is_empty() {
        ambiguity_note = format!("{ambiguity_note}; {} could not be tried", list(unusable, "and"));
    }
    Some(CatalogChoice { schema, ambiguity_note: Some(ambiguity_note) })
}

/// Returns how far a file is from `schema`. Each top-level key that the schema declares makes up for
/// one error, since an unrelated schema has few errors only because it knows few of the keys.
fn distance(schema: &CustomSchema, document: &Document<'_>, report: &Report) -> impl Ord + use<> {
    let graph = schema.validator().graph();
    let declared: HashSet<_> = graph.properties(graph.root()).map(|(key, _)| key).collect();
    let members = document.roots().flat_map(Node::members);
    let known = members.filter(|(key, _)| declared.contains(key.text())).count();
    let errors = report.errors().count();
    (Reverse(known.cast_signed() - errors.cast_signed()), errors)
}
