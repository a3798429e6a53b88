//! Definitions, references and renaming.

use lsp_types::{Location, PrepareRenamePlaceholder, WorkspaceEdit};
use spec_document::edit::{self, Edit};
use spec_document::{Document, Format, Options, Span};

use crate::mentions::{self, Mention, Symbol};
use crate::protocol::{RequestError, Result};
use crate::recovery;
use crate::workspace::File;

pub(crate) fn definition(file: &File, offset: usize) -> Option<Location> {
    locations(file, offset, |mention| mention.is_definition).into_iter().next()
}

pub(crate) fn references(file: &File, offset: usize, with_definition: bool) -> Vec<Location> {
    locations(file, offset, |mention| with_definition || !mention.is_definition)
}

fn locations(
    file: &File,
    offset: usize,
    is_wanted: impl Fn(&Mention<'_>) -> bool,
) -> Vec<Location> {
    let document = recovery::read(&file.text.content, file.format(), None);
    let mentions = mentions(file, &document);
    let symbol = mention_at(&mentions, offset).map(|mention| mention.symbol);
    let found =
        mentions.iter().filter(|mention| Some(mention.symbol) == symbol && is_wanted(mention));
    found
        .map(|mention| Location { uri: file.uri.clone(), range: file.text.range(span_of(mention)) })
        .collect()
}

pub(crate) fn prepare_rename(
    file: &File,
    offset: usize,
) -> Result<Option<PrepareRenamePlaceholder>> {
    ensure_editable(file)?;
    let document = recovery::read(&file.text.content, file.format(), None);
    let found = |mention: &Mention<'_>| PrepareRenamePlaceholder {
        range: file.text.range(span_of(mention)),
        placeholder: mention.node.text().to_owned(),
    };
    Ok(mention_at(&mentions(file, &document), offset).map(found))
}

fn ensure_editable(file: &File) -> Result<()> {
    if file.input()?.is_frozen() {
        return Err(RequestError::refused(
            "a rename would break the hash of this stored snapshot; rename it in the working file",
        ));
    }
    Ok(())
}

pub(crate) fn rename(file: &File, offset: usize, new_name: &str) -> Result<Option<WorkspaceEdit>> {
    ensure_editable(file)?;
    let document = read(&file.text.content);
    if document.root().is_none() {
        return Err(RequestError::refused(
            "the file does not parse, so not every use can be found",
        ));
    }
    let before = mentions(file, &document);
    let Some(old) = mention_at(&before, offset).map(|mention| mention.symbol) else {
        return Ok(None);
    };
    let written = before
        .iter()
        .filter(|mention| mention.symbol == old && document.alias_of(mention.node.id()).is_none());
    let edits: Vec<Edit> = written.map(|mention| edit::set_text(mention.node, new_name)).collect();

    let result = edit::apply(&file.text.content, &edits);
    let expected = before.iter().map(|mention| renamed(mention.symbol, old, new_name));
    if !expected.eq(mentions(file, &read(&result)).iter().map(|mention| mention.symbol)) {
        return Err(RequestError::refused(
            "an alias shares this name with another table, so it cannot be changed alone",
        ));
    }
    if let Some(error) = new_error(file, &result)? {
        return Err(RequestError::refused(error));
    }
    Ok(Some(file.workspace_edit(edits.iter().map(|edit| file.text.edit(edit)).collect())))
}

/// Returns the message of an error that `file` would have with the content `result`, and has not
/// now.
fn new_error(file: &File, result: &str) -> Result<Option<String>> {
    let [before, after] =
        [file.input()?, file.input_of(result)?].map(|input| input.validate(file.kind));
    let known: std::collections::HashSet<_> =
        before.errors().map(|error| (error.code(), error.pointer())).collect();
    let new = after.errors().find(|error| !known.contains(&(error.code(), error.pointer())));
    Ok(new.map(|error| error.message().to_owned()))
}

fn renamed<'a>(symbol: Symbol<'a>, old: Symbol<'_>, new_name: &'a str) -> Symbol<'a> {
    match old.column {
        None if symbol.table == old.table => Symbol { table: new_name, ..symbol },
        Some(_) if symbol == old => Symbol { column: Some(new_name), ..symbol },
        _ => symbol,
    }
}

fn read(text: &str) -> Document<'_> {
    Document::read(text.as_bytes(), Options::of(Format::Yaml)).0
}

fn mentions<'d>(file: &File, document: &'d Document<'_>) -> Vec<Mention<'d>> {
    file.kind.and(document.root()).map(mentions::mentions).unwrap_or_default()
}

fn mention_at<'a, 'd>(mentions: &'a [Mention<'d>], offset: usize) -> Option<&'a Mention<'d>> {
    mentions.iter().find(|mention| {
        let span = span_of(mention).range();
        (span.start..=span.end).contains(&offset)
    })
}

/// Returns the span where `node` is written. For a node that an alias has copied, that is the
/// alias.
fn span_of(mention: &Mention<'_>) -> Span {
    mention.node.document().alias_of(mention.node.id()).unwrap_or(mention.node.span())
}
