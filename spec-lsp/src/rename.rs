//! Renames a table, a column, an index, an enum or a value wherever it is named.

use lsp_types::{PrepareRenamePlaceholder, WorkspaceEdit};
use spec_document::edit::{self, Edit};
use spec_document::{Document, Format, Options};

use crate::mentions::{self, Mention, Symbol};
use crate::protocol::{RequestError, Result};
use crate::recovery;
use crate::workspace::File;

pub(crate) fn prepare(file: &File, offset: usize) -> Result<Option<PrepareRenamePlaceholder>> {
    ensure_editable(file)?;
    let document = recovery::read(&file.text.content, file.format(), None);
    let found = |mention: &Mention<'_>| PrepareRenamePlaceholder {
        range: file.text.range(mention.span()),
        placeholder: mention.node.text().to_owned(),
    };
    Ok(mentions::at(&mentions::in_file(file, &document), offset).map(found))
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
    let before = mentions::in_file(file, &document);
    let Some(old) = mentions::at(&before, offset).map(|mention| mention.symbol) else {
        return Ok(None);
    };
    let written = before
        .iter()
        .filter(|mention| mention.symbol == old && document.alias_of(mention.node.id()).is_none());
    let edits: Vec<Edit> = written.map(|mention| edit::set_text(mention.node, new_name)).collect();

    let result = edit::apply(&file.text.content, &edits);
    let expected = before.iter().map(|mention| renamed(mention.symbol, old, new_name));
    if !expected.eq(mentions::in_file(file, &read(&result)).iter().map(|mention| mention.symbol)) {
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
    match old.member {
        None if (symbol.namespace, symbol.owner) == (old.namespace, old.owner) => {
            Symbol { owner: new_name, ..symbol }
        }
        Some(_) if symbol == old => Symbol { member: Some(new_name), ..symbol },
        _ => symbol,
    }
}

fn read(text: &str) -> Document<'_> {
    Document::read(text.as_bytes(), Options::of(Format::Yaml)).0
}
